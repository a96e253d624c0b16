"""A table named in stock.toml in, checked numbers in reportgen's units out."""

import hashlib
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from reportgen.errors import Problem, Problems, mistake
from reportgen.runtime.messages import Message, joined
from reportgen.stock.age_columns import age_columns
from reportgen.stock.cells import Cell
from reportgen.stock.column_units import ColumnUnit, OtherQuantity, UnitSetting, column_unit
from reportgen.stock.files import DataFolder, read_bytes
from reportgen.stock.notes import find_notes, provisional_years
from reportgen.stock.reading.choosing import read_sheet
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.schema.base import MassColumns, Source
from reportgen.stock.slips import find_slips

ALL_YEARS = "all"
MAX_AGES = 150


class _Read(NamedTuple):
    """The numbers of a table, the columns of the sheet that they are from, and what was remarked in choosing those."""

    frame: pd.DataFrame
    columns: list[int]
    warnings: list[Problem]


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
    # A table whose columns an engine picks may hold other quantities too. These are why each cannot be picked.
    refusals: dict[str, Problem] = field(default_factory=dict)

    @property
    def series(self) -> pd.Series:
        return self.frame.iloc[:, 0]

    @property
    def by_year(self) -> bool:
        return ALL_YEARS not in self.frame.index


def read_input(folder: DataFolder, source: Source) -> Input:
    """Read the table that a setting names, with a warning of all in it that was not positively understood."""
    path = folder.locate(source.file)
    content = read_bytes(path)
    sheet = read_sheet(content, path, source.sheet, source.title, source.range)
    frame, columns, remarked = _read(sheet, source)
    is_additive = source.stored_unit in ("t", "thousand")
    notes = find_notes(sheet, columns, is_additive)
    slips = find_slips(sheet, columns, is_additive)
    warnings = (*sheet.warnings, *remarked, *notes, *slips)
    place = sheet.place
    if len(columns) == 1 < len(sheet.headings):
        place = joined(", ", [place, f'"{sheet.headings[columns[0]].text}"'])
    sha256 = hashlib.sha256(content).hexdigest()
    refusals = _other_quantities(sheet, source)
    return Input(source.file, sha256, source.stored_unit, frame, provisional_years(sheet), place, warnings, refusals)


def _other_quantities(sheet: Sheet, source: Source) -> dict[str, Problem]:
    """Return, by heading, the columns that are not of the wanted quantity in a table that an engine picks from."""
    refusals = {}
    for column in sheet.value_columns if source.shape == "table" else []:
        try:
            column_unit(sheet, column, _unit_setting(source), is_whole_table=True)
        except OtherQuantity as error:
            refusals[sheet.headings[column].text] = error.problems[0]
    return refusals


def read_frame(sheet: Sheet, source: Source) -> pd.DataFrame:
    return _read(sheet, source).frame


def _read(sheet: Sheet, source: Source) -> _Read:
    if source.shape == "at_age":
        return _by_year_and_age(sheet, source) if sheet.by_year else _by_age(sheet, source)
    return _by_year(sheet, source)


def _by_year(sheet: Sheet, source: Source) -> _Read:
    """Read one or more named columns of a table by year."""
    if not sheet.by_year:
        raise mistake(
            Message("No years were found."), Message("Put them down the first column or across the top."), sheet.path
        )
    wanted: list[str | None] = [*source.labels] if isinstance(source, MassColumns) else [source.column]
    if source.shape == "table":
        wanted = [sheet.headings[column].text for column in sheet.value_columns]
    columns = [sheet.column(name) for name in wanted]
    names = [name or "value" for name in wanted] if source.shape != "series" else ["value"]
    values, warnings = _numbers(sheet, columns, source)
    frame = pd.DataFrame(values, [label.year for label in sheet.labels], names)
    filled = frame.dropna(how="all").index
    if filled.empty:
        raise sheet.mistake(sheet.headings[columns[0]], Message("The column holds no numbers."), Message("Fill it in."))
    if not source.allows_skipped_years:
        labels = [label for label in sheet.labels if filled[0] <= label.year <= filled[-1]]
        _require_consecutive(sheet, Message("Year"), [label.year or 0 for label in labels], labels)
    return _Read(frame.reindex(range(filled[0], filled[-1] + 1)), columns, warnings)


