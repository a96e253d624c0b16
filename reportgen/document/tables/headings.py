"""Where each heading of a table stands, when some stand above others. Every format prints these same cells."""

from dataclasses import dataclass

from reportgen.document.tables.grid import Grid


@dataclass(frozen=True)
class HeadingCell:
    """A heading whose upper left corner is in `row` and `column`, both counted from 0."""

    text: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1
    is_span: bool = False


def count_heading_rows(grid: Grid) -> int:
    """Count the rows that the headings take. A spanning heading with none under it needs no row below."""
    count = 1
    for span in grid.spans:
        below = span.row + span.rows
        has_headings_under = any(grid.header[span.first : span.first + span.count])
        count = max(count, below + 1 if has_headings_under else below)
    return count


def heading_cells(grid: Grid) -> list[HeadingCell]:
    """Return cells that fill the rows of headings without a gap, in the order in which they are read."""
    depth = count_heading_rows(grid)
    cells = [HeadingCell(span.text, span.row, span.first, span.rows, span.count, is_span=True) for span in grid.spans]
    for column, heading in enumerate(grid.header):
        taken: set[int] = set()
        for span in grid.spans:
            if span.first <= column < span.first + span.count:
                taken.update(range(span.row, span.row + span.rows))
        first_free = max(taken, default=-1) + 1
        cells += [HeadingCell("", row, column) for row in range(first_free) if row not in taken]
        if first_free < depth:
            cells.append(HeadingCell(heading, first_free, column, rows=depth - first_free))
    return sorted(cells, key=lambda cell: (cell.row, cell.column))
