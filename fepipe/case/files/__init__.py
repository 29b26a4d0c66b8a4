"""The CSV and xlsx tables that a case file may name."""
