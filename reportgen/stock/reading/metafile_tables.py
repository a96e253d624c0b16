"""A picture in, the text of the table that it shows out. Excel's tables are often pasted into Word as EMF or WMF."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache
from statistics import median

from reportgen.stock.cells import Cell
from reportgen.stock.reading.metafile_canvas import Glyph, Point
from reportgen.stock.reading.metafile_text import glyphs_of
from reportgen.stock.reading.placed import PlacedText

FEWEST_VALUES = 6
# These are shares of the size of the type.
NARROWEST = 0.12
WORD_GAP = 0.2
SAME_LINE = 0.3
WIDEST_ROW = 3.5
GAP_AFTER_A_POINT = 0.4
SUBSCRIPT = 0.7  # an equation's subscripts are smaller than this, and may line up as a table's numbers do


def holds_table(content: bytes) -> bool:
    """Say whether a picture of any kind is read as a table, and so is no figure."""
    return bool(table_texts(content))


@lru_cache(maxsize=32)
def table_texts(content: bytes) -> tuple[PlacedText, ...]:
    """Return the words of a picture that shows a table of numbers, and nothing for any other picture."""
    words = _words(_upright(glyphs_of(content)))
    return tuple(words) if _is_table(words) else ()


def _upright(glyphs: list[Glyph]) -> list[PlacedText]:
    """Return the characters that run in the commonest direction, with the picture turned so that they are level."""
    by_turn = defaultdict(list)
    for glyph in glyphs:
        quarters = math.atan2(glyph.end[1] - glyph.start[1], glyph.end[0] - glyph.start[0]) / (math.pi / 2)
        is_drawn = math.isfinite(quarters + sum(glyph.start) + sum(glyph.end) + glyph.size) and glyph.size > 0
        if is_drawn and abs(quarters - round(quarters)) < 0.05:
            by_turn[round(quarters) % 4].append(glyph)
    if not by_turn:
        return []
    turn = max(by_turn, key=lambda turn: len(by_turn[turn]))
    characters = []
    for glyph in by_turn[turn]:
        left, baseline = _turned(glyph.start, turn)
        right, _ = _turned(glyph.end, turn)
        characters.append(PlacedText(glyph.text, left, right, baseline, glyph.size))
    return characters


def _turned(point: Point, quarters: int) -> Point:
    x, y = point
    for _ in range(quarters):
        x, y = y, -x
    return x, y


def _words(characters: list[PlacedText]) -> list[PlacedText]:
    """Join the characters that are drawn one after another and touch. A word that is drawn twice counts once."""
    words: list[PlacedText] = []
    for position, character in enumerate(characters):
        if words and _goes_on(characters[position - 1], character):
            words[-1] = replace(words[-1], text=words[-1].text + character.text, right=character.right)
        else:
            words.append(character)
    return list(dict.fromkeys(words))


def _goes_on(before: PlacedText, character: PlacedText) -> bool:
    """Say whether a character follows the one before it. They may overlap, since a last width is often too wide."""
    is_alike = math.isclose(before.size, character.size, rel_tol=0.01)
    is_level = abs(before.baseline - character.baseline) < 0.05 * before.size
    is_within_number = before.text in ".," and character.text.isdecimal()
    widest_gap = GAP_AFTER_A_POINT if is_within_number else WORD_GAP
    is_next = before.left + NARROWEST * before.size < character.left < before.right + widest_gap * before.size
    return is_alike and is_level and is_next


def _is_table(words: list[PlacedText]) -> bool:
    """Say whether most of the numbers stand in rows and columns, and are not the marks on a chart's axes."""
    sizes_of_letters = [word.size for word in words if word.text[0].isalpha()]
    smallest = SUBSCRIPT * median(sizes_of_letters or [0])
    values = {}
    for word in words:
        digits = Cell(word.text, 0, 0).without("%").digits()
        if digits not in (None, "nan") and word.size >= smallest:
            values[word] = float(str(digits))
    if len(values) < FEWEST_VALUES:
        return False
    size = median(word.size for word in values)
    rows = _rows(list(values), size)
    below = _numbers_below(rows, size)
    in_columns = set(below) | set(below.values())
    for upper, middle in below.items():
        if middle in below and _is_scale(values[upper], values[middle], values[below[middle]]):
            in_columns -= {upper, middle, below[middle]}
    in_grid = [word for row in rows if len(row) > 1 for word in row if word in in_columns]
    return len(in_grid) >= FEWEST_VALUES and 2 * len(in_grid) >= len(values)


def _rows(numbers: list[PlacedText], size: float) -> list[list[PlacedText]]:
    """Group numbers by their line, from the top down."""
    rows: list[list[PlacedText]] = []
    for number in sorted(numbers, key=lambda number: number.baseline):
        if rows and number.baseline - rows[-1][0].baseline < SAME_LINE * size:
            rows[-1].append(number)
        else:
            rows.append([number])
    return rows


def _numbers_below(rows: list[list[PlacedText]], size: float) -> dict[PlacedText, PlacedText]:
    """Return the number that stands right under each one, where there is any."""
    below: dict[PlacedText, PlacedText] = {}
    for position, row in enumerate(rows):
        for lower_row in rows[position + 1 :]:
            if lower_row[0].baseline - row[0].baseline > WIDEST_ROW * size:
                break
            for upper in row:
                under = [lower for lower in lower_row if lower.left < upper.right and upper.left < lower.right]
                if under:
                    below.setdefault(upper, under[0])
    return below


def _is_scale(upper: float, middle: float, lower: float) -> bool:
    """Say whether three numbers fall in even steps, or by tenths, as they do down an axis."""
    is_even = math.isclose(upper - middle, middle - lower)
    is_logarithmic = math.isclose(upper, 10 * middle) and math.isclose(middle, 10 * lower)
    return upper > middle > lower and (is_even or is_logarithmic)
