"""The one table of a file that a setting means: by its sheet, its title or its range."""

from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.stock.cells import normalise
from reportgen.stock.reading.finding import Table, find_all_tables, find_tables
from reportgen.stock.reading.sheets import Sheet, plain_sheet, sheet_of
from reportgen.stock.reading.sources import is_report, read_pages
from reportgen.stock.reading.workbooks import only_page

LISTED = 12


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
    tables = find_tables(page)
    try:
        sheet = plain_sheet(page, path)
    except UserError:
        # Its own message names the cell at fault, unless the fault is only that the layout is not the plain one.
        if (
            not tables
            or any(table.stray for table in tables)
            or (not any(map(_is_elaborate, tables)) and len(tables) == 1)
        ):
            raise
        return sheet_of(_titled(tables, "", path), path)
    repeated = len({heading.key for heading in sheet.headings}) < len(sheet.headings)
    if (
        any(table.blocks > 1 for table in tables)
        or (repeated and any(map(_is_elaborate, tables)))
        or (repeated and len(tables) > 1)
    ):
        return sheet_of(_titled(tables, "", path), path)
    return sheet


def _is_elaborate(table: Table) -> bool:
    """Whether it has blocks, headings of several rows, or rows of parameters after its years."""
    last = table.labels[-1]
    after = table.page.cell(last.row + 1, last.column)
    has_parameters = last.column == table.labels[0].column and after.text and after.year is None and after.age is None
    return table.blocks > 1 or any(len(heading) > 1 for heading in table.headings) or bool(has_parameters)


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
