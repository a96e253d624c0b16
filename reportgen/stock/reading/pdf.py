"""A PDF with text in, its lines out as one page, with the words of each table lined up in columns.

Official reports rule few of their lines, so columns are found from where the numbers stand.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import Cell, normalise
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.titles import is_caption, is_table_caption

if TYPE_CHECKING:
    from reportgen.stock.reading.pdf_words import SeenLine, SeenWord

_PAGE_NUMBER = re.compile(r"([-–—―ー−(]|p\.?|page)?\d{1,4}((?:/|of)\d{1,4}|[-–—―ー−)]|ページ|頁)?")
MARGIN = 0.085  # of the page's height, where running heads and page numbers are
HEADING_LINES = 6


@dataclass(frozen=True)
class Word:
    text: str
    left: float
    right: float

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def is_number(self) -> bool:
        cell = Cell(self.text, 0, 0)
        is_error = self.text.startswith("#") or "\n" in self.text  # it keeps its column, to be refused there
        return is_error or cell.without("%").digits() is not None or cell.age is not None or cell.year is not None

    def overlap(self, other: "Word") -> float:
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass(frozen=True)
class Line:
    words: list[Word]
    place: str
    struck: list["SeenWord"]

    @property
    def is_data(self) -> bool:
        numbers = sum(word.is_number for word in self.words)
        return (
            len(self.words) > 1
            and numbers >= max(1, len(self.words) - 2, len(self.words) / 2)
            and self.words[-1].is_number
        )

    @property
    def is_years(self) -> bool:
        years = [Cell(word.text, 0, 0).year for word in self.words[-3:]]
        return len(years) == 3 and all(one and other == one + 1 for one, other in pairwise(years))


def pdf_page(content: bytes, path: Path) -> Page:
    from reportgen.stock.reading.pdf_words import read_lines

    printed, page = _without_furniture(read_lines(content, path)), Page("", headings_spread=True)
    if sum(len(word.text) for line in printed for word in line.words) < 20:
        cure = Message("Use the Word file or the workbook that it was made from.")
        raise mistake(Message("This PDF is a scan: it holds pictures of pages, and no text."), cure, path)
    for above, picture in pairwise(printed):
        if not picture.words and is_table_caption(caption := " ".join(word.text for word in above.words)):
            page.pictures.append((caption, ""))
    every = [
        Line(
            _joined(line.words),
            Message("page {page}, line {line}", page=number, line=n),
            [word for word in line.words if not word.text],
        )
        for number, lines in groupby((line for line in printed if line.words), lambda line: line.page)
        for n, line in enumerate(lines, 1)
    ]
    every = [*_with_whole_labels(every)]
    rows = _rows([line for line in every if line.words])[::-1]
    for number, line in enumerate(every):
        page.places[number] = line.place
        if line.words:
            page.rows[number] = dict(sorted(rows.pop().items()))
        elif line.struck:
            page.struck.update({(number, column): word.lost for column, word in enumerate(line.struck)})
    return page


def _with_whole_labels(lines: list[Line]) -> Iterator[Line]:
    """A label of two lines has its row of numbers between them."""
    number = 0
    while number < len(lines):
        above, row, below = [*lines[number : number + 3], lines[0], lines[0]][:3]
        halves = [*above.words, *below.words]
        if (
            0 < number < len(lines) - 2
            and lines[number - 1].is_data
            and len(above.words) == len(below.words) == 1
            and len(row.words) > 2
            and all(word.is_number for word in row.words[:-1])
            and not _is_label(row)
            and not any(half.is_number or half.right > row.words[0].left or is_caption(half.text) for half in halves)
        ):
            label = Word("".join(half.text for half in halves), halves[0].left, max(half.right for half in halves))
            yield Line([label, *row.words], row.place, row.struck)
            number += 3
        else:
            yield lines[number]
            number += 1


def _rows(lines: list[Line]) -> list[dict[int, str]]:
    placed: dict[int, dict[int, str]] = {}
    start = 0
    while start < len(lines):
        columns, end = _columns(lines, start)
        for number in range(start, end):
            placed[number] = _by_column(lines[number].words, columns)
        if end > start:
            _place_headings(lines, start, columns, placed)
        start = max(end, start + 1)
    for number, line in enumerate(lines):
        if not placed.get(number):
            texts = [word.text for word in line.words]
            placed[number] = {0: " ".join(texts)} if is_caption(texts[0]) else dict(enumerate(texts))
    return [placed[number] for number in range(len(lines))]


def _joined(row: list["SeenWord"]) -> list[Word]:
    """The thin space between Japanese and digits, and that between English words, does not part two cells."""
    words: list[Word] = []
    for found in (found for found in row if found.text not in ("", "+", "⁺")):
        word = Word(found.text, found.left, found.right)
        near = words and word.left - words[-1].right < 0.42 * found.size
        two_units = near and words[-1].text[-1] in ")）" and word.text[0] in "(（"
        if near and not two_units and not (word.is_number and words[-1].is_number):
            before = words.pop()
            word = Word(f"{before.text} {word.text}", before.left, word.right)
        words.append(word)
    return words


def _without_furniture(lines: list["SeenLine"]) -> list["SeenLine"]:
    """Without running heads and page numbers."""

    def text(line: "SeenLine") -> str:
        return normalise("".join(word.text for word in line.words))

    def in_margin(line: "SeenLine") -> bool:
        return not MARGIN < line.depth - line.height / 3 < 1 - MARGIN

    counts = Counter(re.sub(r"\d+", "", text(line)) for line in lines if in_margin(line))

    def is_furniture(line: "SeenLine", around: list["SeenLine"]) -> bool:
        beside = [other for other in around if other.page == line.page and other is not line]
        if number := _PAGE_NUMBER.fullmatch(text(line)):
            is_apart = all(abs(other.depth - line.depth) > 2.5 * line.height for other in beside)
            is_alone = len(line.words) == 1 or any(number.groups())
            return all(number.groups()) or (is_alone and len(beside) < 2 and (in_margin(line) or is_apart))
        own = Line(_joined(line.words), "", [])
        is_head = (
            0 < len(own.words) < 3
            and not own.is_data
            and not is_caption(text(line))
            and not text(line).startswith(("年", "year"))
        )
        return in_margin(line) and is_head and counts[re.sub(r"\d+", "", text(line))] > 1

    return [line for n, line in enumerate(lines) if not is_furniture(line, lines[max(0, n - 1) : n + 2])]


def _columns(lines: list[Line], start: int) -> tuple[list[Word], int]:
    """The columns of the data lines from `start` on, for as long as they line up, and where that ends."""
    columns: list[Word] = []
    for number in range(start, len(lines)):
        line = lines[number]
        # Such as the second line of a cell, which must not be lost.
        is_part = (
            len(line.words) == 1 and line.words[0].is_number and any(line.words[0].overlap(c) > 0 for c in columns)
        )
        if is_part:
            continue
        if not line.is_data:
            return columns, number
        # Labels vary in width, so only numbers mark out columns. The first column is for what lies to their left.
        numbers = [word for word in line.words if word.is_number and (word is not line.words[0] or not _is_label(line))]
        met = [[n for n, column in enumerate(columns) if word.overlap(column) > 0] for word in numbers]
        every = [n for each in met for n in each]
        clashes = any(len(each) > 1 for each in met) or len(set(every)) < len(every) or len(every) < len(numbers) / 2
        if columns and (clashes or line.is_years):
            return columns, number
        for word, each in zip(numbers, met, strict=True):
            for n in each:
                columns[n] = Word("", min(word.left, columns[n].left), max(word.right, columns[n].right))
        columns = sorted(
            [*columns, *(w for w, each in zip(numbers, met, strict=True) if not each)], key=lambda c: c.left
        )
    return columns, len(lines)


def _is_label(line: Line) -> bool:
    """Whether its first word names the line: a year or an age that the next word does not follow on from."""
    one, other = (Cell(word.text, 0, 0) for word in line.words[:2])
    keys = (one.year, other.year) if one.year else (one.age, other.age)
    is_first = keys[0] is not None and not re.search(r"\d\.\d", one.text) and keys[1] != keys[0] + 1
    return is_first or (one.text.startswith("#") and not other.year) or ("歳" in one.text and "歳" not in other.text)


def _by_column(words: list[Word], columns: list[Word]) -> dict[int, str]:
    """Each word under its nearest column, from 1."""
    cells: dict[int, str] = {}
    for word in words:
        nearest = max(range(len(columns)), key=lambda n: word.overlap(columns[n]))
        gap = columns[1].left - columns[0].right if len(columns) > 1 else 0
        column = 0 if word.centre < columns[0].left - gap / 2 or word.right < columns[0].left else nearest + 1
        # Two numbers in one column are not the halves of one.
        apart = "\n" if word.is_number and cells.get(column, "")[-1:].isdecimal() else " "
        cells[column] = f"{cells.get(column, '')}{apart}{word.text}".strip()
    return cells


def _place_headings(lines: list[Line], start: int, columns: list[Word], placed: dict[int, dict[int, str]]) -> None:
    """Of the lines above a table. A heading over several columns is put over each of them."""
    below = (
        {n: text for n, text in placed[start].items() if n}
        if 0 not in placed[start] or lines[start].words[0].text.startswith("年")
        else {}
    )
    for number in range(start - 1, max(-1, start - 1 - HEADING_LINES), -1):
        words = lines[number].words
        if number in placed or is_caption(words[0].text) or any(word.text.endswith("。") for word in words):
            break
        placed[number] = cells = _by_column(words, columns)
        if len(words) == 1 and (words[0].left < columns[0].left or lines[start].is_years):
            placed[number] = {0: words[0].text}
            continue
        for group in _groups(below):
            extent = Word("", columns[group[0] - 1].left, columns[group[-1] - 1].right)
            over = [word for word in words if word.overlap(extent) > 0]
            for column in group:
                cells.pop(column, None)
                if over:
                    cells[column] = min(over, key=lambda word: abs(word.centre - columns[column - 1].centre)).text
        below = {n: text for n, text in cells.items() if n} | below


def _groups(headings: dict[int, str]) -> list[list[int]]:
    """Runs of neighbouring columns that a heading above may span: rising ages, or names that are not units."""
    groups: list[list[int]] = []
    for column, text in sorted(headings.items()):
        if not text.startswith(("(", "（")):
            age, before = Cell(text, 0, 0).age, Cell(headings.get(column - 1, ""), 0, 0).age
            follows = groups and groups[-1][-1] == column - 1 and age == (None if before is None else before + 1)
            groups[-1].append(column) if follows else groups.append([column])
    return [group for group in groups if len(group) > 1]
