"""Every table of a document, one to a sheet, with unrounded numbers shown to the report's digits."""

import io
import math
import re
import zipfile
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from reportgen.document.html.page import plain_text
from reportgen.document.model import Document, Exhibit
from reportgen.document.office.package import UNDATED, storable, undated
from reportgen.document.tables import Cell, Grid
from reportgen.document.tables.layout import text_width
from reportgen.language.locale import Locale

MAX_TITLE = 31  # Excel's limit
HEADER_ROW = 3


def to_xlsx(document: Document) -> bytes:
    book = Workbook()
    contents = book.active
    contents.title = Locale(document.language).t("Contents")
    for row, line in enumerate(filter(None, (document.title, document.draft, *document.notices)), 1):
        _put(contents, row, 1, Cell(line))
    contents.column_dimensions["A"].width = MAX_TITLE
    for exhibit in (exhibit for exhibit in document.exhibits if exhibit.kind == "table"):
        for name, (heading, grid) in exhibit.parts.items():
            title = exhibit.number or name
            if exhibit.number and len(exhibit.parts) > 1:
                title += heading[:1]  # the letter of the part
            sheet = book.create_sheet(re.sub(r"[\[\]:*?/\\']", "", title)[: MAX_TITLE - 2])
            caption = " ".join(filter(None, (exhibit.number, plain_text(exhibit.text), heading)))
            _fill(sheet, caption, grid, exhibit)
            link = _put(contents, contents.max_row + 1, 1, Cell(sheet.title))
            link.hyperlink = f"#'{sheet.title}'!A1"
            link.style = "Hyperlink"
            _put(contents, link.row, 2, Cell(caption))
    book.properties.creator = ", ".join(document.authors) or "reportgen"
    book.properties.title = storable(document.title)
    book.properties.created = book.properties.modified = UNDATED
    buffer = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(buffer, "w")).save()
    return undated(buffer.getvalue())


def _fill(sheet: Any, caption: str, grid: Grid, exhibit: Exhibit) -> None:
    _put(sheet, 1, 1, Cell(caption)).font = Font(bold=True)
    for column, heading in enumerate(grid.header, 1):
        cell = _put(sheet, HEADER_ROW, column, Cell(heading))
        cell.font = Font(bold=True)
        cell.border = Border(bottom=Side("thin"))
        cell.alignment = Alignment("left" if column <= grid.stub or grid.prose else "right", wrap_text=True)
        widest = max(text_width(text) for text in (heading, *(row[column - 1].text for row in grid.rows)))
        sheet.column_dimensions[get_column_letter(column)].width = min(70, 3 + 2 * widest)
    for row, cells in enumerate(grid.rows, HEADER_ROW + 1):
        for column, each in enumerate(cells, 1):
            _put(sheet, row, column, each)
    for row, note in enumerate(exhibit.notes, sheet.max_row + 2):
        _put(sheet, row, 1, Cell(plain_text(note)))
    sheet.freeze_panes = sheet.cell(HEADER_ROW + 1, 1)


def _put(sheet: Any, row: int, column: int, content: Cell) -> Any:
    cell = sheet.cell(row, column)
    if content.value is None:
        cell.value = storable(content.text)
        cell.data_type = "s"  # or a leading = would make a formula
    elif math.isfinite(content.value):
        cell.value = float(content.value)
        if shown := re.fullmatch(r"[−-]?([\d,]+)(?:\.(\d+))?(\*| ?[^\d\s(（\"][^\d\"]*)?", content.text):
            digits = ("#,##0" if "," in shown[1] else "0") + ("." + "0" * len(shown[2]) if shown[2] else "")
            cell.number_format = digits + (f'"{shown[3]}"' if shown[3] else "")
    return cell
