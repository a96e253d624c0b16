"""Fitting a table to the page: the size of its type, its column widths, and blocks for a table that is too wide."""

import re
from dataclasses import dataclass, replace
from math import ceil

from reportgen.document.tables.grid import Cell, Grid, Span, with_one_row_of_headings
from reportgen.document.unbroken import unbroken
from reportgen.runtime.fonts import printed_width

# In points.
MM = 72 / 25.4
TEXT_WIDTH = 150 * MM
WIDEST_TABLE = 180 * MM  # which reaches to 15 mm from the page's edges
BODY_TYPE = 10.5
REDUCED_TYPE = 9.0
SMALL_TYPE = 8.0
LINE_PITCH = {BODY_TYPE: 16.8, REDUCED_TYPE: 12.6, SMALL_TYPE: 11.2}  # as in report.css

# In ems of the table's type.
PAGE_WIDTH = WIDEST_TABLE / REDUCED_TYPE  # of each block of a table that is cut between columns
CELL_MARGIN = 0.35  # on each side, as in report.css
PADDING = 2 * CELL_MARGIN + 0.2  # with room for a rule, and for the printers' rounding
AIR = 3.0  # the most that is added to a column to fill the page
WIDEST_LABEL = 15.0
UNBROKEN_HEADING = 6.0
UNBROKEN_CELL = 11.0  # in a table of sentences

ROWS_TO_A_PAGE = 33
REDUCED_ROWS_TO_A_PAGE = 45
MOST_RUNS = 3  # of a long table, side by side
FIRST_FULL_WIDTH = "\u2e80"  # Japanese characters come from here on
_JAPANESE = re.compile("[\u3040-\u9fff]")
# Such as "SBmsy を" at the end of a line, whose particle would otherwise wrap to a line of its own.
_SYMBOL_AND_PARTICLE = re.compile("[!-~]+ [\u3041-\u3096]$", re.MULTILINE)


@dataclass(frozen=True)
class Block:
    """A table, or some of its rows or columns, with the widths at which it is printed."""

    grid: Grid
    widths: list[float]  # in ems of its type
    size: float = BODY_TYPE  # of its type, in points
    period: int = 0  # where the rows are set in runs side by side, the columns of each
    short_by: float = 0  # the ems that the last block of a table lacks, so that it can stand in line with the others

    @property
    def width(self) -> float:
        """The width of the whole block in points."""
        return sum(self.widths) * self.size

    @property
    def pitch(self) -> float:
        """The height of one line in points."""
        return LINE_PITCH[self.size]

    @property
    def small(self) -> bool:
        return self.size == SMALL_TYPE

    @property
    def is_wide(self) -> bool:
        """Whether the block reaches into the page's margins."""
        return self.width + self.short_by * self.size > TEXT_WIDTH

    @property
    def is_half(self) -> bool:
        """Whether two such blocks could stand abreast, as a stock's own blocks.html may set them."""
        return self.width <= TEXT_WIDTH / 2


def text_width(text: str) -> float:
    """Estimates the width of a text's longest line in ems, generously enough for any font, such as a spreadsheet's."""
    return max(sum(map(_character_width, line)) for line in text.split("\n"))


def _character_width(character: str) -> float:
    """Estimates the width of one character in ems."""
    if character >= FIRST_FULL_WIDTH or character in "MWm%":
        return 1.0
    if character in " ,.*()il":
        return 0.33
    if character.isupper():
        return 0.72
    return 0.6


def lay_out(grid: Grid, largest_type: float = BODY_TYPE) -> list[Block]:
    """Fits a table to the width of the page, and returns the blocks to print one below another.

    A table is set in the `largest_type` where it can be, and in smaller type where that keeps it in one piece.
    """
    if grid.prose:
        return [_as_prose(grid, largest_type)]
    if grid.fold:
        return _in_blocks(_on_its_side(grid), most_columns=grid.fold)
    if ROWS_TO_A_PAGE < len(grid.rows) <= REDUCED_ROWS_TO_A_PAGE:
        largest_type = min(largest_type, REDUCED_TYPE)
    block = _in_runs(grid) or _in_one_block(grid, largest_type)
    if block:
        return [block]
    return _in_blocks(grid, most_columns=len(grid.header))


