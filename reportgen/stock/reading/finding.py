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
_AGE_WORDS = re.compile("歳|齢|age")


def find_tables(page: Page) -> list[Table]:
    return find_all_tables([page])


def find_all_tables(pages: list[Page]) -> list[Table]:
    """In the order of the pages. One that has several quantities by age side by side comes as one for each."""
    whole = joined([table for page in pages for table in _blocks(page)])
    named = (table for table in whole if has_headings(table) or table.parts[0].across)
    return joined([part for table in named for part in by_quantity(_with_unit_below(table))])


def _blocks(page: Page) -> list[Table]:
    """A block without headings is left to the table above it, and stands alone only to continue another."""
    taken, found, bare = set[Position](), list[Table](), list[Table]()
    logbook = find_logbook(page)
    searched = logbook.rest_of_page() if logbook else page
    for by_year in (True, False):
        for grid, table_at in ((searched, table_down), (searched.transposed, table_across)):
            runs = find_runs(grid, by_year)
            for run in runs if by_year else _near_a_word_for_age(grid, runs):
                labels = {(run.column, row) if grid is not searched else (row, run.column) for row in run.rows}
                table = None if labels & taken else table_at(page, run, runs, by_year)
                if table and _is_labelled(table):
                    is_headed = has_headings(table) or table.parts[0].across
                    (found if is_headed else bare).append(table)
                    taken |= _own_cells(table) if is_headed else set()
    found = [accounted(table, taken) for table in sorted(found, key=_start)]
    for table in bare:
        if _start(table) not in taken:
            taken |= _own_cells(table)
            found.append(accounted(table, taken))
    return sorted(found, key=_start)


def _near_a_word_for_age(grid: Page, runs: list[Run]) -> Iterator[Run]:
    """Yield the runs that may prove to be ages. A long list of small numbers has thousands that cannot."""
    for run in runs:
        rows = (*range(max(0, run.rows[0] - FARTHEST_CORNER), run.rows[0] + 1), run.rows[-1])
        if _AGE_WORDS.search(normalise("".join(grid.shown(row, run.column) for row in rows))):
            yield run


def _start(table: Table) -> Position:
    return table.labels[0].row, table.labels[0].column


def _own_cells(table: Table) -> set[Position]:
    """With its headings, but not the rows between them and its first year."""
    block = table.parts[0]
    heading = table.heading_cells[0]
    between = range((heading.column if block.across else heading.row) + 1, block.lines[0])
    return block.positions() - {
        block.position(line, track) for line in between for track in (block.label_track, *block.tracks)
    }


def _is_labelled(table: Table) -> bool:
    """Small numbers that count up are ages only where something says so."""
    words = normalise(table.corner + table.labels[0].text + table.labels[-1].text)
    return bool(table.by_year or _AGE_WORDS.search(words)) and any(c.is_number for row in table.cells for c in row)


def _with_unit_below(table: Table) -> Table:
    block = table.parts[-1]
    note = unit_below(block.page, (block.tracks if block.across else block.lines)[-1])
    return replace(table, titles=(*table.titles, note)) if note else table
