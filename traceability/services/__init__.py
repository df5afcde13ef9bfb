"""Laboratories, certificates and chains."""