def _by_year_and_age(sheet: Sheet, source: Source) -> _Read:
    """Read a table that has a row for each year and a column for each age."""
    columns, left_out = age_columns(sheet)
    ages = sorted(columns)
    years = [label.year or 0 for label in sheet.labels]
    _require_consecutive(sheet, Message("Age"), ages, [sheet.headings[columns[age]] for age in ages])
    _require_consecutive(sheet, Message("Year"), years, sheet.labels)
    if not 0 < len(ages) <= MAX_AGES:
        raise mistake(
            Message("The table has {count} ages.", count=len(ages)),
            Message("Give between 1 and {max_ages}.", max_ages=MAX_AGES),
            sheet.path,
        )
    used = [columns[age] for age in ages]
    values, warnings = _numbers(sheet, used, source, open_ended=True)
    return _Read(pd.DataFrame(values, years, ages), used, [*left_out, *warnings])


def _by_age(sheet: Sheet, source: Source) -> _Read:
    """Read one column of a table by age alone, whose values hold for all years."""
    ages = [label.age or 0 for label in sheet.labels]
    _require_consecutive(sheet, Message("Age"), ages, sheet.labels)
    used = [sheet.column(source.column)]
    values, warnings = _numbers(sheet, used, source)
    return _Read(pd.DataFrame(values.T, [ALL_YEARS], ages), used, warnings)


def _require_consecutive(sheet: Sheet, what: str, keys: list[int], cells: list[Cell]) -> None:
    for (before, key), cell in zip(pairwise(keys), cells[1:], strict=True):
        if key != before + 1:
            raise sheet.mistake(
                cell,
                Message(
                    "{kind} {missing} is missing before {following}.", kind=what, missing=before + 1, following=key
                ),
                Message("Add it."),
            )


def _numbers(
    sheet: Sheet, columns: list[int], source: Source, open_ended: bool = False
) -> tuple[np.ndarray, list[Problem]]:
    """Return the values of these columns in reportgen's unit, and any warnings about that unit.

    An `open_ended` row may stop short: its plus group is younger than the table's.
    """
    units = [_unit(sheet, column, source, is_whole_table=len(columns) > 1) for column in columns]
    problems = Problems()
    values = np.full((len(sheet.labels), len(columns)), np.nan)
    for row, cells in enumerate(sheet.cells):
        filled = [position for position, column in enumerate(columns) if cells[column].digits() != "nan"]
        end = filled[-1] + 1 if open_ended and len(filled) > 1 else len(columns)
        for position, column in enumerate(columns):
            if position >= end and not cells[column].merged_into:
                continue
            with problems.collect():
                values[row, position] = _number(sheet, cells[column], source, units[position].by_row[row])
    problems.raise_any()
    # A title that is in doubt is so for every age, and is mentioned once.
    by_message = {warning.message: warning for unit in reversed(units) for warning in unit.warnings}
    return values, [*by_message.values()]


def _unit(sheet: Sheet, column: int, source: Source, is_whole_table: bool) -> ColumnUnit:
    """Return a column's unit. Where an engine picks the columns, one of another quantity is refused only if picked."""
    try:
        return column_unit(sheet, column, _unit_setting(source), is_whole_table)
    except OtherQuantity:
        if source.shape != "table":
            raise
        return ColumnUnit(source.factor, [source.factor] * len(sheet.labels), [])


def _unit_setting(source: Source) -> UnitSetting:
    """Return what stock.toml says of a table's unit, or leaves to the default."""
    return UnitSetting(
        source.stored_unit,
        source.factor,
        name=str(source.unit),
        is_set="unit" in source.model_fields_set,
        choices=tuple(source.factors),
    )


def _number(sheet: Sheet, cell: Cell, source: Source, factor: float) -> float:
    if cell.is_percent:
        if source.one_percent is None:
            raise sheet.mistake(
                cell, Message("{text} is a percentage.", text=cell.text), Message("Format the cell as a number.")
            )
        factor = source.one_percent
    value = float(sheet.digits(cell)) * factor
    if np.isnan(value) and not source.allows_gaps:
        raise sheet.mistake(cell, Message("A value is missing."), Message("Fill it in; write 0 where there was none."))
    if value < source.minimum:
        raise sheet.mistake(cell, Message("{text} is negative.", text=cell.text), Message("Correct it."))
    if value > source.maximum:
        highest = source.maximum / factor
        raise sheet.mistake(
            cell,
            Message("{text} is above {highest:g}.", text=cell.text, highest=highest),
            Message("Write a value from 0 to {highest:g}.", highest=highest),
        )
    return value
