"""Certificates that this lab issues, and those that it receives."""
