"""A table named in stock.toml in, checked numbers in reportgen's units out."""

import hashlib
import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from reportgen.errors import Problem, Problems, mistake
from reportgen.stock.cells import Cell
from reportgen.stock.files import DataFolder, read_bytes
from reportgen.stock.reading.choosing import read_sheet
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.schema.base import MassColumns, Source
from reportgen.stock.slips import find_slips
from reportgen.stock.units import FACTORS, require_one_unit, stated_units

ALL_YEARS = "all"
MAX_AGES = 150
Read = tuple[pd.DataFrame, list[int]]  # the numbers, and the columns of the sheet that they are from


@dataclass(frozen=True)
class Input:
    """Years down and ages or names across. A table by age alone has the one row `ALL_YEARS`."""

    file: str
    sha256: str
    unit: str
    frame: pd.DataFrame
    provisional: tuple[int, ...] = ()
    place: str = ""  # in the file
    warnings: tuple[Problem, ...] = ()

    @property
    def series(self) -> pd.Series:
        return self.frame.iloc[:, 0]

    @property
    def by_year(self) -> bool:
        return ALL_YEARS not in self.frame.index


def read_input(folder: DataFolder, source: Source) -> Input:
    path = folder.locate(source.file)
    content = read_bytes(path)
    sheet = read_sheet(content, path, source.sheet, source.title, source.range)
    frame, columns = _read(sheet, source)
    marked = (
        label.year
        for label, row in zip(sheet.labels, sheet.cells, strict=True)
        if any(cell.is_provisional for cell in (label, *row))
    )
    warnings = (*sheet.warnings, *find_slips(sheet, columns, is_additive=source.stored_unit in ("t", "thousand")))
    place = sheet.place + (f', "{sheet.headings[columns[0]].text}"' if len(columns) == 1 < len(sheet.headings) else "")
    sha256 = hashlib.sha256(content).hexdigest()
    return Input(source.file, sha256, source.stored_unit, frame, tuple(filter(None, marked)), place, warnings)


def read_frame(sheet: Sheet, source: Source) -> pd.DataFrame:
    return _read(sheet, source)[0]


def _read(sheet: Sheet, source: Source) -> Read:
    if source.shape == "at_age":
        return _by_year_and_age(sheet, source) if sheet.by_year else _by_age(sheet, source)
    return _by_year(sheet, source)


def _by_year(sheet: Sheet, source: Source) -> Read:
    if not sheet.by_year:
        raise mistake("No years were found.", "Put them down the first column or across the top.", sheet.path)
    wanted: list[str | None] = [*source.labels] if isinstance(source, MassColumns) else [source.column]
    if source.shape == "table":
        wanted = [heading.text for heading in sheet.headings if not heading.is_aside]
    columns = [sheet.column(name) for name in wanted]
    names = [name or "value" for name in wanted] if source.shape != "series" else ["value"]
    frame = pd.DataFrame(_numbers(sheet, columns, source), [label.year for label in sheet.labels], names)
    filled = frame.dropna(how="all").index
    if filled.empty:
        raise sheet.mistake(sheet.headings[columns[0]], "The column holds no numbers.", "Fill it in.")
    if not source.allows_skipped_years:
        labels = [label for label in sheet.labels if filled[0] <= label.year <= filled[-1]]
        _require_consecutive(sheet, "Year", [label.year or 0 for label in labels], labels)
    return frame.reindex(range(filled[0], filled[-1] + 1)), columns


def _by_year_and_age(sheet: Sheet, source: Source) -> Read:
    columns: dict[int, int] = {}
    for position, heading in enumerate(sheet.headings):
        # Under the ages, a report's table goes on with sums and rates, such as 親魚量 and %SPR.
        if heading.is_aside or (heading.age is None and columns and _is_summary(heading, sheet.headings[position:])):
            continue
        if heading.age is None:
            raise sheet.mistake(heading, f'"{heading.text}" is not an age.', "Head it as 1, 2 or 7+, or remove it.")
        if columns.setdefault(heading.age, position) != position:
            raise sheet.mistake(heading, f"Age {heading.age} is repeated.", "Keep one.")
    ages = sorted(columns)
    years = [label.year or 0 for label in sheet.labels]
    _require_consecutive(sheet, "Age", ages, [sheet.headings[columns[age]] for age in ages])
    _require_consecutive(sheet, "Year", years, sheet.labels)
    if not 0 < len(ages) <= MAX_AGES:
        raise mistake(f"The table has {len(ages)} ages.", f"Give between 1 and {MAX_AGES}.", sheet.path)
    used = [columns[age] for age in ages]
    return pd.DataFrame(_numbers(sheet, used, source, open_ended=True), years, ages), used


