"""Laboratories, certificates and the chains between them."""
