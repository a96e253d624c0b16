"""The catalogue of results: every name that `results.json` can hold, declared once.

`topics/` has the declarations, and `declaring.py` says what one consists of. `find("index.cpue.fitted")` in
`lookup.py` returns the declaration that a name falls under. The manual's list, docs/results.md, is written from here.
"""
