"""The ice rules. Each has its formulas, its load case and its checks in one folder."""
