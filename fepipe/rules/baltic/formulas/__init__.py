"""The formulas and tables of the Finnish-Swedish rules, which know no case and no side."""
