"""The viewer as one HTML file, which needs no network and no installation."""