def _column_widths(grid: Grid) -> tuple[list[float], list[float]]:
    """Returns the widths that the columns need with their headings whole, and with their headings wrapped."""
    whole = []
    wrapped = []
    for column, heading in enumerate(grid.header):
        cell_widths = [
            printed_width(row[column].text, bold=position == grid.emphasised) for position, row in enumerate(grid.rows)
        ]
        widest_cell = max(cell_widths, default=0)
        whole.append(max(widest_cell, printed_width(heading)) + PADDING)
        wrapped.append(max(widest_cell, _longest_word(heading, UNBROKEN_HEADING)) + PADDING)
    for span in grid.spans:
        _widen_under(span, whole, printed_width(span.text) + PADDING)
        _widen_under(span, wrapped, _longest_word(span.text, UNBROKEN_HEADING) + PADDING)
    return whole, wrapped


def _widen_under(span: Span, widths: list[float], needed: float) -> None:
    """Widens the columns under a spanning heading equally, until together they have the width that is `needed`."""
    columns = range(span.first, span.first + span.count)
    shortfall = max(0, needed - sum(widths[column] for column in columns))
    for column in columns:
        widths[column] += shortfall / span.count


def _as_prose(grid: Grid, largest_type: float) -> Block:
    """Sets a table of sentences across the text. Short cells stay on one line, and long ones share the rest."""
    whole, _ = _column_widths(grid)
    least = []
    amounts_of_text = []
    for column, heading in enumerate(grid.header):
        longest_word = max((_longest_word(row[column].text, UNBROKEN_CELL) for row in grid.rows), default=0)
        needed = max(min(longest_word, WIDEST_LABEL), _longest_word(heading, UNBROKEN_HEADING)) + PADDING
        is_short = whole[column] <= UNBROKEN_CELL
        least.append(whole[column] if is_short else needed)
        amounts_of_text.append(1 + sum(printed_width(row[column].text) for row in grid.rows))

    for size, page_room in _sizes_and_rooms(largest_type):
        room = page_room / size
        if sum(whole) <= room:
            return Block(grid, _spread(whole, room, air=room), size)
        if sum(least) <= room:
            return Block(grid, _between(least, whole, room, amounts_of_text), size)
    # The columns are too many even for small type, so their words must break.
    shrinkage = WIDEST_TABLE / SMALL_TYPE / sum(least)
    return Block(grid, [_rounded_down(width * shrinkage) for width in least], SMALL_TYPE)


def _sizes_and_rooms(largest_type: float) -> list[tuple[float, float]]:
    """Returns the sizes of type and the widths of page to try for a table, from the best to the last resort."""
    reduced_type = min(largest_type, REDUCED_TYPE)
    return [
        (largest_type, TEXT_WIDTH),
        (reduced_type, TEXT_WIDTH),
        (reduced_type, WIDEST_TABLE),
        (SMALL_TYPE, WIDEST_TABLE),
    ]


