"""The abundance indices that a report prints, with what each is said to measure."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.printed.names import match_series
from reportgen.stock.printed.readings import age_columns, is_estimates, read_columns
from reportgen.stock.reading.table import Table
from reportgen.stock.units import is_unit

MIN_YEARS = 5
PARAMETER_ROWS, NOTE_ROWS = 6, 20
_INDEX = re.compile("指標値|指数|cpue|index")
_SURVEYED = re.compile("産卵量|現存量")
_NOT_INDEX = re.compile("努力量|網数|漁獲量|effort|下限|上限|残差|予測|lower|upper|residual|^cv|^se$")
_MEASURE = re.compile(r"(ssb|sb|b|n)_?(\d+)?(?:[-~](\d+))?(\+)?")
_MEASURES = {"ssb": "ssb", "sb": "ssb", "b": "biomass", "n": "numbers"}


@dataclass(frozen=True)
class PrintedIndex:
    """`measures`, `ages` and `b` are those of a table of tuning indices. An oldest age of None is the plus group."""

    name: str
    values: pd.Series
    table: Table
    column: int
    marked: list[int]
    measures: str = ""
    ages: tuple[int, int | None] | None = None
    b: float | None = None


def find_indices(tables: list[Table]) -> Iterator[PrintedIndex]:
    for table in filter(is_estimates, tables):
        titled = _INDEX.search(normalise(" ".join([*table.titles[:1], table.caption, table.corner])))
        is_of_indices = titled and not age_columns(table) and not any(map(match_series, map("".join, table.headings)))
        for column, heading in enumerate(table.headings):
            measure = _MEASURE.fullmatch(normalise(heading[-1])) if titled and heading else None
            words = " ".join(text for text in (heading[:-1] or heading if measure else heading) if not is_unit(text))
            values = read_columns(table, "index", {"value": column}, 1.0).values["value"].dropna()
            is_named = _INDEX.search(key := normalise(words)) or _SURVEYED.search(key)
            is_listed = is_of_indices and key and not match_series(key) and not Cell(words, 0, 0).is_aside
            is_index = measure or ((is_named or is_listed) and not _NOT_INDEX.search(key))
            if is_index and len(values) >= MIN_YEARS:
                marked = [year for year, row in zip(table.keys, table.cells, strict=True) if row[column].is_marked]
                tuning = (_MEASURES[measure[1]], _ages(measure), _exponent(table, column)) if measure else ()
                yield PrintedIndex(_from_note(table, words), values, table, column, marked, *tuning)


def _ages(measure: re.Match[str]) -> tuple[int, int | None] | None:
    return (int(measure[2]), None if measure[4] else int(measure[3] or measure[2])) if measure[2] else None


def _exponent(table: Table, column: int) -> float | None:
    label, cell = table.labels[-1], table.cells[-1][column]
    for row in range(label.row + 1, label.row + 1 + PARAMETER_ROWS):
        if table.page.cell(row, label.column).key == "b" and (digits := table.page.cell(row, cell.column).digits()):
            return None if digits == "nan" else float(digits)
    return None


def _from_note(table: Table, label: str) -> str:
    """A column that is headed ① is named by the note that starts so. That digit has several code points."""
    if len(label) != 1 or label.isdecimal() or (number := unicodedata.digit(label, None)) is None:
        return label
    after = table.labels[-1].row + 1
    for note in ("".join(table.page.row(row).values()) for row in range(after, after + NOTE_ROWS)):
        if len(note) > 1 and not note[0].isdecimal() and unicodedata.digit(note[0], None) == number:
            return re.sub(r"[(（][^()（）]*[)）]$", "", note[1:].strip(" 　:：。"))
    return label
