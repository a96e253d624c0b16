"""A table as a CSV file."""

from reportgen.document.tables import Cell, Grid
from reportgen.document.tables.grid import with_one_row_of_headings
from reportgen.runtime.csv_text import csv_text


def to_csv(grid: Grid, title: str = "") -> bytes:
    """With a byte order mark, without which Japanese Excel reads UTF-8 as Shift_JIS. A `title` is its first line."""

    def field(cell: Cell) -> str | float:
        if cell.ditto:  # each row of a data file names its group
            return cell.ditto
        return cell.text if cell.value is None or cell.unit else cell.value

    headings = with_one_row_of_headings(grid, " ").header
    above = [[title]] if title else []
    return csv_text([*above, headings, *(map(field, row) for row in grid.rows)]).encode("utf-8-sig")
