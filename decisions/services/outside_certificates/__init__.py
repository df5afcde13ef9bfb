"""Certificates that other laboratories issued. Results on them are decided as checks."""
