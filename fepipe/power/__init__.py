"""The least shaft power of an ice-class ship (RS Rules, Part VII, 2.1.1)."""
