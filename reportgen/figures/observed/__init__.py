"""Figures of what was observed, and of what the author supplies."""
