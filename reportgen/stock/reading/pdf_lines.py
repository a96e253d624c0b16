"""The words on a line of a PDF, and what they show the line to be: data, a row of years, or text."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from reportgen.stock.cells import Cell
from reportgen.stock.reading.pdf_rules import Ruling
from reportgen.stock.units import is_unit

if TYPE_CHECKING:
    from reportgen.stock.reading.pdf_words import SeenLine, SeenWord

# These are in sizes of the type.
WIDEST_SPACE = 0.42  # a wider gap parts two cells
WIDEST_SPACE_IN_A_PHRASE = 1.2  # a justified line stretches its spaces
SAME_TIER = 0.95  # two lines that are nearer than this cannot be lines of one cell

_DECIMAL = re.compile(r"\d\.\d")  # as in 1.0, which is a value and no age
_OPEN_PHRASE = re.compile(r".{6}[にをはがのとで、]$")  # a particle shows that the phrase goes on


@dataclass(frozen=True)
class Word:
    """The text of one cell, and its edges in points. One without text stands for the extent of a column.

    `painted` counts its pieces among all that were put on the page, in their order.
    """

    text: str
    left: float
    right: float
    painted: range = range(0)

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def cell(self) -> Cell:
        return Cell(self.text, 0, 0)

    @cached_property
    def is_number(self) -> bool:
        """Whether it stands where a number would: a value, a gap, a year or an age."""
        if self.text.startswith("#") or "\n" in self.text:  # an error keeps its column, to be refused there
            return True
        cell = self.cell
        return cell.without("%").digits() is not None or cell.age is not None or cell.year is not None

    @cached_property
    def is_amount(self) -> bool:
        """Whether it is a number that measures something, with or without a unit, and not a year such as 2024."""
        is_year = self.cell.year is not None and "," not in self.text
        return self.cell.is_number and not is_year and not is_unit(self.text)

    def overlap(self, other: "Word") -> float:
        """Return the width that two words share. It is negative if they lie apart."""
        return min(self.right, other.right) - max(self.left, other.left)

    def widened(self, other: "Word") -> "Word":
        """Return this word with edges that also hold another."""
        return replace(self, left=min(self.left, other.left), right=max(self.right, other.right))

    def is_painted_before(self, other: "Word") -> bool:
        """Say whether the other word was put on the page straight after this one, as the lines of one cell are."""
        return bool(self.painted) and self.painted.stop == other.painted.start


@dataclass(frozen=True)
class Line:
    """A printed line. `place` names it in messages, and `struck` holds its words that are struck out or hidden.

    `baseline` counts down from the top of its page, and `size` is that of its type. Both are in points.
    A line that `is_text` is known to be no part of a table.
    """

    words: list[Word]
    place: str
    struck: list["SeenWord"]
    page: int = 0
    baseline: float = 0.0
    size: float = 10.0
    ruling: Ruling = field(default_factory=Ruling)
    is_text: bool = False
    headroom: float = 0.0  # how far above its baseline the first line of its wrapped cells is

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def middle(self) -> float:
        """The depth of the middle of its characters."""
        return self.baseline - self.size / 3

    @cached_property
    def uprights(self) -> list[float]:
        """Where upright ruling lines cross it."""
        return self.ruling.uprights(self.middle)

    def is_ruled_between(self, left: float, right: float) -> bool:
        """Say whether an upright ruling line crosses it between two places."""
        return any(left < upright < right for upright in self.uprights)

    def is_ruled_off(self, lower: "Line", across: float) -> bool:
        """Say whether a level ruling line parts it from a lower line of its page, at this distance from the left."""
        return self.page == lower.page and self.ruling.parts(self.baseline, lower.middle, across)

    def distance(self, other: "Line") -> float:
        """Return how far apart two lines are, in sizes of their type. It is infinite if they are on two pages."""
        if self.page != other.page:
            return float("inf")
        return abs(self.baseline - other.baseline) / max(self.size, other.size, 1)

    def as_text(self) -> "Line":
        """Return the line as one piece of text, whose numbers are those of no table."""
        if not self.words:
            return self
        return replace(self, words=[Word(self.text, self.words[0].left, self.words[-1].right)], is_text=True)

    @property
    def is_data(self) -> bool:
        """Whether it is a row of a table: it ends in a number, and at most two words, and at most half, are none."""
        if len(self.words) < 2 or not self.words[-1].is_number:
            return False
        other_words = sum(not word.is_number for word in self.words)
        return other_words <= 2 and other_words <= len(self.words) / 2

    @property
    def is_row(self) -> bool:
        """Whether it is data, or has an amount among cells of words."""
        if self.is_data:
            return True
        return any(word.is_amount for word in self.words[1:]) and not self.counts_up

    @property
    def is_years(self) -> bool:
        """Whether it ends in three years that follow each other."""
        years = [word.cell.year for word in self.words[-3:]]
        if not years or not years[0]:
            return False
        return years == [years[0], years[0] + 1, years[0] + 2]

    @cached_property
    def counts_up(self) -> bool:
        """Whether its numbers are years or ages that head columns. Ages may start again for another quantity."""
        numbers = [word for word in self.words if word.is_number]
        if len(numbers) < 2 or any(_DECIMAL.search(word.text) for word in numbers):
            return False
        keys = [word.cell.year or word.cell.age for word in numbers]
        known = [key for key in keys if key is not None]
        if len(known) < len(keys) or known[1] != known[0] + 1:
            return False
        return all(after in (before + 1, known[0]) for before, after in pairwise(known))

    @property
    def starts_with_label(self) -> bool:
        """Whether the first of its several words names it: a year or an age that the next does not follow on from."""
        first = self.words[0].cell
        second = self.words[1].cell
        if first.text.startswith("#") and not second.year:
            return True
        if "歳" in first.text and "歳" not in second.text:
            return True
        key = first.year or first.age
        next_key = second.year if first.year else second.age
        return key is not None and not _DECIMAL.search(first.text) and next_key != key + 1


def line_of(seen: "SeenLine", place: str) -> Line:
    """Return a line with the words of each cell joined. A thin space, as in English, parts no cells."""
    struck = [word for word in seen.words if not word.text]
    size = max((word.size for word in seen.words), default=0.0) or 1.0
    line = Line([], place, struck, seen.page, seen.baseline, size, seen.ruling)
    for seen_word in seen.words:
        if seen_word.text in ("", "+", "⁺"):
            continue
        word = Word(seen_word.text, seen_word.left, seen_word.right, seen_word.painted)
        if line.words and _share_a_cell(line, line.words[-1], word, seen_word.size):
            before = line.words.pop()
            painted = range(before.painted.start, word.painted.stop)
            word = Word(f"{before.text} {word.text}", before.left, word.right, painted)
        line.words.append(word)
    return line


def _share_a_cell(line: Line, before: Word, word: Word, size: float) -> bool:
    """Words that are close share a cell, unless they are two numbers, two units in brackets, or ruled apart."""
    widest = WIDEST_SPACE_IN_A_PHRASE if _OPEN_PHRASE.search(before.text) else WIDEST_SPACE
    is_near = word.left - before.right < widest * size
    if not is_near or line.is_ruled_between(before.right - 1, word.left + 1):
        return False
    are_two_units = before.text[-1] in ")）" and word.text[0] in "(（"
    are_two_numbers = before.is_number and word.is_number
    return not are_two_units and not are_two_numbers


def run_on(upper: str, lower: str) -> str:
    """Return the two lines of a wrapped text as one. English wraps at a space, and Japanese anywhere."""
    is_english = upper[-1].isascii() and lower[0].isascii()
    return f"{upper} {lower}" if is_english else upper + lower
