"""Finds the printed figures of a budget that rounding cannot explain."""
