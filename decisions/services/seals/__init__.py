"""Sealing decisions and certificates, and recomputing a decision (docs/seals.md)."""
