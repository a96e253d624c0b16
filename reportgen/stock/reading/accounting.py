"""Accounts for the numbers that line up with a table and are not in it.

Each such line is taken into the table, or kept as a leftover that a message can name. Nothing is dropped in silence.
`TablePart` explains the words "line" and "track".

    year   catch
    2020     100
    2021     110     the table as it was found
    2O22     120     a leftover and a fault, since its label looks like a mistyped year
    2023     130     taken in, since it adjoins the table and its year is new
    mean     115     a leftover, and no fault
"""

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
LONGEST_COUNTED_GAP = 100  # lines; the next number may lie a million rows away
# The label of a line that sums up the others, such as 5年平均 or "total".
_SUMMARY = re.compile("平均|計|比|最[大小高低]|中央値|偏差|mean|average|total|sum|median|m(?:ax|in)|ratio")
# A number with a few words around it, such as 約820. A date or an age, such as 3月, is none.
_VALUE_WITH_WORDS = re.compile(r"\D{0,10}\d[\d,.]*(?![\d,.年月歳]).{0,15}")
# What may have been meant as a year or an age, such as 2O22, #REF!, 令和六 or an empty cell.
_LIKE_A_LABEL = re.compile(r"^$|^\d|\d\d|^#|[年歳]|year|^[〇一二三四五六七八九十]+$|^(?:令和|平成|昭和|[rhs]\d)")


def accounted(table: Table, taken: set[Position]) -> Table:
    """Return a table of one part with the lines around it that belong to it, and with the rest as its leftovers.

    `taken` holds the cells of all tables with headings. The cells that are taken in are added to it.
    """
    part = table.parts[0]
    labels = dict(zip(part.lines, table.labels, strict=True))
    cells = dict(zip(part.lines, table.cells, strict=True))
    keys = set(table.keys)
    leftovers = []
    for line, is_near in _lines_around(part, taken, table.by_year):
        label = part.label(line)
        key = key_of(label, table.by_year)
        if key is not None and _belongs(key, keys, is_near):
            labels[line] = label
            cells[line] = part.values(line)
            keys.add(key)
            taken.update(part.line_positions(line))
        else:
            is_fault = is_near and _is_faulty(label)
            leftovers.append(Leftover(label, part.values(line), is_fault=is_fault))
    part = replace(part, lines=tuple(sorted(labels)))
    leftovers.extend(_tracks_beside(part, taken))
    return replace(
        table,
        parts=(part,),
        labels=[labels[line] for line in part.lines],
        cells=[cells[line] for line in part.lines],
        leftovers=tuple(leftovers),
    )


def _belongs(key: int, keys: set[int], is_near: bool) -> bool:
    """A year or an age belongs to the table if it is new, and adjoins the table on the page or in its count."""
    if key in keys:
        return False
    return is_near or key - 1 in keys or key + 1 in keys


def _is_faulty(label: Cell) -> bool:
    """Say whether a label looks like a mistyped year or age, whose line cannot be passed over."""
    if label.merged_into or _SUMMARY.search(label.key):
        return False
    return label.text == UNSAVED or bool(_LIKE_A_LABEL.search(label.key))


def _lines_around(part: TablePart, taken: set[Position], by_year: bool) -> Iterator[tuple[int, bool]]:
    """Yield the other lines with numbers under the table's headings, each with whether it adjoins the table."""
    own_lines = set(part.lines)
    for line in range(part.head, part.lines[-1]):
        if line in own_lines or part.position(line, part.tracks[0]) in taken:
            continue
        if _holds_numbers(part, line, by_year):
            yield line, True
    yield from _lines_after(part, taken, by_year)


