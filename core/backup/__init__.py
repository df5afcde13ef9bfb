"""Saves and restores a whole lab, between any of the supported databases.

A backup is a ZIP archive: `manifest.json`, and for each table `tables/<app>.<model>.jsonl` with one row a
line. The manifest names the migrations that the rows fit. A later release restores to that shape first and
then migrates, so it can open every earlier backup.
"""
