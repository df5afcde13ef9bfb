"""Worked examples that ship with the package, and the report of running them (docs/validation.md)."""
