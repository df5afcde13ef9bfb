"""Before a check: procedures, and the standards that would do."""
