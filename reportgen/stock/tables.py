"""A table named in stock.toml in, checked numbers in reportgen's units out."""

import hashlib
import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from reportgen.errors import Problems, mistake
from reportgen.stock.cells import MISSING, Cell
from reportgen.stock.files import DataFolder, read_bytes
from reportgen.stock.reading.choosing import read_sheet
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.schema.base import MassColumns, Source
from reportgen.stock.units import stated_units

ALL_YEARS = "all"
MAX_AGES = 150


@dataclass(frozen=True)
class Input:
    """Years down and ages or names across. A table by age alone has the one row `ALL_YEARS`."""

    file: str
    sha256: str
    unit: str
    frame: pd.DataFrame
    provisional: tuple[int, ...] = ()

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
    frame = read_frame(sheet, source)
    marked = (
        label.year
        for label, row in zip(sheet.labels, sheet.cells, strict=True)
        if any(cell.is_marked or "暫定" in cell.text for cell in (label, *row))
    )
    return Input(
        source.file, hashlib.sha256(content).hexdigest(), source.stored_unit, frame, tuple(filter(None, marked))
    )


def read_frame(sheet: Sheet, source: Source) -> pd.DataFrame:
    if source.shape == "at_age":
        return _by_year_and_age(sheet, source) if sheet.by_year else _by_age(sheet, source)
    return _by_year(sheet, source)


def _by_year(sheet: Sheet, source: Source) -> pd.DataFrame:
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
    return frame.reindex(range(filled[0], filled[-1] + 1))


def _by_year_and_age(sheet: Sheet, source: Source) -> pd.DataFrame:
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
    return pd.DataFrame(_numbers(sheet, [columns[age] for age in ages], source, open_ended=True), years, ages)


def _is_summary(heading: Cell, following: list[Cell]) -> bool:
    return len(heading.key) > 1 and not re.search(r"^\d|歳|age", heading.key) and all(c.age is None for c in following)


def _by_age(sheet: Sheet, source: Source) -> pd.DataFrame:
    ages = [label.age or 0 for label in sheet.labels]
    _require_consecutive(sheet, "Age", ages, sheet.labels)
    return pd.DataFrame(_numbers(sheet, [sheet.column(source.column)], source).T, [ALL_YEARS], ages)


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
        filled = [position for position, column in enumerate(columns) if cells[column].key not in MISSING]
        end = filled[-1] + 1 if open_ended and len(filled) > 1 else len(columns)
        for position, column in enumerate(columns):
            if position >= end and not cells[column].merged_into:
                continue
            with problems.collect():
                values[row, position] = _number(sheet, cells[column], source, factors[position])
    problems.raise_any()
    return values


def _factor(sheet: Sheet, column: int, source: Source) -> float:
    """To reportgen's unit: from the one that the column or else the title states, and from stock.toml."""
    declared, heading = source.factors[source.unit], sheet.headings[column]
    own = stated_units(f"{heading.text}({sheet.units[column].strip('()[]')})", source.stored_unit)
    stated = own or next(filter(None, (stated_units(line, source.stored_unit) for line in sheet.title.split("\n"))), {})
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
