"""Cutting a table that is taller than a page into sheets, so that each later one can say that it is continued."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import ceil

from reportgen.document.tables.grid import Grid
from reportgen.document.tables.layout import PAGE_WIDTH, Block, lay_out, text_width

# In points, a little above what report.css gives.
PAGE, CAPTION, SUBHEADING, NOTE_LINE, AROUND_BLOCK = 715.0, 50.0, 18.0, 12.0, 13.0
LINE, ROW_PADDING, PROSE_PADDING = 10.5, 1.7, 5.0
SMALL_ROW = 9.7
NOTE_WIDTH = 54  # ems
FEWEST_ROWS = 4


@dataclass(frozen=True)
class Piece:
    """Of the part `name`. Its first piece has its `heading`, and its last the whole `grid`, to offer as a file."""

    block: Block
    name: str
    heading: str
    grid: Grid | None


def sheets(parts: dict[str, tuple[str, Grid]], notes: Iterable[str]) -> list[list[Piece]]:
    room = PAGE - CAPTION - sum(NOTE_LINE * ceil(text_width(note) / NOTE_WIDTH) + 3 for note in notes)
    found: list[list[Piece]] = [[]]
    left = room
    for name, (heading, grid) in parts.items():
        blocks = [part for block in lay_out(grid) for part in _cut(block, max(room, PAGE / 2) - SUBHEADING)]
        for number, block in enumerate(blocks):
            height = sum(_heights(block)) + SUBHEADING * bool(heading and not number)
            if height > left and found[-1]:
                found.append([])
                left = room - SUBHEADING * bool(heading and number)
            shown = heading if not number or not found[-1] else ""
            found[-1].append(Piece(block, name, shown, grid if block is blocks[-1] else None))
            left -= height
    return found


def _heights(block: Block) -> list[float]:
    """Of the header, and of each row."""
    grid = block.grid
    widths = block.widths or [PAGE_WIDTH / len(grid.header)] * len(grid.header)

    def lines(texts: Iterable[str], wrapping: int) -> int:
        return max(
            sum(max(1, ceil(text_width(line) / max(width - 0.8, 1))) for line in text.split("\n"))
            if n < wrapping
            else 1
            for n, (text, width) in enumerate(zip(texts, widths, strict=True))
        )

    counts = (lines((cell.text for cell in row), len(row) if grid.prose else grid.stub) for row in grid.rows)
    padding = PROSE_PADDING if grid.prose else ROW_PADDING
    rows = [SMALL_ROW * count if block.small else LINE * count + padding for count in counts]
    return [AROUND_BLOCK + LINE * lines(grid.header, len(grid.header)), *rows]


def _cut(block: Block, room: float) -> Iterator[Block]:
    header, *heights = _heights(block)
    grid, start = block.grid, 0
    if header + sum(heights) <= room:
        yield block
        return
    while start < len(heights):
        end, used = start + 1, header + heights[start]
        while end < len(heights) and (used := used + heights[end]) <= room:
            end += 1
        if 0 < len(heights) - end < FEWEST_ROWS < end - start:
            end = len(heights) - FEWEST_ROWS
        marked = grid.emphasised - start if grid.emphasised is not None and start <= grid.emphasised < end else None
        yield replace(block, grid=replace(grid, rows=grid.rows[start:end], emphasised=marked))
        start = end
