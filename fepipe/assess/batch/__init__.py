"""Many positions into one results folder, which a stopped run can resume."""
