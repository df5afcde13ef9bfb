"""The conditions that instruments met, and what follows from them."""
