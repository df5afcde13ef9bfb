"""Superseding a check, and putting right what it led to. Nothing is deleted: later records restate it."""
