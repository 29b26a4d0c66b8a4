"""The sparse stiffness matrix and its factorisation."""
