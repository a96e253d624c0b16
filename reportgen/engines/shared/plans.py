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
    """Gives the plan of management at that β, with its years counted from the first of the projection.

    Without a β it is the plan of current F, which keeps only a catch set for the year before management starts.
    """
    first = results.years["next"]
    catches = {year - first: catch for year, catch in settings.catch_by_year.items()}
    if beta is None:
        return Plan(None, catches={0: catches[0]} if 0 in catches else {})
    rule = ControlRule(beta, results.values["limit"], results.values["ban"])
    betas = {year - first: beta_of_year for year, beta_of_year in settings.beta_by_year.items()}
    change_limits = {}
    if settings.change_limit_percent:
        start, end = settings.change_limit_years or (first, results.years["horizon"])
        change_limits = {year - first: settings.change_limit_percent / 100 for year in range(start, end + 1)}
    carry_over = None
    if settings.carry_over:
        carry_over = CarryOver(settings.carry_over.left_percent / 100, settings.carry_over.most_percent / 100)
    return Plan(rule, betas, catches, change_limits, carry_over, settings.rule_lag)


def record_named_scenarios(results: Results, settings: Projection, project: Callable[[Plan, bool], Paths]) -> None:
    """Projects the rule, each named scenario and current F, and records their means and a table of them."""
    if not settings.scenario:
        return
    named = {"rule": settings} | {scenario.id: settings.under(scenario) for scenario in settings.scenario}
    plans = {name: plan_of(results, own, own.beta) for name, own in named.items()}
    plans[CURRENT_F] = plan_of(results, settings, None)
    years = range(results.years["next"], results.years["horizon"] + 1)
    managed = slice(1, years.index(results.years["goal"]) + 1)
    values = results.values
    rows = {}
    for name, plan in plans.items():
        paths = project(plan, False)
        catch = paths.catch[managed]
        above_target = 100 * (paths.ssb > values["target"]).mean(axis=1)
        results.add_series(f"scenario.{name}.ssb", "t", years, paths.ssb.mean(axis=1))
        results.add_series(f"scenario.{name}.catch", "t", years, paths.catch.mean(axis=1))
        results.add_series(f"scenario.{name}.above_target", "probability", years, above_target)
        fished = catch[fished_years(len(catch))]
        performance = {
            "mean_catch": fished.mean(),
            "catch_change": yearly_change(fished),
            "final_above_target": above_target[managed][-1],
            "risk": risk(paths.ssb[managed], np.array(values["limit"])),
            "capped": 100 * paths.capped.any(axis=0).mean(),
        }
        rows[name] = [*catch[:FIRST_YEARS].mean(axis=1), *performance.values()]
    results.add_table("scenarios", "", rows, [*map(str, years[managed][:FIRST_YEARS]), *performance], [*rows.values()])
