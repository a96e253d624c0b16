"""A CSV or Excel file in, a rectangle of labelled cells out, with years (or else ages) down the side."""

import csv
import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from reportgen.errors import UserError, mistake, suggest
from reportgen.stock.cells import Cell, normalise
from reportgen.stock.files import MAX_RECORD_BYTES, decode

MAX_CELLS = 2_000_000
YEAR_HEADINGS = ("year", "年", "年度", "漁期年", "西暦")
_UNIT = re.compile(r"-|[(\[].*[)\]]|[百千万]*(?:トン|尾)|k?[tg]|%")
Rows = list[list[Cell]]


@dataclass(frozen=True)
class Sheet:
    path: Path
    headings: list[Cell]
    labels: list[Cell]
    cells: Rows
    by_year: bool
    units: list[str]  # from a row of their own below the headings, or else empty
    decimal_comma: bool = False

    def mistake(self, cell: Cell, message: str, cure: str) -> UserError:
        return mistake(message, cure, self.path, cell.address)

    def column(self, name: str | None) -> int:
        """Position of the named column; with no name, of the only one."""
        names = [heading.text for heading in self.headings]
        if name is None:
            parts = [position for position, heading in enumerate(self.headings) if not heading.is_total]
            if len(names) == 1 or len(parts) == 1:
                return parts[0] if parts else 0
            cure = f'Choose one in stock.toml with column = "…": {", ".join(names)}.'
            raise mistake("The file holds several columns.", cure, self.path)
        found = [position for position, text in enumerate(names) if normalise(text) == normalise(name)]
        if len(found) > 1:
            raise self.mistake(self.headings[found[1]], f'Two columns are headed "{name}".', "Rename one.")
        if not found:
            raise mistake(f'There is no column "{name}".', suggest(name, names), self.path)
        return found[0]


def is_workbook(content: bytes, path: Path) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise mistake("This is an old or password-protected Excel file.", "Save it as a plain .xlsx or CSV.", path)
    return content.startswith(b"PK\x03\x04")


def read_rows(content: bytes, path: Path, sheet_name: str | None) -> tuple[Rows, str]:
    """The cells as they lie in the file, and the delimiter between them."""
    if is_workbook(content, path):
        texts, delimiter = excel_rows(content, path, sheet_name), ","
    else:
        texts, delimiter = _text_rows(decode(content, path), path)
    return _rectangle(texts, path), delimiter


def read_sheet(content: bytes, path: Path, sheet_name: str | None = None) -> Sheet:
    rows, delimiter = read_rows(content, path, sheet_name)
    sheet = _oriented(rows, path, lambda cell: cell.year, by_year=True) or _oriented(
        rows, path, lambda cell: cell.age, by_year=False
    )
    if sheet is None:
        raise mistake("No years or ages were found.", "Put them down the first column or across the top.", path)
    return replace(sheet, decimal_comma=_uses_decimal_comma(sheet, delimiter))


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


def excel_rows(content: bytes, path: Path, sheet_name: str | None) -> list[list[str]]:
    from openpyxl import load_workbook

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_RECORD_BYTES:
            raise mistake(f"The file is over {MAX_RECORD_BYTES // 10**6} MB.", "Keep only what the report needs.", path)
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except (zipfile.BadZipFile, KeyError, ValueError, OSError, SyntaxError) as error:
        raise mistake("This is not a readable Excel workbook.", "Save it again as .xlsx.", path) from error
    if sheet_name is not None and sheet_name not in book.sheetnames:
        raise mistake(f'There is no sheet "{sheet_name}".', suggest(sheet_name, book.sheetnames), path)
    filled = {}
    for name in [sheet_name] if sheet_name else [sheet.title for sheet in book.worksheets]:
        book[name].reset_dimensions()
        rows = [["" if value is None else str(value) for value in row] for row in book[name].values]
        if any(map(any, rows)):
            filled[name] = rows
    if len(filled) > 1:
        raise mistake("The workbook has several sheets.", f'Choose one with sheet = "…": {", ".join(filled)}.', path)
    return next(iter(filled.values()), [])


def _rectangle(texts: list[list[str]], path: Path) -> Rows:
    """Cells of the rows and columns that hold anything."""
    rows = {number: row for number, row in enumerate(texts) if any(text.strip() for text in row)}
    rows = {number: row for number, row in rows.items() if not re.match(r"\s*#(?![A-Z])", row[0])}
    used = sorted({column for row in rows.values() for column, text in enumerate(row) if text.strip()})
    if len(rows) * len(used) > MAX_CELLS:
        raise mistake(f"The table has over {MAX_CELLS:,} cells.", "Keep only what the report needs.", path)
    return [
        [Cell(row[column].strip() if column < len(row) else "", number, column) for column in used]
        for number, row in rows.items()
    ]