def _in_runs(grid: Grid) -> Block | None:
    """Sets a narrow table that is longer than a page in runs side by side. Returns None for any other table."""
    if len(grid.rows) <= ROWS_TO_A_PAGE or grid.emphasised is not None:
        return None
    whole, _ = _column_widths(grid)
    room = TEXT_WIDTH / BODY_TYPE
    runs_that_fit = int(room // (sum(whole) + 1))
    runs = min(MOST_RUNS, runs_that_fit, ceil(len(grid.rows) / ROWS_TO_A_PAGE))
    if runs < 2:
        return None
    return Block(_side_by_side(grid, runs), _spread(whole * runs, room), period=len(whole))


def _in_one_block(grid: Grid, largest_type: float) -> Block | None:
    """Fits all the columns across the page, by wrapping or smaller type if need be. Returns None if they cannot fit."""
    whole, wrapped = _column_widths(grid)
    narrow_labels = [min(width, WIDEST_LABEL) for width in wrapped[: grid.stub]]
    least = narrow_labels + wrapped[grid.stub :]
    for size, page_room in _sizes_and_rooms(largest_type):
        room = page_room / size
        if sum(whole) <= room:
            if page_room > TEXT_WIDTH:  # it takes no more of the margins than it needs
                return Block(grid, _spread(whole, room, air=CELL_MARGIN), size)
            return Block(grid, _spread(whole, room, air=room if grid.boxed else AIR), size)
        if sum(wrapped) <= room:
            return Block(grid, _between(wrapped, whole, room), size)
        if sum(least) <= room:
            return Block(grid, _between(least, wrapped, room), size)
    return None


def _in_blocks(grid: Grid, most_columns: int) -> list[Block]:
    """Cuts a wide table between columns into blocks, each of which repeats the names of the rows."""
    whole, wrapped = _column_widths(grid)
    label_widths = [min(width, WIDEST_LABEL) for width in whole[: grid.stub]]
    widest = max(wrapped[grid.stub :], default=0)
    columns_that_fit = int((PAGE_WIDTH - sum(label_widths)) // widest) if widest else 0
    if widest > WIDEST_LABEL or columns_that_fit < 1:
        return [_as_prose(replace(grid, prose=True), REDUCED_TYPE)]

    per_block = min(most_columns, columns_that_fit)
    columns_in_all = len(grid.header) - grid.stub
    if not grid.fold or columns_in_all % per_block == 1:  # even blocks, and no last one of a single column
        block_count = ceil(columns_in_all / per_block)
        per_block = ceil(columns_in_all / block_count)
    widths = label_widths + [widest] * per_block
    within_the_text = TEXT_WIDTH / REDUCED_TYPE
    if sum(widths) <= within_the_text:
        widths = _spread(widths, within_the_text)
    else:
        widths = _spread(widths, PAGE_WIDTH, air=CELL_MARGIN)

    blocks = []
    for start in range(grid.stub, len(grid.header), per_block):
        end = min(start + per_block, len(grid.header))
        part = _with_columns(grid, [*range(grid.stub), *range(start, end)])
        columns = len(part.header)
        blocks.append(Block(part, widths[:columns], REDUCED_TYPE, short_by=sum(widths[columns:])))
    return blocks


def _with_columns(grid: Grid, columns: list[int]) -> Grid:
    """Returns the table with only these columns. A spanning heading stands over those of its columns that remain."""
    spans = []
    for span in grid.spans:
        places = [place for place, column in enumerate(columns) if span.first <= column < span.first + span.count]
        if places:
            spans.append(replace(span, first=places[0], count=len(places)))
    header = [grid.header[column] for column in columns]
    rows = [[row[column] for column in columns] for row in grid.rows]
    return replace(grid, header=header, rows=rows, spans=tuple(spans))


def _side_by_side(grid: Grid, runs: int) -> Grid:
    """Cuts a long table into `runs` of equal height, and sets them beside each other."""
    height = ceil(len(grid.rows) / runs)
    blank_row = [Cell("")] * len(grid.header)
    rows_short = height * runs - len(grid.rows)
    rows = grid.rows + [blank_row] * rows_short
    joined = [[cell for row in rows[start::height] for cell in row] for start in range(height)]
    spans = [replace(span, first=span.first + run * len(grid.header)) for run in range(runs) for span in grid.spans]
    return replace(grid, header=[*grid.header] * runs, rows=joined, spans=tuple(spans))


def _on_its_side(grid: Grid) -> Grid:
    """Turns the columns of a table into its rows. A spanning heading goes before the name of each of its rows."""
    names = with_one_row_of_headings(grid, " ").header
    header, *rows = ([Cell(name), *cells] for name, *cells in zip(names, *grid.rows, strict=True))
    return replace(grid, header=[cell.text for cell in header], rows=rows, spans=())


def _longest_word(text: str, longest_run: float) -> float:
    """Returns the width below which a text would break badly. Japanese may break anywhere beyond `longest_run`."""
    widths = [0.0]
    for symbol_and_particle in _SYMBOL_AND_PARTICLE.findall(text):
        widths.append(printed_width(symbol_and_particle))
    for word in re.split("[ \n]", unbroken(text)):
        width = printed_width(word)
        widths.append(min(width, longest_run) if _JAPANESE.search(word) else width)
    return max(widths)


def _spread(widths: list[float], room: float, air: float = AIR) -> list[float]:
    """Widens every column equally to fill `room`, but by no more than `air`."""
    extra = min(air, (room - sum(widths)) / len(widths))
    return [_rounded_down(width + extra) for width in widths]


def _between(least: list[float], most: list[float], room: float, claims: list[float] | None = None) -> list[float]:
    """Fills `room` with columns that are between their `least` and their `most` widths.

    The spare room is shared equally, or in proportion to the `claims`. What one column cannot use goes to the others.
    """
    claims = claims or [1] * len(least)
    widths = list(least)
    spare = room - sum(least)
    open_claims = sum(claims)
    soonest_full_first = sorted(range(len(least)), key=lambda column: (most[column] - least[column]) / claims[column])
    for column in soonest_full_first:
        share = spare * claims[column] / open_claims
        extra = min(share, most[column] - least[column])
        open_claims -= claims[column]
        widths[column] += extra
        spare -= extra
    return [_rounded_down(width) for width in widths]


def _rounded_down(width: float) -> float:
    """Rounds a width so that the columns together never pass the room that they were fitted to."""
    return round(width - 0.006, 2)
