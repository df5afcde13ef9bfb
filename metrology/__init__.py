"""The arithmetic of measurement. No Django, no I/O."""
