"""The parametric side as a source of models: its geometry, mesh, supports and description."""
