"""Figures that any engine gets by recording results under the shared names."""
