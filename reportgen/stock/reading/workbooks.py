"""An Excel workbook in, each sheet's cells out, as Excel shows them but unrounded."""

import io
import re
import warnings
import zipfile
from datetime import date
from itertools import product
from pathlib import Path
from typing import Any

from reportgen.errors import mistake, suggest
from reportgen.stock.cells import UNSAVED
from reportgen.stock.files import MAX_RECORD_BYTES
from reportgen.stock.reading.pages import MAX_CELLS, Page, Position

_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
# A formula whose result is empty text has the type "str", and is a gap like any other.
_UNSAVED = re.compile(
    rb'<(?:\w+:)?c (?![^>]*t="str")[^>]*?\br="([A-Z]+\d+)"[^>]*>\s*'
    rb"<(?:\w+:)?f\b[^>]*(?:/>|(?<!/)>[^<]*</(?:\w+:)?f>)(?!\s*<(?:\w+:)?(?:v>[^<]|is>))"
)
_LITERAL = re.compile(r'"[^"]*"|\\.|_.|\[[^\]]*\]')  # the parts of a number format that do not scale the number


def is_workbook(content: bytes, path: Path) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise mistake(
            "This is an old or password-protected Office file.", "Save it as a plain .xlsx, .docx or CSV.", path
        )
    return content.startswith(b"PK\x03\x04")


def check_unpacked_size(content: bytes, path: Path) -> None:
    if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_RECORD_BYTES:
        raise mistake(f"The file is over {MAX_RECORD_BYTES // 10**6} MB.", "Keep only what the report needs.", path)


def excel_pages(content: bytes, path: Path, sheet_name: str | None = None) -> list[Page]:
    """The named sheet, or else all that hold anything and are not hidden."""
    from openpyxl import load_workbook

    try:
        check_unpacked_size(content, path)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")  # on what it would not save
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            names = [name for name in book.sheetnames if sheet_name in (name, name.strip())]
            if sheet_name is not None and not names:
                raise mistake(f'There is no sheet "{sheet_name}".', suggest(sheet_name, book.sheetnames), path)
            shown = [book[names[0]]] if names else [s for s in book.worksheets if s.sheet_state == "visible"]
            pages = [page for page in map(_page, shown) if any(map(any, page.texts))]
            return pages or [page for page in map(_page, [] if names else book.worksheets) if any(map(any, page.texts))]
    except (zipfile.BadZipFile, KeyError, ValueError, OSError, SyntaxError) as error:
        raise mistake("This is not a readable Excel workbook.", "Save it again as .xlsx.", path) from error


def only_page(pages: list[Page], path: Path) -> Page:
    if len(pages) > 1:
        cure = f'Choose one with sheet = "…": {", ".join(page.name for page in pages)}.'
        raise mistake("The workbook has several sheets.", cure, path)
    return pages[0] if pages else Page("", [])


def _page(sheet: Any) -> Page:
    from openpyxl.utils.cell import coordinate_to_tuple

    sheet.reset_dimensions()
    texts = [[_shown(cell) for cell in row] for row in sheet.rows]
    # Read-only openpyxl tells of neither merges nor formulas, and its other mode is too slow for a logbook.
    with sheet._get_source() as source:
        xml = source.read()
    for address in _UNSAVED.findall(xml) if re.search(rb"<(?:\w+:)?f\b", xml) else ():
        row, column = coordinate_to_tuple(address.decode())
        texts[row - 1][column - 1] = UNSAVED
    merged = _merges(xml, len(texts), max(map(len, texts), default=0))
    for row, column in merged:
        if column < len(texts[row]):
            texts[row][column] = ""  # some programs keep what a merge hides
    return Page(sheet.title, texts, merged)


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, date):
        shows_year_alone = not re.search("[md]", _LITERAL.sub("", cell.number_format).lower())
        return str(value.year) if shows_year_alone else f"{value.year}-{value.month:02}-{value.day:02}"
    if type(value) in (int, float) and "%" in cell.number_format and "%" in _LITERAL.sub("", cell.number_format):
        return f"{100 * value:.15g}%"
    return "" if value is None else str(value)


def _merges(xml: bytes, height: int, width: int) -> dict[Position, Position]:
    from openpyxl.utils.cell import range_boundaries

    merged: dict[Position, Position] = {}
    for reference in _MERGE.findall(xml):
        left, top, right, bottom = range_boundaries(reference.decode())
        first, rows, columns = (
            (top - 1, left - 1),
            range(top - 1, min(bottom, height)),
            range(left - 1, min(right, width)),
        )
        if len(merged) + len(rows) * len(columns) <= MAX_CELLS:
            merged |= {position: first for position in product(rows, columns) if position != first}
    return merged
