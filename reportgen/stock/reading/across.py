"""Finds the table around years or ages that run along a row.

age         2020  2021     the corner, and the run of years
Catch                      a section, which heads the rows after it
0           100   110      rows of values, with their labels to the left
1           40    45
"""

import re

from reportgen.stock.cells import UNIT_HEADINGS
from reportgen.stock.reading.headings import row_headings
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.runs import Run
from reportgen.stock.reading.table import Table, TablePart
from reportgen.stock.reading.titles import is_caption, titles_above

LABEL_COLUMNS = 3
LONGEST_SECTION = 30  # characters
_LIKE_A_YEAR = re.compile(r"\d|#")  # such as 2O20 or #REF!
_NOTE = re.compile(r"^[*※注]|。$")  # such as ※暫定値, or a whole sentence


def table_across(page: Page, run: Run, runs: list[Run], by_year: bool) -> Table | None:
    """Return the table that `run` heads, or None if no numbers stand under it.

    `run` and `runs` were found on the transposed page, so a run's column is a row here, and its rows are columns.
    """
    row, columns = run
    label_columns = _label_columns(page, row, columns)
    candidates = range(row + 1, _start_of_next_table(page, run, runs, by_year))
    value_rows, sections = _value_rows(page, candidates, label_columns, columns, by_year)
    if not value_rows:
        return None
    left = label_columns[0] if label_columns else columns[0]
    last_label_column = label_columns[-1] if label_columns else left
    part = TablePart(page, across=True, label_track=row, lines=tuple(columns), tracks=tuple(value_rows), head=left)
    titles, caption = titles_above(page, row, left, columns[-1])
    return Table(
        parts=(part,),
        titles=titles,
        caption=caption,
        corner=" ".join(page.shown(row, column) for column in label_columns).strip(),
        headings=row_headings(page, value_rows, label_columns, sections),
        heading_cells=part.values(last_label_column),
        labels=[part.label(column) for column in columns],
        cells=[part.values(column) for column in columns],
        by_year=by_year,
    )


def _start_of_next_table(page: Page, run: Run, runs: list[Run], by_year: bool) -> int:
    """Return the next row of years or ages under these, or else the row after the page's last."""
    row, columns = run
    starts = []
    for other_row, other_columns in runs:
        is_convincing = by_year or len(other_columns) > 2  # two small values may count up by chance
        if other_row > row and is_convincing and set(other_columns) & set(columns):
            starts.append(other_row)
    return min(starts, default=page.row_numbers[-1] + 1)


def _label_columns(page: Page, row: int, columns: list[int]) -> range:
    """Return the columns to the left of the first year that say what each row holds. There may be none."""
    end = columns[0]
    while end > 0 and _is_passed_over(page, row, end - 1):
        end -= 1
    left = end
    while left > 0 and end - left < LABEL_COLUMNS:
        column = left - 1
        # The nearest column may start a row lower than the others, under a spacer or a section.
        top_rows = (row, row + 1, row + 2) if left == end else (row, row + 1)
        is_filled = any(page.shown(each, column) for each in top_rows)
        if not is_filled or page.cell(row, column).year:
            break
        left = column
    return range(left, end)


def _is_passed_over(page: Page, row: int, column: int) -> bool:
    """Say whether a column before the first year is struck out, or holds values under a faulty year."""
    heading = page.cell(row, column)
    if heading.key in UNIT_HEADINGS:  # under it, "1000 t" is no value
        return False
    if (row, column) in page.struck:
        return True
    below = page.cell(row + 1, column)
    if column == 0 or not below.is_number:
        return False
    return below.age is None or bool(_LIKE_A_YEAR.search(heading.text))


def _value_rows(
    page: Page, candidates: range, label_columns: range, columns: list[int], by_year: bool
) -> tuple[list[int], dict[int, str]]:
    """Return the rows of values, and by row the words of the sections among them."""
    value_rows: list[int] = []
    sections: dict[int, str] = {}
    for row in candidates:
        cells = [page.cell(row, column) for column in columns]
        if not by_year and all(cell.year for cell in cells):
            break
        is_marked_missing = any(cell.text for cell in cells) and all(cell.digits() == "nan" for cell in cells)
        if is_marked_missing or any(cell.is_number for cell in cells):
            value_rows.append(row)
            continue
        if _is_age_without_values(page, row):
            continue
        may_be_a_section = by_year and row + 1 in candidates
        section = _section(page, row, label_columns, columns) if may_be_a_section else ""
        if section:
            sections[row] = section
        elif not _is_spacer(page, row, value_rows, label_columns, columns):
            break
    return value_rows, sections


def _is_age_without_values(page: Page, row: int) -> bool:
    """Say whether a row holds only an age that follows on from the row above, as 5歳以上 does in years without it."""
    cells = page.cells(row)
    if len(cells) != 1 or cells[0].age is None:
        return False
    return page.cell(row - 1, cells[0].column).age == cells[0].age - 1


def _is_spacer(page: Page, row: int, value_rows: list[int], label_columns: range, columns: list[int]) -> bool:
    """Say whether the table goes on after an empty row.

    It does if the row is struck out, lies just under the years of a sheet, or parts two ages that follow each other.
    """
    if any(page.text(row, column) for column in (*label_columns, *columns)):
        return False
    struck_rows, _ = page.struck_lines
    if row in struck_rows:
        return True
    if not value_rows:
        return row + 1 in page.rows and not page.places
    if not label_columns:
        return False
    age_above = page.cell(value_rows[-1], label_columns[-1]).age
    age_below = page.cell(row + 1, label_columns[-1]).age
    return age_above is not None and age_below == age_above + 1


def _section(page: Page, row: int, label_columns: range, columns: list[int]) -> str:
    """Return the words of a row that only heads the labelled rows of numbers under it. Any other row gives ""."""
    texts = list(page.row(row).values())
    if len(texts) != 1:
        return ""
    words = texts[0]
    if len(words) >= LONGEST_SECTION or is_caption(words) or _NOTE.search(words):
        return ""
    below = [page.cell(row + 1, column) for column in columns]
    is_labelled = any(page.text(row + 1, column) for column in label_columns)
    holds_values = all(cell.bare.digits() for cell in below) and any(cell.is_number for cell in below)
    return words if is_labelled and holds_values else ""
