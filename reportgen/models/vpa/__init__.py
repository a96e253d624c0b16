"""Cohort analysis (VPA): catch at age and indices in, numbers and F at age out."""
