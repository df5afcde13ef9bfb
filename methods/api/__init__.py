"""The routes of the methods app."""
