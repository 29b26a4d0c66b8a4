"""From a model to its capacity: trace the path, read the curve, and judge it by criteria."""
