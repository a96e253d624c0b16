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

from reportgen.document.footnotes import CALL, footnotes_of, numbered_footnotes
from reportgen.document.html.page import plain_text
from reportgen.document.model import Document, Exhibit
from reportgen.document.office.package import UNDATED, storable, undated
from reportgen.document.tables import Cell, Grid
from reportgen.document.tables.headings import count_heading_rows, heading_cells
from reportgen.document.tables.layout import text_width
from reportgen.language.locale import Locale

MAX_TITLE = 31  # Excel's limit
MAX_FOOTER = 200  # characters, safely within Excel's limit
HEADER_ROW = 3


def to_xlsx(document: Document) -> bytes:
    book = Workbook()
    contents = book.active
    locale = Locale(document.language)
    contents.title = locale.t("Contents")
    for row, line in enumerate(filter(None, (document.title, document.draft, document.what_if, *document.notices)), 1):
        _put(contents, row, 1, Cell(line))
    contents.column_dimensions["A"].width = MAX_TITLE
    numbers = {key: number for key, (number, _) in numbered_footnotes(document.blocks).items()}
    for exhibit in (exhibit for exhibit in document.exhibits if exhibit.kind == "table"):
        for name, (heading, grid) in exhibit.parts.items():
            title = exhibit.number or name
            if exhibit.number and len(exhibit.parts) > 1:
                title += heading[:1]  # the letter of the part
            sheet = book.create_sheet(re.sub(r"[\[\]:*?/\\']", "", title)[: MAX_TITLE - 2])
            caption = " ".join(filter(None, (exhibit.number, _words(exhibit.text, numbers), heading)))
            _fill(sheet, caption, grid, _remarks(exhibit, locale, numbers))
            link = _put(contents, contents.max_row + 1, 1, Cell(sheet.title))
            link.hyperlink = f"#'{sheet.title}'!A1"
            link.style = "Hyperlink"
            _put(contents, link.row, 2, Cell(caption))
    if document.what_if:
        for sheet in book.worksheets:
            _mark_as_what_if(sheet, document.what_if, is_contents=sheet is contents)
    book.properties.creator = ", ".join(document.authors) or "reportgen"
    book.properties.title = storable(document.title)
    book.properties.created = book.properties.modified = UNDATED
    buffer = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(buffer, "w")).save()
    return undated(buffer.getvalue())


def _mark_as_what_if(sheet: Any, mark: str, is_contents: bool) -> None:
    """Says what was changed in the free row under a table's caption, and at the foot of each printed page."""
    if not is_contents:
        _put(sheet, HEADER_ROW - 1, 1, Cell(mark))
    for cell in sheet["A"]:
        if cell.value == storable(mark):
            cell.font = Font(color="C01800")
    sheet.oddFooter.center.text = storable(mark[:MAX_FOOTER]).replace("&", "&&")  # a single & starts a code


def _fill(sheet: Any, caption: str, grid: Grid, remarks: list[str]) -> None:
    """Writes the caption, the table and, after an empty row, the remarks."""
    _put(sheet, 1, 1, Cell(caption)).font = Font(bold=True)
    last_heading_row = _put_headings(sheet, grid)
    for row, cells in enumerate(grid.rows, last_heading_row + 1):
        for column, each in enumerate(cells, 1):
            _put(sheet, row, column, each)
    for row, remark in enumerate(remarks, sheet.max_row + 2):
        _put(sheet, row, 1, Cell(remark))
    for column, heading in enumerate(grid.header):
        widest = max(text_width(text) for text in (heading, *(row[column].text for row in grid.rows)))
        sheet.column_dimensions[get_column_letter(column + 1)].width = min(70, 3 + 2 * widest)
    sheet.freeze_panes = sheet.cell(last_heading_row + 1, 1)


def _put_headings(sheet: Any, grid: Grid) -> int:
    """Writes the headings, in several rows if some span columns, and returns the number of their last row."""
    for cell in heading_cells(grid):
        if cell.is_span:
            side = "center"
        elif cell.column < grid.stub or grid.prose:
            side = "left"
        else:
            side = "right"
        rows = range(HEADER_ROW + cell.row, HEADER_ROW + cell.row + cell.rows)
        columns = range(cell.column + 1, cell.column + cell.columns + 1)  # a sheet counts from 1
        _put_heading(sheet, cell.text, side, rows, columns)
    return HEADER_ROW + count_heading_rows(grid) - 1


def _put_heading(sheet: Any, text: str, side: str, rows: range, columns: range) -> None:
    cell = _put(sheet, rows[0], columns[0], Cell(text))
    cell.font = Font(bold=True)
    cell.border = Border(bottom=Side("thin"))
    cell.alignment = Alignment(side, wrap_text=True)
    if len(rows) > 1 or len(columns) > 1:
        sheet.merge_cells(start_row=rows[0], start_column=columns[0], end_row=rows[-1], end_column=columns[-1])


def _remarks(exhibit: Exhibit, locale: Locale, numbers: dict[str, int]) -> list[str]:
    """Returns the lines under a table: its comments, its notes and then its footnotes, a line to a paragraph."""
    lines = [locale.t("Comments")] if exhibit.comments else []
    for comment in exhibit.comments:
        lines += filter(None, _words(comment.text, numbers).splitlines())
    lines += [_words(note, numbers) for note in exhibit.notes]
    for footnote in footnotes_of(exhibit):
        paragraphs = plain_text(footnote.text.replace("</p>", "\n"))
        lines += f"*{numbers[footnote.key]} {paragraphs}".splitlines()
    return lines


def _words(html: str, numbers: dict[str, int]) -> str:
    """Returns a text for a cell, with the mark of a footnote as *1. `numbers` are the document's, by key."""
    return plain_text(CALL.sub(lambda call: f"*{numbers[call['key']]}", html))


def _put(sheet: Any, row: int, column: int, content: Cell) -> Any:
    cell = sheet.cell(row, column)
    if content.value is None:
        cell.value = storable(content.text or content.ditto)
        cell.data_type = "s"  # or a leading = would make a formula
    elif math.isfinite(content.value):
        cell.value = float(content.value)
        if shown := re.fullmatch(r"[−-]?([\d,]+)(?:\.(\d+))?(\*| ?[^\d\s(（\"][^\d\"]*)?", content.text):
            digits = ("#,##0" if "," in shown[1] else "0") + ("." + "0" * len(shown[2]) if shown[2] else "")
            cell.number_format = digits + (f'"{shown[3]}"' if shown[3] else "")
    return cell
