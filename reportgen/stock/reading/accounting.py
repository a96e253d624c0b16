"""The numbers that line up with a table and are not in it: each row is taken in, or kept to be named."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace

from reportgen.stock.cells import UNSAVED, Cell
from reportgen.stock.reading.pages import Position
from reportgen.stock.reading.runs import key_of
from reportgen.stock.reading.table import Leftover, Table, TablePart
from reportgen.stock.reading.titles import is_caption, says_continued

NEAR = 2  # lines or tracks; one may be empty
_SUMMARY = re.compile("平均|計|比|最[大小高低]|中央値|偏差|mean|average|total|sum|median|m(?:ax|in)|ratio")
_VALUE_WITH_WORDS = re.compile(r"\D{0,10}\d[\d,.]*(?![\d,.年月歳]).{0,15}")
_LIKE_A_LABEL = re.compile(r"^$|^\d|\d\d|^#|[年歳]|year|^[〇一二三四五六七八九十]+$|^(?:令和|平成|昭和|[rhs]\d)")


def accounted(table: Table, taken: set[Position]) -> Table:
    """Of a table in one block. `taken` has the cells of all tables with headings, and gains those taken in."""
    block, rows = (
        table.parts[0],
        dict(zip(table.parts[0].lines, zip(table.labels, table.cells, strict=True), strict=True)),
    )
    keys, leftovers = set(table.keys), []
    for line, is_near in _lines_around(block, taken, table.by_year):
        label, cells = block.cell(line, block.label_track), [block.cell(line, track) for track in block.tracks]
        key = key_of(label, table.by_year)
        if key is not None and key not in keys and (is_near or {key - 1, key + 1} & keys):
            rows[line] = (label, cells)
            keys.add(key)
            taken |= {block.position(line, track) for track in (block.label_track, *block.tracks)}
        else:
            leftovers.append(Leftover(label, cells, is_fault=is_near and _is_faulty(label)))
    block = replace(block, lines=tuple(sorted(rows)))
    return replace(
        table,
        parts=(block,),
        labels=[rows[line][0] for line in block.lines],
        cells=[rows[line][1] for line in block.lines],
        leftovers=(*leftovers, *_tracks_beside(block, taken)),
    )


def _is_faulty(label: Cell) -> bool:
    is_like = label.text == UNSAVED or bool(_LIKE_A_LABEL.search(label.key))
    return is_like and not _SUMMARY.search(label.key) and not label.merged_into


def _lines_around(block: TablePart, taken: set[Position], by_year: bool) -> Iterator[tuple[int, bool]]:
    """Those with numbers under the table's headings, up to the next table, and whether each adjoins it."""
    grid, page, last = block.grid, block.page, block.lines[-1]
    struck = page.struck_lines[block.across]

    def holds_numbers(line: int) -> bool:
        cells = [block.cell(line, track) for track in block.tracks if grid.text(line, track)]
        if any(cell.is_number for cell in cells):
            return True
        # A year's only value may have a word beside it, as in 約820.
        is_a_year = by_year and line > block.lines[0] and block.cell(line, block.label_track).year is not None
        return is_a_year and any(_VALUE_WITH_WORDS.fullmatch(cell.key) for cell in cells)

    own = set(block.lines)
    within = (line for line in range(block.head, last) if line not in own and holds_numbers(line))
    yield from ((line, True) for line in within if block.position(line, block.tracks[0]) not in taken)
    is_apart, headings = False, [grid.text(block.head, track) for track in block.tracks]
    for line in grid.row_numbers[bisect_right(grid.row_numbers, last) :]:
        label, texts = block.cell(line, block.label_track), [grid.text(line, track) for track in block.tracks]
        if any(block.position(line, track) in taken for track in (block.label_track, *block.tracks)):
            return
        if holds_numbers(line):
            gap = sum(between not in struck for between in range(last + 1, min(line, last + 100)))
            is_near = not is_apart and gap < (1 if page.places and not block.across else NEAR)
            # A report's prose has numbers too.
            if (
                is_near
                or not page.places
                or (key_of(label, by_year) is not None and by_year)
                or label.text.startswith("#")
            ):
                yield line, is_near
                last, is_apart = line, not is_near
        elif says_continued(" ".join([label.text, *texts])) or (any(texts) and texts == headings):
            last, is_apart = line, False
        elif is_caption(label.text) or (
            any(texts)
            and not all(Cell(t, 0, 0).digits() for t in texts)
            and key_of(label, by_year) is None
            and (sum(map(bool, texts)) > 1 or len(texts) == 1)
        ):
            return
        elif label.text or any(texts):
            last, is_apart = line, is_apart or (bool(page.places) and key_of(label, by_year) is None)


def _tracks_beside(block: TablePart, taken: set[Position]) -> Iterator[Leftover]:
    """Those with a number for most years, on either side, which no table has."""
    own = {block.label_track, *block.tracks}
    others = sorted({track for line in block.lines for track in block.grid.row(line)} - own)
    for side in ([t for t in reversed(others) if t < min(own)], [t for t in others if t > min(own)]):
        edge = min(own) if side and side[0] < min(own) else max(own)
        for track in side:
            cells = [block.cell(line, track) for line in block.lines]
            is_far = block.across and abs(track - edge) > (1 if block.page.places else NEAR) + 1
            if is_far or any((cell.row, cell.column) in taken for cell in cells):
                break
            if 2 * sum(cell.is_number for cell in cells) > len(cells):
                heading = block.cell(max(0, block.lines[0] - 1), track)
                yield Leftover(heading if heading.text else next(c for c in cells if c.is_number), cells, beside=True)
                edge = track
