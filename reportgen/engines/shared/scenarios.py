"""Recording simulated futures as the tables by β, the fans and the ABC, for any engine."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.advice.performance import midway, performance, risk
from reportgen.engines.shared.status import LEVELS
from reportgen.numerics.arrays import Floats
from reportgen.results import Results
from reportgen.stock.schema.projection import Scenarios

CURRENT_F = "current_f"
SAMPLE_PATHS = 3
USUAL_LIMIT = "level.0.6"
UNITS = {
    "f": "per year",
    "recruitment": "thousand",
    "exploitation_rate": "%",
    "f_over_fmsy": "ratio",
    "f_over_ftarget": "ratio",
}


def beta_label(beta: float) -> str:
    return repr(float(beta))


def interval(draws: Floats) -> Floats:
    """Gives the 5th and 95th percentiles along the last axis, interpolated between the nearest draws."""
    ordered = np.sort(draws, axis=-1)  # several times faster than np.quantile's partition
    position = np.array([0.05, 0.95]) * (draws.shape[-1] - 1)
    low = ordered[..., np.floor(position).astype(int)]
    high = ordered[..., np.ceil(position).astype(int)]
    return np.moveaxis(low + (high - low) * (position % 1), -1, 0)


def _centre(by_median: bool) -> Callable[..., Floats]:
    """Gives the function that finds the middle of the simulations."""
    return np.median if by_median else np.mean


@dataclass(frozen=True)
class Summary:
    """One scenario's row of each table, by the table's name."""

    by_year: dict[str, Floats]
    overall: dict[str, dict[str, float]]  # its performance and its risks


@dataclass(frozen=True)
class Fan:
    """One quantity of one scenario by year, as it is drawn."""

    centre: Floats
    interval: Floats
    samples: Floats  # a few of the simulations


@dataclass(frozen=True)
class Yardstick:
    """What scenarios are measured by. Paths are (year, simulation)."""

    measure: str
    levels: dict[str, Any]  # the reference points, each a number or one for each simulation
    managed: slice  # the years from the first ABC to the goal
    by_median: bool

    def summarise(self, stock: Floats, catch: Floats, f_over_fmsy: Floats | None) -> Summary:
        """Gives one scenario's centres, intervals and chances of being above each level.

        With `f_over_fmsy`, it gives the scenario's performance and risks too.
        """
        centre = _centre(self.by_median)
        levels = self.levels
        managed = self.managed
        by_year = {}
        overall = {}
        for name, paths in ((self.measure, stock), ("catch", catch)):
            by_year[name] = centre(paths, axis=1)
            by_year[f"{name}.lower"], by_year[f"{name}.upper"] = interval(paths)
        for name in (*LEVELS, USUAL_LIMIT):
            if name in levels:
                by_year[f"above_{name}"] = 100 * (stock > levels[name]).mean(axis=1)
        if f_over_fmsy is not None:
            judged = (stock[managed], catch[managed], f_over_fmsy[managed])
            overall["performance"] = performance(*judged, levels["target"], levels["limit"], centre)
            overall["risk"] = {name: risk(stock[managed], level) for name, level in levels.items()}
        return Summary(by_year, overall)

    def fans(self, paths: dict[str, Floats]) -> dict[str, Fan]:
        """Gives the fan of each quantity, by its name."""
        centre = _centre(self.by_median)
        return {
            quantity: Fan(centre(draws, axis=1), interval(draws), draws[:, :SAMPLE_PATHS].copy())
            for quantity, draws in paths.items()
        }


@dataclass
class ScenarioSet:
    """Scenarios that differ in β alone. Paths are (year, simulation) and are summarised as they arrive."""

    results: Results
    prefix: str
    years: range
    measure: str
    by_median: bool = False
    own_levels: dict[str, Floats] = field(default_factory=dict)  # where each simulation has its own reference points
    _rows: dict[str, dict[str, Floats]] = field(default_factory=lambda: defaultdict(dict))
    _summaries: dict[str, dict[str, dict[str, float]]] = field(default_factory=lambda: defaultdict(dict))

    @property
    def yardstick(self) -> Yardstick:
        """The reference points and the years by which each of these scenarios is measured."""
        values = self.results.values
        levels: dict[str, Any] = self.own_levels or {
            key: values[name] for key, name in LEVELS.items() if name in values
        }
        managed = slice(1, self.years.index(self.results.years["goal"]) + 1)
        return Yardstick(self.measure, dict(levels), managed, self.by_median)

    def add(self, label: str, stock: Floats, catch: Floats, f_over_fmsy: Floats | None = None) -> None:
        """Summarises one scenario's paths, and adds its row to each table."""
        self.add_summary(label, self.yardstick.summarise(stock, catch, f_over_fmsy))

    def add_summary(self, label: str, summary: Summary) -> None:
        """Adds one scenario's row to each table."""
        for name, row in summary.by_year.items():
            self._rows[name][label] = row
        for name, measures in summary.overall.items():
            self._summaries[name][label] = measures

    def add_fans(self, role: str, fans: dict[str, Fan]) -> None:
        """Records each quantity's centre, interval and a few sample paths. `role` is "rule" or `CURRENT_F`."""
        for quantity, fan in fans.items():
            name = f"{self.prefix}.{role}.{quantity}"
            unit = UNITS.get(quantity, "t")
            self.results.add_series(name, unit, self.years, fan.centre, fan.interval)
            columns = range(1, fan.samples.shape[1] + 1)
            self.results.add_table(f"{name}.samples", unit, self.years, columns, fan.samples)

    def finish(self) -> None:
        """Records the tables, with a row for each scenario that was added."""
        for name, summary in self._summaries.items():
            table = pd.DataFrame(summary).T
            unit = "probability" if name == "risk" else ""
            self.results.add_table(f"{self.prefix}.{name}", unit, table.index, table.columns, table)
            self.results.years["midway"] = self.years[1] + midway(self.results.years["goal"] - self.years[0])
        for name, rows in self._rows.items():
            unit = "probability" if name.startswith("above_") else "t"
            self.results.add_table(f"{self.prefix}.{name}", unit, rows, self.years, list(rows.values()))


def recommend_beta(results: Results, criteria: Scenarios) -> float | None:
    """Records and returns the largest β that meets the stock's criteria, if any does."""
    goal = results.years["goal"]
    tables = results.tables
    meets = tables["projection.above_target"][goal] >= criteria.goal_percent
    if criteria.above_limit_percent:
        meets &= tables["projection.above_limit"][goal] >= criteria.above_limit_percent
    if criteria.ever_below_limit_percent:
        meets &= tables["projection.risk"]["limit"] < criteria.ever_below_limit_percent
    best = max((float(label) for label in meets.index[meets] if label != CURRENT_F), default=None)
    results.verdicts["some_beta_meets_criteria"] = "fail" if best is None else "pass"
    if best is not None:
        results.add_value("recommended_beta", "beta", best)
    return best


def record_control_rule(
    results: Results, prefix: str, rule: ControlRule, highest: float, catch: Callable[[Floats, Floats], Floats]
) -> None:
    """Records the rule as a curve. `catch` gives the catch from biomass and the multiplier on the reference F."""
    biomass = np.unique([*np.linspace(0, highest, 61), *np.linspace(rule.ban, rule.limit, 9)])
    pressure = fishing_pressure(biomass, rule)
    columns = {
        "biomass": biomass,
        "pressure": pressure,
        "catch": catch(biomass, pressure),
        "reference_catch": catch(biomass, np.ones_like(biomass)),
    }
    results.add_table(f"{prefix}.control_rule", "", range(len(biomass)), columns, np.column_stack([*columns.values()]))
