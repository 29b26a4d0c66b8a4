"""Pictures of a model, drawn with NumPy alone, so that they need no OpenGL and no screen."""
