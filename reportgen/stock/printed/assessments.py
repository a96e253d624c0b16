"""One typed table of past assessments: a row for each assessment and year, and a column for each quantity."""

from collections import defaultdict
from pathlib import Path

from reportgen.errors import Problem, Problems, mistake
from reportgen.results import FORECAST, Results
from reportgen.stock.cells import Cell
from reportgen.stock.files import read_bytes
from reportgen.stock.printed.names import HEADINGS, match_series
from reportgen.stock.printed.readings import printed_number
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.sources import read_pages
from reportgen.stock.reading.workbooks import only_page

KEYS = {"assessment": ("assessment", "評価年度"), "year": ("year", "年", "漁期年"), "forecast": ("forecast", "予測")}
FORM = 'Head the columns as in "assessment,year,SSB (t)" or "評価年度,年,親魚量（トン）".'


def read_assessments(path: Path) -> dict[int, Results]:
    """A year is a forecast from the assessment's own year on, unless a column `forecast` says otherwise with 1 or 0."""
    page = only_page(read_pages(read_bytes(path), path), path)
    top = next((row for row in page.rows if any(cell.key in KEYS["assessment"] for cell in page.cells(row))), None)
    keys = {name: cell.column for cell in page.cells(top or 0) for name, words in KEYS.items() if cell.key in words}
    if top is None or "year" not in keys:
        raise mistake("No heading names the assessment and the year.", FORM, path)
    quantities, problems = _quantities(page, top, [*keys.values()], path), Problems()
    found: dict[int, dict[str, dict[int, float]]] = defaultdict(lambda: defaultdict(dict))
    seen = set()
    for row in (row for row in page.rows if row > top and len(page.row(row)) > 1):
        with problems.collect():
            assessed, year = (_year(page.cell(row, keys[name]), path) for name in ("assessment", "year"))
            if (assessed, year) in seen:
                raise mistake("This assessment and year are repeated.", "Keep one.", path, f"row {row + 1}")
            seen.add((assessed, year))
            stated = page.cell(row, keys["forecast"]) if "forecast" in keys else Cell("", row, 0)
            if stated.key not in ("", "0", "1"):
                raise mistake(f'"{stated.text}" is not valid under "forecast".', "Write 1 or 0.", path, stated.address)
            prefix = FORECAST * (stated.key == "1" if stated.key else year >= assessed)
            for column, (name, factor) in quantities.items():
                if (cell := page.cell(row, column)).bare.digits() is None:
                    problems.append(
                        Problem(f'"{cell.text}" is not a number.', "Type the number alone.", path, cell.address)
                    )
                elif (number := printed_number(cell, HEADINGS[name][0], factor)).is_finite():
                    found[assessed][prefix + name][year] = float(number) * factor
    problems.raise_any()
    assessments = {assessed: Results("", assessed) for assessed in found}
    for assessed, series in found.items():
        for name, own in series.items():
            unit = HEADINGS[name.removeprefix(FORECAST)][0]
            assessments[assessed].add_series(name, unit, sorted(own), [own[year] for year in sorted(own)])
    return assessments


def _quantities(page: Page, top: int, taken: list[int], path: Path) -> dict[int, tuple[str, float]]:
    found: dict[int, tuple[str, float]] = {}
    for cell in (cell for cell in page.cells(top) if cell.column not in taken and not cell.is_aside):
        if not (match := match_series(cell.text)):
            raise mistake("No heading names a quantity.", FORM, path, cell.address)
        if any(match[0] == name for name, _ in found.values()):
            raise mistake(f"Two columns hold {match[0]}.", "Keep one.", path, cell.address)
        found[cell.column] = match[0], match[1] or 1.0
    return found


def _year(cell: Cell, path: Path) -> int:
    if (year := cell.without("評価").year) is None:
        raise mistake(f'"{cell.text}" is not a year.', "Write a year.", path, cell.address)
    return year
