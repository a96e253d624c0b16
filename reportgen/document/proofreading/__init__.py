"""Checking the author's text without running it."""
