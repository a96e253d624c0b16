"""What differs between the results of two assessments. Items are matched by name."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

from reportgen.compare.causes import Causes, find_causes
from reportgen.compare.index_rounding import rounding_with_index
from reportgen.compare.unread import UnreadChange, unread_changes
from reportgen.results import FORECAST, HISTORY, ROUNDING, Results
from reportgen.runtime.messages import Message

HEADLINE_VALUES = ("abc", "second_rule.abc", "target", "limit", "ban", "msy", "biomass_msy")
HEADLINE_SERIES = (
    "ssb", "biomass", "biomass_over_target", "f_over_fmsy", "index.relative_biomass", "index_level", "catch_level",
    "catch",
)  # fmt: skip
NOISE = 1e-9  # relative: what another machine's rounding may do
RELEASE_NOISE_PERCENT = 0.01  # what another release's optimiser may do


@dataclass(frozen=True)
class Change:
    """`at` is the year or the cell. In the headline the sides may speak of different years, and `old_at` says so."""

    name: str
    old: float | None
    new: float | None
    at: int | str | None = None
    old_at: int | None = None

    @property
    def percent(self) -> float | None:
        if not self.old or self.new is None:
            return None
        return 100 * (self.new - self.old) / abs(self.old)

    @property
    def size(self) -> float:
        return math.inf if self.percent is None else abs(self.percent)

    def exceeds(self, threshold: float, rounding: float = 0.0) -> bool:
        """Say whether the change is more than `threshold` percent, and more than rounding could make it."""
        if self.old is None or self.new is None:
            return self.old != self.new
        gap = abs(self.new - self.old)
        return gap > rounding + NOISE * max(abs(self.old), 1e-3) and self.size > threshold


@dataclass(frozen=True)
class Flip:
    name: str
    old: str
    new: str


@dataclass(frozen=True)
class SeriesChange:
    name: str
    revised: list[Change]
    added: list[int]
    removed: list[int]


@dataclass(frozen=True)
class TableChange:
    name: str
    cells: int
    largest: Change


@dataclass(frozen=True)
class Forecast:
    """What the old assessment expected of a year that the new one has estimated."""

    change: Change
    lower: float | None
    upper: float | None

    @property
    def within(self) -> bool | None:
        if self.lower is None or self.upper is None or self.change.new is None or self.lower == self.upper:
            return None
        return self.lower <= self.change.new <= self.upper


@dataclass(frozen=True)
class Step:
    """The explained quantity once `causes` are applied, and how far they moved it."""

    causes: tuple[str, ...]
    value: float
    change: float
    kobe: dict[int, tuple[float, float]] = field(default_factory=dict)  # the stock and F against MSY's, by year


@dataclass(frozen=True)
class Explanation:
    name: str
    start: float
    steps: list[Step]

    @property
    def end(self) -> float:
        return self.steps[-1].value if self.steps else self.start


@dataclass(frozen=True)
class Comparison:
    """`added` and `removed` name the results that only one side has."""

    old: Results
    new: Results
    threshold: float
    verdicts: list[Flip]
    headline: list[Change]
    series: list[SeriesChange]
    values: list[Change]
    tables: list[TableChange]
    added: list[str]
    removed: list[str]
    forecasts: list[Forecast]
    causes: Causes
    unmatched_columns: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    explanation: Explanation | None = None
    notes: list[str] = field(default_factory=list)  # what was read from a report, and what was not
    unread: list[UnreadChange] = field(default_factory=list)

    @property
    def different(self) -> bool:
        """The sides differ if their results do. Another setting or version that moves no number is no difference."""
        added = self.added and not self.causes.version  # a later release records more
        return any((self.verdicts, self.series, self.values, self.tables, added, self.removed, self.unread))

    def to_dict(self) -> dict[str, Any]:
        def with_percent(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
            item = dict(pairs)
            return item | {"percent": Change(**item).percent} if "old_at" in item else item

        content = asdict(replace(self, old=None, new=None), dict_factory=with_percent)  # type: ignore[arg-type]
        for name, side in (("old", self.old), ("new", self.new)):
            content[name] = {"id": side.stock_id or None, "year": side.year if side.stock_id else None}
        return {"format": 1, "different": self.different, **content}


def compare(old: Results, new: Results, threshold: float = 0) -> Comparison:
    """Return all that differs between two sets of results by more than `threshold` percent.

    What a printed side leaves out, or what its rounding hides, is no difference.
    """
    printed = old.is_printed or new.is_printed
    before = _compared_names(old)
    after = _compared_names(new)
    shared = before & after
    causes = find_causes(old.provenance, new.provenance)
    least = max(threshold, RELEASE_NOISE_PERCENT if causes.version else 0)
    sides = _Sides(old, new, least, printed)
    series = (sides.series(name) for name in new.series if name in shared and name in old.series)
    tables = (sides.table(name) for name in new.tables if name in shared and name in old.tables)
    absent = [name for name in old.series if name in before - after and old.is_printed and not new.is_printed]
    return Comparison(
        old,
        new,
        threshold,
        verdicts=[*_flips(old, new)],
        headline=[*_headline(old, new)],
        series=[change for change in series if change.revised or change.added or change.removed],
        values=[c for c in _values(old, new) if _is_compared(c.name) and c.exceeds(least, sides.rounding(c.name))],
        tables=[change for change in tables if change],
        added=[] if printed else sorted(after - before),
        removed=[] if printed else sorted(before - after),
        forecasts=[*_forecasts(old, new)],
        causes=causes,
        unmatched_columns=[*old.provenance.get("unmatched", []), *absent],
        warnings=[] if printed else [*_warnings(old, new)],
        notes=[note for side in (old, new) for note in side.provenance.get("notes", [])],
        unread=unread_changes(old, new, threshold),
    )


def _compared_names(results: Results) -> set[str]:
    return {name for name in (*results.units, *results.verdicts) if _is_compared(name)}


def _flips(old: Results, new: Results) -> Iterator[Flip]:
    """Yield each verdict that both sides give, and give differently."""
    for name, verdict in new.verdicts.items():
        if name in old.verdicts and old.verdicts[name] != verdict:
            yield Flip(name, old.verdicts[name], verdict)


def _warnings(old: Results, new: Results) -> Iterator[str]:
    if old.stock_id != new.stock_id:
        yield Message(
            "These are two different stocks: {stock_id} and {other_stock_id}.",
            stock_id=old.stock_id,
            other_stock_id=new.stock_id,
        )
    if old.year > new.year:
        yield Message(
            "OLD is of {old_year} and NEW of {new_year}. Are they the wrong way round?",
            old_year=old.year,
            new_year=new.year,
        )
    if old.provenance.get("quick") != new.provenance.get("quick"):
        yield Message("One side is a quick draft, so simulated results differ by chance too.")


def _is_compared(name: str) -> bool:
    return not name.startswith((f"{HISTORY}.", f"{ROUNDING}."))


def _number(value: Any) -> float | None:
    return None if pd.isna(value) else float(value)


def _by_year(series: pd.Series) -> dict[int, float]:
    known = series.dropna()
    return dict(zip(known.index, known, strict=True))


def _is_alike(old: Results, new: Results, name: str) -> bool:
    """Say whether both sides have a value as the same thing. A target in tonnes is not one that is a level."""
    if name not in old.values or name not in new.values:
        return False
    return {old.units[name], new.units[name]} != {"t", "level"}


def _headline(old: Results, new: Results) -> Iterator[Change]:
    """Yield the advice, the reference points and the latest status of both sides, whether or not they changed."""
    for name in HEADLINE_VALUES:
        if _is_alike(old, new, name) and (name != "biomass_msy" or "f_over_ftarget" in new):
            years = (new.years.get("abc"), old.years.get("abc")) if name.endswith("abc") else ()
            yield Change(name, _number(old.values[name]), _number(new.values[name]), *years)
    for name in HEADLINE_SERIES:
        if name in new.series and name in old.series:
            before = old.series[name].dropna()
            after = new.series[name].dropna()
            yield Change(name, old.latest(name), new.latest(name), int(after.index[-1]), int(before.index[-1]))


def _values(old: Results, new: Results) -> Iterator[Change]:
    for name in (name for name in new.values if _is_alike(old, new, name)):
        yield Change(name, _number(old.values[name]), _number(new.values[name]))
        for side, *pair in zip(("lower", "upper"), old.bounds.get(name, ()), new.bounds.get(name, ()), strict=False):
            yield Change(f"{name}.{side}", _number(pair[0]), _number(pair[1]))


@dataclass(frozen=True)
class _Sides:
    old: Results
    new: Results
    threshold: float
    printed: bool

    @cached_property
    def _roundings(self) -> list[Results]:
        return [rounding_with_index(self.old), rounding_with_index(self.new)] if self.printed else []

    def rounding(self, name: str, year: int | None = None) -> float:
        """Return how much the rounding of both sides together may hide, in a value or in a series in a year."""
        total = 0.0
        for side in self._roundings:
            if year is None:
                total += _number(side.values.get(name)) or 0.0
            elif name in side.series:
                total += _number(side.series[name].get(year)) or 0.0
        return total

    def series(self, name: str) -> SeriesChange:
        """Return the years revised, added and removed. An interval counts only where no estimate was revised."""
        old = self.old
        new = self.new
        before = _by_year(old.series[name])
        after = _by_year(new.series[name])
        years = [year for year in after if year in before]
        changes = {year: Change(name, before[year], after[year], year) for year in years}
        revised = [
            change for year, change in changes.items() if change.exceeds(self.threshold, self.rounding(name, year))
        ]
        if not revised and name in old.intervals and name in new.intervals:
            for side in ("lower", "upper"):
                was = old.intervals[name][side]
                now = new.intervals[name][side]
                limits = (Change(f"{name}.{side}", _number(was[year]), _number(now[year]), year) for year in years)
                revised += [change for change in limits if change.exceeds(self.threshold)]
        added = [year for year in after if year not in before and (not old.is_printed or year > old.years["last"])]
        removed = [year for year in before if year not in after and (not new.is_printed or year > new.years["last"])]
        return SeriesChange(name, revised, added, removed)

    def table(self, name: str) -> TableChange | None:
        """Return how many cells changed and the largest change, or None if none did."""
        before = self._cells(self.old.tables[name])
        after = self._cells(self.new.tables[name])
        roundings = [self._cells(side.tables[name]) for side in self._roundings if name in side.tables]
        changed = []
        for cell in before | after:
            row, column = cell
            change = Change(name, before.get(cell), after.get(cell), f"{row}, {column}")
            is_on_one_side = change.old is None or change.new is None
            if self.printed and is_on_one_side:
                continue
            rounding = sum(side.get(cell) or 0 for side in roundings)
            if change.exceeds(self.threshold, rounding):
                changed.append(change)
        if not changed:
            return None
        largest = max(changed, key=lambda change: abs(change.percent or 0))
        return TableChange(name, len(changed), largest)

    def _cells(self, table: pd.DataFrame) -> dict[tuple[Any, Any], float | None]:
        """Return the values by row and column. A report may leave the plus sign off its oldest age."""
        return {
            (row, str(column).removesuffix("+") if self.printed else column): _number(value)
            for row, values in zip(table.index, table.to_numpy().tolist(), strict=True)
            for column, value in zip(table.columns, values, strict=True)
        }


def _forecasts(old: Results, new: Results) -> Iterator[Forecast]:
    for name in ("ssb", "biomass", "recruitment", "catch"):
        if FORECAST + name in old.series and name in new.series:
            forecast = old.series[FORECAST + name]
            interval = old.intervals.get(FORECAST + name)
            for year in map(int, forecast.index.intersection(new.series[name].dropna().index)):
                lower, upper = (None, None) if interval is None else map(_number, interval.loc[year])
                yield Forecast(Change(name, _number(forecast[year]), float(new.series[name][year]), year), lower, upper)
