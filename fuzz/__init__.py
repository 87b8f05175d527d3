"""Fuzzers for the API and the readers. Not part of the wheel."""
