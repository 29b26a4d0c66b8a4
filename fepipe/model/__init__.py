"""From a case to a finite-element model: side, plates, blocks, mesh, supports and load."""
