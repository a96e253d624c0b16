"""A file of any kind that holds tables in, its pages out."""

import csv
import io
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.files import decode
from reportgen.stock.reading.pages import MAX_CELLS, Page, filled, too_many_cells
from reportgen.stock.reading.pdf import pdf_page
from reportgen.stock.reading.word import is_word, word_page
from reportgen.stock.reading.workbooks import excel_pages, is_workbook

SNIFFED_ROWS = 10_000
FIRST_ROWS = 5_000


def is_report(content: bytes) -> bool:
    return content.startswith(b"%PDF") or (content.startswith(b"PK") and is_word(content))


@lru_cache(maxsize=4)  # a stock may point into one workbook many times
def read_pages(content: bytes, path: Path, sheet_name: str | None = None, rounded: bool = False) -> list[Page]:
    """A workbook's numbers keep all their digits, unless they are wanted `rounded` as its formats show them."""
    if is_report(content):
        return [(pdf_page if content.startswith(b"%PDF") else word_page)(content, path)]
    if is_workbook(content, path):
        return excel_pages(content, path, sheet_name, rounded)
    return [_text_page(decode(content, path), path)]


@lru_cache(maxsize=4)
def first_rows(content: bytes, path: Path, sheet_name: str | None = None) -> list[Page]:
    """Return the top of each page of a workbook or text file, which shows quickly what kind of thing it holds."""
    if is_workbook(content, path):
        return excel_pages(content, path, sheet_name, most_rows=FIRST_ROWS)
    lines = io.StringIO(decode(content, path))
    return [_text_page("".join(islice(lines, FIRST_ROWS)), path)]


def _text_page(text: str, path: Path) -> Page:
    marks = sum(map(text.count, ",;\t\n"))
    if marks > 10 * MAX_CELLS or (marks > MAX_CELLS and any(islice(re.finditer("[^,;\t\n]+", text), MAX_CELLS, None))):
        raise too_many_cells(path)

    def split(delimiter: str) -> Iterator[list[str]]:
        return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")

    try:
        # A comma may be a decimal mark, so it loses a tie.
        delimiter = max("\t;,", key=lambda mark: sum(len(row) > 1 for row in islice(split(mark), SNIFFED_ROWS)))
        rows = {number: texts for number, row in enumerate(split(delimiter)) if (texts := filled(row))}
    except csv.Error as error:
        raise mistake(
            Message("This is not a readable table ({error}).", error=error), Message("Save it again as CSV."), path
        ) from error
    return Page("", rows, delimiter=delimiter)
