"""Use cases that every app needs."""
