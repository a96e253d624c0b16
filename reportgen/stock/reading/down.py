"""Finds the table around years or ages that run down a column.

Table 1. Catch           the caption
      east   west        the rows of headings, with the corner above the years
year  (t)    (t)
2020  100    40          the run of years, and the columns of values beside it
2021  110    45
"""

import re
from itertools import pairwise

from reportgen.stock.cells import UNIT_HEADINGS, Cell, normalise
from reportgen.stock.reading.headings import column_headings
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.runs import AGE_HEADINGS, YEAR_HEADINGS, Run
from reportgen.stock.reading.table import Table, TablePart
from reportgen.stock.reading.titles import is_caption, is_unit_line, titles_above

HEADING_ROWS = 6
LONGEST_CORNER = 5  # characters
_NAMES_LABELS = re.compile("年|year|西暦|age")  # as in 漁期年 or "Age (years)"
_DIAGONAL = re.compile(r"[＼\\]")  # of a corner that names both directions, such as 年＼年齢
_DIGIT = re.compile(r"\d")


def table_down(page: Page, run: Run, runs: list[Run], by_year: bool) -> Table | None:
    """Return the table that `run` labels, or None if nothing stands beside it.

    `runs` are all those of the page. The table's headings are empty where no row above holds any.
    """
    columns = _value_columns(page, run, runs, by_year)
    if not columns:
        return None
    heading_rows = _heading_rows(page, run, columns)
    head = heading_rows.start if heading_rows else run.rows[0]
    part = TablePart(
        page, across=False, label_track=run.column, lines=tuple(run.rows), tracks=tuple(columns), head=head
    )
    left = min(run.column, columns[0])
    right = max(run.column, columns[-1])
    titles, caption = titles_above(page, heading_rows.start, left, right)
    headings = column_headings(page, heading_rows, columns) or [() for _ in columns]
    lowest_heading_row = max(0, heading_rows.stop - 1)
    return Table(
        parts=(part,),
        titles=titles,
        caption=caption,
        corner=" ".join(page.text(row, run.column) for row in heading_rows).strip(),
        headings=headings,
        heading_cells=part.values(lowest_heading_row),
        labels=[part.label(row) for row in run.rows],
        cells=[part.values(row) for row in run.rows],
        by_year=by_year,
    )


def _value_columns(page: Page, run: Run, runs: list[Run], by_year: bool) -> list[int]:
    """Return the columns of values: those to the right of the labels, up to the next table.

    Columns to the left count too if the labels are headed "year" or the like, and no other table lies there:

        catch  year  effort
        100    2020  31
    """
    first_row = run.rows[0]
    used: set[int] = set()
    for row in (*run.rows, first_row - 1, first_row - 2):
        used.update(page.row(row))
    level_runs = [other for other in runs if other.rows[0] == first_row]
    next_tables = [other.column for other in level_runs if _starts_a_table(page, run, other.column)]
    end = min(next_tables, default=max(used) + 1)
    right = _up_to_a_gap(page, run, sorted(column for column in used if run.column < column < end))

    label_headings = YEAR_HEADINGS if by_year else AGE_HEADINGS
    if normalise(page.shown(first_row - 1, run.column)) not in label_headings:
        return right
    has_table_to_the_left = any(other.column < run.column and set(other.rows) & set(run.rows) for other in runs)
    if has_table_to_the_left:
        return right

    leftwards = sorted((column for column in used if column < run.column), reverse=True)
    left = sorted(_up_to_a_gap(page, run, leftwards))
    has_numbers_to_the_right = any(page.cell(row, column).is_number for row in run.rows for column in right)
    if not has_numbers_to_the_right:
        return left
    adjoins_labels = run.column - 1 in left
    is_headed = all(page.text(first_row - 1, column) and page.cell(first_row, column).is_number for column in left)
    if adjoins_labels and is_headed:
        return [*left, *right]
    return right


def _starts_a_table(page: Page, run: Run, column: int) -> bool:
    """Say whether the years or ages in `column` label another table to the right, and are no values of this one.

    They do if they are headed as labels are, or as those of `run` are, or if an empty column comes before them.
    """
    if column <= run.column:
        return False
    first_row = run.rows[0]
    rows_above = range(first_row - 3, first_row)
    own_heading = "".join(page.text(row, run.column) for row in rows_above)
    other_heading = "".join(page.text(row, column) for row in rows_above)
    if own_heading == other_heading or _NAMES_LABELS.search(normalise(other_heading)):
        return True
    return not page.text(first_row, column - 1)


