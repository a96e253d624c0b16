"""The cells of a Word table on the columns that a reader sees. Word's own grid has a line at every cell's edge."""

from collections import Counter
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Spot:
    """A cell, on the columns from `start` to before `end`."""

    start: int
    end: int
    text: str
    lost: str = ""  # what is struck or hidden
    continues: bool = False  # the cell above


def squared(rows: list[list[Spot]], widths: list[float]) -> list[list[Spot]]:
    """Return the rows on the columns of the usual row with most cells, unless that would leave some text without one.

    `widths` are those of the columns of Word's own grid.
    """
    most = max(map(len, rows), default=0)
    if not most:
        return rows
    layouts = Counter(_edges(row) for row in rows if len(row) == most)
    columns, _ = layouts.most_common(1)[0]
    moved = [_on(columns, row, widths) for row in rows]
    loses_text = any(_text_count(old) != _text_count(new) for old, new in zip(rows, moved, strict=True))
    return _without_empty_columns(rows if loses_text else moved)


def _edges(row: list[Spot]) -> tuple[tuple[int, int], ...]:
    return tuple((spot.start, spot.end) for spot in row)


def _text_count(row: list[Spot]) -> int:
    return sum(bool(spot.text) for spot in row)


def _on(columns: tuple[tuple[int, int], ...], row: list[Spot], widths: list[float]) -> list[Spot]:
    """Return a row in which each column goes to the cell that covers most of it. In a tie, one with text wins."""
    if len(row) == len(columns):
        return [replace(spot, start=column, end=column + 1) for column, spot in enumerate(row)]
    if not row:
        return []
    columns_of: dict[int, list[int]] = {}  # by the cell's position in the row
    for column, (start, end) in enumerate(columns):
        claims = [(_shared_width(spot, start, end, widths), bool(spot.text), at) for at, spot in enumerate(row)]
        width, _, position = max(claims)
        if width:
            columns_of.setdefault(position, []).append(column)
    return [replace(row[position], start=own[0], end=own[-1] + 1) for position, own in columns_of.items()]


def _shared_width(spot: Spot, start: int, end: int, widths: list[float]) -> float:
    """Return the width that a cell shares with the grid from `start` to before `end`. An unstated width counts as 1."""
    shared = range(max(start, spot.start), min(end, spot.end))
    return sum(widths[column] if column < len(widths) else 1 for column in shared)


def _without_empty_columns(rows: list[list[Spot]]) -> list[list[Spot]]:
    """A spacer, or a column whose text was all deleted, does not end the table."""
    used = sorted({spot.start for row in rows for spot in row if spot.text or spot.lost} | {0})

    def position(edge: int) -> int:
        return sum(column < edge for column in used)

    moved = ([replace(spot, start=position(spot.start), end=position(spot.end)) for spot in row] for row in rows)
    return [[spot for spot in row if spot.end > spot.start] for row in moved]
