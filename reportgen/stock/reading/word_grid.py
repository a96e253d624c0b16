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
    """On the columns of the usual row with most cells, unless that would leave some text without one."""
    most = max(map(len, rows), default=0)
    if not most:
        return rows
    columns = Counter(tuple((s.start, s.end) for s in row) for row in rows if len(row) == most).most_common(1)[0][0]
    moved = [_on(columns, row, widths) for row in rows]
    is_whole = all(
        sum(bool(s.text) for s in old) == sum(bool(s.text) for s in new) for old, new in zip(rows, moved, strict=True)
    )
    return _without_empty_columns(moved if is_whole else rows)


def _on(columns: tuple[tuple[int, int], ...], row: list[Spot], widths: list[float]) -> list[Spot]:
    if len(row) == len(columns):
        return [replace(spot, start=n, end=n + 1) for n, spot in enumerate(row)]

    def shared(spot: Spot, start: int, end: int) -> float:
        return sum(widths[n] if n < len(widths) else 1 for n in range(max(start, spot.start), min(end, spot.end)))

    owned: dict[int, list[int]] = {}
    for column, (start, end) in enumerate(columns):
        shares = [(shared(spot, start, end), bool(spot.text), n) for n, spot in enumerate(row)]
        if shares and max(shares)[0]:
            owned.setdefault(max(shares)[2], []).append(column)
    return [replace(row[n], start=own[0], end=own[-1] + 1) for n, own in owned.items()]


def _without_empty_columns(rows: list[list[Spot]]) -> list[list[Spot]]:
    """A spacer, or a column whose text was all deleted, does not end the table."""
    used = sorted({spot.start for row in rows for spot in row if spot.text or spot.lost} | {0})

    def position(edge: int) -> int:
        return sum(column < edge for column in used)

    moved = ([replace(spot, start=position(spot.start), end=position(spot.end)) for spot in row] for row in rows)
    return [[spot for spot in row if spot.end > spot.start] for row in moved]