def _lines_after(part: TablePart, taken: set[Position], by_year: bool) -> Iterator[tuple[int, bool]]:
    """Yield the lines with numbers from the table's end to the next table, each with whether it adjoins the table."""
    in_a_report = bool(part.page.places)
    headings = part.texts(part.head)
    last_line = part.lines[-1]
    is_apart = False  # whether a gap or prose has come between the table and this line
    filled_lines = part.grid.row_numbers
    for line in filled_lines[bisect_right(filled_lines, last_line) :]:
        if not taken.isdisjoint(part.line_positions(line)):
            return
        label = part.label(line)
        texts = part.texts(line)
        has_key = key_of(label, by_year) is not None
        repeats_headings = any(texts) and texts == headings
        if _holds_numbers(part, line, by_year):
            is_near = not is_apart and _adjoins(part, last_line, line)
            # A report's prose has numbers too, so a distant line counts only with a year or an error such as #REF!.
            is_labelled = (by_year and has_key) or label.text.startswith("#")
            if is_near or is_labelled or not in_a_report:
                yield line, is_near
                last_line = line
                is_apart = not is_near
        elif repeats_headings or says_continued(" ".join([label.text, *texts])):
            last_line = line
            is_apart = False
        elif is_caption(label.text) or (not has_key and _are_headings(texts)):
            return
        elif label.text or any(texts):
            last_line = line
            if in_a_report and not has_key:
                is_apart = True


def _holds_numbers(part: TablePart, line: int, by_year: bool) -> bool:
    """Say whether a line has a number under any of the table's headings."""
    cells = [part.cell(line, track) for track in part.tracks if part.grid.text(line, track)]
    if any(cell.is_number for cell in cells):
        return True
    # A year's only value may have a word beside it, as in 約820.
    is_a_year = by_year and line > part.lines[0] and part.label(line).year is not None
    return is_a_year and any(_VALUE_WITH_WORDS.fullmatch(cell.key) for cell in cells)


def _adjoins(part: TablePart, last_line: int, line: int) -> bool:
    """Say whether a line follows another closely enough to be of the same table. Struck lines make no gap."""
    struck = part.page.struck_lines[part.across]
    between = range(last_line + 1, min(line, last_line + LONGEST_COUNTED_GAP))
    gap = sum(each not in struck for each in between)
    if part.page.places and not part.across:  # in a report, an empty row is the end of a table
        return gap == 0
    return gap < NEAR


def _are_headings(texts: list[str]) -> bool:
    """Say whether the texts of a line without numbers head another table. One text among several tracks is a note."""
    filled = [text for text in texts if text]
    has_words = any(not Cell(text, 0, 0).digits() for text in filled)
    return has_words and (len(filled) > 1 or len(texts) == 1)


def _tracks_beside(part: TablePart, taken: set[Position]) -> Iterator[Leftover]:
    """Yield the tracks on either side of a table that have a number for most of its years and belong to no table."""
    own = {part.label_track, *part.tracks}
    used: set[int] = set()
    for line in part.lines:
        used.update(part.grid.row(line))
    others = sorted(used - own)
    before = [track for track in reversed(others) if track < min(own)]
    after = [track for track in others if track > min(own)]
    yield from _tracks_on_one_side(part, taken, before, edge=min(own))
    yield from _tracks_on_one_side(part, taken, after, edge=max(own))


def _tracks_on_one_side(part: TablePart, taken: set[Position], tracks: list[int], edge: int) -> Iterator[Leftover]:
    """Go outwards through `tracks` from the table's `edge`, and yield those of numbers until another table comes."""
    reach = NEAR if part.page.places else NEAR + 1
    for track in tracks:
        cells = [part.cell(line, track) for line in part.lines]
        is_far = part.across and abs(track - edge) > reach
        if is_far or any((cell.row, cell.column) in taken for cell in cells):
            break
        numbers = [cell for cell in cells if cell.is_number]
        if len(numbers) > len(cells) / 2:
            heading = part.cell(max(0, part.lines[0] - 1), track)
            label = heading if heading.text else numbers[0]
            yield Leftover(label, cells, beside=True)
            edge = track
