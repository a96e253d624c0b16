"""The words on a line of a PDF, and what they show the line to be: data, a row of years, or text."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from reportgen.stock.cells import Cell

if TYPE_CHECKING:
    from reportgen.stock.reading.pdf_words import SeenWord

WIDEST_SPACE = 0.42  # of the size of the type; a wider gap parts two cells
_DECIMAL = re.compile(r"\d\.\d")  # as in 1.0, which is a value and no age


@dataclass(frozen=True)
class Rule:
    """A ruling line, level or upright, by the box that holds it. `top` and `bottom` count downwards."""

    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Word:
    """The text of one cell, and its edges in points. One without text stands for the extent of a column."""

    text: str
    left: float
    right: float

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def is_number(self) -> bool:
        """Whether it stands where a number would: a value, a gap, a year or an age."""
        if self.text.startswith("#") or "\n" in self.text:  # an error keeps its column, to be refused there
            return True
        cell = Cell(self.text, 0, 0)
        return cell.without("%").digits() is not None or cell.age is not None or cell.year is not None

    def overlap(self, other: "Word") -> float:
        """Return the width that two words share. It is negative if they lie apart."""
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass(frozen=True)
class Line:
    """A printed line. `place` names it in messages, and `struck` holds its words that are struck out or hidden."""

    words: list[Word]
    place: str
    struck: list["SeenWord"]

    @property
    def is_data(self) -> bool:
        """Whether it is a row of a table: it ends in a number, and at most two words, and at most half, are none."""
        if len(self.words) < 2 or not self.words[-1].is_number:
            return False
        other_words = sum(not word.is_number for word in self.words)
        return other_words <= 2 and other_words <= len(self.words) / 2

    @property
    def is_years(self) -> bool:
        """Whether it ends in three years that follow each other."""
        years = [Cell(word.text, 0, 0).year for word in self.words[-3:]]
        if not years or not years[0]:
            return False
        return years == [years[0], years[0] + 1, years[0] + 2]

    @property
    def starts_with_label(self) -> bool:
        """Whether the first of its several words names it: a year or an age that the next does not follow on from."""
        first = Cell(self.words[0].text, 0, 0)
        second = Cell(self.words[1].text, 0, 0)
        if first.text.startswith("#") and not second.year:
            return True
        if "歳" in first.text and "歳" not in second.text:
            return True
        key = first.year or first.age
        next_key = second.year if first.year else second.age
        return key is not None and not _DECIMAL.search(first.text) and next_key != key + 1


def joined_words(seen_words: list["SeenWord"]) -> list[Word]:
    """Join the words of each cell. A thin space, as between Japanese and digits or in English, parts no cells."""
    words: list[Word] = []
    for seen_word in seen_words:
        if seen_word.text in ("", "+", "⁺"):
            continue
        word = Word(seen_word.text, seen_word.left, seen_word.right)
        if words and _share_a_cell(words[-1], word, seen_word.size):
            before = words.pop()
            word = Word(f"{before.text} {word.text}", before.left, word.right)
        words.append(word)
    return words


def _share_a_cell(before: Word, word: Word, size: float) -> bool:
    """Words that are close share a cell, unless they are two numbers, or two units in brackets."""
    is_near = word.left - before.right < WIDEST_SPACE * size
    if not is_near:
        return False
    are_two_units = before.text[-1] in ")）" and word.text[0] in "(（"
    are_two_numbers = before.is_number and word.is_number
    return not are_two_units and not are_two_numbers
