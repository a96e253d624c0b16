"""A file of any kind that holds tables in, its pages out."""

import csv
import io
from functools import lru_cache
from pathlib import Path

from reportgen.errors import mistake
from reportgen.stock.files import decode
from reportgen.stock.reading.pages import MAX_CELLS, Page
from reportgen.stock.reading.pdf import pdf_page
from reportgen.stock.reading.word import is_word, word_page
from reportgen.stock.reading.workbooks import excel_pages, is_workbook


def is_report(content: bytes) -> bool:
    return content.startswith(b"%PDF") or (content.startswith(b"PK") and is_word(content))


@lru_cache(maxsize=4)  # a stock may point into one workbook many times
def read_pages(content: bytes, path: Path, sheet_name: str | None = None) -> list[Page]:
    if is_report(content):
        return [(pdf_page if content.startswith(b"%PDF") else word_page)(content, path)]
    if is_workbook(content, path):
        return excel_pages(content, path, sheet_name)
    texts, delimiter = _text_rows(decode(content, path), path)
    return [Page("", texts, delimiter=delimiter)]


def _text_rows(text: str, path: Path) -> tuple[list[list[str]], str]:
    if sum(map(text.count, ",;\t\n")) > 10 * MAX_CELLS:
        raise mistake(f"The table has over {MAX_CELLS:,} cells.", "Keep only what the report needs.", path)

    def split(delimiter: str) -> list[list[str]]:
        try:
            return list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t"))
        except csv.Error as error:
            raise mistake(f"This is not a readable table ({error}).", "Save it again as CSV.", path) from error

    # A comma may be a decimal mark, so it loses a tie.
    delimiter = max("\t;,", key=lambda mark: sum(len(row) > 1 for row in split(mark)))
    return split(delimiter), delimiter
