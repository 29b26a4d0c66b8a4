"""The reader of Abaqus and CalculiX input."""
