"""The abundance indices that a report prints, with what each is said to measure."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.printed.names import match_series
from reportgen.stock.printed.readings import age_columns, is_estimates, read_columns
from reportgen.stock.reading.table import Table
from reportgen.stock.units import is_unit

MIN_YEARS = 5
PARAMETER_ROWS, NOTE_ROWS = 6, 20
_INDEX = re.compile("指標値|指数|cpue|index")
_SURVEYED = re.compile("産卵量|現存量|残存資源量")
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
    """Yield each column that its heading, or else its table's title, shows to be an index."""
    for table in filter(is_estimates, tables):
        for column in range(len(table.headings)):
            if index := _index_in(table, column):
                yield index


def _index_in(table: Table, column: int) -> PrintedIndex | None:
    """Return a column as an index, or None if it is none or is too short."""
    heading = table.headings[column]
    # A table of tuning indices ends each heading with what it measures, such as SSB or N0.
    measure = None
    if heading and _is_titled_as_indices(table):
        measure = _MEASURE.fullmatch(normalise(heading[-1]))
    if measure and len(heading) > 1:
        heading = heading[:-1]
    words = " ".join(text for text in heading if not is_unit(text))
    if not measure and not _names_an_index(table, words):
        return None
    values = read_columns(table, "index", {"value": column}, 1.0).values["value"].dropna()
    if len(values) < MIN_YEARS:
        return None
    marked = [year for year, row in zip(table.keys, table.cells, strict=True) if row[column].is_marked]
    name = _without_unit_and_mark(_from_note(table, words))
    index = PrintedIndex(name, values, table, column, marked)
    if measure:
        return replace(index, measures=_MEASURES[measure[1]], ages=_ages(measure), b=_exponent(table, column))
    return index


def _is_titled_as_indices(table: Table) -> bool:
    return bool(_INDEX.search(normalise(" ".join([*table.titles[:1], table.caption, table.corner]))))


def _names_an_index(table: Table, heading: str) -> bool:
    """Say whether a heading names an index. In a table that holds nothing but indices, any name will do."""
    key = normalise(heading)
    if not key or _NOT_INDEX.search(key):
        return False
    if _INDEX.search(key) or _SURVEYED.search(key):
        return True
    has_other_series = any(match_series("".join(other)) for other in table.headings)
    if not _is_titled_as_indices(table) or age_columns(table) or has_other_series:
        return False
    return not match_series(key) and not Cell(heading, 0, 0).is_aside


def _without_unit_and_mark(name: str) -> str:
    """Return a heading as a report's sentences can use it: 残存資源量 (トン) ** becomes 残存資源量."""
    unmarked = name.rstrip("*＊※ ")
    bracket = re.search(r"[(（][^()（）]*[)）]$", unmarked)
    if bracket and is_unit(bracket[0]):
        unmarked = unmarked[: bracket.start()].rstrip()
    return unmarked or name


def _ages(measure: re.Match[str]) -> tuple[int, int | None] | None:
    """Return the youngest and the oldest age that a heading such as N0, B1-3 or N2+ names."""
    _, youngest, oldest, plus = measure.groups()
    if not youngest:
        return None
    if plus:
        return int(youngest), None
    return int(youngest), int(oldest or youngest)


def _exponent(table: Table, column: int) -> float | None:
    """Return the b that a table of tuning indices prints in a row under its years."""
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
