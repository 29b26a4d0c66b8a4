"""Shell meshes that other programs wrote: Nastran bulk data, and Abaqus or CalculiX input."""
