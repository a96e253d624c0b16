"""What differs between the results of two assessments. Items are matched by name."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from reportgen.compare.causes import Causes, changed_program, find_causes
from reportgen.compare.index_rounding import rounding_with_index
from reportgen.compare.sides import side_as_dict
from reportgen.compare.stages import Cause
from reportgen.compare.unread import UnreadChange, unread_changes
from reportgen.language.edition import Edition
from reportgen.results import FORECAST, HISTORY, ROUNDING, Results
from reportgen.runtime.messages import Message

if TYPE_CHECKING:
    from reportgen.compare.biology import BiologicalView

HEADLINE_VALUES = ("abc", "second_rule.abc", "target", "limit", "ban", "msy", "biomass_msy")
HEADLINE_SERIES = (
    "ssb", "biomass", "biomass_over_target", "f_over_fmsy", "index.relative_biomass", "index_level", "catch_level",
    "catch",
)  # fmt: skip
NOISE = 1e-9  # relative: what another machine's rounding may do
RELEASE_NOISE_PERCENT = 0.01  # what another release's optimiser may do
LARGEST_SHARE = 3  # a step of more than so many times the whole change makes shares meaningless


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
    compared: int = 0  # years, with the added and the removed ones

    @property
    def cells(self) -> int:
        """How many years were revised, added or removed."""
        return len({change.at for change in self.revised}) + len(self.added) + len(self.removed)


@dataclass(frozen=True)
class TableChange:
    name: str
    cells: int
    largest: Change
    compared: int = 0  # cells, of which `cells` changed


@dataclass(frozen=True)
class Count:
    """How many numbers changed, of how many that were compared."""

    changed: int
    compared: int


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
    parts: tuple[Cause, ...] = ()  # the causes in full. There are several where some could not be fitted alone
    year: int | None = None  # that the value is for


@dataclass(frozen=True)
class Explanation:
    name: str
    start: float
    steps: list[Step]

    @property
    def end(self) -> float:
        return self.steps[-1].value if self.steps else self.start

    @property
    def shares(self) -> list[float] | None:
        """Each step as a percentage of the whole change, or None where that is near zero and shares would mislead."""
        total = self.end - self.start
        if abs(total) <= RELEASE_NOISE_PERCENT / 100 * abs(self.start):
            return None
        if any(abs(step.change) > LARGEST_SHARE * abs(total) for step in self.steps):
            return None
        return [100 * step.change / total for step in self.steps]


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
    counts: dict[str, Count] = field(default_factory=dict)  # for each result that both sides have
    sources: tuple[str, str] = ("", "")  # the file or folder of the old side and of the new one, as it was given
    biology: "BiologicalView | None" = None  # the change of the ABC by year classes, the rule, F and weights

    @property
    def cells(self) -> Count:
        """How many numbers changed in all the results together."""
        return self.cells_of(self.counts)

    def cells_of(self, names: Iterable[str]) -> Count:
        counts = [self.counts[name] for name in names]
        return Count(sum(count.changed for count in counts), sum(count.compared for count in counts))

    @property
    def different(self) -> bool:
        """The sides differ if their results do. Another setting or program that moves no number is no difference."""
        is_another_program = self.causes.version or changed_program(self.old.provenance, self.new.provenance)
        added = self.added and not is_another_program  # a later program records more
        return any((self.verdicts, self.series, self.values, self.tables, added, self.removed, self.unread))

    def to_dict(self) -> dict[str, Any]:
        """Return every change unrounded, and under "printed" the tables as they read in English."""
        from reportgen.compare.tables import as_printed  # which itself needs this module

        def with_percent(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
            item = dict(pairs)
            return item | {"percent": Change(**item).percent} if "old_at" in item else item

        content = asdict(replace(self, old=None, new=None, biology=None), dict_factory=with_percent)  # type: ignore[arg-type]
        del content["counts"], content["sources"]
        content["old"] = side_as_dict(self.old, self.sources[0])
        content["new"] = side_as_dict(self.new, self.sources[1])
        content["cells"] = asdict(self.cells)
        if self.explanation:
            content["explanation"]["shares"] = self.explanation.shares
        if self.biology:
            content["biology"] = self.biology.to_dict(Edition.of(self.new, "en"))
        content["printed"] = as_printed(self)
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
    is_only_the_program = causes.program and not (causes.cells or causes.rows or causes.settings)
    least = max(threshold, RELEASE_NOISE_PERCENT if causes.version or is_only_the_program else 0)
    sides = _Sides(old, new, least, printed)
    series = [sides.series(name) for name in new.series if name in shared and name in old.series]
    counts = {change.name: Count(change.cells, change.compared) for change in series}
    tables = []
    for name in new.tables:
        if name in shared and name in old.tables:
            changed, compared = sides.table(name)
            counts[name] = Count(len(changed), compared)
            if changed:
                largest = max(changed, key=lambda change: abs(change.percent or 0))
                tables.append(TableChange(name, len(changed), largest, compared))
    values = []
    for value in _values(old, new):
        if _is_compared(value.name):
            has_changed = value.exceeds(least, sides.rounding(value.name))
            counts[value.name] = Count(int(has_changed), 1)
            if has_changed:
                values.append(value)
    absent = [name for name in old.series if name in before - after and old.is_printed and not new.is_printed]
    comparison = Comparison(
        old,
        new,
        threshold,
        verdicts=[*_flips(old, new)],
        headline=[*_headline(old, new)],
        series=[change for change in series if change.revised or change.added or change.removed],
        values=values,
        tables=tables,
        added=[] if printed else sorted(after - before),
        removed=[] if printed else sorted(before - after),
        forecasts=[*_forecasts(old, new)],
        causes=causes,
        unmatched_columns=[*old.provenance.get("unmatched", []), *absent],
        warnings=[] if printed else [*_warnings(old, new)],
        notes=[note for side in (old, new) for note in side.provenance.get("notes", [])],
        unread=unread_changes(old, new, threshold),
        counts=counts,
    )
    if not comparison.different:  # a program that moved nothing is the cause of nothing
        return replace(comparison, causes=replace(causes, program=None))
    return comparison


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
        return SeriesChange(name, revised, added, removed, len(years) + len(added) + len(removed))

    def table(self, name: str) -> tuple[list[Change], int]:
        """Return the cells that changed, and how many were compared."""
        before = self._cells(self.old.tables[name])
        after = self._cells(self.new.tables[name])
        roundings = [self._cells(side.tables[name]) for side in self._roundings if name in side.tables]
        changed = []
        compared = 0
        for cell in before | after:
            row, column = cell
            change = Change(name, before.get(cell), after.get(cell), f"{row}, {column}")
            is_on_one_side = change.old is None or change.new is None
            is_empty = change.old is None and change.new is None
            if is_empty or (self.printed and is_on_one_side):
                continue
            compared += 1
            rounding = sum(side.get(cell) or 0 for side in roundings)
            if change.exceeds(self.threshold, rounding):
                changed.append(change)
        return changed, compared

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
