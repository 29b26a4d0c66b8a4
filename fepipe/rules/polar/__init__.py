"""The Polar Classes: Part XVII, 1.2 of the Register's Rules, and IACS UR I2."""
