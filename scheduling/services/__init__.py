"""The use cases of scheduling, by subject."""
