"""The structure that is found in a mesh: its shell, flat layout, members and cut edges."""
