"""The ice passport: how fast a ship can and may go in ice, and which seas' compression it bears."""
