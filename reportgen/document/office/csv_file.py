"""A table as a CSV file."""

from reportgen.document.tables import Cell, Grid
from reportgen.runtime.csv_text import csv_text


def to_csv(grid: Grid) -> bytes:
    """With a byte order mark, without which Japanese Excel reads UTF-8 as Shift_JIS."""

    def field(cell: Cell) -> str | float:
        return cell.text if cell.value is None or cell.unit else cell.value

    return csv_text([_headings(grid), *(map(field, row) for row in grid.rows)]).encode("utf-8-sig")


def _headings(grid: Grid) -> list[str]:
    """A CSV file has one row of headings, so one that spans columns is put in front of each heading under it."""
    headings = list(grid.header)
    for span in grid.spans:
        for column in range(span.first, span.first + span.count):
            headings[column] = f"{span.text} {headings[column]}".strip()
    return headings
