"""The clauses of the ice rules, as pure functions of numbers."""
