"""The main results of a stock, this year's and those of its history, to recognise a typed copy of one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.results import HISTORY, Results

# The results that authors quote, in the order in which they are preferred when a number equals several.
QUOTED = (
    "abc",
    "catch",
    "ssb",
    "biomass",
    "msy",
    "target",
    "limit",
    "ban",
    "recruitment",
    "releases",
    "exploitation_rate",
    "spr_percent",
    "f_over_fmsy",
    "biomass_over_target",
    "biomass_over_limit",
    "fmsy",
    "current_f",
)


@dataclass(frozen=True)
class KnownValue:
    """`year` is None for a value that has none, such as MSY. A headline is such a value, or the last of a series."""

    name: str
    unit: str
    value: float
    year: int | None = None
    is_headline: bool = True
    is_past: bool = False  # it is what an earlier assessment gave


def known_values(results: Results) -> list[KnownValue]:
    """Return the values of the quoted results: today's before past ones, and headlines before the rest."""
    values = [*_of_today(results), *_of_history(results)]
    return sorted(values, key=lambda known: (known.is_past, not known.is_headline))


def _of_today(results: Results) -> Iterator[KnownValue]:
    for name in QUOTED:
        if name in results.values:
            yield KnownValue(name, results.units[name], results.values[name])
        elif name in results.series:
            by_year: dict[Any, float] = results.series[name].dropna().to_dict()
            for year, value in by_year.items():
                yield KnownValue(name, results.units[name], value, year, is_headline=year == max(by_year))


def _of_history(results: Results) -> Iterator[KnownValue]:
    """A table of the history has a row for each assessment, and a column for each year or piece of advice."""
    for name in ("advice", *QUOTED):
        table = results.tables.get(f"{HISTORY}.{name}")
        if table is None:
            continue
        unit = results.units[f"{HISTORY}.{name}"]
        for _, row in table[table.index < results.year].iterrows():
            by_column: dict[Any, float] = row.dropna().to_dict()
            for column, value in by_column.items():
                if name == "advice":
                    yield KnownValue(column, unit, value, is_past=True)
                else:
                    yield KnownValue(name, unit, value, column, is_headline=column == max(by_column), is_past=True)
