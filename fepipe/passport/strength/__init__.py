"""The pressure that each member bears, by formula or by the solver."""
