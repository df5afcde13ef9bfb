"""The certificates that this lab issues: their frozen facts, files and amendments."""
