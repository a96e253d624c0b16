"""The one table of a file that a setting means: by its sheet, its title or its range."""

from collections import Counter
from itertools import pairwise
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message, joined
from reportgen.stock.cells import normalise
from reportgen.stock.reading.finding import find_all_tables, find_tables
from reportgen.stock.reading.logbooks import FEWEST_RECORDS, Logbook, find_logbook
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.plain import is_by_year_and_age, plain_sheet
from reportgen.stock.reading.sheets import Sheet, sheet_of
from reportgen.stock.reading.sources import FIRST_ROWS, first_rows, is_report, read_pages
from reportgen.stock.reading.table import Table
from reportgen.stock.reading.workbooks import only_page

LISTED = 12
MOST_AGES = 200
LARGE_FILE = 200_000  # bytes; the first rows of a larger one are looked at before all are read
SEARCHED_CELLS = 200_000  # more than any tables by year have; a larger page is read as one table, or refused


def read_sheet(
    content: bytes, path: Path, sheet_name: str | None = None, title: str | None = None, cell_range: str | None = None
) -> Sheet:
    if not (title or cell_range or is_report(content)) and len(content) > LARGE_FILE:
        _refuse_by_its_top(only_page(first_rows(content, path, sheet_name), path), path)
    pages = read_pages(content, path, sheet_name)
    if cell_range:
        if is_report(content):
            raise mistake(Message("A report has no ranges."), Message('Choose its table with title = "…".'), path)
        pages = [only_page(pages, path).cropped(cell_range)]
    if title or is_report(content):
        tables = find_all_tables(pages)
        for page in () if tables else pages:
            _refuse_records(page, path)
        return sheet_of(_titled(tables, title or "", path), path)
    page = only_page(pages, path)
    _refuse_records(page, path)
    if is_by_year_and_age(page) and find_logbook(page):
        return plain_sheet(page, path)
    tables = find_tables(page) if sum(map(len, page.rows.values())) <= SEARCHED_CELLS else []
    try:
        sheet = plain_sheet(page, path)
    except UserError as error:
        is_one_table = len(tables) == 1 and tables[0].by_year and not tables[0].stray
        if not is_one_table and (logbook := _short_logbook(page)):
            if is_by_year_and_age(page):
                raise
            raise logbook.refusal(path) from error
        if not _is_only_the_layout(error, tables):
            raise
        return sheet_of(_titled(tables, "", path), path, strict=True)
    repeated = len({heading.key for heading in sheet.headings}) < len(sheet.headings)
    if any(len(table.parts) > 1 for table in tables) or (repeated and (len(tables) > 1 or _has_tiers(tables))):
        return sheet_of(_titled(tables, "", path), path, strict=True)
    return sheet


def _refuse_by_its_top(top: Page, path: Path) -> None:
    """Refuse a long list by its first rows, since it takes a long time even to read them all."""
    _refuse_records(top, path)
    if len(top.rows) < FIRST_ROWS:
        return
    if any(table.by_year and not table.stray for table in find_tables(top)):
        return
    if not plain_sheet(top, path).by_year:
        raise mistake(
            Message("No years were found."), Message("Put them down the first column or across the top."), path
        )


def _refuse_records(page: Page, path: Path) -> None:
    """Refuse a logbook before it is searched for tables. One that goes by dates may stand beside its sums by year."""
    logbook = find_logbook(page)
    if logbook is None or (logbook.is_dated and find_tables(page)):
        return
    most_in_a_year = max(Counter(logbook.years.values()).values())
    if not is_by_year_and_age(page) or most_in_a_year > MOST_AGES:
        raise logbook.refusal(path)


def _short_logbook(page: Page) -> Logbook | None:
    """Return the records that fill most of a page which is no table, as catches by month do."""
    logbook = find_logbook(page, fewest=max(FEWEST_RECORDS, len(page.rows) // 2))
    if logbook is None:
        return None
    # A quantity that stays at 2000 is no column of years.
    return logbook if len(set(logbook.years.values())) > 1 else None


def _is_one_column(tables: list[Table]) -> bool:
    """Whether their labels follow each other without a line between, as in one table with a year out of order."""
    ends = ((one.labels[-1], other.labels[0]) for one, other in pairwise(tables))
    return all((last.row + 1, last.column) == (first.row, first.column) for last, first in ends)


def _has_tiers(tables: list[Table]) -> bool:
    return any(len(heading) > 1 for table in tables for heading in table.headings)


def _is_only_the_layout(error: UserError, tables: list[Table]) -> bool:
    """Whether the plain reading failed for what lies around the table. A fault within it stands.

    The table that is found instead answers for every row that lines up with it, so no other fault is lost either.
    """
    place = error.problems[0].place
    if len(tables) != 1:
        return bool(tables) and not _is_one_column(tables)
    table = tables[0]
    if len(table.parts) > 1 or _has_tiers(tables):
        return True
    is_within = place in {cell.address for cell in (*table.labels, *(cell for row in table.cells for cell in row))}
    return not is_within and not (table.stray and table.stray.address == place)


def _titled(tables: list[Table], title: str, path: Path) -> Table:
    """Each word of `title` must be in the table's titles. One whose own title starts so goes before the others."""
    words = [normalise(word) for word in title.split()]
    lines = [[normalise(line) for line in (*table.titles, table.caption)] for table in tables]
    matching = [n for n, own in enumerate(lines) if all(word in " ".join(own) for word in words)]
    starting = [n for n in matching if any(line.startswith(normalise(title)) for line in lines[n])]
    if len(chosen := starting or matching) == 1:
        return tables[chosen[0]]
    if not tables:
        raise mistake(
            Message("No years or ages were found."), Message("Put them down the first column or across the top."), path
        )
    names = [table.name for table in ([tables[n] for n in chosen] or tables)]
    if len(names) > LISTED:
        names = [*names[:LISTED], "…"]
    listed = joined("; ", names)
    message = (
        Message("Several tables could be meant.")
        if chosen
        else Message('No table has the title "{title}".', title=title)
    )
    raise mistake(message, Message('Choose one with title = "…" or range = "…": {listed}.', listed=listed), path)
