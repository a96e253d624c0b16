"""A table of a Word report: whether one of ours prints its numbers, and the file for it if it is the author's own."""

import io
import re
from collections import Counter

from reportgen.runtime.csv_text import csv_text
from reportgen.stock.reading.word_grid import Spot
from reportgen.tasks.importing.text.generated import Generated
from reportgen.tasks.importing.text.outline import squeezed

FEWEST_YEARS = 3
SHARE_ALIKE = 0.9  # of the years, since a report may have a slip
TOLERANCE = 0.02  # beyond rounding, since ours are worked out from rounded numbers
SCALES = [10.0**power for power in range(-9, 10)]
_YEAR = re.compile(r"((?:19|20)\d\d)(?:年度?|年?漁期)?[*†‡※\d)]{0,3}")
_NUMBER = re.compile(r"(?P<value>-?\d+(?:\.(?P<decimals>\d+))?)[*†%]*")
Series = dict[int, tuple[float, float]]  # by year, the value and half of its last digit


def as_texts(rows: list[list[Spot]]) -> list[list[str]]:
    """Return a table as a rectangle of texts. That of a merged cell stands in its first column."""
    width = max(spot.end for row in rows for spot in row)
    texts = []
    for row in rows:
        starting = {spot.start: spot.text for spot in row}
        texts.append([starting.get(column, "") for column in range(width)])
    return texts


def years_in(rows: list[list[str]]) -> set[int]:
    """Return the years for which a table has a series."""
    return {year for _, series in _series_in(rows) for year in series}


def printed_in_ours(rows: list[list[str]], generated: Generated) -> tuple[list[str], list[str]]:
    """Return our tables that print this one's series, and the headings of the series that none of them prints.

    No table is returned unless ours print at least half of the series.
    """
    ours = [
        (name, series) for name, parts in generated.tables.items() for part in parts for _, series in _series_in(part)
    ]
    holders, lacking = [], []
    for heading, theirs in _series_in(rows):
        names = {name for name, series in ours if _is_alike(theirs, series)}
        if names:
            holders.append(names)
        else:
            lacking.append(heading)
    if len(holders) < len(lacking):
        return [], lacking
    chosen = []
    while holders:  # as few tables as will do
        counts = Counter(name for names in holders for name in sorted(names))
        best = counts.most_common(1)[0][0]
        chosen.append(best)
        holders = [names for names in holders if best not in names]
    return chosen, lacking


def _series_in(rows: list[list[str]]) -> list[tuple[str, Series]]:
    """Return each series by year with its heading, whether the years run down the table or across it."""
    width = max(map(len, rows), default=0)
    squared = []
    for row in rows:
        padding = [""] * (width - len(row))
        squared.append([squeezed(text) for text in row] + padding)
    turned = [list(column) for column in zip(*squared, strict=True)]
    return _series_down(squared) or _series_down(turned)


def _series_down(rows: list[list[str]]) -> list[tuple[str, Series]]:
    """Return each column with its heading, for a table that has the years in its first column."""
    found: dict[int, Series] = {}
    headings: dict[int, str] = {}
    for row in rows:
        year = _YEAR.fullmatch(row[0]) if row else None
        for column, text in enumerate(row[1:]):
            number = _NUMBER.fullmatch(text.replace(",", ""))
            if year and number:
                decimals = len(number["decimals"] or "")
                rounding = 0.5 / 10**decimals
                series = found.setdefault(column, {})
                series[int(year[1])] = (float(number["value"]), rounding)
            elif not found:
                headings[column] = f"{headings.get(column, '')} {text}".strip()
    return [(headings.get(column, ""), series) for column, series in found.items() if len(series) >= FEWEST_YEARS]


def _is_alike(theirs: Series, ours: Series) -> bool:
    """Say whether ours has their numbers, in any unit."""
    shared = [(*theirs[year], *ours[year]) for year in theirs if year in ours]
    for scale in SCALES:
        alike = informative = 0
        for value, rounding, our_value, our_rounding in shared:
            allowed = rounding + scale * our_rounding + TOLERANCE * abs(value)
            if abs(value - scale * our_value) <= allowed:
                alike += 1
                if allowed < abs(value) / 3:  # at a wrong scale, all may round to nothing
                    informative += 1
        if alike >= SHARE_ALIKE * len(theirs) and informative >= FEWEST_YEARS:
            return True
    return False


def table_file(rows: list[list[Spot]]) -> tuple[str, bytes]:
    """Return the ending and the content of a table's file. It is a workbook where CSV would lose something."""
    texts = as_texts(rows)
    spots = [spot for row in rows for spot in row]
    is_merged = any(spot.continues or (spot.text and spot.end - spot.start > 1) for spot in spots)
    if is_merged or any("\n" in spot.text or spot.text.startswith(("=", "+", "-", "@")) for spot in spots):
        return "xlsx", _workbook(rows)
    return "csv", csv_text(texts).encode("utf-8-sig")


def _workbook(rows: list[list[Spot]]) -> bytes:
    """Return a table as an Excel file, with its merged cells."""
    from openpyxl import Workbook

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    for top, row in enumerate(rows):
        for spot in row:
            if not spot.text:
                continue
            cell = sheet.cell(top + 1, spot.start + 1, spot.text)
            cell.data_type = "s"  # so that it shows as it was typed, and is never a formula
            bottom = top
            while not spot.continues and bottom + 1 < len(rows) and _continues(rows[bottom + 1], spot):
                bottom += 1
            if bottom > top or spot.end - spot.start > 1:
                sheet.merge_cells(
                    start_row=top + 1, end_row=bottom + 1, start_column=spot.start + 1, end_column=spot.end
                )
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _continues(row: list[Spot], above: Spot) -> bool:
    """Say whether this row has the lower part of a cell that is merged downwards."""
    return any(spot.continues and not spot.text and (spot.start, spot.end) == (above.start, above.end) for spot in row)
