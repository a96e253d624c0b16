"""The tables of a report in, the quantities that each column holds out, in reportgen's units."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import IntEnum

import numpy as np
import pandas as pd

from reportgen.stock.age_columns import ages_of
from reportgen.stock.cells import Cell, normalise
from reportgen.stock.printed.names import BY_AGE, HEADINGS, MIN_TO_SEE_ROUNDING, last_digit, match_by_age, match_series
from reportgen.stock.reading.table import Table
from reportgen.stock.unit_mentions import mentions, words_by_factor
from reportgen.stock.units import Measure, is_unit, unit_factor, with_bracketed_units

NEEDS_UNIT = ("t", "thousand", "kg")
TOTALS = {
    "catch_at_age": "catch_numbers",
    "catch_weight_at_age": "catch",
    "biomass_at_age": "biomass",
    "ssb_at_age": "ssb",
}
_NOT_ESTIMATES = re.compile(
    "将来|予測|年以降の資源|シナリオ|確率|評価年度|感度|レトロ|projection|forecast|scenario|retrospective|sensitiv"
)
_TOTAL = re.compile("(?:合計|総計|計|total)$")
_NEUTRAL = re.compile(
    r"^(?:モデル平均値?(?:\*|‡\d*)*|推定値?|合計|総計?|total(?=catch|landings))|(?:推定値|合計|総計)(?=$|\()"
)
_VARIANT = re.compile(r"(?:model|モデル)(\d)")
_CATCH = re.compile("漁獲量|水揚げ?量|landings|catch")
_NOT_CATCH = re.compile("尾数|資源量|割合|比率|月別|numbers|biomass|share|month")
_EFFORT = re.compile("努力量|網数|cpue|effort")
_ONE_FLEET = re.compile("沖底|底び|底曳|まき網|旋網|定置|刺し?網|釣|はえ縄|沿岸漁業|遊漁|放流|韓国|中国|trawl|seine")


class Standing(IntEnum):
    """How sure it is that a column is the whole stock's."""

    STATED = 0
    IMPLIED = 1  # it may be one fleet's, so it gives way to a stated one
    DOUBTED = 2  # its title names a fleet, so it counts only where another bears it out


@dataclass(frozen=True)
class Reading:
    """Years down, and ages or the one column "value" across. `half` is half of each cell's last printed digit."""

    name: str
    values: pd.DataFrame
    half: pd.DataFrame
    source: str
    standing: Standing = Standing.STATED
    origins: tuple[tuple[Table, tuple[int, ...]], ...] = ()  # the tables and their columns

    def until(self, year: int) -> "Reading":
        return replace(self, values=self.values.loc[:year], half=self.half.loc[:year])


def is_estimates(table: Table) -> bool:
    """Not a projection, a past assessment or another run."""
    text = normalise(" ".join([*table.titles[:1], table.caption, table.corner]))
    recent_and_next = re.search(r"直近\d+年と将来", text)  # its future years are cut off like any others
    return table.by_year and not table.stray and bool(recent_and_next or not _NOT_ESTIMATES.search(text))


def age_columns(table: Table) -> dict[int, int]:
    """By age, where its columns are those of ages."""
    names = [" ".join(text for text in heading if not is_unit(text)) for heading in table.headings]
    ages = ages_of([Cell(name, 0, 0) for name in names])
    found = {age: column for column, age in enumerate(ages) if age is not None}
    whole = len(found) > 1 and len(found) == max(found) - min(found) + 1 == sum(age is not None for age in ages)
    return dict(sorted(found.items())) if whole else {}


def total_columns(table: Table) -> list[int]:
    return [n for n, heading in enumerate(table.headings) if Cell(" ".join(heading), 0, 0).is_total]


def readings(table: Table) -> Iterator[Reading]:
    """Yield each quantity that a table holds: one by age with its total, and a series for each other known column."""
    ages = age_columns(table)
    if ages:
        yield from _by_age(table, ages)
    totals: dict[str, list[Reading]] = {}
    for column in (column for column in range(len(table.headings)) if column not in ages.values()):
        if reading := _series(table, column):
            named = [text for text in table.headings[column] if not is_unit(text)]
            if len(named) > 1 and _TOTAL.search(normalise(named[-1])):
                totals.setdefault(reading.name, []).append(reading)
            else:
                yield reading
    for candidates in totals.values():  # of several totals, such as Japan's and all, the one that holds the others
        highest = pd.concat([each.values for each in candidates], axis=1).max(axis=1)
        yield from [each for each in candidates if (each.values["value"] >= highest).all()][:1]
    if not ages and (breakdown := catch_breakdown(table)):
        yield breakdown[0]


def _by_age(table: Table, ages: dict[int, int]) -> Iterator[Reading]:
    """Yield the quantity that the title of a table by age names, and its total. Its unit must be known."""
    titles = [*table.titles, table.caption]
    kind = next(filter(None, map(match_by_age, titles)), None)
    if not kind:
        return
    youngest = ages[min(ages)]
    heading = " ".join(table.headings[youngest])
    factor = factor_of(BY_AGE[kind][0], heading, *titles, table.corner, _in_cells(table, youngest))
    if not factor:
        return
    yield read_columns(table, kind, ages, factor)
    if kind in TOTALS:
        for column in total_columns(table):
            yield read_columns(table, TOTALS[kind], {"value": column}, factor)


