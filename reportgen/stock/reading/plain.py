"""A page that holds one table under one row of headings in, its sheet out. Whatever else holds numbers is a fault."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message, joined
from reportgen.stock.cells import UNIT_HEADINGS, Cell
from reportgen.stock.reading.pages import MAX_CELLS, Page, too_many_cells
from reportgen.stock.reading.runs import AGE_HEADINGS, YEAR_HEADINGS
from reportgen.stock.reading.sheets import Rows, Sheet, as_unit, finished, not_a_label, repeated_label, without_heading
from reportgen.stock.reading.sums import is_any_total
from reportgen.stock.reading.surroundings import Extent
from reportgen.stock.reading.table import Leftover
from reportgen.stock.reading.titles import unit_below
from reportgen.stock.units import is_unit, is_unit_note

HEADER_WITHIN = 5  # rows from the top


def plain_sheet(page: Page, path: Path) -> Sheet:
    rows = _widened(rectangle(page, path), path)
    sheet = _oriented(rows, path, lambda cell: cell.year, by_year=True) or _oriented(
        rows, path, lambda cell: cell.age, by_year=False
    )
    if sheet is None:
        raise mistake(
            Message("No years or ages were found."), Message("Put them down the first column or across the top."), path
        )
    top = min(cell.row for cell in (*sheet.headings, *sheet.labels))
    corner = [row[0] for row in rows if row[0].row == top and row[0] not in (*sheet.labels, *sheet.headings)]
    title = " | ".join(cell.text for cell in (*(c for row in rows for c in row if c.row < top), *corner) if cell.text)
    bottom = max(cell.row for cell in (*sheet.headings, *sheet.labels))
    above = [Leftover(row[0], row[1:]) for row in rows if row[0].row < top and _is_data_above(row)]
    title = f"{title}\n{unit_below(page, bottom)}".strip()
    place = joined(" ", [page.name.strip(), sheet.labels[0].address])
    extent = Extent.of(page, sheet.labels, sheet.headings)
    return finished(replace(sheet, title=title, place=place), [extent], above)


def _is_data_above(row: list[Cell]) -> bool:
    return all(cell.is_number for cell in row[1:]) and len(row) > 1 and not row[-1].year


def is_by_year_and_age(page: Page) -> bool:
    """Tell whether the page has a row for each year and age, and so repeats its years by right."""
    return any(_heads_year_and_age(page.cells(row)) for row in page.row_numbers[:HEADER_WITHIN])


def _heads_year_and_age(header: list[Cell]) -> bool:
    return sorted(filter(None, map(_kind_of, header))) == ["age", "value", "year"]


def _kind_of(heading: Cell) -> str:
    if heading.key in YEAR_HEADINGS:
        return "year"
    if heading.key in ("age", "年齢"):
        return "age"
    return "value" if heading.key else ""


def _widened(rows: Rows, path: Path) -> Rows:
    """A row for each year and age, as R keeps its data, becomes a table of year by age."""
    tops = (n for n, row in enumerate(rows[:HEADER_WITHIN]) if _heads_year_and_age(row))
    if (top := next(tops, None)) is None:
        return rows
    header, kinds = rows[top], [_kind_of(heading) for heading in rows[top]]
    year, age, value = map(kinds.index, ("year", "age", "value"))
    cells: dict[tuple[str, str], Cell] = {}
    body = [row for row in rows[top + 1 :] if row[age].text and not is_any_total(row[age])]
    for row in body:
        if (first := cells.setdefault((row[year].key, row[age].key), row[value])) is not row[value]:
            message = Message("{year} {age} is repeated.", year=row[year].text, age=row[age].text)
            raise mistake(
                message, Message("It is also in {address}; keep one.", address=first.address), path, row[year].address
            )
    years, ages = ({row[column].key: row[column] for row in body[::-1]} for column in (year, age))
    table = [[label, *(cells.get((y, a), replace(label, text="")) for a in ages)] for y, label in years.items()]
    corner = replace(header[year], text=header[value].text)
    return [*rows[:top], [corner, *(replace(cell, row=corner.row) for cell in ages.values())], *table] if body else rows


def rectangle(page: Page, path: Path) -> Rows:
    """Cells of the rows and columns that hold anything."""
    rows = {number: row for number, row in page.rows.items() if not re.match(r"#(?![A-Z]|#+$)", row.get(0, ""))}
    used = sorted({column for row in rows.values() for column in row})
    if len(rows) * len(used) > MAX_CELLS:
        raise too_many_cells(path)
    return [[page.cell(number, column) for column in used] for number in rows]


def _oriented(rows: Rows, path: Path, label: Callable[[Cell], int | None], by_year: bool) -> Sheet | None:
    """The table with `label`s (years or ages) down the side, whichever way the file has them."""
    if rows and len(rows[0]) > 2 and _is_row_numbers(rows):
        rows = [row[1:] for row in rows]
    rows = _with_labels_first(rows, label, YEAR_HEADINGS if by_year else AGE_HEADINGS)
    for position, row in enumerate(rows):
        rest = [cell for cell in row[1:] if cell.text and not cell.is_aside and not is_any_total(cell)]
        if label(row[0]) is not None and rest:
            while position and label(rows[position - 1][0]) is not None:  # the first years may be empty
                position -= 1
            if position == 0:
                raise mistake(
                    Message("The table has no header row."),
                    Message("Add a row of headings above."),
                    path,
                    row[0].address,
                )
            return _body(rows[_header_position(rows, position) :], path, label, by_year)
        labelled = sum(label(cell) is not None for cell in rest)
        if row[0].age is None and labelled >= 2 and labelled > len(rest) / 2:
            kept = [row, *(below for below in rows[position + 1 :] if any(cell.text for cell in below[1:]))]
            return _body([list(column) for column in zip(*kept, strict=True)], path, label, by_year)
    return None


def _with_labels_first(rows: Rows, label: Callable[[Cell], int | None], headings: tuple[str, ...]) -> Rows:
    for header, below in pairwise(rows):
        for column, heading in enumerate(header):
            if heading.key in headings and label(below[column]) is not None:
                return [[row[column], *row[:column], *row[column + 1 :]] for row in rows]
    return rows


def _header_position(rows: Rows, first: int) -> int:
    """The row above the `first` labelled one, unless it holds units, or is data whose label is faulty."""
    position = first - 1
    while position and sum(bool(cell.text) for cell in rows[position - 1]) > 1:
        label, *rest = rows[position]
        filled = [cell for cell in rest if cell.text and not cell.is_total]
        numbers = sorted(float(digits) for cell in filled if (digits := cell.bare.digits()) not in (None, "nan"))
        classes = len({high - low for low, high in pairwise(numbers)}) == 1 and len(numbers) > 2
        is_data = len(numbers) == len(filled) and not classes and (not label.text or re.search(r"\d|^#|^=", label.text))
        is_units = label.key in UNIT_HEADINGS or all(is_unit_note(cell.text) for cell in filled)
        if not is_data and not is_units:
            break
        position -= 1
    return position if any(cell.text for cell in rows[position][1:]) else first - 1


def _is_row_numbers(rows: Rows) -> bool:
    """R's write.csv puts 1, 2, 3… under an empty heading, before the years."""
    numbered = all(row[0].text == str(number) for number, row in enumerate(rows[1:], 1))
    return numbered and not rows[0][0].text and rows[0][1].key in ("year", "年", "age", "年齢")


