"""An Excel workbook in, each sheet's cells out, as Excel shows them.

The sheets' XML is walked here, since openpyxl either fills every gap between cells, or, when read-only, tells of no
merge, formula, hidden row or styled part of a cell.
"""

import io
import posixpath
import zipfile
import zlib
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from lxml import etree

from reportgen.errors import mistake, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.cells import UNSAVED
from reportgen.stock.files import MAX_RECORD_BYTES
from reportgen.stock.reading import number_formats
from reportgen.stock.reading.pages import MAX_CELLS, Page, Position, Texts, too_many_cells
from reportgen.stock.reading.seen import StyledText, seen, unseen

_TRUE = ("1", "true")
_JAPANESE_DATES = dict.fromkeys((*range(27, 32), *range(34, 37), *range(50, 59)), "yyyy/m/d")  # built in there
_DAMAGE = (zipfile.BadZipFile, zlib.error, LookupError, ValueError, OSError, SyntaxError, ArithmeticError, TypeError)


def is_workbook(content: bytes, path: Path) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise mistake(
            Message("This is an old or password-protected Office file."),
            Message("Save it as a plain .xlsx, .docx or CSV."),
            path,
        )
    return content.startswith(b"PK\x03\x04")


def check_unpacked_size(content: bytes, path: Path) -> None:
    if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_RECORD_BYTES:
        raise mistake(
            Message("The file is over {max_record_bytes} MB.", max_record_bytes=MAX_RECORD_BYTES // 10**6),
            Message("Keep only what the report needs."),
            path,
        )


def excel_pages(
    content: bytes,
    path: Path,
    sheet_name: str | None = None,
    rounded: bool = False,
    records: bool = False,
    most_rows: int | None = None,
) -> list[Page]:
    """The named sheet, or else all that hold anything and are not hidden. `records` lifts the limit on cells.

    With `most_rows`, only the top of each sheet is read.
    """
    try:
        check_unpacked_size(content, path)
        book = _Book(zipfile.ZipFile(io.BytesIO(content)), rounded)
        if sheet_name is None:
            choices = [[s for s in book.sheets if s.has_cells and s.visible == shown] for shown in (True, False)]
        else:
            choices = [[_named(book.sheets, sheet_name, path)]]
        for sheets in choices:
            if not (records or most_rows) and any(book.count_values(sheet) > MAX_CELLS for sheet in sheets):
                raise too_many_cells(path)
            pages = [book.page(sheet, most_rows) for sheet in sheets]
            if any(page.rows for page in pages):
                return [page for page in pages if page.rows]
    except _DAMAGE as error:
        raise mistake(
            Message("This is not a readable Excel workbook."), Message("Save it again as .xlsx."), path
        ) from error
    return []


def only_page(pages: list[Page], path: Path) -> Page:
    if len(pages) > 1:
        cure = Message('Choose one with sheet = "…": {pages}.', pages=", ".join(page.name for page in pages))
        raise mistake(Message("The workbook has several sheets."), cure, path)
    return pages[0] if pages else Page("")


@dataclass(frozen=True)
class _Sheet:
    name: str
    part: str
    visible: bool
    has_cells: bool


def _named(sheets: list[_Sheet], name: str, path: Path) -> _Sheet:
    sheet = next((sheet for sheet in sheets if name in (sheet.name, sheet.name.strip())), None)
    names = [sheet.name for sheet in sheets if sheet.has_cells]
    if sheet is None:
        raise mistake(Message('There is no sheet "{name}".', name=name), suggest(name, names), path)
    if not sheet.has_cells:
        cure = Message('Choose one with sheet = "…": {names}.', names=", ".join(names))
        raise mistake(Message('The sheet "{name}" is a chart, and has no cells.', name=name), cure, path)
    return sheet


class _Book:
    def __init__(self, archive: zipfile.ZipFile, rounded: bool) -> None:
        self.archive, self.rounded = archive, rounded
        main = next(part for kind, part in self._relations("").values() if kind == "officeDocument")
        book, relations = self._parsed(main), self._relations(main)
        self.sheets = []
        for sheet in book.iter("{*}sheet"):
            kind, part = relations[next((value for key, value in sheet.items() if key.endswith("}id")), "")]
            self.sheets.append(
                _Sheet(sheet.get("name"), part, sheet.get("state", "visible") == "visible", kind == "worksheet")
            )
        self.from_1904 = any(each.get("date1904") in _TRUE for each in book.iter("{*}workbookPr"))
        parts = dict(relations.values())
        self.styles = _styles(self._parsed(parts["styles"])) if "styles" in parts else []
        self.strings = [*self._parsed(parts["sharedStrings"]).iter("{*}si")] if "sharedStrings" in parts else []
        self._texts = cache(self._texts_of)

    def _parsed(self, part: str) -> Any:
        return etree.fromstring(self.archive.read(part), etree.XMLParser(resolve_entities=False))

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(part)
        return {
            each.get("Id"): (
                each.get("Type").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.get("Target"))).lstrip("/"),
            )
            for each in self._parsed(posixpath.join(folder, "_rels", f"{name}.rels")).iter("{*}Relationship")
        }

    def count_values(self, sheet: _Sheet) -> int:
        with self.archive.open(sheet.part) as xml:
            return sum(chunk.count(b"v></") + chunk.count(b"is></") for chunk in iter(lambda: xml.read(2**22), b""))

    def page(self, sheet: _Sheet, most_rows: int | None) -> Page:
        rows: Texts = {}
        struck: dict[Position, str] = {}
        merges, folded_rows, folded_columns, number = [], set[int](), set[int](), -1
        cell_count = 0
        with self.archive.open(sheet.part) as xml:
            for _, element in etree.iterparse(xml, tag=("{*}row", "{*}col", "{*}mergeCell"), resolve_entities=False):
                folded = element.get("hidden") in _TRUE or "0" in (element.get("ht"), element.get("width"))
                if element.tag.endswith("row"):
                    number = int(element.get("r", number + 2)) - 1
                    if texts := self._row(element, number, struck):
                        rows[number] = texts
                        cell_count += len(texts)
                        folded_rows.update([number] * folded)
                elif element.tag.endswith("mergeCell"):
                    merges.append(element.get("ref"))
                elif folded:
                    folded_columns.update(range(int(element.get("min")) - 1, min(int(element.get("max")), 2**14)))
                element.clear()
                if most_rows and (len(rows) == most_rows or cell_count > MAX_CELLS / 10):
                    break
        merged = _merged(merges, rows)
        for row, column in merged:
            rows.get(row, {}).pop(column, None)  # some programs keep what a merge hides
        rows = {number: rows[number] for number in sorted(rows) if rows[number]}
        return Page(
            sheet.name, rows, merged, struck=struck, comments=self._comments(sheet),
            folded_rows=frozenset(folded_rows), folded_columns=frozenset(folded_columns),
        )  # fmt: skip

    def _comments(self, sheet: _Sheet) -> dict[Position, str]:
        """Return the notes that are attached to a sheet's cells, without the author's name that Excel puts first."""
        from openpyxl.utils.cell import coordinate_to_tuple

        try:
            parts = dict(self._relations(sheet.part).values())
        except KeyError:  # the sheet refers to no other part
            return {}
        if "comments" not in parts:
            return {}
        comments = {}
        for comment in self._parsed(parts["comments"]).iter("{*}comment"):
            row, column = coordinate_to_tuple(comment.get("ref").partition(":")[0])
            text = seen(_pieces(comment.find("{*}text"), StyledText("")))
            author, colon, words = text.partition(":\n")
            comments[row - 1, column - 1] = words if colon and "\n" not in author else text
        return comments

    def _row(self, row: Any, number: int, struck: dict[Position, str]) -> dict[int, str]:
        texts, column = {}, -1
        for cell in row:
            column = _column(address.rstrip("0123456789")) if (address := cell.get("r")) else column + 1
            if len(cell):
                text, lost = self._cell(cell)
                if text:
                    texts[column] = text
                elif lost:
                    struck[number, column] = lost
        return texts

    def _cell(self, cell: Any) -> tuple[str, str]:
        """What is seen, and what is not."""
        kind, style, value, has_formula = cell.get("t", "n"), int(cell.get("s", 0)), None, False
        for part in cell:
            if part.tag.endswith("}is"):
                return _seen_and_not(_pieces(part, self._style(style)[1]))
            value = part.text if part.tag.endswith("}v") else value
            has_formula = has_formula or part.tag.endswith("}f")
        if not value:  # a formula whose result is empty text has the type "str", and is a gap like any other
            return UNSAVED * (has_formula and kind != "str"), ""
        return self._texts(kind, value, style)

    def _style(self, style: int) -> tuple[str, StyledText]:
        return self.styles[style] if style < len(self.styles) else ("General", StyledText(""))

    def _texts_of(self, kind: str, value: str, style: int) -> tuple[str, str]:
        code, font = self._style(style)
        if kind == "s":
            return _seen_and_not(_pieces(self.strings[int(value)], font))
        text = {"n": self._number, "d": self._date}[kind](value, code) if kind in ("n", "d") else value
        text = str(value in _TRUE) if kind == "b" else text
        return _seen_and_not([replace(font, text=text or value, hidden=not text)])

    def _number(self, value: str, code: str) -> str:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        if number_formats.date_parts(code) and 1 <= float(value) < 2_958_466:
            return self._date(
                from_excel(float(value), MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH).isoformat(), code
            )
        if code == "General" and not self.rounded:
            return value if value.isdecimal() else repr(float(value))
        number = Decimal(f"{float(value):.15g}" if self.rounded or "%" in code else repr(float(value)))
        return (number_formats.displayed if self.rounded else number_formats.unrounded)(number, code)

    def _date(self, value: str, code: str) -> str:
        from datetime import datetime

        if self.rounded:
            return number_formats.displayed_date(datetime.fromisoformat(value), code)
        return value[:10] if set("md") & set(number_formats.date_parts(code)) else value[:4]


