"""Every single number of the results, and those among them that round to a copied number."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.language.describing import Describer
from reportgen.results import Results
from reportgen.tasks.showing.copied import Copied, numbers_in

SIDES = ("lower", "upper")
# What each unit of results.json measures, and how many tonnes, animals or percent one of it is.
MEASURE_OF_UNIT = {
    "t": ("mass", 1),
    "thousand": ("count", 1000),
    "kg": ("kg", 1),
    "%": ("percent", 1),
    "level": ("percent", 1),
    "probability": ("percent", 1),
}


@dataclass(frozen=True)
class Address:
    """Names a result, or one year or cell of it. `side` is "lower" or "upper" for an end of its interval."""

    name: str
    year: int | None = None
    cell: tuple[Any, Any] | None = None
    side: str = ""


def numbers_of(results: Results, names: Iterable[str]) -> Iterator[tuple[Address, float]]:
    """Yield each number that these results hold, with the ends of their intervals."""
    for name in names:
        for address, number in _all_of(results, name):
            if math.isfinite(number):
                yield address, number


def _all_of(results: Results, name: str) -> Iterator[tuple[Address, float]]:
    if name in results.values:
        yield Address(name), results.values[name]
    for side, limit in zip(SIDES, results.bounds.get(name, ()), strict=False):
        yield Address(name, side=side), limit
    if name in results.series:
        series = results.series[name]
        # The latest years come first, since they are the ones that are asked about.
        for year, number in reversed(list(zip(series.index.tolist(), series.tolist(), strict=True))):
            yield Address(name, year), number
    if name in results.intervals:
        limits = results.intervals[name]
        for side in SIDES:
            for year, number in zip(limits.index.tolist(), limits[side].tolist(), strict=True):
                yield Address(name, year, side=side), number
    if name in results.tables:
        table = results.tables[name]
        columns = table.columns.tolist()
        for row, numbers in zip(table.index.tolist(), table.to_numpy().tolist(), strict=True):
            for column, number in zip(columns, numbers, strict=True):
                yield Address(name, cell=(row, column)), number


def rounding_to(copied: Copied, describer: Describer) -> tuple[list[Address], Address | None]:
    """Return the results that round to a copied number, and the nearest of the values and series that do not.

    Values come before series, and series before tables.
    """
    results = describer.edition.results
    wanted = float(copied.digits)
    found = []
    nearest, least_gap = None, math.inf
    for name in [*results.values, *results.series, *results.tables]:
        factors = _factors(copied, name, describer)
        for address, number in numbers_of(results, [name] if factors else []):
            gap = min(abs(number * factor - wanted) for factor in factors)
            is_close = gap <= 0.005 * abs(wanted)  # as close as rounding to three figures can leave it
            if gap <= copied.half_step or (is_close and _prints_as(copied, describer.printed(name, number))):
                found.append(address)
            elif gap < least_gap and address.cell is None and not address.side:
                nearest, least_gap = address, gap
    return found, nearest


def _factors(copied: Copied, name: str, describer: Describer) -> list[float]:
    """Return what a result may have been multiplied by to give the copied digits. There is none if the units clash."""
    unit = describer.edition.results.units[name]
    measure, size = MEASURE_OF_UNIT.get(unit, ("", 1))
    if not copied.is_bare:
        fits = copied.measure in ("", measure)
        return [size / float(copied.multiple)] if fits else []
    if measure in ("mass", "count"):
        return [1, size, 1 / describer.edition.scale(name).divisor]
    return [1]


def _prints_as(copied: Copied, printed: str) -> bool:
    return any(copied.is_printed_as(number) for _, _, number in numbers_in(printed))
