"""The one table of a file that a setting means: by its sheet, its title or its range."""

from itertools import pairwise
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.stock.cells import normalise
from reportgen.stock.reading.finding import find_all_tables, find_tables
from reportgen.stock.reading.plain import plain_sheet
from reportgen.stock.reading.sheets import Sheet, sheet_of
from reportgen.stock.reading.sources import is_report, read_pages
from reportgen.stock.reading.table import Table
from reportgen.stock.reading.workbooks import only_page

LISTED = 12
SEARCHED_CELLS = 200_000  # more than any tables by year have; a larger page is read as one table, or refused


def read_sheet(
    content: bytes, path: Path, sheet_name: str | None = None, title: str | None = None, cell_range: str | None = None
) -> Sheet:
    pages = read_pages(content, path, sheet_name)
    if cell_range:
        if is_report(content):
            raise mistake("A report has no ranges.", 'Choose its table with title = "…".', path)
        pages = [only_page(pages, path).cropped(cell_range)]
    if title or is_report(content):
        return sheet_of(_titled(find_all_tables(pages), title or "", path), path)
    page = only_page(pages, path)
    tables = find_tables(page) if sum(map(len, page.rows.values())) <= SEARCHED_CELLS else []
    try:
        sheet = plain_sheet(page, path)
    except UserError as error:
        if not _is_only_the_layout(error, tables):
            raise
        return sheet_of(_titled(tables, "", path), path, strict=True)
    repeated = len({heading.key for heading in sheet.headings}) < len(sheet.headings)
    if any(len(table.parts) > 1 for table in tables) or (repeated and (len(tables) > 1 or _has_tiers(tables))):
        return sheet_of(_titled(tables, "", path), path, strict=True)
    return sheet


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
        raise mistake("No years or ages were found.", "Put them down the first column or across the top.", path)
    names = [table.name for table in ([tables[n] for n in chosen] or tables)]
    listed = "; ".join(names[:LISTED] + ["…"] * (len(names) > LISTED))
    message = "Several tables could be meant." if chosen else f'No table has the title "{title}".'
    raise mistake(message, f'Choose one with title = "…" or range = "…": {listed}.', path)
