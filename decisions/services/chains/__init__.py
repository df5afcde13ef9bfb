"""Traceability chains as they bear on checks and instruments."""
