"""The table around years or ages that run down a column."""

import re
from itertools import pairwise

from reportgen.stock.cells import UNIT_HEADINGS, Cell, normalise
from reportgen.stock.reading.headings import column_headings
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.runs import AGE_HEADINGS, YEAR_HEADINGS, Run
from reportgen.stock.reading.table import Table, TablePart
from reportgen.stock.reading.titles import is_caption, is_unit_line, titles_above

HEADING_ROWS = 6
LONGEST_CORNER = 5


def table_down(page: Page, run: Run, runs: list[Run], by_year: bool) -> Table | None:
    """Its headings are empty where no row above holds any."""
    column, rows = run
    if not (columns := _value_columns(page, run, runs, by_year)):
        return None
    below = top = _under_headings(page, run, columns)
    while top and below - top < HEADING_ROWS - 1 and _is_heading_row(page, top - 1, column, columns, top < below):
        top -= 1
    return Table(
        (TablePart(page, False, column, tuple(rows), tuple(columns), top if top < below else rows[0]),),
        *titles_above(page, top, min(column, columns[0]), max(column, columns[-1])),
        " ".join(page.text(row, column) for row in range(top, below)).strip(),
        column_headings(page, range(top, below), columns) or [()] * len(columns),
        [page.cell(max(0, below - 1), each) for each in columns],
        [page.cell(row, column) for row in rows],
        [[page.cell(row, each) for each in columns] for row in rows],
        by_year,
    )


def _value_columns(page: Page, run: Run, runs: list[Run], by_year: bool) -> list[int]:
    """Those to the right of the labels, up to the next table; and those to the left, where the labels are not first."""
    column, rows = run
    used = sorted({each for row in (*rows, rows[0] - 1, rows[0] - 2) for each in page.row(row)})
    beside = [other.column for other in runs if other.rows[0] == rows[0] and _starts_a_table(page, run, other.column)]
    right = _up_to_a_gap(page, run, [each for each in used if column < each < min(beside, default=used[-1] + 1)])
    is_named = normalise(page.shown(rows[0] - 1, column)) in (YEAR_HEADINGS if by_year else AGE_HEADINGS)
    if not is_named or any(other.column < column and set(other.rows) & set(rows) for other in runs):
        return right
    left = _up_to_a_gap(page, run, [each for each in reversed(used) if each < column])[::-1]
    if not any(page.cell(row, each).is_number for row in rows for each in right):
        return left
    is_headed = all(page.text(rows[0] - 1, each) and page.cell(rows[0], each).is_number for each in left)
    return [*left, *right] if left and left[-1] == column - 1 and is_headed else right


def _starts_a_table(page: Page, run: Run, other: int) -> bool:
    """Labels run beside these, under a heading of their own kind or under the same one."""
    row = run.rows[0]
    own, theirs = ("".join(page.text(r, c) for r in range(row - 3, row)) for c in (run.column, other))
    is_headed = own == theirs or bool(re.search("年|year|西暦|age", normalise(theirs)))
    return other > run.column and (is_headed or not page.text(row, other - 1))


def _up_to_a_gap(page: Page, run: Run, candidates: list[int]) -> list[int]:
    """A column that is merged or struck out is no gap, nor is one between two ages that follow each other."""
    first, columns = run.rows[0], candidates[:1]
    for before, each in pairwise(candidates):
        between = range(min(before, each) + 1, max(before, each))
        ages = [page.cell(first - 1, column).age for column in (before, each)]
        is_bridged = all((first, c) in page.merged or (first, c) in page.struck for c in between)
        if not is_bridged and (ages[0] is None or ages[1] != ages[0] + 1):
            break
        columns.append(each)
    return columns


def _under_headings(page: Page, run: Run, columns: list[int]) -> int:
    """The row under the headings: past a spacer, struck rows, and rows of data whose label is faulty."""
    row, spacers = run.rows[0], 1
    while row:
        cells = [page.cell(row - 1, each) for each in columns]
        if not any(page.shown(row - 1, each) for each in (run.column, *columns)):
            spacers -= row - 1 not in page.struck_lines[0]
            if spacers < 0:
                break
        elif not _is_data(page.cell(row - 1, run.column), cells):
            break
        row -= 1
    return row


def _is_data(label: Cell, cells: list[Cell]) -> bool:
    """Numbers that head columns are ages, lengths or codes, which rise; and their corner names no year."""
    filled = [cell for cell in cells if cell.text and not cell.is_aside]
    if not filled or not all(cell.is_number or cell.digits() == "nan" for cell in filled):
        return False
    if label.key in UNIT_HEADINGS:  # under it, "1000 t" is no value
        return False
    if label.year or label.text.startswith("#"):
        return True
    numbers = [float(cell.digits() or "nan") for cell in filled]
    rises = all(low < high for low, high in pairwise(numbers))
    is_even = rises and len({round(high - low, 6) for low, high in pairwise(numbers)}) == 1
    if label.key in (*YEAR_HEADINGS, *AGE_HEADINGS) or label.merged_into or re.search("[＼\\\\]", label.text):
        return False
    if re.search(r"\d", label.text):
        return True
    return any(cell.is_number for cell in filled) and not (
        is_even and (len(numbers) > 2 or numbers[1] - numbers[0] == 1)
    )


def _is_heading_row(page: Page, row: int, column: int, columns: list[int], is_upper: bool) -> bool:
    """A line that is merged from the corner across the table is a title."""
    starts = {each: page.merged.get((row, each), (0, each))[1] for each in columns if page.shown(row, each)}
    own = [each for each, start in starts.items() if start > column or (each < column and page.shown(row, column))]
    label = page.cell(row, column)
    if not own:  # in a PDF, a corner that is centred on the headings has a line to itself
        is_corner = (
            page.headings_spread and label.key.startswith(("年", "year", "漁期")) and len(label.text) <= LONGEST_CORNER
        )
        return is_corner and any(page.text(row - 1, each) for each in columns)
    is_note = len(own) == 1 and is_unit_line(page.shown(row, own[0]))
    holds_data = is_upper and any(cell.is_number and cell.age is None for cell in (page.cell(row, c) for c in own))
    return not (is_note or holds_data or is_caption(label.text) or label.year or (is_upper and label.is_total))
