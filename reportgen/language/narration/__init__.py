"""Telling a series by its real peaks and troughs.

`turns.py` finds them, `legs.py` divides the series into the rises, falls and ranges between them, and `plateaus.py`
adds the long level periods that have no turn. These work on plain numbers, which `digits.py` rounds as they will be
printed. `telling.py` arranges the legs into clauses. The words are in the templates, in phrases/telling.md.
"""
