"""The guards that hold under every rule: real spans, supports and fixity, and remedies."""
