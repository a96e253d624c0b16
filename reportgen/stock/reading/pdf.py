"""A PDF with text in, its lines out as one page, with the words of each table lined up in columns.

Official reports rule few of their lines, so columns are found from where the numbers stand.
"""

import io
import logging
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from reportgen.errors import mistake
from reportgen.stock.cells import Cell
from reportgen.stock.reading.finding import is_caption
from reportgen.stock.reading.pages import Page

MAX_PAGES = 500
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
        return cell.without("%").digits() is not None or cell.age is not None or cell.year is not None

    def overlap(self, other: "Word") -> float:
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass(frozen=True)
class Line:
    words: list[Word]
    page: int
    in_margin: bool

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
    lines, page, start = _without_running_heads(_lines(content, path)), Page("", [], headings_spread=True), 0
    if sum(len(word.text) for line in lines for word in line.words) < 20:
        cure = "Use the Word file or the workbook that it was made from."
        raise mistake("This PDF is a scan: it holds pictures of pages, and no text.", cure, path)
    placed: dict[int, dict[int, str]] = {}
    while start < len(lines):
        columns, end = _columns(lines, start)
        for number in range(start, end):
            placed[number] = _by_column(lines[number].words, columns)
        if end > start:
            _place_headings(lines, start, columns, placed)
        start = max(end, start + 1)
    for number, line in enumerate(lines):
        cells = placed.get(number) or dict(enumerate(word.text for word in line.words))
        if number not in placed and is_caption(cells[0]):
            cells = {0: " ".join(cells.values())}
        page.texts.append([cells.get(column, "") for column in range(max(cells) + 1)])
        page.places.append(f"page {line.page}")
    return page


def _lines(content: bytes, path: Path) -> list[Line]:
    import pdfplumber

    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    lines = []
    try:
        with pdfplumber.open(io.BytesIO(content)) as pdf:
            too_long = len(pdf.pages) > MAX_PAGES
            for page in [] if too_long else pdf.pages:
                words = [w for w in page.extract_words(x_tolerance_ratio=0.12) if w["upright"] and w["text"] != "+"]
                for row in pdfplumber.utils.cluster_objects(words, lambda w: (w["top"] + w["bottom"]) / 2, 3):
                    in_margin = not MARGIN < (row[0]["top"] + row[0]["bottom"]) / 2 / page.height < 1 - MARGIN
                    lines.append(Line(_joined(sorted(row, key=lambda word: word["x0"])), page.page_number, in_margin))
                page.close()
    except Exception as error:  # a damaged PDF fails in many ways
        raise mistake(
            "This is not a readable PDF.", "Use the Word file or the workbook that it was made from.", path
        ) from error
    if too_long:
        raise mistake(f"The PDF has over {MAX_PAGES} pages.", "Keep only what the report needs.", path)
    return lines


def _joined(row: list[dict]) -> list[Word]:
    """The thin space between Japanese and digits, and that between English words, does not part two cells."""
    words: list[Word] = []
    for found in row:
        word = Word(found["text"], found["x0"], found["x1"])
        near = words and word.left - words[-1].right < 0.42 * (found["bottom"] - found["top"])
        two_units = near and words[-1].text[-1] in ")）" and word.text[0] in "(（"
        if near and not two_units and not (word.is_number and words[-1].is_number):
            before = words.pop()
            word = Word(f"{before.text} {word.text}", before.left, word.right)
        words.append(word)
    return words


def _without_running_heads(lines: list[Line]) -> list[Line]:
    def pattern(line: Line) -> str:
        return re.sub(r"\d+", "", "".join(word.text for word in line.words))

    counts = Counter(pattern(line) for line in lines if line.in_margin)

    def is_furniture(line: Line) -> bool:
        repeated = counts[pattern(line)] > 1 and len(line.words) < 3 and not line.is_data
        return line.in_margin and (repeated or (len(line.words) == 1 and not pattern(line).strip("-–—/ ")))

    return [line for line in lines if not is_furniture(line)]


def _columns(lines: list[Line], start: int) -> tuple[list[Word], int]:
    """The columns of the data lines from `start` on, for as long as they line up, and where that ends."""
    columns: list[Word] = []
    for number in range(start, len(lines)):
        if not (line := lines[number]).is_data:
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
    return (keys[0] is not None and keys[1] != keys[0] + 1) or ("歳" in one.text and "歳" not in other.text)


def _by_column(words: list[Word], columns: list[Word]) -> dict[int, str]:
    """Each word under its nearest column, from 1."""
    cells: dict[int, str] = {}
    for word in words:
        nearest = max(range(len(columns)), key=lambda n: word.overlap(columns[n]))
        gap = columns[1].left - columns[0].right if len(columns) > 1 else 0
        column = 0 if word.centre < columns[0].left - gap / 2 or word.right < columns[0].left else nearest + 1
        cells[column] = f"{cells.get(column, '')} {word.text}".strip()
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
