"""From a projection's settings to plans of management, and the named scenarios compared. For any engine."""

from collections.abc import Callable

import numpy as np

from reportgen.advice.control_rule import ControlRule
from reportgen.advice.management import CarryOver, Plan
from reportgen.advice.paths import Paths
from reportgen.advice.performance import fished_years, risk, yearly_change
from reportgen.engines.shared.scenarios import CURRENT_F
from reportgen.results import Results
from reportgen.stock.schema.projection import Projection

FIRST_YEARS = 3


def plan_of(results: Results, settings: Projection, beta: float | None) -> Plan:
    """Without a β, that of current F, which shares only a catch set for the year before management starts."""
    first = results.years["next"]
    catches = {
        year - first: catch for year, catch in settings.catch_by_year.items() if beta is not None or year == first
    }
    if beta is None:
        return Plan(None, catches=catches)
    start, end = settings.change_limit_years or (first, results.years["horizon"])
    limit, carry_over = settings.change_limit_percent, settings.carry_over
    return Plan(
        ControlRule(beta, results.values["limit"], results.values["ban"]),
        {year - first: own for year, own in settings.beta_by_year.items()},
        catches,
        {year - first: limit / 100 for year in range(start, end + 1)} if limit else {},
        CarryOver(carry_over.left_percent / 100, carry_over.most_percent / 100) if carry_over else None,
        settings.rule_lag,
    )


def record_named_scenarios(results: Results, settings: Projection, project: Callable[[Plan, bool], Paths]) -> None:
    if not settings.scenario:
        return
    named = {"rule": settings} | {scenario.id: settings.under(scenario) for scenario in settings.scenario}
    plans = {name: plan_of(results, own, own.beta) for name, own in named.items()}
    years, rows = range(results.years["next"], results.years["horizon"] + 1), {}
    managed, values = slice(1, years.index(results.years["goal"]) + 1), results.values
    for name, plan in (plans | {CURRENT_F: plan_of(results, settings, None)}).items():
        paths = project(plan, False)
        catch, above_target = paths.catch[managed], 100 * (paths.ssb > values["target"]).mean(axis=1)
        results.add_series(f"scenario.{name}.ssb", "t", years, paths.ssb.mean(axis=1))
        results.add_series(f"scenario.{name}.catch", "t", years, paths.catch.mean(axis=1))
        results.add_series(f"scenario.{name}.above_target", "probability", years, above_target)
        fished = catch[fished_years(len(catch))]
        found = {
            "mean_catch": fished.mean(),
            "catch_change": yearly_change(fished),
            "final_above_target": above_target[managed][-1],
            "risk": risk(paths.ssb[managed], np.array(values["limit"])),
            "capped": 100 * paths.capped.any(axis=0).mean(),
        }
        rows[name] = [*catch[:FIRST_YEARS].mean(axis=1), *found.values()]
    results.add_table("scenarios", "", rows, [*map(str, years[managed][:FIRST_YEARS]), *found], [*rows.values()])
