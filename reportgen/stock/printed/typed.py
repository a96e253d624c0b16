"""A table of year by quantity, typed from an older report, read as results."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from reportgen.errors import Problems, mistake
from reportgen.results import Results
from reportgen.stock.files import read_bytes
from reportgen.stock.printed.names import HEADINGS, last_digit, match_series
from reportgen.stock.printed.readings import printed_number
from reportgen.stock.reading.choosing import read_sheet

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")


def read_typed_table(path: Path, sheet_name: str | None = None) -> Results:
    """Its provenance has the headings that name no series, as "unmatched"."""
    sheet = read_sheet(read_bytes(path), path, sheet_name)
    if not sheet.by_year:
        raise mistake("No years were found.", "Put them down the first column or across the top.", path)
    years = [label.year or 0 for label in sheet.labels]
    results, problems = Results("", years[-1] + 1, {"last": years[-1]}, provenance={"unmatched": []}), Problems()
    rounding = Results("", results.year)
    for column, heading in enumerate(sheet.headings):
        if not (match := match_series(heading.text + sheet.units[column])):
            results.provenance["unmatched"].append(heading.text)
            continue
        name, factor = match[0], match[1] or 1.0
        with problems.collect():
            if name in results:
                raise sheet.mistake(heading, f"Two columns hold {name}.", "Keep one.")
            cells = [row[column] for row in sheet.cells]
            checked = (replace(cell, text=sheet.digits(cell) + (cell.unit or "%" * cell.is_percent)) for cell in cells)
            numbers = [printed_number(cell, HEADINGS[name][0], factor) for cell in checked]
            if known := [number for number in numbers if number.is_finite()]:
                results.add_series(name, HEADINGS[name][0], years, np.array(numbers, float) * factor)
                rounding.add_series(name, HEADINGS[name][0], years, [last_digit(known) * factor / 2] * len(years))
    problems.raise_any()
    if not results.series:
        raise mistake("No heading names a quantity.", 'Head the columns as in "Biomass (t)" or "資源量（トン）".', path)
    results.set_rounding(rounding)
    return results
