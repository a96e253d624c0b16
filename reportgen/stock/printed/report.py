"""An official report or workbook in, its estimates out, with where each came from and what was not understood."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import mistake
from reportgen.results import Results
from reportgen.stock.printed.names import BY_AGE, HEADINGS, match_by_age
from reportgen.stock.printed.readings import Reading, Standing, is_estimates, readings
from reportgen.stock.printed.values import Title, Value, find_levels, find_title
from reportgen.stock.reading.finding import find_all_tables
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.sheets import sheet_of
from reportgen.stock.reading.sources import read_pages
from reportgen.stock.reading.table import Table

# A product, and its two factors.
PRODUCTS = (
    ("biomass_at_age", "numbers_at_age", "weight_at_age"),
    ("catch_weight_at_age", "catch_at_age", "weight_at_age"),
)
CONTRADICTIONS_SHOWN = 5
SLACK = 1.02


@dataclass
class Report:
    """`found` has one reading for each quantity. `doubts` say where the report disagrees with itself."""

    pages: list[Page]
    tables: list[Table]
    title: Title | None
    last: int = 0
    found: dict[str, Reading] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    @property
    def year(self) -> int:
        return self.title.year if self.title else self.last + 1

    @property
    def notes(self) -> list[str]:
        read: list[Reading | Value] = [*self.found.values(), *self.values.values()]
        return [*(f"{each.name}: Read from {each.source}." for each in read), *self.unread, *self.doubts]

    def results(self) -> Results:
        results = Results("", self.year, {"last": self.last}, provenance={"notes": self.notes})
        rounding = Results("", self.year)
        for name, reading in self.found.items():
            for kept, frame in ((results, reading.values), (rounding, reading.half)):
                if (quantity := name.rpartition(".")[2]) in HEADINGS:
                    kept.add_series(name, HEADINGS[quantity][0], frame.index, frame["value"])
                else:
                    ages = [*map(str, frame.columns[:-1]), f"{frame.columns[-1]}+"]
                    kept.add_table(name, BY_AGE[name][0], frame.index, ages, frame)
        for name, value in self.values.items():
            results.add_value(name, "t", value.value)
            rounding.add_value(name, "t", value.half)
        if "abc" in self.values:
            results.years["abc"] = self.year + 1
        results.set_rounding(rounding)
        return results


def read_report(content: bytes, path: Path, sheet_name: str | None = None) -> Report:
    pages = read_pages(content, path, sheet_name)
    report = Report(pages, [_with_decimal_points(table, path) for table in find_all_tables(pages)], find_title(pages))
    read = [(table, [*readings(table)] if is_estimates(table) else []) for table in report.tables]
    every = [reading for _, own in read for reading in own if reading.values.notna().any(axis=None)]
    if not every:
        cure = 'Its tables need years, and headings with units such as "資源量（トン）".'
        raise mistake("No table of estimates was found in this file.", cure, path)
    report.last = _last_year(every, report.title)
    candidates = defaultdict(list)
    for reading in (each.until(report.last) for each in every):
        if reading.values.notna().any(axis=None):
            candidates[reading.name].append(reading)
    for name, own in candidates.items():
        if (whole := _of_the_whole_stock(own, report.unread)) and (agreed := _agreed(whole, report.doubts)):
            report.found[name] = agreed
    _choose_values(report)
    for table in (table for table, own in read if not own):
        projected = table.by_year and not table.stray and (not is_estimates(table) or table.keys[0] > report.last)
        if projected:
            report.unread.append(f"Left out, as a projection or another run: {table.name}.")
        elif not table.by_year and any(match_by_age(" ".join(heading)) for heading in table.headings):
            report.unread.append(f"Parameters by age, which only a new stock takes: {table.name}.")
        else:
            report.unread.append(f"Not understood: {table.name}.")
    report.doubts += _contradictions(report.found)
    return report


def _with_decimal_points(table: Table, path: Path) -> Table:
    """A CSV file with semicolons may have decimal commas, and is refused where its marks could be either."""
    if table.page.delimiter != ";" or table.stray or not sheet_of(table, path).decimal_comma:
        return table
    swapped = str.maketrans(",.", ".,")
    return replace(table, cells=[[replace(c, text=c.text.translate(swapped)) for c in row] for row in table.cells])


def _last_year(every: list[Reading], title: Title | None) -> int:
    """That of catch at age, or else of the longest series of catch. Later years are projected."""
    by_age = [reading for reading in every if reading.name == "catch_at_age"]
    longest = max(
        by_age or [r for r in every if r.name == "catch" and r.standing < Standing.DOUBTED] or every,
        key=lambda reading: len(reading.values),
    )
    last = int(longest.values.index[longest.values.gt(0).any(axis=1)][-1])
    return min(last, title.year - (not by_age)) if title else last


def _of_the_whole_stock(candidates: list[Reading], unread: list[str]) -> list[Reading]:
    """Those of the best standing, and others where they say the same."""

    def bears_out(one: Reading, other: Reading) -> bool:
        excess = ((one.values - other.values).abs() - (one.half + other.half) * (1 + 1e-9)).dropna()
        return len(excess) > 0 and not excess.gt(0).any(axis=None)

    standing = min(Standing.IMPLIED, *(each.standing for each in candidates))
    best, kept = [each for each in candidates if each.standing == standing], []
    for each in candidates:
        if each.standing == standing or any(bears_out(one, each) for one in best):
            kept.append(each)
        else:
            unread.append(f"Left out, since it may be only a part of the catch: {each.source}.")
    return kept


def _agreed(candidates: list[Reading], doubts: list[str]) -> Reading | None:
    """The most exact of each cell. Where they differ beyond their rounding, none is taken."""
    first = max(candidates, key=lambda reading: reading.values.count().sum())
    candidates = [first, *(each for each in candidates if each is not first and [*each.values] == [*first.values])]
    years = sorted({year for each in candidates for year in each.values.dropna(how="all").index})
    values, half = (
        np.array([getattr(each, part).reindex(years) for each in candidates]) for part in ("values", "half")
    )
    half = np.where(np.isnan(values), np.inf, half * (1 + 1e-9))
    at_odds = np.nan_to_num(values - half, nan=-np.inf).max(axis=0) > np.nan_to_num(values + half, nan=np.inf).min(
        axis=0
    )
    best, sources = half.argmin(axis=0)[None], "; ".join(dict.fromkeys(each.source for each in candidates))
    if at_odds.any():
        listed = ", ".join(str(year) for year in np.array(years)[at_odds.any(axis=1)][:CONTRADICTIONS_SHOWN])
        doubts.append(
            f"{first.name}: {at_odds.sum()} value(s), as in {listed}, are not read, since these disagree: {sources}."
        )
    if 2 * at_odds.sum() > at_odds.size:  # these are different quantities, and nothing says which is meant
        return None
    taken, digit = (
        pd.DataFrame(np.take_along_axis(part, best, 0)[0], years, first.values.columns) for part in (values, half)
    )
    return Reading(first.name, taken.mask(at_odds), digit.where(taken.notna()), sources)


def _choose_values(report: Report) -> None:
    candidates = defaultdict(list)
    for value in find_levels(report.pages):
        candidates[value.name].append(value)
    for name, own in candidates.items():
        if max(each.value - each.half for each in own) <= min(each.value + each.half for each in own):
            report.values[name] = min(own, key=lambda each: each.half)
        else:
            listed = "; ".join(f"{each.value:,.0f} t ({each.source})" for each in own)
            report.unread.append(f"{name}: Not read, since there are several candidates: {listed}.")


def _contradictions(found: dict[str, Reading]) -> Iterator[str]:
    """Weights that the report's numbers and its biomass or catch do not bear out."""
    for names in (names for names in PRODUCTS if all(name in found for name in names)):
        total, count, weight = (found[name] for name in names)
        low = (total.values - total.half) / (count.values + count.half)
        high = (total.values + total.half) / (count.values - count.half).clip(lower=0)
        odd = (weight.values + weight.half).lt(low / SLACK) | (weight.values - weight.half).gt(high * SLACK)
        if odd.to_numpy().mean() > 0.25:
            yield f"{names[0]}: It is not {names[1]} times weight_at_age, so it has weights of its own."
            continue
        for row, column in np.argwhere(odd.to_numpy())[:CONTRADICTIONS_SHOWN]:
            year, age = odd.index[row], odd.columns[column]
            printed, implied = 1000 * weight.values[age][year], 1000 * total.values[age][year] / count.values[age][year]
            yield (
                f"The weight at age {age} in {year} is printed as {printed:.4g} g, "
                f"but {names[0]} over {names[1]} gives {implied:.3g} g."
            )
