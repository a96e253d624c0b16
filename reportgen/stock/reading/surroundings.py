"""A table's place on its page in; the words that stand round it out.

A unit or a caveat may be written above a table, under it, beside a row or in the name of its sheet. The words are
only gathered here. `column_units.py` and `notes.py` decide what they mean.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.stock.cells import REMARKS, Cell, normalise
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.table import TablePart
from reportgen.stock.reading.titles import is_caption

LINES_ABOVE, LINES_BELOW = 6, 8
LINES_BEFORE_CAPTION = 2
COLUMNS_BESIDE = 2
ROWS_OF_A_HEAD = 2


@dataclass(frozen=True)
class Extent:
    """Where one part of a table lies, with its headings. `labels` are the cells of its years or ages."""

    page: Page
    rows: range
    columns: range
    labels: Sequence[Cell]
    is_across: bool

    @classmethod
    def of(cls, page: Page, labels: Sequence[Cell], headings: Sequence[Cell]) -> "Extent":
        """Return the extent of a table that has one row or one column of headings."""
        rows = [cell.row for cell in (*labels, *headings)]
        columns = [cell.column for cell in (*labels, *headings)]
        is_across = bool(headings) and headings[0].row > labels[0].row
        return cls(page, range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1), labels, is_across)

    @classmethod
    def of_part(cls, part: TablePart) -> "Extent":
        """Return the extent of one part of a table that was found on a page."""
        lines = range(part.head, part.lines[-1] + 1)
        tracks = range(min(part.label_track, *part.tracks), max(part.label_track, *part.tracks) + 1)
        labels = [part.cell(line, part.label_track) for line in part.lines]
        rows, columns = (tracks, lines) if part.across else (lines, tracks)
        return cls(part.page, rows, columns, labels, part.across)


@dataclass(frozen=True)
class Line:
    """A line of words near a table. It is the table's `own` unless it could as well belong to a neighbour."""

    text: str
    cell: Cell
    is_own: bool = True


@dataclass(frozen=True)
class Surroundings:
    """The words round a table, the nearest first. `beside` pairs a year with words that follow its values."""

    sheet_names: tuple[str, ...] = ()
    above: tuple[Line, ...] = ()
    below: tuple[Line, ...] = ()
    beside: tuple[tuple[Cell, Cell], ...] = ()
    is_in_prose: bool = False  # in a report, the lines round a table are mostly not about it


def surroundings(parts: Sequence[Extent]) -> Surroundings:
    """Gather the words round all the parts of one table."""
    return Surroundings(
        sheet_names=tuple(dict.fromkeys(part.page.name for part in parts if part.page.name)),
        above=(*_beside_headings(parts[0]), *_lines_above(parts[0]), *_after_last_year(parts[0])),
        below=tuple(line for part in parts for line in _lines_below(part)),
        beside=tuple(pair for part in parts for pair in _beside_values(part)),
        is_in_prose=bool(parts[0].page.places),
    )


def _words_in_row(part: Extent, row: int) -> list[Cell]:
    """Return the cells of a row that lie over or under the table, or else the first one to its left."""
    cells = [cell for cell in part.page.whole.cells(row) if cell.column < part.columns.stop]
    within = [cell for cell in cells if cell.column in part.columns]
    return within or cells[:1]


def _line(cells: list[Cell], is_own: bool) -> Line:
    return Line(" | ".join(cell.text for cell in cells), cells[0], is_own)


def _holds_values(cells: list[Cell]) -> bool:
    """Say whether these cells are a row of some table. A unit such as 1000 t is not a value."""
    return len(cells) > 1 and any(cell.digits() not in (None, "nan") or cell.year for cell in cells)


def _lines_above(part: Extent) -> list[Line]:
    """Return the lines up to the table's caption, and a few before it, but none that is above another table."""
    row_numbers = part.page.whole.row_numbers
    end = bisect_left(row_numbers, part.rows.start)
    lines: list[Line] = []
    before_caption: list[Line] = []
    has_passed_caption = False
    for row in reversed(row_numbers[max(0, end - LINES_ABOVE) : end]):
        cells = _words_in_row(part, row)
        if _holds_values(cells):
            # Between two tables, only the line next to ours is surely ours. The rest may be notes of the upper one.
            lines[1:] = [Line(line.text, line.cell, is_own=has_passed_caption) for line in lines[1:]]
            break
        if not cells:
            continue
        if has_passed_caption:
            before_caption.append(_line(cells, is_own=False))
        else:
            lines.append(_line(cells, is_own=True))
            has_passed_caption = is_caption(cells[0].text)
    return [*lines, *before_caption[:LINES_BEFORE_CAPTION]]


def _lines_below(part: Extent) -> list[Line]:
    """Return the lines from the table's foot to the next caption or table."""
    row_numbers = part.page.whole.row_numbers
    start = bisect_right(row_numbers, part.rows[-1])
    lines: list[Line] = []
    for row in row_numbers[start : start + LINES_BELOW]:
        cells = _words_in_row(part, row)
        if not cells:
            continue
        if is_caption(cells[0].text):
            break
        if not _holds_values(cells):
            lines.append(_line(cells, is_own=True))
        elif lines and not cells[0].is_total:
            # Another table follows, and the rows just above its values may be its title and its headings.
            first_of_next = row - ROWS_OF_A_HEAD
            return [Line(line.text, line.cell, is_own=line.cell.row < first_of_next) for line in lines]
    return lines


def _beside_headings(part: Extent) -> list[Line]:
    """Return the words to the right of the table's title or headings, unless another table stands there."""
    page = part.page.whole
    columns = range(part.columns.stop, part.columns.stop + COLUMNS_BESIDE)
    if any(page.cell(row, column).is_number for row in part.rows[:5] for column in columns):
        return []
    rows = range(max(0, part.rows.start - 2), part.rows.start + 1)
    cells = [page.cell(row, column) for row in rows for column in columns if page.text(row, column)]
    return [_line(cells, is_own=True)] if cells else []


def _after_last_year(part: Extent) -> list[Line]:
    """Return the words that end the rows of a table with years across. Each may be the unit of its row."""
    if not part.is_across:
        return []
    cells = [part.page.whole.cell(row, part.columns.stop) for row in part.rows[1:]]
    return [_line([cell], is_own=False) for cell in cells if cell.text]


def _beside_values(part: Extent) -> list[tuple[Cell, Cell]]:
    """Return each year that has words under no heading among its values or just after them, with those words.

    As in a `TablePart`, a line holds one year and a track one quantity, whichever way the table lies.
    """
    grid = part.page.transposed if part.is_across else part.page
    lines, tracks = (part.columns, part.rows) if part.is_across else (part.rows, part.columns)
    label_lines = [label.column if part.is_across else label.row for label in part.labels]
    heading_lines = range(lines.start, min(label_lines))
    unheaded = []
    for track in range(tracks.start, tracks.stop + 1):
        heading = normalise("".join(grid.shown(line, track) for line in heading_lines))
        # A row of remarks under years across has no numbers, and so is not found as a part of the table.
        if not heading or (track == tracks.stop and heading in REMARKS):
            unheaded.append(track)
    pairs = []
    for label, line in zip(part.labels, label_lines, strict=True):
        for track in unheaded:
            cell = part.page.cell(track, line) if part.is_across else part.page.cell(line, track)
            if cell.bare.digits() is None and not cell.is_number and cell != label:
                pairs.append((label, cell))
    return pairs
