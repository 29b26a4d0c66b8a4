"""The subdivision of a yard's mesh round the patches."""