def _oriented(rows: Rows, path: Path, label: Callable[[Cell], int | None], by_year: bool) -> Sheet | None:
    """The table with `label`s (years or ages) down the side, whichever way the file has them."""
    if rows and len(rows[0]) > 2 and _is_row_numbers(rows):
        rows = [row[1:] for row in rows]
    rows = _with_years_first(rows)
    for position, row in enumerate(rows):
        rest = [cell for cell in row[1:] if cell.text and not cell.is_total]
        if label(row[0]) is not None and rest:
            if position == 0:
                raise mistake("The table has no header row.", "Add a row of headings above.", path, row[0].address)
            return _body(rows[_header_position(rows, position) :], path, label, by_year)
        labelled = sum(label(cell) is not None for cell in rest)
        if row[0].age is None and labelled >= 2 and labelled > len(rest) / 2:
            kept = [row, *(below for below in rows[position + 1 :] if any(cell.text for cell in below[1:]))]
            return _body([list(column) for column in zip(*kept, strict=True)], path, label, by_year)
    return None


def _with_years_first(rows: Rows) -> Rows:
    for header, below in pairwise(rows):
        for column, heading in enumerate(header):
            if heading.key in YEAR_HEADINGS and below[column].year:
                return [[row[column], *row[:column], *row[column + 1 :]] for row in rows]
    return rows


def _header_position(rows: Rows, first: int) -> int:
    """The row above the `first` labelled one, unless it holds units, or is data whose label is faulty."""
    position = first - 1
    while position and sum(bool(cell.text) for cell in rows[position - 1]) > 1:
        label, *rest = rows[position]
        filled = [cell for cell in rest if cell.text and not cell.is_total]
        numbers = sorted(float(digits) for cell in filled if (digits := cell.digits()) not in (None, "nan"))
        classes = len({high - low for low, high in pairwise(numbers)}) == 1 and len(numbers) > 2
        is_data = len(numbers) == len(filled) and not classes and (not label.text or re.search(r"\d", label.text))
        if not is_data and not all(_UNIT.fullmatch(cell.key) for cell in filled):
            break
        position -= 1
    return position if any(cell.text for cell in rows[position][1:]) else first - 1


def _is_row_numbers(rows: Rows) -> bool:
    """R's write.csv puts 1, 2, 3… under an empty heading, before the years."""
    numbered = all(row[0].text == str(number) for number, row in enumerate(rows[1:], 1))
    return numbered and not rows[0][0].text and rows[0][1].key in ("year", "年", "age", "年齢")


def _body(rows: Rows, path: Path, label: Callable[[Cell], int | None], by_year: bool) -> Sheet:
    what = "a year" if by_year else "an age"
    body: dict[int, list[Cell]] = {}
    for row in rows[1:]:
        key = label(row[0])
        if key in body:
            cure = f"It is also in {body[key][0].address}; keep one."
            raise mistake(f"{row[0].text} is repeated.", cure, path, row[0].address)
        if key is not None:
            body[key] = row
        elif not row[0].is_total and any(cell.digits() not in (None, "nan") for cell in row[1:]):
            raise mistake(f'"{row[0].text}" is not {what}.', "Correct it, or remove its numbers.", path, row[0].address)
    ordered = [body[key] for key in sorted(body)]
    for row in ordered:
        for heading, cell in zip(rows[0][1:], row[1:], strict=True):
            if not heading.text and len(row) > 2 and cell.digits() not in (None, "nan"):
                cure = 'Give it a heading. In a CSV file, a number such as "4,818" needs its quotes.'
                raise mistake(f"{cell.text} has no heading.", cure, path, cell.address)
    kept = [column for column in range(1, len(rows[0])) if rows[0][column].text or len(rows[0]) == 2]
    cells = [[row[column] for column in kept] for row in ordered]
    units = [rows[1][column].key.strip("-") if label(rows[1][0]) is None else "" for column in kept]
    units = [unit if _UNIT.fullmatch(unit) else "" for unit in units]
    return Sheet(path, [rows[0][column] for column in kept], [row[0] for row in ordered], cells, by_year, units)


def _uses_decimal_comma(sheet: Sheet, delimiter: str) -> bool:
    """Decided for the whole table, by the cells that can be read only one way."""
    cells = [cell for row in sheet.cells for cell in row]
    comma = any(cell.digits() is None and cell.digits(True) for cell in cells)
    point = any(cell.digits(True) is None and cell.digits() for cell in cells)
    if delimiter == ";" and not comma and not point:
        for cell in cells:
            if cell.digits() != cell.digits(True):
                cure = "Save the table as .xlsx, or as CSV with commas between cells and points for decimals."
                raise sheet.mistake(cell, f'The mark in "{cell.text}" could be for thousands or decimals.', cure)
    # In a comma-separated file, one odd cell such as "4,81" is a slip and not a convention.
    odd = sum(cell.digits() is None for cell in cells if "," in cell.text)
    return comma and not point and (delimiter == ";" or odd > max(1, sum("," in cell.text for cell in cells) / 4))
