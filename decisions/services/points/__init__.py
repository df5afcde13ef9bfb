"""A decision's points: reading them, and knowing each again in other checks."""
