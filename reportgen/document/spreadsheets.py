"""Tables as files for a spreadsheet, with unrounded numbers."""

import csv
import io
import math

from reportgen.document.tables import Cell, Grid


def to_csv(grid: Grid) -> bytes:
    """With a byte order mark, without which Japanese Excel reads UTF-8 as Shift_JIS."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([map(_text, grid.header), *(map(_field, row) for row in grid.rows)])
    return buffer.getvalue().encode("utf-8-sig")


def _field(cell: Cell) -> str:
    if cell.value is None:
        return _text(cell.text)
    return f"{cell.value + 0:.15g}" if math.isfinite(cell.value) else ""


def _text(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
