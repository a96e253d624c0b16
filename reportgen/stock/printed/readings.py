"""The tables of a report in, the quantities that each column holds out, in reportgen's units."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np
import pandas as pd

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.printed.names import BY_AGE, HEADINGS, last_digit, match_by_age, match_series
from reportgen.stock.reading.finding import Table
from reportgen.stock.units import is_unit, stated_units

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


@dataclass(frozen=True)
class Reading:
    """Years down, and ages or the one column "value" across. `half` is half of each cell's last printed digit."""

    name: str
    values: pd.DataFrame
    half: pd.DataFrame
    source: str

    def until(self, year: int) -> "Reading":
        return replace(self, values=self.values.loc[:year], half=self.half.loc[:year])


def is_estimates(table: Table) -> bool:
    """Not a projection, a past assessment or another run."""
    text = normalise(" ".join([*table.titles[:1], table.caption, table.corner]))
    recent_and_next = re.search(r"直近\d+年と将来", text)  # its future years are cut off like any others
    return table.by_year and not table.stray and bool(recent_and_next or not _NOT_ESTIMATES.search(text))


def age_columns(table: Table) -> dict[int, int]:
    """By age, where its columns are those of ages."""
    ages = [Cell(" ".join(text for text in heading if not is_unit(text)), 0, 0).age for heading in table.headings]
    found = {age: column for column, age in enumerate(ages) if age is not None}
    whole = len(found) > 1 and len(found) == max(found) - min(found) + 1 == sum(age is not None for age in ages)
    return dict(sorted(found.items())) if whole else {}


def readings(table: Table) -> Iterator[Reading]:
    ages, titles = age_columns(table), [*table.titles, table.caption]
    kind = next(filter(None, map(match_by_age, titles)), None) if ages else None
    if kind and (
        factor := factor_of(BY_AGE[kind][0], " ".join(table.headings[ages[min(ages)]]), *titles, table.corner)
    ):
        yield read_columns(table, kind, ages, factor)
        for column in (n for n, heading in enumerate(table.headings) if Cell(" ".join(heading), 0, 0).is_total):
            yield from [read_columns(table, TOTALS[kind], {"value": column}, factor)] if kind in TOTALS else ()
    totals: dict[str, list[Reading]] = {}
    for column, heading in enumerate(table.headings):
        named = [text for text in heading if not is_unit(text)]
        is_total = len(named) > 1 and bool(_TOTAL.search(normalise(named[-1])))
        words = "".join(
            re.sub(r"[(（][^()（）]*[)）]", _drop_unit, text) for text in (named[:-1] if is_total else named)
        )
        if column in ages.values() or not (match := match_series(words)):
            continue
        name, unit = match[0], HEADINGS[match[0]][0]
        if factor := match[1] or factor_of(
            unit, " ".join(f"({text.strip('()（）')})" if is_unit(text) else text for text in heading), *titles
        ):
            reading = read_columns(table, name, {"value": column}, factor)
            if (
                unit == "%"
                and not reading.values.gt(1).any(axis=None)
                and "%" not in normalise(" ".join(heading)).removeprefix("%spr")
            ):
                reading = replace(reading, values=100 * reading.values, half=100 * reading.half)
            if is_total:
                totals.setdefault(name, []).append(reading)
            else:
                yield reading
    for candidates in totals.values():  # of several totals, such as Japan's and all, the one that holds the others
        highest = pd.concat([each.values for each in candidates], axis=1).max(axis=1)
        yield from [each for each in candidates if (each.values["value"] >= highest).all()][:1]


def _drop_unit(bracketed: re.Match[str]) -> str:
    return "" if is_unit(bracketed[0]) else bracketed[0]


def factor_of(unit: str, *texts: str) -> float | None:
    """From the first text that states a unit. None where that names several, or where none is stated but needed."""
    stated = next(filter(None, (stated_units(text, unit) for text in texts)), {})
    return next(iter(stated)) if len(stated) == 1 else None if stated or unit in NEEDS_UNIT else 1.0


def read_columns(table: Table, name: str, columns: dict[int, int] | dict[str, int], factor: float) -> Reading:
    """A cell that is not a number is a gap."""
    in_percent = HEADINGS.get(name, ("",))[0] == "%"
    values, half = {}, {}
    for key, column in columns.items():
        cells = [row[column] for row in table.cells]
        numbers = [
            Decimal(c.without("%").digits() or "nan").scaleb(-2 * (c.is_percent and not in_percent)) for c in cells
        ]
        known = [number for number in numbers if number.is_finite()]
        values[key], half[key] = np.array(numbers, float) * factor, last_digit(known) * factor / 2 if known else 0.0
    frame = pd.DataFrame(values, table.keys).sort_index()
    return Reading(name, frame, pd.DataFrame(half, frame.index), table.name)
