"""Rolled and welded sections: what they are, their catalogues, and how drawings write them."""
