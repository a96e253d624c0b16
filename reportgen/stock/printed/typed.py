"""A table of year by quantity, typed from an older report, read as results."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass, replace
from decimal import Decimal
from math import log10
from pathlib import Path

import numpy as np

from reportgen.errors import Problem, Problems, mistake
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.stock.column_units import UnitSetting, column_unit
from reportgen.stock.files import read_bytes
from reportgen.stock.notes import find_notes
from reportgen.stock.printed.names import HEADINGS, last_digit, match_series
from reportgen.stock.reading.choosing import read_sheet
from reportgen.stock.reading.sheets import Sheet

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")


@dataclass(frozen=True)
class TypedColumn:
    """The `values` of a column with the digits that were typed, and the `factor` from them to reportgen's unit."""

    position: int
    values: list[Decimal]
    factor: float
    warnings: list[Problem]


def read_typed_table(path: Path, sheet_name: str | None = None) -> Results:
    """Read a table with a column for each series. Its provenance has the headings that name none, as "unmatched"."""
    sheet = read_sheet(read_bytes(path), path, sheet_name)
    if not sheet.by_year:
        raise mistake(
            Message("No years were found."), Message("Put them down the first column or across the top."), path
        )
    years = [label.year or 0 for label in sheet.labels]
    results = Results("", years[-1] + 1, {"last": years[-1]}, provenance={"unmatched": []})
    rounding = Results("", results.year)
    problems = Problems()
    columns = []
    for position, heading in enumerate(sheet.headings):
        match = match_series(heading.text)
        if not match:
            results.provenance["unmatched"].append(heading.text)
            continue
        name = match[0]
        with problems.collect():
            if name in results:
                raise sheet.mistake(heading, Message("Two columns hold {name}.", name=name), Message("Keep one."))
            column = typed_column(sheet, position, name)
            columns.append(column)
            if known := [value for value in column.values if value.is_finite()]:
                unit = HEADINGS[name][0]
                results.add_series(name, unit, years, np.array(column.values, float) * column.factor)
                rounding.add_series(name, unit, years, [last_digit(known) * column.factor / 2] * len(years))
    problems.raise_any()
    if not results.series:
        raise mistake(
            Message("No heading names a quantity."),
            Message('Head the columns as in "Biomass (t)" or "資源量（トン）".'),
            path,
        )
    results.set_rounding(rounding)
    keep_warnings(results, sheet, columns)
    return results


def typed_column(sheet: Sheet, position: int, name: str) -> TypedColumn:
    """Read the column that holds the series `name`. Its unit is found as that of any input is."""
    stored_unit = HEADINGS[name][0]
    unit = column_unit(sheet, position, UnitSetting(stored_unit))
    problems = Problems()
    values = []
    for row, own_factor in zip(sheet.cells, unit.by_row, strict=True):
        with problems.collect():
            cell = row[position]
            shift = round(log10(own_factor / unit.factor))  # of the decimal point, where a cell has its own unit
            if cell.is_percent and stored_unit != "%":
                shift -= 2
            values.append(Decimal(sheet.digits(cell)).scaleb(shift))
    problems.raise_any()
    return TypedColumn(position, values, unit.factor, unit.warnings)


def keep_warnings(results: Results, sheet: Sheet, columns: Iterable[TypedColumn]) -> None:
    """Record what was remarked in reading these columns, for whoever quotes the results to pass on."""
    columns = list(columns)
    warnings = [*sheet.warnings, *find_notes(sheet, [column.position for column in columns])]
    warnings += [warning for column in columns for warning in column.warnings]
    # Results name no folder of this machine. A comparison prints the notes.
    located = [replace(warning, file=sheet.path.name) for warning in warnings]
    results.provenance["warnings"] = [astuple(warning) for warning in located]
    results.provenance["notes"] = [str(warning) for warning in located]


def reading_warnings(results: Results) -> list[Problem]:
    """Return what was remarked in reading a typed table. Other results have no such remarks."""
    return [Problem(*parts) for parts in results.provenance.get("warnings", [])]