def _up_to_a_gap(page: Page, run: Run, candidates: list[int]) -> list[int]:
    """Return the candidate columns, in their order, until an empty column comes between two.

    A column that is merged or struck out is no gap, nor is one between two ages that follow each other.
    """
    first_row = run.rows[0]
    columns = candidates[:1]
    for previous, column in pairwise(candidates):
        between = [(first_row, each) for each in range(min(previous, column) + 1, max(previous, column))]
        is_bridged = all(position in page.merged or position in page.struck for position in between)
        previous_age = page.cell(first_row - 1, previous).age
        is_next_age = previous_age is not None and page.cell(first_row - 1, column).age == previous_age + 1
        if not is_bridged and not is_next_age:
            break
        columns.append(column)
    return columns


def _heading_rows(page: Page, run: Run, columns: list[int]) -> range:
    """Return the rows that head the table's columns. There may be none."""
    below = _under_headings(page, run, columns)
    top = below
    while top > 0 and below - top < HEADING_ROWS - 1:
        if not _is_heading_row(page, top - 1, run.column, columns, is_upper=top < below):
            break
        top -= 1
    return range(top, below)


def _under_headings(page: Page, run: Run, columns: list[int]) -> int:
    """Return the row just under the headings.

    The search goes up from the first label, past one empty row, struck rows, and rows of data whose label is faulty.
    """
    struck_rows, _ = page.struck_lines
    has_passed_a_spacer = False
    row = run.rows[0]
    while row > 0:
        above = row - 1
        is_filled = any(page.shown(above, column) for column in (run.column, *columns))
        if is_filled:
            cells = [page.cell(above, column) for column in columns]
            if not _is_data(page.cell(above, run.column), cells):
                break
        elif above not in struck_rows:
            if has_passed_a_spacer:
                break
            has_passed_a_spacer = True
        row = above
    return row


def _is_data(label: Cell, cells: list[Cell]) -> bool:
    """Say whether a row above the first label holds values, and not headings.

    Numbers that head columns are ages, lengths or codes, which rise evenly, and their corner names no year.
    """
    filled = [cell for cell in cells if cell.text and not cell.is_aside]
    if not filled or not all(cell.is_number or cell.digits() == "nan" for cell in filled):
        return False
    if label.key in UNIT_HEADINGS:  # under it, "1000 t" is no value
        return False
    if label.year or label.text.startswith("#"):
        return True
    is_corner = label.key in (*YEAR_HEADINGS, *AGE_HEADINGS) or label.merged_into or _DIAGONAL.search(label.text)
    if is_corner:
        return False
    if _DIGIT.search(label.text):
        return True
    return any(cell.is_number for cell in filled) and not _rise_evenly(filled)


def _rise_evenly(cells: list[Cell]) -> bool:
    """Say whether numbers rise in equal steps, as 10, 15, 20 do. Two numbers alone must differ by 1."""
    numbers = [float(cell.digits() or "nan") for cell in cells]
    steps = [high - low for low, high in pairwise(numbers)]
    if len(steps) == 1:
        return steps[0] == 1
    distinct_steps = {round(step, 6) for step in steps}
    return len(distinct_steps) == 1 and all(step > 0 for step in steps)


def _is_heading_row(page: Page, row: int, label_column: int, columns: list[int], is_upper: bool) -> bool:
    """Say whether a row heads the columns. `is_upper` tells that a row of headings was already found under it."""
    headed = [column for column in columns if _has_own_heading(page, row, column, label_column)]
    label = page.cell(row, label_column)
    if not headed:  # in a PDF, a corner that is centred on the headings has a line to itself
        is_corner = label.key.startswith(("年", "year", "漁期")) and len(label.text) <= LONGEST_CORNER
        return page.headings_spread and is_corner and any(page.text(row - 1, column) for column in columns)
    is_note = len(headed) == 1 and is_unit_line(page.shown(row, headed[0]))
    if is_note or is_caption(label.text) or label.year:
        return False
    if not is_upper:
        return True
    cells = [page.cell(row, column) for column in headed]
    ends_another_table = label.is_total or any(cell.is_number and cell.age is None for cell in cells)
    return not ends_another_table


def _has_own_heading(page: Page, row: int, column: int, label_column: int) -> bool:
    """Say whether a column shows a heading in this row. Text that is merged from the corner across it is a title."""
    if not page.shown(row, column):
        return False
    if column < label_column:
        return bool(page.shown(row, label_column))
    _, first_column = page.merged.get((row, column), (row, column))
    return first_column > label_column
