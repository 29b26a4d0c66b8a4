"""The least power of an ice-class ship, by the Register (Part VII, 2.1.1) or the Baltic rules."""
