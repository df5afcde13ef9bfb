"""Turning a check and the register into the plain points that `metrology` decides. Nothing here writes."""
