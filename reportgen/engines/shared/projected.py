"""Projecting a plan, and reducing its thousands of simulations to what a report shows, which the cache can keep."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reportgen.advice.management import Plan
from reportgen.advice.paths import Paths
from reportgen.engines.shared.scenarios import Fan, Summary, Yardstick, interval
from reportgen.numerics.arrays import Floats

SMALLEST_BIOMASS = 1e-300  # keeps the exploitation rate of a collapsed stock from being 0 / 0

Project = Callable[[Plan, bool], Paths]  # takes a plan, and whether the means by age are wanted


@dataclass(frozen=True)
class Rows:
    """What the tables by β show of one scenario. The last two are means in the ABC's year."""

    summary: Summary
    pressure: float
    exploitation_rate: float


@dataclass(frozen=True)
class InFull:
    """What is shown of the chosen rule and of current F, beyond their rows."""

    rows: Rows
    fans: dict[str, Fan]
    abc: float
    abc_interval: Floats
    capped_percent: float  # of the simulations, in which the stock could not yield a catch that was set
    at_age: dict[str, list[Floats]]


def project_for_tables(
    project: Project, plans: dict[float, Plan], yardstick: Yardstick, fmsy: float | None
) -> dict[float, Rows]:
    """Projects the plan of each β, and gives its rows."""
    return {beta: _rows_of(project(plan, False), yardstick, fmsy) for beta, plan in plans.items()}


def project_in_full(
    project: Project, plan: Plan, yardstick: Yardstick, fmsy: float | None, references: dict[str, float], by_age: bool
) -> InFull:
    """Projects one plan, and gives its rows, its fans and its ABC. With `by_age`, it gives the means by age too."""
    paths = project(plan, by_age)
    return InFull(
        rows=_rows_of(paths, yardstick, fmsy),
        fans=yardstick.fans(_fan_quantities(paths, references)),
        abc=paths.abc.mean(axis=1)[1],
        abc_interval=interval(paths.abc[1]),
        capped_percent=100 * paths.capped.any(axis=0).mean(),
        at_age=dict(paths.at_age),
    )


def _rows_of(paths: Paths, yardstick: Yardstick, fmsy: float | None) -> Rows:
    """Gives what the tables by β show of these paths. With `fmsy`, that includes their performance and risks."""
    f_over_fmsy = None if fmsy is None else paths.pressure / fmsy
    summary = yardstick.summarise(paths.ssb, paths.catch, f_over_fmsy)
    return Rows(summary, paths.pressure[1].mean(), _exploitation_rate(paths.catch[1], paths.biomass[1]).mean())


def _exploitation_rate(catch: Floats, biomass: Floats) -> Floats:
    """Gives the catch as a percentage of the biomass."""
    return 100 * catch / np.maximum(biomass, SMALLEST_BIOMASS)


def _fan_quantities(paths: Paths, references: dict[str, float]) -> dict[str, Floats]:
    """Gives the quantities that are drawn with their intervals, each by (year, simulation)."""
    quantities = {
        "recruitment": paths.recruitment,
        "biomass": paths.biomass,
        "ssb": paths.ssb,
        "catch": paths.catch,
        "exploitation_rate": _exploitation_rate(paths.catch, paths.biomass),
    }
    for name, reference_f in references.items():
        quantities[f"f_over_{name}"] = paths.pressure / reference_f
    return quantities
