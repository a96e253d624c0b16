"""A PDF with text in, its lines out as one page, with the words of each table lined up in columns."""

import re
from collections import Counter
from itertools import groupby, pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.pdf_columns import in_columns
from reportgen.stock.reading.pdf_lines import Line, line_of
from reportgen.stock.reading.pdf_rows import with_whole_rows
from reportgen.stock.reading.pdf_text import with_prose_marked, with_text_marked
from reportgen.stock.reading.pdf_years import with_whole_years
from reportgen.stock.reading.titles import is_caption, is_table_caption

if TYPE_CHECKING:
    from reportgen.stock.reading.pdf_words import SeenLine

# Such as 12, -12-, p.12 or 12/40. The two groups are the marks before and after the number.
_PAGE_NUMBER = re.compile(r"([-–—―ー−(]|p\.?|page)?\d{1,4}((?:/|of)\d{1,4}|[-–—―ー−)]|ページ|頁)?")
_DOCUMENT_NUMBER = re.compile(r"fra-sa\d{4}-[a-z\d-]+")  # such as FRA-SA2025-AC01
# Such as マアジ太平洋系群 -12-, perhaps with the document's number.
_HEAD_WITH_PAGE_NUMBER = re.compile(rf"\D{{5,}}[-–—―−]\d{{1,3}}[-–—―−](?:{_DOCUMENT_NUMBER.pattern})?")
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
    # A line of prose is whole only once its exponents, which have lines of their own, are joined to it.
    lines = with_prose_marked(with_whole_rows(with_text_marked(printed)))
    lines = with_whole_years(lines)
    rows = iter(in_columns([line for line in lines if line.words]))
    for number, line in enumerate(lines):
        page.places[number] = line.place
        if line.words:
            row = next(rows)
            if row:
                page.rows[number] = dict(sorted(row.items()))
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
            lines.append(line_of(line, place))
    return lines


def _without_furniture(lines: list["SeenLine"]) -> list["SeenLine"]:
    """Return the lines without running heads and page numbers."""
    margin_counts = Counter(_without_digits(line) for line in lines if _is_in_margin(line))
    kept = []
    for position, line in enumerate(lines):
        number = _PAGE_NUMBER.fullmatch(_text(line))
        if number:
            around = lines[max(0, position - 1) : position + 2]
            is_furniture = _is_page_number(line, number.groups(), around)
        elif _is_in_margin(line) and _is_official_head(line):
            is_furniture = True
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


def _is_official_head(line: "SeenLine") -> bool:
    """Say whether a line is a document's number, or words with a page number between dashes. One page is enough."""
    if _DOCUMENT_NUMBER.fullmatch(_text(line)):
        return True
    return bool(_HEAD_WITH_PAGE_NUMBER.fullmatch(_text(line))) and not is_caption(_text(line))


def _may_be_running_head(line: "SeenLine") -> bool:
    """A running head has one or two words and perhaps a page number, and is not a table's caption, corner or data."""
    whole = line_of(line, "")
    names = [word for word in whole.words if not word.is_number]
    numbers = [word for word in whole.words if word.is_number]
    is_numbered = len(numbers) == 1 and numbers[0].text.isdecimal() and int(numbers[0].text) == line.page
    if not is_numbered and (len(whole.words) > 2 or whole.is_data):
        return False
    if not 0 < len(names) <= 3:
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
