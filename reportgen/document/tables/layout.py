"""Fitting a table to the page: column widths, and blocks for a table that is too wide."""

import re
from dataclasses import dataclass, replace
from math import ceil

from reportgen.document.tables.grid import Cell, Grid

PAGE_WIDTH = 52.0  # in ems of the table's type
SMALL_TYPE = 8 / 9
PADDING = 0.9
HALF_PAGE = 25.0
PROSE_MAY_WRAP = 1.3
AIR = 2.2
MANY_COLUMNS = 11
LONG = 16  # rows
SMALL_PAGE_WIDTH = PAGE_WIDTH / SMALL_TYPE  # in ems of the small type
WIDEST_LABEL = PAGE_WIDTH / 3
MOST_RUNS = 3  # of a long table, side by side
FIRST_FULL_WIDTH = "\u2e80"  # Japanese characters come from here on


@dataclass(frozen=True)
class Block:
    """A table, or some of its rows or columns, with the widths at which it is printed."""

    grid: Grid
    widths: list[float]  # in ems; none for prose, which the writer wraps to the page
    small: bool = False
    period: int = 0  # where the rows are set in runs side by side, the columns of each

    @property
    def is_half(self) -> bool:
        if self.widths:
            return sum(self.widths) <= HALF_PAGE
        columns = zip(self.grid.header, *([cell.text for cell in row] for row in self.grid.rows), strict=True)
        return sum(max(map(text_width, column)) + PADDING for column in columns) <= HALF_PAGE * PROSE_MAY_WRAP


def text_width(text: str) -> float:
    """Estimates the width of a text's longest line in ems, a little generously to allow for bold type."""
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


def lay_out(grid: Grid) -> list[Block]:
    """Fits a table to the width of the page, and returns the blocks to print one below another."""
    if grid.prose:
        return [Block(grid, [])]
    if grid.fold:
        return _in_blocks(_on_its_side(grid), most_columns=grid.fold)
    block = _in_runs(grid) or _in_one_block(grid)
    if block:
        return [block]
    return _in_blocks(grid, most_columns=len(grid.header))


def _column_widths(grid: Grid) -> tuple[list[float], list[float]]:
    """Returns the widths that the columns need with their headings whole, and with their headings wrapped."""
    whole = []
    wrapped = []
    for column, heading in enumerate(grid.header):
        widest_cell = max(text_width(row[column].text) for row in grid.rows)
        whole.append(max(widest_cell, text_width(heading)) + PADDING)
        wrapped.append(max(widest_cell, _longest_word(heading)) + PADDING)
    return whole, wrapped


def _in_runs(grid: Grid) -> Block | None:
    """Sets a long and narrow table in runs side by side. Returns None for any other table."""
    if len(grid.rows) <= LONG or grid.emphasised is not None:
        return None
    whole, _ = _column_widths(grid)
    for small, room in ((False, PAGE_WIDTH), (True, SMALL_PAGE_WIDTH)):
        runs = min(MOST_RUNS, int(room // (sum(whole) + 1)))
        if runs > 1:
            widths = _spread(whole * runs, room, PAGE_WIDTH)
            return Block(_side_by_side(grid, runs), widths, small, period=len(whole))
    return None


def _in_one_block(grid: Grid) -> Block | None:
    """Fits all the columns across the page, by wrapping or small type if need be. Returns None if they cannot fit."""
    whole, wrapped = _column_widths(grid)
    whole_width = sum(whole)
    if len(whole) > MANY_COLUMNS and whole_width <= SMALL_PAGE_WIDTH:
        return Block(grid, _spread(whole, SMALL_PAGE_WIDTH), small=True)

    is_just_over_half = HALF_PAGE < whole_width <= HALF_PAGE * PROSE_MAY_WRAP
    if len(grid.rows) <= LONG and is_just_over_half and sum(wrapped) <= HALF_PAGE:
        return Block(grid, _spread(wrapped, HALF_PAGE, PAGE_WIDTH))
    for room in (HALF_PAGE, PAGE_WIDTH):
        if whole_width <= room:
            return Block(grid, _spread(whole, room, PAGE_WIDTH))

    # Long labels wrap, before the table is cut into blocks.
    narrow_labels = [min(width, WIDEST_LABEL) for width in wrapped[: grid.stub]]
    for widths in (wrapped, narrow_labels + wrapped[grid.stub :]):
        if sum(widths) <= PAGE_WIDTH:
            return Block(grid, _spread(widths, PAGE_WIDTH))
        if sum(widths) <= SMALL_PAGE_WIDTH:
            return Block(grid, _spread(widths, SMALL_PAGE_WIDTH), small=True)
    return None


def _in_blocks(grid: Grid, most_columns: int) -> list[Block]:
    """Cuts a wide table between columns into blocks, each of which repeats the names of the rows."""
    whole, wrapped = _column_widths(grid)
    label_widths = [min(width, WIDEST_LABEL) for width in whole[: grid.stub]]
    widest = max(wrapped[grid.stub :])
    if widest > WIDEST_LABEL:
        return [Block(replace(grid, prose=True), [])]

    per_block = min(most_columns, int((PAGE_WIDTH - sum(label_widths)) // widest))
    columns_in_all = len(grid.header) - grid.stub
    if not grid.fold or columns_in_all % per_block == 1:  # even blocks, and no last one of a single column
        block_count = ceil(columns_in_all / per_block)
        per_block = ceil(columns_in_all / block_count)
    widths = _spread(label_widths + [widest] * per_block, PAGE_WIDTH)

    blocks = []
    for start in range(grid.stub, len(grid.header), per_block):
        end = start + per_block
        header = grid.header[: grid.stub] + grid.header[start:end]
        rows = [row[: grid.stub] + row[start:end] for row in grid.rows]
        blocks.append(Block(replace(grid, header=header, rows=rows), widths[: len(header)]))
    return blocks


def _side_by_side(grid: Grid, runs: int) -> Grid:
    """Cuts a long table into `runs` of equal height, and sets them beside each other."""
    height = ceil(len(grid.rows) / runs)
    blank_row = [Cell("")] * len(grid.header)
    rows_short = height * runs - len(grid.rows)
    rows = grid.rows + [blank_row] * rows_short
    joined = [[cell for row in rows[start::height] for cell in row] for start in range(height)]
    return replace(grid, header=[*grid.header] * runs, rows=joined)


def _on_its_side(grid: Grid) -> Grid:
    """Turns the columns of a table into its rows."""
    header, *rows = ([Cell(name), *cells] for name, *cells in zip(grid.header, *grid.rows, strict=True))
    return replace(grid, header=[cell.text for cell in header], rows=rows)


def _longest_word(heading: str) -> float:
    """Japanese may break anywhere, but a heading of up to six characters, or a unit, should not."""
    return max(
        min(text_width(word), 6) if re.fullmatch(r"[\u3040-\u9fff]+", word) else text_width(word)
        for word in heading.split() or [""]
    )


def _spread(widths: list[float], room: float, air: float = AIR) -> list[float]:
    """Widens every column equally to fill `room`, but by no more than `air`."""
    extra = min(air, (room - sum(widths)) / len(widths))
    return [round(width + extra - 0.005, 2) for width in widths]
