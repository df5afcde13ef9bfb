"""Taking in a check, deciding it, and reading its results."""
