"""What follows from a verdict: the action, what is held back, and what is granted."""
