"""The table around years or ages that run along a row."""

import re

from reportgen.stock.cells import UNIT_HEADINGS
from reportgen.stock.reading.headings import row_headings
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.runs import Run
from reportgen.stock.reading.table import Table, TablePart
from reportgen.stock.reading.titles import is_caption, titles_above

LABEL_COLUMNS = 3
LONGEST_SECTION = 30


def table_across(page: Page, run: Run, runs: list[Run], by_year: bool) -> Table | None:
    """`run` and `runs` are those of the page turned over."""
    row, columns = run
    labels = _label_columns(page, row, columns)
    others = (other for other in runs if other.column > row and (by_year or len(other.rows) > 2))
    end = min((other.column for other in others if set(other.rows) & set(columns)), default=page.row_numbers[-1] + 1)
    rows, sections = _value_rows(page, range(row + 1, end), labels, columns, by_year)
    if not rows:
        return None
    left = labels[0] if labels else columns[0]
    return Table(
        (TablePart(page, True, row, tuple(columns), tuple(rows), left),),
        *titles_above(page, row, left, columns[-1]),
        " ".join(page.shown(row, column) for column in labels).strip(),
        row_headings(page, rows, labels, sections),
        [page.cell(each, labels[-1] if labels else left) for each in rows],
        [page.cell(row, column) for column in columns],
        [[page.cell(each, column) for each in rows] for column in columns],
        by_year,
    )


def _label_columns(page: Page, row: int, columns: list[int]) -> range:
    """Those left of the first year, past struck ones and any that hold numbers under a faulty year."""

    def is_passed(column: int) -> bool:
        own, below = page.cell(row, column), page.cell(row + 1, column)
        if own.key in UNIT_HEADINGS:  # under it, "1000 t" is no value
            return False
        is_faulty = below.is_number and (below.age is None or bool(re.search(r"\d|#", own.text)))
        return (row, column) in page.struck or (is_faulty and column > 0)

    end = columns[0]
    while end and is_passed(end - 1):
        end -= 1
    left = end
    while left and end - left < LABEL_COLUMNS and any(page.shown(r, left - 1) for r in (row, row + 1, row + 2)):
        if page.cell(row, left - 1).year or (left < end and not any(page.shown(r, left - 1) for r in (row, row + 1))):
            break
        left -= 1
    return range(left, end)


def _value_rows(
    page: Page, candidates: range, labels: range, columns: list[int], by_year: bool
) -> tuple[list[int], dict[int, str]]:
    """And the rows that only head those after them, with their words."""
    rows, sections = list[int](), dict[int, str]()
    for row in candidates:
        cells = [page.cell(row, column) for column in columns]
        if not by_year and all(cell.year for cell in cells):
            break
        if any(c.is_number for c in cells) or (any(c.text for c in cells) and all(c.digits() == "nan" for c in cells)):
            rows.append(row)
        elif by_year and row + 1 in candidates and (section := _section(page, row, labels, columns)):
            sections[row] = section
        elif not _is_spacer(page, row, rows, labels, columns):
            break
    return rows, sections


def _is_spacer(page: Page, row: int, rows: list[int], labels: range, columns: list[int]) -> bool:
    """A struck row, or an empty one under the years or between two ages that follow each other."""
    if any(page.text(row, column) for column in (*labels, *columns)):
        return False
    ages = [page.cell(each, labels[-1]).age for each in (rows[-1], row + 1)] if rows and labels else [None, None]
    is_first = not rows and row + 1 in page.rows and not page.places
    return row in page.struck_lines[0] or is_first or (ages[0] is not None and ages[1] == ages[0] + 1)


def _section(page: Page, row: int, labels: range, columns: list[int]) -> str:
    """The words of a row that only heads the labelled rows of numbers under it."""
    texts, below = [*page.row(row).values()], [page.cell(row + 1, column) for column in columns]
    is_labelled = any(page.text(row + 1, column) for column in labels)
    if len(texts) != 1 or not is_labelled or not all(cell.bare.digits() for cell in below):
        return ""
    is_heading = (
        len(texts[0]) < LONGEST_SECTION and not is_caption(texts[0]) and not re.search(r"^[*※注]|。$", texts[0])
    )
    return texts[0] if is_heading and any(cell.is_number for cell in below) else ""
