"""A page or a table on it in, a rectangle of labelled cells out, with years (or else ages) down the side."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from reportgen.errors import UserError, mistake, suggest
from reportgen.stock.cells import UNSAVED, Cell, normalise
from reportgen.stock.reading.finding import YEAR_HEADINGS, Table
from reportgen.stock.reading.pages import MAX_CELLS, Page
from reportgen.stock.units import is_unit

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
    title: str = ""  # its lines, the nearest first

    def mistake(self, cell: Cell, message: str, cure: str) -> UserError:
        return mistake(message, cure, self.path, cell.address)

    def digits(self, cell: Cell) -> str:
        """Of a cell that is to hold a number, without its percent sign. A gap is "nan"."""
        if cell.text == UNSAVED:
            raise self.mistake(cell, "The formula has no saved value.", "Open the workbook in Excel, and save it.")
        if cell.merged_into and cell.merged_into.digits(self.decimal_comma) != "nan":
            cure = "Unmerge them, and give each its own value."
            raise self.mistake(cell, f"This is merged with {cell.merged_into.address}.", cure)
        if (digits := cell.without("%").digits(self.decimal_comma)) is None:
            raise self.mistake(cell, f'"{cell.text}" is not a number.', "Type the number alone.")
        return digits

    def column(self, name: str | None) -> int:
        """Position of the named column; with no name, of the only one."""
        names = [heading.text for heading in self.headings]
        if name is None:
            parts = [position for position, heading in enumerate(self.headings) if not heading.is_aside]
            if len(names) == 1 or len(parts) == 1:
                return parts[0] if parts else 0
            cure = f'Choose one in stock.toml with column = "…": {", ".join(names)}.'
            raise mistake("The file holds several columns.", cure, self.path)
        found = [position for position, text in enumerate(names) if normalise(text) == normalise(name)]
        if not found:  # a heading of several rows answers to each of them, and one with a unit to its name alone
            bare = [re.sub(r"\s*[(（][^()（）]*[)）]", "", text) for text in names]
            found = [n for n, text in enumerate(bare) if normalise(text) == normalise(name)]
            found = found or [n for n, text in enumerate(bare) if normalise(name) in _endings(text)]
        if len(found) > 1:
            raise self.mistake(self.headings[found[1]], f'Two columns are headed "{name}".', "Rename one.")
        if not found:
            raise mistake(f'There is no column "{name}".', suggest(name, names), self.path)
        return found[0]


def _endings(heading: str) -> set[str]:
    words = heading.split()
    return {normalise("".join(words[first:])) for first in range(len(words))}


def plain_sheet(page: Page, path: Path) -> Sheet:
    """Of a page that holds one table, under one row of headings."""
    rows = _widened(rectangle(page, path), path)
    sheet = _oriented(rows, path, lambda cell: cell.year, by_year=True) or _oriented(
        rows, path, lambda cell: cell.age, by_year=False
    )
    if sheet is None:
        raise mistake("No years or ages were found.", "Put them down the first column or across the top.", path)
    top = min(cell.row for cell in (*sheet.headings, *sheet.labels))
    corner = [row[0] for row in rows if row[0].row == top and row[0] not in (*sheet.labels, *sheet.headings)]
    title = " | ".join(cell.text for cell in (*(c for row in rows for c in row if c.row < top), *corner) if cell.text)
    return replace(sheet, decimal_comma=_uses_decimal_comma(sheet, page.delimiter), title=title)


def sheet_of(table: Table, path: Path) -> Sheet:
    if stray := table.stray:
        raise mistake(f'"{stray.text}" is not a year.', "Correct it, or remove its numbers.", path, stray.address)
    order = sorted(range(len(table.labels)), key=table.keys.__getitem__)
    sheet = Sheet(
        path,
        [
            replace(cell, text=" ".join(text for text in heading if not is_unit(text)))
            for cell, heading in zip(table.heading_cells, table.headings, strict=True)
        ],
        [table.labels[row] for row in order],
        [table.cells[row] for row in order],
        table.by_year,
        [next(filter(is_unit, heading), "") for heading in table.headings],
        title="\n".join([table.corner, *table.titles, table.caption]),
    )
    return replace(sheet, decimal_comma=_uses_decimal_comma(sheet, table.page.delimiter))


def _widened(rows: Rows, path: Path) -> Rows:
    """A row for each year and age, as R keeps its data, becomes a table of year by age."""

    def kinds_of(header: list[Cell]) -> list[str]:
        return [
            "year" if c.key in YEAR_HEADINGS else "age" if c.key in ("age", "年齢") else c.key and "value"
            for c in header
        ]

    tops = (n for n, row in enumerate(rows[:5]) if sorted(filter(None, kinds_of(row))) == ["age", "value", "year"])
    if (top := next(tops, None)) is None:
        return rows
    header, kinds = rows[top], kinds_of(rows[top])
    year, age, value = map(kinds.index, ("year", "age", "value"))
    cells: dict[tuple[str, str], Cell] = {}
    body = [row for row in rows[top + 1 :] if row[age].text and not row[age].is_total]
    for row in body:
        if (first := cells.setdefault((row[year].key, row[age].key), row[value])) is not row[value]:
            message = f"{row[year].text} {row[age].text} is repeated."
            raise mistake(message, f"It is also in {first.address}; keep one.", path, row[year].address)
    years, ages = ({row[column].key: row[column] for row in body[::-1]} for column in (year, age))
    table = [[label, *(cells.get((y, a), replace(label, text="")) for a in ages)] for y, label in years.items()]
    corner = replace(header[year], text=header[value].text)
    return [*rows[:top], [corner, *(replace(cell, row=corner.row) for cell in ages.values())], *table] if body else rows


def rectangle(page: Page, path: Path) -> Rows:
    """Cells of the rows and columns that hold anything."""
    rows = {number: row for number, row in enumerate(page.texts) if any(text.strip() for text in row)}
    rows = {number: row for number, row in rows.items() if not re.match(r"\s*#(?![A-Z])", row[0])}
    used = sorted({column for row in rows.values() for column, text in enumerate(row) if text.strip()})
    if len(rows) * len(used) > MAX_CELLS:
        raise mistake(f"The table has over {MAX_CELLS:,} cells.", "Keep only what the report needs.", path)
    return [[page.cell(number, column) for column in used] for number in rows]


def _oriented(rows: Rows, path: Path, label: Callable[[Cell], int | None], by_year: bool) -> Sheet | None:
    """The table with `label`s (years or ages) down the side, whichever way the file has them."""
    if rows and len(rows[0]) > 2 and _is_row_numbers(rows):
        rows = [row[1:] for row in rows]
    rows = _with_years_first(rows)
    for position, row in enumerate(rows):
        rest = [cell for cell in row[1:] if cell.text and not cell.is_aside]
        if label(row[0]) is not None and rest:
            while position and label(rows[position - 1][0]) is not None:  # the first years may be empty
                position -= 1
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
    cells = [cell.without("%") for row in sheet.cells for cell in row]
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
