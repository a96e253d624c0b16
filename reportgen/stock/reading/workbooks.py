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

LAST_COLUMN = 2**14  # Excel's own limit
DAY_AFTER_LAST_DATE = 2_958_466  # Excel counts days up to the end of 9999
_TRUE = ("1", "true")
_JAPANESE_DATES = dict.fromkeys((*range(27, 32), *range(34, 37), *range(50, 59)), "yyyy/m/d")  # built in there
_DAMAGE = (zipfile.BadZipFile, zlib.error, LookupError, ValueError, OSError, SyntaxError, ArithmeticError, TypeError)


def is_workbook(content: bytes, path: Path) -> bool:
    """Say whether a file is a zip archive, as .xlsx is. An old or locked Office file is refused."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise mistake(
            Message("This is an old or password-protected Office file."),
            Message("Save it as a plain .xlsx, .docx or CSV."),
            path,
        )
    return content.startswith(b"PK\x03\x04")


def check_unpacked_size(content: bytes, path: Path) -> None:
    """Refuse an Office file that would fill the memory when it is unpacked."""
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
    """Return the named sheet, or else all that hold anything. Hidden sheets are read only if the others are empty.

    `rounded` gives numbers as they are shown, and not with all their digits. `records` lifts the limit on cells.
    With `most_rows`, only the top of each sheet is read.
    """
    try:
        check_unpacked_size(content, path)
        book = _Book(zipfile.ZipFile(io.BytesIO(content)), rounded)
        if sheet_name is None:
            visible = [sheet for sheet in book.sheets if sheet.has_cells and sheet.visible]
            hidden = [sheet for sheet in book.sheets if sheet.has_cells and not sheet.visible]
            choices = [visible, hidden]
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
    """Return a file's one page, or an empty one. If it has several, the user is asked to choose."""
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
    """An open workbook: its sheets, and the styles and texts that their cells refer to by number."""

    def __init__(self, archive: zipfile.ZipFile, rounded: bool) -> None:
        self.archive = archive
        self.rounded = rounded
        main = next(part for kind, part in self._relations("").values() if kind == "officeDocument")
        book = self._parsed(main)
        relations = self._relations(main)
        self.sheets = []
        for sheet in book.iter("{*}sheet"):
            relation_id = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            kind, part = relations[relation_id]
            is_visible = sheet.get("state", "visible") == "visible"
            self.sheets.append(_Sheet(sheet.get("name"), part, is_visible, has_cells=kind == "worksheet"))
        self.from_1904 = any(each.get("date1904") in _TRUE for each in book.iter("{*}workbookPr"))
        parts = dict(relations.values())
        self.styles = _styles(self._parsed(parts["styles"])) if "styles" in parts else []
        self.strings = [*self._parsed(parts["sharedStrings"]).iter("{*}si")] if "sharedStrings" in parts else []
        self._texts = cache(self._texts_of)

    def _parsed(self, part: str) -> Any:
        return etree.fromstring(self.archive.read(part), etree.XMLParser(resolve_entities=False))

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the name of each part of the archive that this part refers to, by its id."""
        folder, name = posixpath.split(part)
        listing = self._parsed(posixpath.join(folder, "_rels", f"{name}.rels"))
        relations = {}
        for relation in listing.iter("{*}Relationship"):
            _, _, kind = relation.get("Type").rpartition("/")
            target = posixpath.normpath(posixpath.join(folder, relation.get("Target")))
            relations[relation.get("Id")] = (kind, target.lstrip("/"))
        return relations

    def count_values(self, sheet: _Sheet) -> int:
        """Count a sheet's values by their closing tags, which is much quicker than parsing it."""
        count = 0
        with self.archive.open(sheet.part) as xml:
            while chunk := xml.read(2**22):
                count += chunk.count(b"v></") + chunk.count(b"is></")
        return count

    def page(self, sheet: _Sheet, most_rows: int | None) -> Page:
        """Return a sheet's cells, with its merges, its notes, and what is struck out or hidden."""
        rows: Texts = {}
        struck: dict[Position, str] = {}
        merges = []
        folded_rows: set[int] = set()
        folded_columns: set[int] = set()
        number = -1  # of the row, from 0; Excel counts from 1, and need not state the number of the next row
        cell_count = 0
        with self.archive.open(sheet.part) as xml:
            for _, element in etree.iterparse(xml, tag=("{*}row", "{*}col", "{*}mergeCell"), resolve_entities=False):
                is_folded = element.get("hidden") in _TRUE or "0" in (element.get("ht"), element.get("width"))
                if element.tag.endswith("row"):
                    stated = element.get("r")
                    number = number + 1 if stated is None else int(stated) - 1
                    texts = self._row(element, number, struck)
                    if texts:
                        rows[number] = texts
                        cell_count += len(texts)
                        if is_folded:
                            folded_rows.add(number)
                elif element.tag.endswith("mergeCell"):
                    merges.append(element.get("ref"))
                elif is_folded:
                    first = int(element.get("min"))
                    last = min(int(element.get("max")), LAST_COLUMN)
                    folded_columns.update(range(first - 1, last))
                element.clear()
                if most_rows and (len(rows) == most_rows or cell_count > MAX_CELLS / 10):
                    break
        merged = _merged(merges, rows)
        for row, column in merged:
            rows.get(row, {}).pop(column, None)  # some programs keep what a merge hides
        return Page(
            sheet.name,
            rows={number: rows[number] for number in sorted(rows) if rows[number]},
            merged=merged,
            struck=struck,
            comments=self._comments(sheet),
            folded_rows=frozenset(folded_rows),
            folded_columns=frozenset(folded_columns),
        )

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
        """Return a row's texts by column. Cells that are wholly struck out or hidden are added to `struck`."""
        texts = {}
        column = -1
        for cell in row:
            address = cell.get("r")
            column = _column(address.rstrip("0123456789")) if address else column + 1
            if len(cell):
                text, lost = self._cell(cell)
                if text:
                    texts[column] = text
                elif lost:
                    struck[number, column] = lost
        return texts

    def _cell(self, cell: Any) -> tuple[str, str]:
        """Return the text that is seen in a cell, and the text that is struck out or hidden in it."""
        kind = cell.get("t", "n")
        style = int(cell.get("s", 0))
        value = None
        has_formula = False
        for part in cell:
            if part.tag.endswith("}is"):  # text that is kept in the cell itself
                _, font = self._style(style)
                return _seen_and_not(_pieces(part, font))
            if part.tag.endswith("}v"):
                value = part.text
            elif part.tag.endswith("}f"):
                has_formula = True
        if value:
            return self._texts(kind, value, style)
        # A formula whose result is empty text has the type "str", and is a gap like any other.
        if has_formula and kind != "str":
            return UNSAVED, ""
        return "", ""

    def _style(self, style: int) -> tuple[str, StyledText]:
        """Return the number format and the font of a style."""
        if style < len(self.styles):
            return self.styles[style]
        return "General", StyledText("")

    def _texts_of(self, kind: str, value: str, style: int) -> tuple[str, str]:
        """Return the seen and unseen text of a shared text (s), a number (n), a date (d) or a truth value (b)."""
        code, font = self._style(style)
        if kind == "s":
            return _seen_and_not(_pieces(self.strings[int(value)], font))
        if kind == "n":
            text = self._number(value, code)
        elif kind == "d":
            text = self._date(value, code)
        elif kind == "b":
            text = str(value in _TRUE)
        else:
            text = value
        # A format that shows nothing hides the value.
        return _seen_and_not([replace(font, text=text or value, hidden=not text)])

    def _number(self, value: str, code: str) -> str:
        """Return the text of a stored number under a number format, which may make a date of it."""
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        if number_formats.date_parts(code) and 1 <= float(value) < DAY_AFTER_LAST_DATE:
            epoch = MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH
            return self._date(from_excel(float(value), epoch).isoformat(), code)
        if code == "General" and not self.rounded:
            return value if value.isdecimal() else repr(float(value))
        # Excel shows 15 digits. With more, 0.07 might come out as 7.000000000000001%.
        digits = f"{float(value):.15g}" if self.rounded or "%" in code else repr(float(value))
        if self.rounded:
            return number_formats.displayed(Decimal(digits), code)
        return number_formats.unrounded(Decimal(digits), code)

    def _date(self, value: str, code: str) -> str:
        """Return the text of a date that is given in ISO form. Where only its year is shown, it is a year."""
        from datetime import datetime

        if self.rounded:
            return number_formats.displayed_date(datetime.fromisoformat(value), code)
        shown = number_formats.date_parts(code)
        return value[:10] if "m" in shown or "d" in shown else value[:4]


