"""Changing a drawn figure as [report.figures.<name>] asks: its ranges, size, colours and added lines."""
