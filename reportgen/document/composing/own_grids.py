"""An author's own table goes in, and comes out as the grid that every format prints."""

import re

from reportgen.document.tables.grid import Cell, Grid, Span
from reportgen.stock import cells as read
from reportgen.stock.own_tables import OwnTable, shown_in


def own_grid(table: OwnTable) -> Grid:
    """Return the table as it shows in the author's file, with its merged headings."""
    header, spans = _headings(table)
    stub = table.label_columns
    is_numeric = all(re.fullmatch(r"[-+−–\d.,%*]*", cell.text) for row in table.rows for cell in row[stub:])
    rows = []
    for row in table.rows:
        rows.append([_body_cell(cell, is_label=column < stub) for column, cell in enumerate(row)])
    return Grid(header, rows, stub=stub, prose=not is_numeric or len(header) < 2, spans=spans)


def _headings(table: OwnTable) -> tuple[list[str], tuple[Span, ...]]:
    """Return each column's own heading, and the headings that stand above those."""
    rows_of: dict[read.Cell, set[int]] = {}
    columns_of: dict[read.Cell, set[int]] = {}
    for row, cells in enumerate(table.heading_rows):
        for column, cell in enumerate(cells):
            rows_of.setdefault(shown_in(cell), set()).add(row)
            columns_of.setdefault(shown_in(cell), set()).add(column)

    header = []
    spans = {}
    for stacked in zip(*table.heading_rows, strict=True):
        above = [cell for cell in dict.fromkeys(map(shown_in, stacked)) if cell.text]
        own_lines: list[str] = []  # such as a name, and its unit in the cell below
        while above and len(columns_of[above[-1]]) == 1:
            own_lines.insert(0, above.pop().text)
        header.append("\n".join(own_lines))
        for cell in above:
            rows = rows_of[cell]
            columns = columns_of[cell]
            spans[cell] = Span(cell.text, min(columns), len(columns), min(rows), len(rows))
    return header, tuple(spans.values())


def _body_cell(cell: read.Cell, is_label: bool) -> Cell:
    """A name that is merged down several rows is printed in the first of them, and is known to the others."""
    first = shown_in(cell)
    if is_label and first.row < cell.row and first.column == cell.column:
        return Cell("", ditto=first.text)
    is_number = re.fullmatch(r"-?(\d+|\d{1,3}(,\d{3})+)(\.\d+)?", cell.text)
    return Cell(cell.text, float(cell.text.replace(",", "")) if is_number else None)