def _seen_and_not(pieces: list[StyledText]) -> tuple[str, str]:
    return seen(pieces), unseen(pieces)


@cache
def _column(letters: str) -> int:
    from openpyxl.utils.cell import column_index_from_string

    return int(column_index_from_string(letters)) - 1


def _styles(stylesheet: Any) -> list[tuple[str, StyledText]]:
    """Return the number format and the font of each style. A font is held as a styled text without characters."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    codes = BUILTIN_FORMATS | _JAPANESE_DATES
    for number_format in stylesheet.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(number_format.get("numFmtId"))] = number_format.get("formatCode")
    plain = StyledText("")
    fonts = {number: _font(font, plain) for number, font in enumerate(stylesheet.iterfind("{*}fonts/{*}font"))}
    styles = []
    for style in stylesheet.iterfind("{*}cellXfs/{*}xf"):
        code = codes.get(int(style.get("numFmtId", 0))) or "General"
        font = fonts.get(int(style.get("fontId", 0)), plain)
        styles.append((code, font))
    return styles


def _font(font: Any, usual: StyledText) -> StyledText:
    """Return what a font's XML says. Its size is the `usual` one unless it states another."""
    given = {etree.QName(each).localname: each for each in font.iterchildren("{*}*")}
    script = given.get("vertAlign", {}).get("val", "")
    colour = given.get("color", {})
    is_background_colour = colour.get("theme") == "0" and len(colour.keys()) == 1  # and not tinted
    return StyledText(
        "",
        size=float(given.get("sz", {}).get("val", usual.size)),
        script=script.replace("baseline", ""),
        struck="strike" in given and given["strike"].get("val", "1") in _TRUE,
        white=is_background_colour or colour.get("rgb", "").upper().endswith("FFFFFF"),
    )


def _merged(references: list[str], rows: Texts) -> dict[Position, Position]:
    """Return each cell that ranges such as B2:D2 cover, with the first cell of its range, as far as the text goes."""
    from openpyxl.utils.cell import range_boundaries

    height = max(rows, default=0) + 1
    width = max((max(texts) for texts in rows.values()), default=0) + 1
    merged: dict[Position, Position] = {}
    for reference in references:
        left, top, right, bottom = range_boundaries(reference)
        first = (top - 1, left - 1)
        down = range(top - 1, min(bottom, height))
        across = range(left - 1, min(right, width))
        if len(merged) + len(down) * len(across) <= MAX_CELLS / 4:
            merged |= {position: first for position in product(down, across) if position != first}
    return merged


def _pieces(text: Any, usual: StyledText) -> list[StyledText]:
    """Return the styled parts of a text, without the readings that Japanese Excel keeps beside what was typed."""
    from openpyxl.utils.escape import unescape

    pieces = []
    for part in text.iterchildren("{*}t", "{*}r"):
        font = part.find("{*}rPr")
        words = part.text if part.tag.endswith("}t") else part.findtext("{*}t")
        pieces.append(replace(usual if font is None else _font(font, usual), text=unescape(words or "")))
    return pieces
