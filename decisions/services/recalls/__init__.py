"""Recalls: finding what relied on an instrument that was wrong, and deciding each again."""
