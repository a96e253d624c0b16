"""Telling a series by its real peaks and troughs.

`turns.py` finds them, and `legs.py` divides the series into the rises, falls and ranges between them. Both work on
plain numbers. `digits.py` rounds those as they will be printed, and `telling.py` arranges the legs into clauses. The
words are in the templates, in phrases/series.md.
"""
