"""The use cases of checks and decisions, in layered subjects (docs/architecture.md)."""
