"""Sealing decisions, and proving later that nothing has changed (docs/seals.md)."""
