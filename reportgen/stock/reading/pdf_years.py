"""Restores years that lost their last digit, as 1973 is printed "197" where a table's first column was too narrow."""

import re
from dataclasses import replace
from itertools import groupby

from reportgen.stock.reading.pdf_lines import Line

_YEAR_WHOLE_OR_CUT = re.compile(r"(?:19|20)\d\d?")
FEWEST_ROWS = 5
DECADE = 10


def with_whole_years(lines: list[Line]) -> list[Line]:
    """Return the lines, with the years of each table restored where only one run of years fits what is printed."""
    restored: list[Line] = []
    for is_labelled, neighbours in groupby(lines, key=_may_start_with_year):
        rows = list(neighbours)
        years = _only_years_that_fit([row.words[0].text for row in rows]) if is_labelled else None
        if years:
            restored += [_labelled(row, year) for row, year in zip(rows, years, strict=True)]
        else:
            restored += rows
    return restored


def _may_start_with_year(line: Line) -> bool:
    return line.is_data and bool(_YEAR_WHOLE_OR_CUT.fullmatch(line.words[0].text))


def _only_years_that_fit(labels: list[str]) -> range | None:
    """Return the successive years that begin as the labels do. It is None if none is cut, or if they are in doubt."""
    whole = [label for label in labels if len(label) == 4]
    if len(whole) == len(labels) or len(labels) < FEWEST_ROWS:
        return None
    if not whole and len(labels) <= DECADE:  # a few amounts near 200 might fit by chance
        return None
    decade_start = int(labels[0][:3]) * DECADE
    fitting = []
    for first in range(decade_start, decade_start + DECADE):
        years = range(first, first + len(labels))
        if all(str(year).startswith(label) for year, label in zip(years, labels, strict=True)):
            fitting.append(years)
    return fitting[0] if len(fitting) == 1 else None


def _labelled(row: Line, year: int) -> Line:
    label, *values = row.words
    return replace(row, words=[replace(label, text=str(year)), *values])
