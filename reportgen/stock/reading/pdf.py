"""A PDF with text in, its lines out as one page, with the words of each table lined up in columns."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.pdf_columns import in_columns
from reportgen.stock.reading.pdf_lines import Line, Word, joined_words
from reportgen.stock.reading.titles import is_caption, is_table_caption

if TYPE_CHECKING:
    from reportgen.stock.reading.pdf_words import SeenLine

# Such as 12, -12-, p.12 or 12/40. The two groups are the marks before and after the number.
_PAGE_NUMBER = re.compile(r"([-–—―ー−(]|p\.?|page)?\d{1,4}((?:/|of)\d{1,4}|[-–—―ー−)]|ページ|頁)?")
MARGIN = 0.085  # of the page's height, where running heads and page numbers are
FEWEST_CHARACTERS = 20  # a PDF with fewer is a scan


def pdf_page(content: bytes, path: Path) -> Page:
    """Return all the pages of a PDF as one, with a row for each printed line. A scan is refused."""
    from reportgen.stock.reading.pdf_words import read_lines

    printed = _without_furniture(read_lines(content, path))
    if sum(len(word.text) for line in printed for word in line.words) < FEWEST_CHARACTERS:
        cure = Message("Use the Word file or the workbook that it was made from.")
        raise mistake(Message("This PDF is a scan: it holds pictures of pages, and no text."), cure, path)
    page = page_of_lines(_numbered(printed))
    page.pictures.extend(_pasted_tables(printed))
    return page


def page_of_lines(printed: list[Line]) -> Page:
    """Return a page with a row for each line, and with the words of each table in its columns."""
    page = Page("", headings_spread=True)
    lines = list(_with_whole_labels(printed))
    rows = iter(in_columns([line for line in lines if line.words]))
    for number, line in enumerate(lines):
        page.places[number] = line.place
        if line.words:
            page.rows[number] = dict(sorted(next(rows).items()))
        else:
            for column, word in enumerate(line.struck):
                page.struck[number, column] = word.lost
    return page


def _pasted_tables(printed: list["SeenLine"]) -> list[tuple[str, str]]:
    """Return the caption of each picture that stands for a table, with an empty digest."""
    pictures = []
    for above, line in pairwise(printed):
        caption = " ".join(word.text for word in above.words)
        is_picture = not line.words
        if is_picture and is_table_caption(caption):
            pictures.append((caption, ""))
    return pictures


def _numbered(printed: list["SeenLine"]) -> list[Line]:
    """Return the lines of text, each with its page and its number there."""
    with_text = [line for line in printed if line.words]
    lines = []
    for page_number, on_the_page in groupby(with_text, key=lambda line: line.page):
        for line_number, line in enumerate(on_the_page, 1):
            place = Message("page {page}, line {line}", page=page_number, line=line_number)
            struck = [word for word in line.words if not word.text]
            lines.append(Line(joined_words(line.words), place, struck))
    return lines


def _with_whole_labels(lines: list[Line]) -> Iterator[Line]:
    """Yield the lines, making one of the three that a row takes up when its label has two lines.

    Such a row is printed as the label's first half, then its numbers, and then the label's second half.
    """
    number = 0
    while number < len(lines):
        may_start_a_row = 0 < number < len(lines) - 2 and lines[number - 1].is_data
        if may_start_a_row and _is_split_label(*lines[number : number + 3]):
            above, row, below = lines[number : number + 3]
            upper = above.words[0]
            lower = below.words[0]
            label = Word(upper.text + lower.text, upper.left, max(upper.right, lower.right))
            yield Line([label, *row.words], row.place, row.struck)
            number += 3
        else:
            yield lines[number]
            number += 1


def _is_split_label(above: Line, row: Line, below: Line) -> bool:
    """Say whether a row of numbers without a label has one word above it and one below, both to its left."""
    if len(above.words) != 1 or len(below.words) != 1 or len(row.words) <= 2:
        return False
    if row.starts_with_label or not all(word.is_number for word in row.words[:-1]):
        return False
    halves = (above.words[0], below.words[0])
    are_to_the_left = all(half.right <= row.words[0].left for half in halves)
    return are_to_the_left and not any(half.is_number or is_caption(half.text) for half in halves)


def _without_furniture(lines: list["SeenLine"]) -> list["SeenLine"]:
    """Return the lines without running heads and page numbers."""
    margin_counts = Counter(_without_digits(line) for line in lines if _is_in_margin(line))
    kept = []
    for position, line in enumerate(lines):
        number = _PAGE_NUMBER.fullmatch(_text(line))
        if number:
            around = lines[max(0, position - 1) : position + 2]
            is_furniture = _is_page_number(line, number.groups(), around)
        else:
            is_repeated = _is_in_margin(line) and margin_counts[_without_digits(line)] > 1
            is_furniture = is_repeated and _may_be_running_head(line)
        if not is_furniture:
            kept.append(line)
    return kept


def _is_page_number(line: "SeenLine", marks: tuple[str | None, ...], around: list["SeenLine"]) -> bool:
    """Say whether a line that reads like a page number is one. `marks` are what stands before and after its digits.

    With both marks it always is. Otherwise it must be its page's first or last line, in the margin or well apart.
    """
    if all(marks):
        return True
    neighbours = [other for other in around if other.page == line.page and other is not line]
    is_one_number = len(line.words) == 1 or any(marks)
    is_first_or_last = len(neighbours) < 2
    is_apart = all(abs(other.depth - line.depth) > 2.5 * line.height for other in neighbours)
    return is_one_number and is_first_or_last and (_is_in_margin(line) or is_apart)


def _may_be_running_head(line: "SeenLine") -> bool:
    """A running head has one or two words, and is not a table's caption, corner or data."""
    words = joined_words(line.words)
    if len(words) not in (1, 2) or Line(words, "", []).is_data:
        return False
    text = _text(line)
    return not is_caption(text) and not text.startswith(("年", "year"))


def _is_in_margin(line: "SeenLine") -> bool:
    middle = line.depth - line.height / 3
    return not MARGIN < middle < 1 - MARGIN


def _text(line: "SeenLine") -> str:
    return normalise("".join(word.text for word in line.words))


def _without_digits(line: "SeenLine") -> str:
    """Return a line's text in a form that is the same on every page, if it is a running head."""
    return "".join(character for character in _text(line) if not character.isdecimal())
