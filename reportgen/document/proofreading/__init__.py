"""Checking the author's text without a fit."""
