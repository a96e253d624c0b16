"""A page in, the tables on it out. A table is wherever years, or else ages, run down a column or along a row."""

import re
from collections.abc import Iterator
from dataclasses import replace

from reportgen.stock.cells import normalise
from reportgen.stock.reading.accounting import accounted
from reportgen.stock.reading.across import table_across
from reportgen.stock.reading.down import table_down
from reportgen.stock.reading.joining import by_quantity, has_headings, joined
from reportgen.stock.reading.logbooks import find_logbook
from reportgen.stock.reading.pages import Page, Position
from reportgen.stock.reading.runs import Run, find_runs
from reportgen.stock.reading.table import Table
from reportgen.stock.reading.titles import unit_below

FARTHEST_CORNER = 20  # lines before the first age, past headings and ages that are mistyped
_AGE_WORDS = re.compile("歳|齢|age")  # as in 3歳, 年齢 or "Age 3"


def find_tables(page: Page) -> list[Table]:
    """Return the tables of one page, from its top down."""
    return find_all_tables([page])


def find_all_tables(pages: list[Page]) -> list[Table]:
    """Return the tables in the order of the pages.

    A continued table comes as one. A table with several quantities by age side by side comes as one for each.
    """
    parts = []
    for page in pages:
        parts.extend(_parts_on(page))
    tables: list[Table] = []
    for table in joined(parts):
        if _stands_alone(table):
            tables.extend(by_quantity(_with_unit_below(table)))
    return joined(tables)


def _parts_on(page: Page) -> list[Table]:
    """Return a table for each stretch of years or ages on a page, before continued ones are joined.

    A stretch without headings is first offered to the table above it, and is otherwise kept only to continue another.
    """
    taken: set[Position] = set()
    headed = []
    without_headings = []
    for table in _candidates(page, taken):
        if _stands_alone(table):
            headed.append(table)
            taken.update(_own_cells(table))
        else:
            without_headings.append(table)
    found = [accounted(table, taken) for table in sorted(headed, key=_start)]
    for table in without_headings:
        if _start(table) not in taken:
            taken.update(_own_cells(table))
            found.append(accounted(table, taken))
    return sorted(found, key=_start)


def _candidates(page: Page, taken: set[Position]) -> Iterator[Table]:
    """Yield the table around each run of labels: years before ages, and those that run down before those across.

    The caller adds to `taken` as it goes, so that the ages which head a table by year make no second table.
    """
    logbook = find_logbook(page)
    searched = logbook.rest_of_page() if logbook else page
    for by_year in (True, False):
        for across in (False, True):
            grid = searched.transposed if across else searched
            table_around = table_across if across else table_down
            runs = find_runs(grid, by_year)
            likely_runs = runs if by_year else _near_a_word_for_age(grid, runs)
            for run in likely_runs:
                if not taken.isdisjoint(_label_positions(run, across)):
                    continue
                table = table_around(page, run, runs, by_year)
                if table and _is_labelled(table) and _holds_a_number(table):
                    yield table


def _label_positions(run: Run, across: bool) -> list[Position]:
    """Return where a run's labels are on the page. A run `across` was found on the transposed page."""
    if across:
        return [(run.column, row) for row in run.rows]
    return [(row, run.column) for row in run.rows]


def _near_a_word_for_age(grid: Page, runs: list[Run]) -> Iterator[Run]:
    """Yield the runs that may prove to be ages. A long list of small numbers has thousands that cannot."""
    for run in runs:
        top = max(0, run.rows[0] - FARTHEST_CORNER)
        rows = [*range(top, run.rows[0] + 1), run.rows[-1]]
        words = "".join(grid.shown(row, run.column) for row in rows)
        if _AGE_WORDS.search(normalise(words)):
            yield run


def _stands_alone(table: Table) -> bool:
    """A table needs headings to be one by itself, unless its years run across and so head it."""
    return has_headings(table) or table.parts[0].across


def _start(table: Table) -> Position:
    """Return where a table's first label is."""
    return table.labels[0].row, table.labels[0].column


def _own_cells(table: Table) -> set[Position]:
    """Return the cells of a table and its headings, without the lines between the headings and its first year."""
    part = table.parts[0]
    heading = table.heading_cells[0]
    heading_line = heading.column if part.across else heading.row
    positions = part.positions()
    for line in range(heading_line + 1, part.lines[0]):
        positions.difference_update(part.line_positions(line))
    return positions


def _is_labelled(table: Table) -> bool:
    """Say whether the labels are years or ages. Small numbers that count up are ages only where something says so."""
    words = normalise(table.corner + table.labels[0].text + table.labels[-1].text)
    return table.by_year or bool(_AGE_WORDS.search(words))


def _holds_a_number(table: Table) -> bool:
    return any(cell.is_number for row in table.cells for cell in row)


def _with_unit_below(table: Table) -> Table:
    """Return the table with a note under it that gives its unit, if there is one, as its last title."""
    part = table.parts[-1]
    bottom_row = part.tracks[-1] if part.across else part.lines[-1]
    note = unit_below(part.page, bottom_row)
    if not note:
        return table
    return replace(table, titles=(*table.titles, note))