def _seen_and_not(pieces: list[StyledText]) -> tuple[str, str]:
    return seen(pieces), unseen(pieces)


@cache
def _column(letters: str) -> int:
    from openpyxl.utils.cell import column_index_from_string

    return int(column_index_from_string(letters)) - 1


def _styles(sheet: Any) -> list[tuple[str, StyledText]]:
    """The number format and the font of each."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    codes = BUILTIN_FORMATS | _JAPANESE_DATES
    codes |= {int(each.get("numFmtId")): each.get("formatCode") for each in sheet.iterfind("{*}numFmts/{*}numFmt")}
    fonts = dict(enumerate(_font(font, StyledText("")) for font in sheet.iterfind("{*}fonts/{*}font")))
    return [
        (codes.get(int(style.get("numFmtId", 0))) or "General", fonts.get(int(style.get("fontId", 0)), StyledText("")))
        for style in sheet.iterfind("{*}cellXfs/{*}xf")
    ]


def _font(font: Any, usual: StyledText) -> StyledText:
    given = {etree.QName(each).localname: each for each in font.iterchildren("{*}*")}
    script, colour = given.get("vertAlign", {}).get("val", ""), given.get("color", {})
    return StyledText(
        "",
        size=float(given.get("sz", {}).get("val", usual.size)),
        script=script.replace("baseline", ""),
        struck="strike" in given and given["strike"].get("val", "1") in _TRUE,
        white=colour.get("rgb", "").upper().endswith("FFFFFF")
        or (colour.get("theme") == "0" and len(colour.keys()) == 1),
    )


def _pieces(text: Any, usual: StyledText) -> list[StyledText]:
    """Without the readings that Japanese Excel keeps beside what was typed."""
    from openpyxl.utils.escape import unescape

    pieces = []
    for part in text.iterchildren("{*}t", "{*}r"):
        font = part.find("{*}rPr")
        words = part.text if part.tag.endswith("}t") else part.findtext("{*}t")
        pieces.append(replace(usual if font is None else _font(font, usual), text=unescape(words or "")))
    return pieces


def _merged(references: list[str], rows: Texts) -> dict[Position, Position]:
    from openpyxl.utils.cell import range_boundaries

    height, width = max(rows, default=0) + 1, max(map(max, rows.values()), default=0) + 1
    merged: dict[Position, Position] = {}
    for left, top, right, bottom in map(range_boundaries, references):
        first = (top - 1, left - 1)
        down, across = range(top - 1, min(bottom, height)), range(left - 1, min(right, width))
        if len(merged) + len(down) * len(across) <= MAX_CELLS / 4:
            merged |= {position: first for position in product(down, across) if position != first}
    return merged
