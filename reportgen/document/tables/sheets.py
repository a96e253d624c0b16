"""Cutting a table that is taller than a page into sheets, so that each later one can say that it is continued."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import ceil

from reportgen.document.tables.grid import Grid
from reportgen.document.tables.layout import PAGE_WIDTH, Block, lay_out, text_width

# In points, a little above what report.css gives.
PAGE = 715.0
CAPTION = 50.0
SUBHEADING = 18.0
NOTE_LINE = 12.0
AROUND_BLOCK = 13.0
LINE = 10.5
ROW_PADDING = 1.7
PROSE_PADDING = 5.0
SMALL_ROW = 9.7
BETWEEN_NOTES = 3
CELL_MARGINS = 0.8  # ems
NOTE_WIDTH = 54  # ems
FEWEST_ROWS = 4


@dataclass(frozen=True)
class SheetEntry:
    """One block of the table's part `name`, as it stands on a sheet.

    The part's first block on a sheet has the `heading`. Its last block has the whole `grid`, to offer as a file.
    """

    block: Block
    name: str
    heading: str
    grid: Grid | None


def sheets(parts: dict[str, tuple[str, Grid]], notes: Iterable[str]) -> list[list[SheetEntry]]:
    """Shares the parts of a table among pages, leaving room on each for the caption and the notes."""
    notes_height = sum(NOTE_LINE * ceil(text_width(note) / NOTE_WIDTH) + BETWEEN_NOTES for note in notes)
    room = PAGE - CAPTION - notes_height
    tallest_block = max(room, PAGE / 2) - SUBHEADING
    pages: list[list[SheetEntry]] = [[]]
    room_left = room
    for name, (heading, grid) in parts.items():
        blocks: list[Block] = []
        for uncut in lay_out(grid):
            blocks.extend(_cut(uncut, tallest_block))
        for position, block in enumerate(blocks):
            opens_the_part = position == 0
            height = sum(_heights(block))
            if heading and opens_the_part:
                height += SUBHEADING
            if height > room_left and pages[-1]:
                pages.append([])
                room_left = room
                if heading and not opens_the_part:  # the heading is repeated on the new sheet
                    room_left -= SUBHEADING
            opens_the_sheet = not pages[-1]
            shown_heading = heading if opens_the_part or opens_the_sheet else ""
            whole_grid = grid if block is blocks[-1] else None
            pages[-1].append(SheetEntry(block, name, shown_heading, whole_grid))
            room_left -= height
    return pages


def _heights(block: Block) -> list[float]:
    """Returns the height in points of the header, and then of each row."""
    grid = block.grid
    widths = block.widths or [PAGE_WIDTH / len(grid.header)] * len(grid.header)

    wrapping_columns = len(grid.header) if grid.prose else grid.stub
    padding = PROSE_PADDING if grid.prose else ROW_PADDING
    header_lines = _count_lines(grid.header, widths, len(grid.header))
    heights = [AROUND_BLOCK + LINE * header_lines]
    for row in grid.rows:
        lines = _count_lines([cell.text for cell in row], widths, wrapping_columns)
        heights.append(SMALL_ROW * lines if block.small else LINE * lines + padding)
    return heights


def _count_lines(texts: list[str], widths: list[float], wrapping_columns: int) -> int:
    """Counts the lines of a row's tallest cell. Only the first `wrapping_columns` can take more than one."""
    most_lines = 1
    for text, width in zip(texts[:wrapping_columns], widths, strict=False):
        room = max(width - CELL_MARGINS, 1)
        lines = sum(max(1, ceil(text_width(line) / room)) for line in text.split("\n"))
        most_lines = max(most_lines, lines)
    return most_lines


def _cut(block: Block, room: float) -> Iterator[Block]:
    """Cuts a block between rows into blocks that are no taller than `room`."""
    header, *heights = _heights(block)
    grid = block.grid
    start = 0
    if header + sum(heights) <= room:
        yield block
        return
    while start < len(heights):
        end = start + 1
        used = header + heights[start]
        while end < len(heights) and used + heights[end] <= room:
            used += heights[end]
            end += 1
        too_few_remain = 0 < len(heights) - end < FEWEST_ROWS
        has_rows_to_spare = end - start > FEWEST_ROWS
        if too_few_remain and has_rows_to_spare:
            end = len(heights) - FEWEST_ROWS
        marked = None
        if grid.emphasised is not None and start <= grid.emphasised < end:
            marked = grid.emphasised - start
        yield replace(block, grid=replace(grid, rows=grid.rows[start:end], emphasised=marked))
        start = end