def _is_summary(heading: Cell, following: list[Cell]) -> bool:
    return (
        len(heading.key) > 1
        and not re.search(r"^[\d#]|歳|\bage", heading.key)
        and all(c.age is None for c in following)
    )


def _by_age(sheet: Sheet, source: Source) -> Read:
    ages = [label.age or 0 for label in sheet.labels]
    _require_consecutive(sheet, "Age", ages, sheet.labels)
    used = [sheet.column(source.column)]
    return pd.DataFrame(_numbers(sheet, used, source).T, [ALL_YEARS], ages), used


def _require_consecutive(sheet: Sheet, what: str, keys: list[int], cells: list[Cell]) -> None:
    for (before, key), cell in zip(pairwise(keys), cells[1:], strict=True):
        if key != before + 1:
            raise sheet.mistake(cell, f"{what} {before + 1} is missing before {key}.", "Add it.")


def _numbers(sheet: Sheet, columns: list[int], source: Source, open_ended: bool = False) -> np.ndarray:
    """An `open_ended` row may stop short: its plus group is younger than the table's."""
    problems = Problems()
    values = np.full((len(sheet.labels), len(columns)), np.nan)
    factors = [_factor(sheet, column, source) for column in columns]
    for row, cells in enumerate(sheet.cells):
        filled = [position for position, column in enumerate(columns) if cells[column].digits() != "nan"]
        end = filled[-1] + 1 if open_ended and len(filled) > 1 else len(columns)
        for position, column in enumerate(columns):
            if position >= end and not cells[column].merged_into:
                continue
            with problems.collect():
                values[row, position] = _number(
                    sheet, cells[column], source, _own_factor(sheet, cells[column], column, source) or factors[position]
                )
    problems.raise_any()
    return values


def _stated(sheet: Sheet, column: int, source: Source) -> dict[float, str]:
    texts = (f"{sheet.headings[column].text}({sheet.units[column].strip('()[]')})", *sheet.title.split("\n"))
    return next(filter(None, (stated_units(text, source.stored_unit) for text in texts)), {})


def _own_factor(sheet: Sheet, cell: Cell, column: int, source: Source) -> float | None:
    """Of a cell that shows its unit."""
    if not cell.unit or source.stored_unit not in FACTORS:
        return None
    own, stated = FACTORS[source.stored_unit].get(cell.unit), _stated(sheet, column, source)
    if own is None or (stated and own not in stated):
        wanted = " / ".join(stated.values()) or source.unit
        raise sheet.mistake(cell, f"{cell.text} is not in the unit of {wanted}.", "Give all in one unit.")
    return own


def _factor(sheet: Sheet, column: int, source: Source) -> float:
    """To reportgen's unit: from the one that the column or else the title states, and from stock.toml."""
    declared, heading, cells = source.factor, sheet.headings[column], [row[column] for row in sheet.cells]
    if source.stored_unit not in FACTORS:
        require_one_unit(cells, sheet.path)
    shown = stated_units("".join(f"({cell.unit})" for cell in cells), source.stored_unit)
    stated = _stated(sheet, column, source) or (shown if len(shown) == 1 else {})
    if not stated or declared in stated:
        return declared
    if "unit" in source.model_fields_set:
        message = f'The table is in {" / ".join(stated.values())}, but stock.toml has unit = "{source.unit}".'
        raise sheet.mistake(heading, message, "Correct one of them, or remove the unit from stock.toml.")
    if len(stated) > 1:
        message = f"The title names several units: {', '.join(stated.values())}."
        raise sheet.mistake(heading, message, 'Choose one in stock.toml with unit = "…".')
    return next(iter(stated))


def _number(sheet: Sheet, cell: Cell, source: Source, factor: float) -> float:
    if cell.is_percent:
        if source.one_percent is None:
            raise sheet.mistake(cell, f"{cell.text} is a percentage.", "Format the cell as a number.")
        factor = source.one_percent
    value = float(sheet.digits(cell)) * factor
    if np.isnan(value) and not source.allows_gaps:
        raise sheet.mistake(cell, "A value is missing.", "Fill it in; write 0 where there was none.")
    if value < source.minimum:
        raise sheet.mistake(cell, f"{cell.text} is negative.", "Correct it.")
    if value > source.maximum:
        highest = source.maximum / factor
        raise sheet.mistake(cell, f"{cell.text} is above {highest:g}.", f"Write a value from 0 to {highest:g}.")
    return value
