"""What is made of stored results: plots, reports, exports and the viewer."""
