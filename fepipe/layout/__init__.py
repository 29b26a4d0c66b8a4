"""The loaded structure as the assessment sees it, in plain data that any source can give.

The shell is laid out flat. A point of it has two stations in mm: x along the hull and z up it, from
the model's aft and lower edge. On a side they are the ship's own x and z. Where the shell turns
round a stem or a bilge they follow its girth. The `Surface` says where each point lies in the ship.
"""
