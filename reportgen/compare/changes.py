"""What differs between the results of two assessments. Items are matched by name."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import pandas as pd

from reportgen.compare.causes import Causes, find_causes
from reportgen.results import HISTORY, Results

HEADLINE_VALUES = ("abc", "target", "limit", "ban", "msy", "biomass_msy")
HEADLINE_SERIES = ("ssb", "biomass", "biomass_over_target", "f_over_fmsy", "index_level", "catch")
FORECAST = "projection.rule."
NOISE = 1e-9  # relative: what another machine's rounding may do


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
        return 100 * (self.new - self.old) / abs(self.old) if self.old and self.new is not None else None

    @property
    def size(self) -> float:
        return math.inf if self.percent is None else abs(self.percent)

    def exceeds(self, threshold: float, rounding: float = 0.0) -> bool:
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

    @property
    def different(self) -> bool:
        """In their results. Another setting or version that moves no number is no difference."""
        return any((self.verdicts, self.series, self.values, self.tables, self.added, self.removed))

    def to_dict(self) -> dict[str, Any]:
        def with_percent(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
            item = dict(pairs)
            return item | {"percent": Change(**item).percent} if "old_at" in item else item

        content = asdict(replace(self, old=None, new=None), dict_factory=with_percent)  # type: ignore[arg-type]
        for name, side in (("old", self.old), ("new", self.new)):
            content[name] = {"id": side.stock_id or None, "year": side.year if side.stock_id else None}
        return {"format": 1, "different": self.different, **content}


def compare(
    old: Results, new: Results, threshold: float = 0, rounding: Mapping[str, float] | None = None
) -> Comparison:
    """`threshold` is in percent. With `rounding`, `old` is a typed table, and what it leaves out is no difference."""
    typed = rounding is not None
    before, after = ({name for name in (*side.units, *side.verdicts) if not _is_history(name)} for side in (old, new))
    shared, warnings = before & after, []
    if old.stock_id and old.stock_id != new.stock_id:
        warnings.append(f"These are two different stocks: {old.stock_id} and {new.stock_id}.")
    if not typed and old.year > new.year:
        warnings.append(f"OLD is of {old.year} and NEW of {new.year}. Are they the wrong way round?")
    if not typed and old.provenance.get("quick") != new.provenance.get("quick"):
        warnings.append("One side is a quick draft, so simulated results differ by chance too.")
    series = (
        _series(name, old, new, threshold, rounding[name] if rounding else None)
        for name in new.series
        if name in shared and name in old.series
    )
    tables = (_table(name, old, new, threshold) for name in new.tables if name in shared and name in old.tables)
    return Comparison(
        old,
        new,
        threshold,
        verdicts=[Flip(n, old.verdicts[n], now) for n, now in new.verdicts.items() if old.verdicts.get(n, now) != now],
        headline=[*_headline(old, new)],
        series=[change for change in series if change.revised or change.added or change.removed],
        values=[change for change in _values(old, new) if change.exceeds(threshold)],
        tables=[change for change in tables if change],
        added=[] if typed else sorted(after - before),
        removed=[] if typed else sorted(before - after),
        forecasts=[*_forecasts(old, new)],
        causes=find_causes(old.provenance, new.provenance),
        warnings=warnings,
    )


def _is_history(name: str) -> bool:
    return name.startswith(f"{HISTORY}.")


def _number(value: Any) -> float | None:
    return None if pd.isna(value) else float(value)


def _headline(old: Results, new: Results) -> Iterator[Change]:
    for name in HEADLINE_VALUES:
        if name in new.values and name in old.values and (name != "biomass_msy" or "f_over_ftarget" in new):
            years = (new.years.get("abc"), old.years.get("abc")) if name == "abc" else ()
            yield Change(name, _number(old.values[name]), _number(new.values[name]), *years)
    for name in HEADLINE_SERIES:
        if name in new.series and name in old.series:
            before, after = old.series[name].dropna(), new.series[name].dropna()
            yield Change(name, old.latest(name), new.latest(name), int(after.index[-1]), int(before.index[-1]))


def _values(old: Results, new: Results) -> Iterator[Change]:
    for name in (name for name in new.values if name in old.values):
        yield Change(name, _number(old.values[name]), _number(new.values[name]))
        for side, *pair in zip(("lower", "upper"), old.bounds.get(name, ()), new.bounds.get(name, ()), strict=False):
            yield Change(f"{name}.{side}", _number(pair[0]), _number(pair[1]))


def _series(name: str, old: Results, new: Results, threshold: float, rounding: float | None) -> SeriesChange:
    before, after = (dict(zip(s.index, s, strict=True)) for s in (old.series[name].dropna(), new.series[name].dropna()))
    years = [year for year in after if year in before]
    changes = [Change(name, before[year], after[year], year) for year in years]
    revised = [change for change in changes if change.exceeds(threshold, rounding or 0)]
    if not revised and name in old.intervals and name in new.intervals:
        for side in ("lower", "upper"):
            was, now = old.intervals[name][side], new.intervals[name][side]
            limits = (Change(f"{name}.{side}", _number(was[year]), _number(now[year]), year) for year in years)
            revised += [change for change in limits if change.exceeds(threshold)]
    added = [year for year in after if year not in before and (rounding is None or year > old.years["last"])]
    return SeriesChange(name, revised, added, [year for year in before if year not in after])


def _table(name: str, old: Results, new: Results, threshold: float) -> TableChange | None:
    before, after = (
        {
            (row, column): _number(value)
            for row, values in zip(table.index, table.to_numpy().tolist(), strict=True)
            for column, value in zip(table.columns, values, strict=True)
        }
        for table in (old.tables[name], new.tables[name])
    )
    changes = (Change(name, before.get(key), after.get(key), "{}, {}".format(*key)) for key in before | after)
    changed = [change for change in changes if change.exceeds(threshold)]
    return TableChange(name, len(changed), max(changed, key=lambda c: abs(c.percent or 0))) if changed else None


def _forecasts(old: Results, new: Results) -> Iterator[Forecast]:
    for name in ("ssb", "biomass", "recruitment", "catch"):
        if FORECAST + name in old.series and name in new.series:
            forecast, interval = old.series[FORECAST + name], old.intervals.get(FORECAST + name)
            for year in map(int, forecast.index.intersection(new.series[name].dropna().index)):
                lower, upper = (None, None) if interval is None else map(_number, interval.loc[year])
                yield Forecast(Change(name, _number(forecast[year]), float(new.series[name][year]), year), lower, upper)
