"""Fitting a table to the page: column widths, and blocks for a table that is too wide."""

import re
from dataclasses import dataclass, replace
from itertools import product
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


@dataclass(frozen=True)
class Block:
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

    def width(char: str) -> float:
        if char >= "\u2e80" or char in "MWm%":
            return 1.0
        return 0.33 if char in " ,.*()il" else 0.72 if char.isupper() else 0.6

    return max(sum(map(width, line)) for line in text.split("\n"))


def lay_out(grid: Grid) -> list[Block]:
    """Fits a table to the width of the page, and returns the blocks to print one below another."""
    if grid.prose:
        return [Block(grid, [])]
    limit = len(grid.header)
    if grid.fold:
        limit = grid.fold
        grid = _on_its_side(grid)
    body = [max(text_width(row[column].text) for row in grid.rows) for column in range(len(grid.header))]
    whole = [max(cell, text_width(heading)) + PADDING for cell, heading in zip(body, grid.header, strict=True)]
    wrapped = [max(cell, _longest_word(heading)) + PADDING for cell, heading in zip(body, grid.header, strict=True)]
    if not grid.fold:
        if len(grid.rows) > LONG and grid.emphasised is None:
            for small, scale in ((False, 1), (True, SMALL_TYPE)):
                if (runs := min(3, int(PAGE_WIDTH / scale // (sum(whole) + 1)))) > 1:
                    widths = _spread(whole * runs, PAGE_WIDTH / scale, PAGE_WIDTH)
                    return [Block(_side_by_side(grid, runs), widths, small, period=len(whole))]
        if len(whole) > MANY_COLUMNS and sum(whole) <= PAGE_WIDTH / SMALL_TYPE:
            return [Block(grid, _spread(whole, PAGE_WIDTH / SMALL_TYPE), small=True)]
        if len(grid.rows) <= LONG and sum(wrapped) <= HALF_PAGE < sum(whole) <= HALF_PAGE * PROSE_MAY_WRAP:
            return [Block(grid, _spread(wrapped, HALF_PAGE, PAGE_WIDTH))]
        if sum(whole) <= PAGE_WIDTH:
            return [Block(grid, _spread(whole, HALF_PAGE if sum(whole) <= HALF_PAGE else PAGE_WIDTH, PAGE_WIDTH))]
        # Long labels wrap, before the table is cut into blocks.
        folded = [min(width, PAGE_WIDTH / 3) if n < grid.stub else width for n, width in enumerate(wrapped)]
        for widths, (small, room) in product((wrapped, folded), ((False, PAGE_WIDTH), (True, PAGE_WIDTH / SMALL_TYPE))):
            if sum(widths) <= room:
                return [Block(grid, _spread(widths, room), small)]
    stub = [min(width, PAGE_WIDTH / 3) for width in whole[: grid.stub]]
    widest = max(wrapped[grid.stub :])
    if widest > PAGE_WIDTH / 3:
        return [Block(replace(grid, prose=True), [])]
    count = min(limit, int((PAGE_WIDTH - sum(stub)) // widest))
    columns_in_all = len(grid.header) - grid.stub
    if not grid.fold or columns_in_all % count == 1:  # even blocks, and no last one of a single column
        count = ceil(columns_in_all / ceil(columns_in_all / count))
    widths = _spread([*stub, *[widest] * count], PAGE_WIDTH)
    blocks = []
    for start in range(grid.stub, len(grid.header), count):
        columns = [*range(grid.stub), *range(start, min(start + count, len(grid.header)))]
        part = replace(
            grid, header=[grid.header[c] for c in columns], rows=[[r[c] for c in columns] for r in grid.rows]
        )
        blocks.append(Block(part, widths[: len(columns)]))
    return blocks


def _side_by_side(grid: Grid, runs: int) -> Grid:
    """Cuts a long table into `runs` of equal height, and sets them beside each other."""
    height = ceil(len(grid.rows) / runs)
    rows = grid.rows + [[Cell("")] * len(grid.header)] * (height * runs - len(grid.rows))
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
