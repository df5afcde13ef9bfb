"""The use cases of overview, by subject."""
