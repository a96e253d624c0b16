"""Figures of one engine's own results."""
