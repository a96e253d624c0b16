"""A page that holds one table under one row of headings in, its sheet out. Whatever else holds numbers is a fault."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message, joined
from reportgen.stock.cells import UNIT_HEADINGS, Cell
from reportgen.stock.reading.long_form import widened
from reportgen.stock.reading.pages import MAX_CELLS, Page, too_many_cells
from reportgen.stock.reading.runs import AGE_HEADINGS, YEAR_HEADINGS, key_of
from reportgen.stock.reading.sheets import Rows, Sheet, as_unit, finished, not_a_label, repeated_label, without_heading
from reportgen.stock.reading.sums import is_any_total
from reportgen.stock.reading.surroundings import Extent
from reportgen.stock.reading.table import Leftover
from reportgen.stock.reading.titles import unit_below
from reportgen.stock.units import is_unit, is_unit_note

_COMMENT = re.compile(r"#(?![A-Z]|#+$)")  # such as "# from the survey", and not Excel's #REF! or ####
_FAULTY_LABEL = re.compile(r"\d|^#|^=")  # such as 2O20, #REF! or a formula


def plain_sheet(page: Page, path: Path) -> Sheet:
    """Return the page's one table, by year or else by age, with the words above it as its title."""
    rows = widened(rectangle(page, path), path)
    sheet = _oriented(rows, path, by_year=True) or _oriented(rows, path, by_year=False)
    if sheet is None:
        raise mistake(
            Message("No years or ages were found."), Message("Put them down the first column or across the top."), path
        )
    frame = [*sheet.headings, *sheet.labels]
    top = min(cell.row for cell in frame)
    bottom = max(cell.row for cell in frame)
    title_cells = [cell for row in rows for cell in row if cell.row < top]
    corner = [row[0] for row in rows if row[0].row == top and row[0] not in frame]
    words_above = " | ".join(cell.text for cell in (*title_cells, *corner) if cell.text)
    title = f"{words_above}\n{unit_below(page, bottom)}".strip()
    place = joined(" ", [page.name.strip(), sheet.labels[0].address])
    extent = Extent.of(page, sheet.labels, sheet.headings)
    leftovers = [Leftover(row[0], row[1:]) for row in rows if row[0].row < top and _is_data_above(row)]
    return finished(replace(sheet, title=title, place=place), [extent], leftovers)


def _is_data_above(row: list[Cell]) -> bool:
    """Say whether a row above the headings is all numbers, other than years, and so must be named as not read."""
    return len(row) > 1 and all(cell.is_number for cell in row[1:]) and not row[-1].year


def rectangle(page: Page, path: Path) -> Rows:
    """Return the cells of the rows and columns that hold anything, without the rows that are comments."""
    row_numbers = [number for number in page.rows if not _COMMENT.match(page.text(number, 0))]
    used: set[int] = set()
    for number in row_numbers:
        used.update(page.row(number))
    columns = sorted(used)
    if len(row_numbers) * len(columns) > MAX_CELLS:
        raise too_many_cells(path)
    return [[page.cell(number, column) for column in columns] for number in row_numbers]


def _oriented(rows: Rows, path: Path, by_year: bool) -> Sheet | None:
    """Return the table with years (or else ages) down the side, whichever way the file has them, or None."""
    if _is_row_numbers(rows):
        rows = [row[1:] for row in rows]
    rows = _with_labels_first(rows, by_year)
    for position, row in enumerate(rows):
        rest = [cell for cell in row[1:] if cell.text and not cell.is_aside and not is_any_total(cell)]
        if rest and key_of(row[0], by_year) is not None:
            return _body(_from_header(rows, position, path, by_year), path, by_year)
        label_count = sum(key_of(cell, by_year) is not None for cell in rest)
        is_row_of_labels = label_count >= 2 and label_count > len(rest) / 2
        if is_row_of_labels and row[0].age is None:
            return _body(_transposed(row, rows[position + 1 :]), path, by_year)
    return None


def _from_header(rows: Rows, first_with_values: int, path: Path, by_year: bool) -> Rows:
    """Return the rows of a table whose labels run down, from its row of headings on."""
    first = first_with_values
    while first > 0 and key_of(rows[first - 1][0], by_year) is not None:  # the first years may be empty
        first -= 1
    if first == 0:
        cure = Message("Add a row of headings above.")
        raise mistake(Message("The table has no header row."), cure, path, rows[first_with_values][0].address)
    return rows[_header_position(rows, first) :]


