"""One position's model as another solver's input deck, in N, mm and MPa."""
