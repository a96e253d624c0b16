"""One typed table of past assessments: a row for each assessment and year, and a column for each quantity."""

from collections import defaultdict
from pathlib import Path

from reportgen.errors import Problems, mistake
from reportgen.results import FORECAST, Results
from reportgen.runtime.messages import Message
from reportgen.stock.cells import Cell
from reportgen.stock.files import read_bytes
from reportgen.stock.printed.names import HEADINGS, match_series
from reportgen.stock.printed.typed import TypedColumn, keep_warnings, typed_column
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.sheets import Sheet, finished
from reportgen.stock.reading.sources import read_pages
from reportgen.stock.reading.surroundings import Extent
from reportgen.stock.reading.workbooks import only_page

KEYS = {"assessment": ("assessment", "評価年度"), "year": ("year", "年", "漁期年"), "forecast": ("forecast", "予測")}
FORM = Message('Head the columns as in "assessment,year,SSB (t)" or "評価年度,年,親魚量（トン）".')


def read_assessments(path: Path) -> dict[int, Results]:
    """Read the series of each past assessment, by its year. Units and notes are read as in any other table.

    A year is a forecast from the assessment's own year on, unless a column `forecast` says otherwise with 1 or 0.
    """
    page = only_page(read_pages(read_bytes(path), path), path)
    top, key_columns = _heading_row(page, path)
    sheet = _sheet(page, top, key_columns, path)
    rows = _rows(page, sheet, key_columns)
    columns = _quantities(sheet)
    series: dict[tuple[int, str, str], dict[int, float]] = defaultdict(dict)
    for name, column in columns.items():
        for (assessed, year, is_forecast), value in zip(rows, column.values, strict=True):
            if value.is_finite():
                prefix = FORECAST if is_forecast else ""
                series[assessed, prefix, name][year] = float(value) * column.factor
    assessments: dict[int, Results] = {}
    for (assessed, prefix, name), by_year in sorted(series.items()):
        results = assessments.setdefault(assessed, Results("", assessed))
        years = sorted(by_year)
        results.add_series(prefix + name, HEADINGS[name][0], years, [by_year[year] for year in years])
    for results in assessments.values():
        keep_warnings(results, sheet, columns.values())
    return assessments


def _heading_row(page: Page, path: Path) -> tuple[int, dict[str, int]]:
    """Find the row of headings, and in it the columns of the assessment, the year and any `forecast`."""
    for row in page.rows:
        columns = {name: cell.column for cell in page.cells(row) for name, words in KEYS.items() if cell.key in words}
        if "assessment" in columns and "year" in columns:
            return row, columns
    raise mistake(Message("No heading names the assessment and the year."), FORM, path)


def _sheet(page: Page, top: int, key_columns: dict[str, int], path: Path) -> Sheet:
    """Return the table as a sheet with a row for each assessment and year, and without the columns that say which."""
    headings = [cell for cell in page.cells(top) if cell.column not in key_columns.values()]
    rows = [row for row in page.rows if row > top]
    units = [""] * len(headings)
    if rows and not any(cell.is_number or cell.year for cell in page.cells(rows[0])):
        row_of_units = rows.pop(0)
        units = [page.text(row_of_units, heading.column) for heading in headings]
    # A line with one cell is a note, unless that is a number which has lost its year.
    rows = [row for row in rows if len(page.row(row)) > 1 or _is_stray_value(page.cells(row)[0], headings)]
    labels = [page.cell(row, key_columns["year"]) for row in rows]
    cells = [[page.cell(row, heading.column) for heading in headings] for row in rows]
    title = " | ".join(text for row in page.rows if row < top for text in page.row(row).values())
    sheet = Sheet(path, headings, labels, cells, by_year=True, units=units, title=title)
    if not labels or not headings:
        return sheet
    return finished(sheet, [Extent.of(page, labels, page.cells(top))], leftovers=())


def _is_stray_value(cell: Cell, headings: list[Cell]) -> bool:
    return cell.is_number and any(heading.column == cell.column for heading in headings)


def _rows(page: Page, sheet: Sheet, key_columns: dict[str, int]) -> list[tuple[int, int, bool]]:
    """Return the assessment and the year of each row, and whether it is a forecast."""
    problems = Problems()
    rows: dict[tuple[int, int], bool] = {}
    for label in sheet.labels:
        with problems.collect():
            assessed = _year(page.cell(label.row, key_columns["assessment"]), sheet.path)
            year = _year(label, sheet.path)
            if (assessed, year) in rows:
                raise mistake(
                    Message("This assessment and year are repeated."),
                    Message("Keep one."),
                    sheet.path,
                    Message("row {row}", row=label.row + 1),
                )
            stated = page.cell(label.row, key_columns.get("forecast", -1))
            if stated.key not in ("", "0", "1"):
                raise sheet.mistake(
                    stated,
                    Message('"{text}" is not valid under "forecast".', text=stated.text),
                    Message("Write 1 or 0."),
                )
            rows[assessed, year] = stated.key == "1" if stated.key else year >= assessed
    problems.raise_any()
    return [(assessed, year, is_forecast) for (assessed, year), is_forecast in rows.items()]


def _quantities(sheet: Sheet) -> dict[str, TypedColumn]:
    """Read each column, by the name of the series that its heading gives."""
    problems = Problems()
    columns: dict[str, TypedColumn] = {}
    for position, heading in enumerate(sheet.headings):
        if heading.is_aside:
            continue
        match = match_series(heading.text)
        if not match:
            raise sheet.mistake(heading, Message("No heading names a quantity."), FORM)
        name = match[0]
        if name in columns:
            raise sheet.mistake(heading, Message("Two columns hold {name}.", name=name), Message("Keep one."))
        with problems.collect():
            columns[name] = typed_column(sheet, position, name)
    problems.raise_any()
    return columns


def _year(cell: Cell, path: Path) -> int:
    year = cell.without("評価").year
    if year is None:
        raise mistake(Message('"{text}" is not a year.', text=cell.text), Message("Write a year."), path, cell.address)
    return year