def _transposed(labels: list[Cell], rows_below: Rows) -> Rows:
    """Turn a table whose labels run across, so that they run down. Rows without values are left out."""
    filled = [row for row in rows_below if any(cell.text for cell in row[1:])]
    return [list(column) for column in zip(labels, *filled, strict=True)]


def _with_labels_first(rows: Rows, by_year: bool) -> Rows:
    """Return the rows with the column that is headed as years (or else ages) moved to the front."""
    label_headings = YEAR_HEADINGS if by_year else AGE_HEADINGS
    for header, below in pairwise(rows):
        for column, heading in enumerate(header):
            if heading.key in label_headings and key_of(below[column], by_year) is not None:
                return [[row[column], *row[:column], *row[column + 1 :]] for row in rows]
    return rows


def _header_position(rows: Rows, first: int) -> int:
    """Return the position of the headings: above the `first` labelled row, past units and data with faulty labels."""
    position = first - 1
    while position > 0 and _is_under_headings(rows[position], row_above=rows[position - 1]):
        position -= 1
    has_headings = any(cell.text for cell in rows[position][1:])
    return position if has_headings else first - 1


def _is_under_headings(row: list[Cell], row_above: list[Cell]) -> bool:
    """Say whether a row holds units, or data with a faulty label, and the row above it could hold the headings."""
    if sum(bool(cell.text) for cell in row_above) < 2:
        return False
    label = row[0]
    filled = [cell for cell in row[1:] if cell.text and not cell.is_total]
    if label.key in UNIT_HEADINGS or all(is_unit_note(cell.text) for cell in filled):
        return True
    if label.text and not _FAULTY_LABEL.search(label.text):
        return False
    numbers = []
    for cell in filled:
        digits = cell.bare.digits()
        if digits is None or digits == "nan":
            return False
        numbers.append(float(digits))
    steps = {high - low for low, high in pairwise(sorted(numbers))}
    are_classes = len(numbers) > 2 and len(steps) == 1  # such as the lengths 10, 15 and 20, which are headings
    return not are_classes


def _is_row_numbers(rows: Rows) -> bool:
    """Say whether the first column only counts the rows. R's write.csv puts 1, 2, 3… there, under an empty heading."""
    if not rows or len(rows[0]) <= 2:
        return False
    header = rows[0]
    if header[0].text or header[1].key not in ("year", "年", "age", "年齢"):
        return False
    return all(row[0].text == str(number) for number, row in enumerate(rows[1:], 1))


def _body(rows: Rows, path: Path, by_year: bool) -> Sheet:
    """Return the sheet of rows that start with their headings and have their labels in the first column."""
    header = rows[0]
    labelled = _labelled_rows(rows, path, by_year)
    has_one_value = len(header) == 2  # which needs no heading
    if not has_one_value:
        _refuse_numbers_without_heading(header, labelled, path)
    columns = [column for column in range(1, len(header)) if header[column].text or has_one_value]
    unlabelled = [row for row in rows[1:] if key_of(row[0], by_year) is None]
    totals = [row for row in rows[1:] if is_any_total(row[0])]
    return Sheet(
        path,
        headings=[header[column] for column in columns],
        labels=[row[0] for row in labelled],
        cells=_only_columns(labelled, columns),
        by_year=by_year,
        units=[_unit_in_rows(unlabelled, column, rows[1]) for column in columns],
        totals=_only_columns(totals, columns),
    )


def _only_columns(rows: Rows, columns: list[int]) -> Rows:
    return [[row[column] for column in columns] for row in rows]


def _labelled_rows(rows: Rows, path: Path, by_year: bool) -> Rows:
    """Return the rows with a year or an age, in rising order. A repeated label, or numbers without one, are refused."""
    by_key: dict[int, list[Cell]] = {}
    for row in rows[1:]:
        label = row[0]
        key = key_of(label, by_year)
        if key in by_key:
            raise repeated_label(label, by_key[key][0], path)
        if key is not None:
            by_key[key] = row
            continue
        holds_numbers = any(cell.is_number for cell in row[1:])
        if holds_numbers and not is_any_total(label) and not _is_row_of_units(row, rows):
            raise not_a_label(label, by_year, path)
    return [by_key[key] for key in sorted(by_key)]


def _refuse_numbers_without_heading(header: list[Cell], rows: Rows, path: Path) -> None:
    for row in rows:
        for heading, cell in zip(header[1:], row[1:], strict=True):
            if not heading.text and cell.is_number:
                raise UserError(without_heading(cell, path))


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
