"""The side as plates and bars, laid out flat, and the map from there to the ship."""
