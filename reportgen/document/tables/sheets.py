"""Cutting a table that is taller than a page into sheets, so that each later one can say that it is continued.

The printer decides where every sheet goes. It could also break a table itself, but could not then write （続き）.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import ceil

from reportgen.document.tables.grid import Grid
from reportgen.document.tables.layout import BODY_TYPE, CELL_MARGIN, LINE_PITCH, TEXT_WIDTH, Block, lay_out
from reportgen.runtime.fonts import printed_width

# In points, as report.css gives them.
LINE = LINE_PITCH[BODY_TYPE]
PAGE = 40 * LINE
HEADING_ABOVE = 2 * LINE  # a chapter's heading, which stays on the page of a table that follows it at once
AROUND_BLOCK = 15.0  # its margins, its rules, and the padding of its headings
AROUND_RULED_ROW = 3.0
CAPTION_WIDTH = TEXT_WIDTH / BODY_TYPE - 2  # in ems, within the indent
FEWEST_ROWS = 4
# What a line does not break within: a Latin word, or a Japanese character with the punctuation that clings to it.
_UNBROKEN = re.compile(r"[（「]*(?:[^ \u2e80-\uffff]+|.)[、。）」・ーァィゥェォッャュョっゃゅょ]* *")


@dataclass(frozen=True)
class SheetEntry:
    """One block of the table's part `name`, as it stands on a sheet.

    The part's first block on a sheet has the `heading`. Its last block has the whole `grid`, to offer as a file.
    """

    block: Block
    name: str
    heading: str
    grid: Grid | None


def sheets(
    parts: dict[str, tuple[str, Grid]], notes: Iterable[str], caption: str = "", largest_type: float = BODY_TYPE
) -> list[list[SheetEntry]]:
    """Shares the parts of a table among pages, leaving room on each for the caption and the notes."""
    lines_of_text = sum(count_lines(text, CAPTION_WIDTH) for text in (caption, *notes))
    room = max(PAGE - HEADING_ABOVE - LINE * lines_of_text, PAGE / 2)
    pages: list[list[SheetEntry]] = [[]]
    room_left = room
    for name, (heading, grid) in parts.items():
        heading_height = LINE * count_lines(heading, CAPTION_WIDTH) if heading else 0
        blocks: list[Block] = []
        for uncut in lay_out(grid, largest_type):
            blocks.extend(_cut(uncut, room - heading_height))
        for block in blocks:
            opens_the_part = block is blocks[0]
            height = sum(_heights(block))
            needed = height + heading_height if opens_the_part else height
            if needed > room_left and pages[-1]:
                pages.append([])
                room_left = room
            has_heading = opens_the_part or not pages[-1]  # the heading is repeated on a new sheet
            whole_grid = grid if block is blocks[-1] else None
            pages[-1].append(SheetEntry(block, name, heading if has_heading else "", whole_grid))
            room_left -= height + heading_height if has_heading else height
    return pages


def _heights(block: Block) -> list[float]:
    """Returns the height in points of the headings, and then of each row."""
    heading_lines, *row_lines = lines_by_row(block)
    around_row = AROUND_RULED_ROW if block.grid.prose or block.grid.boxed else 0
    row_heights = [block.pitch * lines + around_row for lines in row_lines]
    return [AROUND_BLOCK + block.pitch * heading_lines, *row_heights]


def lines_by_row(block: Block) -> list[int]:
    """Returns the number of lines that the headings take, and then each row."""
    grid = block.grid
    rooms = [width - 2 * CELL_MARGIN for width in block.widths]
    heading_lines = [count_lines(text, room) for text, room in zip(grid.header, rooms, strict=True)]
    for span in grid.spans:
        columns = range(span.first, span.first + span.count)
        span_lines = count_lines(span.text, sum(rooms[column] for column in columns))
        for column in columns:
            heading_lines[column] += span_lines
    lines = [max(heading_lines)]
    for row in grid.rows:
        lines.append(max(count_lines(cell.text, room) for cell, room in zip(row, rooms, strict=True)))
    return lines


def count_lines(text: str, room: float) -> int:
    """Counts the lines that a text takes in a width of `room` ems."""
    room = max(room, 1)
    lines = 0
    for paragraph in text.split("\n"):
        lines += 1
        used = 0.0
        for word in _UNBROKEN.findall(paragraph):
            width = printed_width(word.rstrip(" "))
            if used and used + width > room:
                lines += 1
                used = 0
            if width > room:  # the word itself is broken
                lines += ceil(width / room) - 1
            used += printed_width(word)
    return lines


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
