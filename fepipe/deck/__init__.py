"""The deck under mooring, towing and anchor fittings: Part II, 2.11.4 and 2.11.5."""
