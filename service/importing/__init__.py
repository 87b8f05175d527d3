"""Turns a budget table, as people keep it, into a submission. `importer.py` is the way in."""
