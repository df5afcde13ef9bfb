"""The use cases of exchange, by subject."""
