"""The one table of a file that a setting means: by its sheet, its title or its range."""

from collections import Counter
from itertools import pairwise
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message, joined
from reportgen.stock.cells import normalise
from reportgen.stock.reading.finding import find_all_tables, find_tables
from reportgen.stock.reading.logbooks import FEWEST_RECORDS, Logbook, find_logbook
from reportgen.stock.reading.long_form import is_by_year_and_age
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.plain import plain_sheet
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
    """Return the table of a file that the settings `sheet`, `title` and `range` choose, or refuse the file.

    `content` is the file's bytes, and `path` names it in messages.
    """
    is_chosen_by_title = bool(title) or is_report(content)
    if len(content) > LARGE_FILE and not is_chosen_by_title and not cell_range:
        top = only_page(first_rows(content, path, sheet_name), path)
        _refuse_by_its_top(top, path)
    pages = read_pages(content, path, sheet_name)
    if cell_range:
        if is_report(content):
            raise mistake(Message("A report has no ranges."), Message('Choose its table with title = "…".'), path)
        pages = [only_page(pages, path).cropped(cell_range)]
    if not is_chosen_by_title:
        return _only_sheet(only_page(pages, path), path)
    tables = find_all_tables(pages)
    if not tables:
        for page in pages:
            _refuse_records(page, path)
    return sheet_of(_titled(tables, title or "", path), path)


def _only_sheet(page: Page, path: Path) -> Sheet:
    """Return the table of a page that should hold just one.

    The page is read as a plain table. The tables found by searching it are used only where its layout is not plain.
    """
    _refuse_records(page, path)
    if is_by_year_and_age(page) and find_logbook(page):
        return plain_sheet(page, path)
    cell_count = sum(len(row) for row in page.rows.values())
    tables = find_tables(page) if cell_count <= SEARCHED_CELLS else []
    try:
        sheet = plain_sheet(page, path)
    except UserError as error:
        is_one_table = len(tables) == 1 and _is_sound_by_year(tables[0])
        logbook = None if is_one_table else _short_logbook(page)
        if logbook:
            if is_by_year_and_age(page):
                raise
            raise logbook.refusal(path) from error
        if not _is_only_the_layout(error, tables):
            raise
        return sheet_of(_titled(tables, "", path), path, strict=True)
    if _is_misread_as_plain(sheet, tables):
        return sheet_of(_titled(tables, "", path), path, strict=True)
    return sheet


def _is_sound_by_year(table: Table) -> bool:
    """Say whether a table goes by year, and has no mistyped year next to it."""
    return table.by_year and not table.stray


def _is_misread_as_plain(sheet: Sheet, tables: list[Table]) -> bool:
    """Say whether a plain reading has run over a continued table, several tables, or several rows of headings."""
    if any(len(table.parts) > 1 for table in tables):
        return True
    distinct_headings = {heading.key for heading in sheet.headings}
    repeats_a_heading = len(distinct_headings) < len(sheet.headings)
    return repeats_a_heading and (len(tables) > 1 or _has_tiers(tables))


def _refuse_by_its_top(top: Page, path: Path) -> None:
    """Refuse a long list by its first rows, since it takes a long time even to read them all."""
    _refuse_records(top, path)
    if len(top.rows) < FIRST_ROWS:
        return
    if any(_is_sound_by_year(table) for table in find_tables(top)):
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
    """Say whether the tables' labels follow on without a line between, as in one table with a year out of order."""
    for upper, lower in pairwise(tables):
        last = upper.labels[-1]
        first = lower.labels[0]
        if first.column != last.column or first.row != last.row + 1:
            return False
    return True


def _has_tiers(tables: list[Table]) -> bool:
    """Say whether any column is headed by several texts, one above another."""
    return any(len(heading) > 1 for table in tables for heading in table.headings)


def _is_only_the_layout(error: UserError, tables: list[Table]) -> bool:
    """Say whether the plain reading failed for what lies around the table. A fault within it stands.

    The table that is found instead answers for every row that lines up with it, so no other fault is lost either.
    """
    if not tables:
        return False
    if len(tables) > 1:
        return not _is_one_column(tables)
    table = tables[0]
    if len(table.parts) > 1 or _has_tiers(tables):
        return True
    own_cells = list(table.labels)
    for row in table.cells:
        own_cells.extend(row)
    if table.stray:
        own_cells.append(table.stray)
    return error.problems[0].place not in {cell.address for cell in own_cells}


def _titled(tables: list[Table], title: str, path: Path) -> Table:
    """Return the one table that a title means. If there are several or none, the error lists the choices."""
    if not tables:
        raise mistake(
            Message("No years or ages were found."), Message("Put them down the first column or across the top."), path
        )
    chosen = _matching(tables, title)
    if len(chosen) == 1:
        return chosen[0]
    names = [table.name for table in chosen or tables]
    if len(names) > LISTED:
        names = [*names[:LISTED], "…"]
    listed = joined("; ", names)
    if chosen:
        message = Message("Several tables could be meant.")
    else:
        message = Message('No table has the title "{title}".', title=title)
    raise mistake(message, Message('Choose one with title = "…" or range = "…": {listed}.', listed=listed), path)


def _matching(tables: list[Table], title: str) -> list[Table]:
    """Return the tables with each word of `title` in their titles. If the titles of some start so, only those count."""
    words = [normalise(word) for word in title.split()]
    containing = []
    starting = []
    for table in tables:
        lines = [normalise(line) for line in (*table.titles, table.caption)]
        if all(word in " ".join(lines) for word in words):
            containing.append(table)
            if any(line.startswith(normalise(title)) for line in lines):
                starting.append(table)
    return starting or containing
