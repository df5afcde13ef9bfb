"""Putting right what a superseded check led to. Nothing is deleted: later records restate it."""