def _series(table: Table, column: int) -> Reading | None:
    """Return a column as the series that its heading names, or None if that or its unit is not known."""
    heading = table.headings[column]
    named = [re.sub(r"[(（][^()（）]*[)）]", _drop_unit, text) for text in heading if not is_unit(text)]
    if len(named) > 1 and _TOTAL.search(normalise(named[-1])):
        named.pop()
    variant = _VARIANT.fullmatch(normalise(named[0])) if len(named) > 1 else None
    if variant:
        named = named[1:]
    match = match_series(_NEUTRAL.sub("", normalise("".join(named))))
    if not match:
        return None
    name, factor = match
    unit = HEADINGS[name][0]
    if not factor:
        factor = factor_of(unit, with_bracketed_units(heading), *table.titles, table.caption, _in_cells(table, column))
    if not factor:
        return None
    reading = read_columns(table, name, {"value": column}, factor)
    says_percent = "%" in normalise(" ".join(heading)).removeprefix("%spr")
    if unit == "%" and not says_percent and not reading.values.gt(1).any(axis=None):
        reading = replace(reading, values=100 * reading.values, half=100 * reading.half)
    if variant:
        return replace(reading, name=f"model{variant[1]}.{name}")
    beside_effort = _EFFORT.search(normalise(" ".join(text for other in table.headings for text in other)))
    return replace(reading, standing=_standing(table, stated=not beside_effort)) if name == "catch" else reading


def catch_breakdown(table: Table) -> tuple[Reading, pd.DataFrame] | None:
    """The total, and the parts that add up to it, of a table whose title says that it is all catch."""
    titles = [*table.titles, table.caption]
    title = next((text for text in map(normalise, titles) if _CATCH.search(text)), "")
    names = [" ".join(text for text in heading if not is_unit(text)) for heading in table.headings]
    totals = [column for column, name in enumerate(names) if Cell(name, 0, 0).is_total]
    if not title or _EFFORT.search(title) or _NOT_CATCH.search(title) or len(totals) != 1 or age_columns(table):
        return None
    if not (factor := factor_of("t", with_bracketed_units(table.headings[totals[0]]), *titles, table.corner)):
        return None
    total = read_columns(table, "catch", {"value": totals[0]}, factor)
    columns = {name: column for column, name in enumerate(names) if name and not Cell(name, 0, 0).is_aside}
    parts = read_columns(table, "catch", columns, factor)
    gap = (parts.values.sum(axis=1) - total.values["value"]).abs()
    adds_up = not gap.gt(parts.half.sum(axis=1) + total.half["value"]).any()
    return replace(total, standing=_standing(table, stated=False)), parts.values if adds_up else pd.DataFrame()


def _in_cells(table: Table, column: int) -> str:
    """The unit that a number format shows."""
    return next((f"({row[column].unit})" for row in table.cells if row[column].unit), "")


def _standing(table: Table, stated: bool) -> Standing:
    if stated:
        return Standing.STATED
    return Standing.DOUBTED if _ONE_FLEET.search(" ".join([*table.titles[:1], table.caption])) else Standing.IMPLIED


def _drop_unit(bracketed: re.Match[str]) -> str:
    return "" if is_unit(bracketed[0]) else bracketed[0]


def factor_of(unit: str, *texts: str) -> float | None:
    """Return the factor to `unit` from the first text that states one.

    It is None where that text names several, where a text up to it holds a unit or a scale that is not understood,
    and where none is stated but one is needed.
    """
    for text in texts:
        found = mentions(text)
        stated = words_by_factor(found, unit)
        vague = [each for each in found if each.unit.measures in (Measure.UNKNOWN, Measure.SCALE)]
        if unit in NEEDS_UNIT and any(each.words not in stated.values() for each in vague):
            return None
        if stated:
            return next(iter(stated)) if len(stated) == 1 else None
    return None if unit in NEEDS_UNIT else 1.0


def printed_number(cell: Cell, unit: str, factor: float) -> Decimal:
    """In the unit of its column, whose factor is given, where the cell states another."""
    number = Decimal(cell.bare.digits() or "nan")
    if cell.is_percent and unit != "%":
        number = number.scaleb(-2)
    own = unit_factor(cell.unit, unit)
    return number.scaleb(round(np.log10(own / factor))) if own else number


def read_columns(table: Table, name: str, columns: dict[int, int] | dict[str, int], factor: float) -> Reading:
    """A cell that is not a number is a gap."""
    unit = (HEADINGS | BY_AGE).get(name, ("",))[0]
    values, half = {}, {}
    for key, column in columns.items():
        cells = [row[column] for row in table.cells]
        numbers = [printed_number(cell, unit, factor) for cell in cells]
        values[key] = np.array(numbers, float) * factor
        half[key] = _last_digits(table, numbers) * factor / 2
    frame = pd.DataFrame(values, table.keys).sort_index()
    halves = pd.DataFrame(half, table.keys).sort_index()
    return Reading(name, frame, halves, table.name, origins=((table, (*columns.values(),)),))


def _last_digits(table: Table, numbers: list[Decimal]) -> np.ndarray:
    """Return the last printed digit of each number of a column. A part of a continued table may have fewer decimals."""
    known = [number for number in numbers if number.is_finite()]
    digits = np.full(len(numbers), last_digit(known) if known else 0.0)
    start = 0
    for part in table.parts:
        end = start + len(part.lines)
        own = [number for number in numbers[start:end] if number.is_finite()]
        if len(set(own)) >= MIN_TO_SEE_ROUNDING:
            decimals = min(int(number.as_tuple().exponent) for number in own)
            digits[start:end] = np.maximum(digits[start:end], 10.0**decimals)
        start = end
    return digits