def _body(rows: Rows, path: Path, label: Callable[[Cell], int | None], by_year: bool) -> Sheet:
    body: dict[int, list[Cell]] = {}
    for row in rows[1:]:
        key = label(row[0])
        if key in body:
            raise repeated_label(row[0], body[key][0], path)
        if key is not None:
            body[key] = row
        elif not is_any_total(row[0]) and any(cell.is_number for cell in row[1:]) and not _is_row_of_units(row, rows):
            raise not_a_label(row[0], by_year, path)
    ordered = [body[key] for key in sorted(body)]
    for row in ordered:
        for heading, cell in zip(rows[0][1:], row[1:], strict=True):
            if not heading.text and len(row) > 2 and cell.is_number:
                raise UserError(without_heading(cell, path))
    kept = [column for column in range(1, len(rows[0])) if rows[0][column].text or len(rows[0]) == 2]
    cells = [[row[column] for column in kept] for row in ordered]
    unlabelled = [row for row in rows[1:] if label(row[0]) is None]
    units = [_unit_in_rows(unlabelled, column, rows[1]) for column in kept]
    totals = [[row[column] for column in kept] for row in rows[1:] if is_any_total(row[0])]
    return Sheet(path, [rows[0][c] for c in kept], [row[0] for row in ordered], cells, by_year, units, totals=totals)


def _is_row_of_units(row: list[Cell], rows: Rows) -> bool:
    """Say whether a row gives the units. "1000 t" is one, under the headings of values that have none themselves."""
    if row[0].key in UNIT_HEADINGS:
        return True
    is_first = row is rows[1] and not row[0].text and not any(cell.unit for later in rows[2:] for cell in later)
    return is_first and all(is_unit(cell.text) for cell in row[1:] if cell.text)


def _unit_in_rows(unlabelled: Rows, column: int, first_row: list[Cell]) -> str:
    """Return the words that a column has in a row of units: one that is labelled 単位, or any without a year."""
    for row in unlabelled:
        cell = row[column]
        if cell.digits() == "nan":
            continue
        if row[0].key in UNIT_HEADINGS:
            return as_unit(cell)
        if row is first_row or is_unit(cell.text):  # with years across, a unit may follow the last
            return cell.text
    return ""
