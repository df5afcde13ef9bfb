"""Use cases that decide, and all that spans the layers below."""
