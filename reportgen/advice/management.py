"""How hard each future year is fished: the control rule, and what managers add to it. For any engine.

Arrays are by simulation, and years count from 0, the year between the data and the first ABC.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.numerics.arrays import Floats

MOST_OF_YIELD = 0.99  # a set catch is capped at this share of what unlimited fishing would take
UNLIMITED = 1e6  # as a multiplier on F


@dataclass(frozen=True)
class CarryOver:
    left: float  # the share of the ABC, and of what was carried in, that is not caught
    most: float  # the most that goes on to next year, as a share of the ABC


@dataclass(frozen=True)
class Plan:
    """Without a `rule`, F stays as it is in year 0."""

    rule: ControlRule | None
    betas: Mapping[int, float] = field(default_factory=dict)
    catches: Mapping[int, float] = field(default_factory=dict)
    change_limits: Mapping[int, float] = field(default_factory=dict)  # as a share of last year's catch
    carry_over: CarryOver | None = None
    lag: int = 0  # the rule reads the spawning biomass of so many years before

    def rule_in(self, year: int) -> ControlRule | None:
        return replace(self.rule, beta=self.betas.get(year, self.rule.beta)) if self.rule and year else None


@dataclass(frozen=True)
class Season:
    """One year's stock. Pressure is a multiplier on that year's F at age.

    `catch` takes pressures and the simulations that they belong to. `ruled` gives the pressure that a rule sets.
    """

    catch: Callable[[Floats, np.ndarray | slice], Floats]
    ruled: Callable[[ControlRule], Floats]


@dataclass(frozen=True)
class Decision:
    pressure: Floats
    catch: Floats
    abc: Floats  # the catch before any is left over or carried in
    capped: np.ndarray  # where the stock cannot yield the catch that was set


class Manager:
    """Follows a plan from year to year."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._last_catch, self._carried = plan, np.zeros(1), np.zeros(1)

    def decide(self, year: int, season: Season, earlier_ssb: list[Floats]) -> Decision:
        """`earlier_ssb` runs to last year."""
        plan, rule = self._plan, self._plan.rule_in(year)
        if rule:
            pressure = fishing_pressure(earlier_ssb[-plan.lag], rule) if plan.lag else season.ruled(rule)
        else:
            pressure = np.ones(1)
        if pressure.min() == pressure.max():  # the usual case, which spares an exp for each simulation
            pressure = pressure[:1]
        abc = wanted = ruled = season.catch(pressure, slice(None))
        if year in plan.catches:
            abc = wanted = np.full(len(ruled), plan.catches[year])
        elif rule:
            if (limit := plan.change_limits.get(year)) is not None:
                abc = wanted = np.clip(ruled, (1 - limit) * self._last_catch, (1 + limit) * self._last_catch)
            if plan.carry_over:
                wanted = (abc + self._carried) * (1 - plan.carry_over.left)
        decision = _taking(wanted, season, Decision(pressure, ruled, abc, np.zeros(len(ruled), bool)))
        self._last_catch = decision.catch
        if plan.carry_over:
            self._carried = np.clip(abc - decision.catch, 0, plan.carry_over.most * abc) * (year not in plan.catches)
        return decision


def _taking(wanted: Floats, season: Season, ruled: Decision) -> Decision:
    """Solves for the pressure wherever the wanted catch is not the rule's own."""
    which = np.flatnonzero(wanted != ruled.catch)
    if not len(which):
        return ruled
    pressure, catch = np.broadcast_to(ruled.pressure, len(wanted)).copy(), wanted.copy()
    most = season.catch(np.array([UNLIMITED]), which)
    catch[which] = np.minimum(wanted[which], MOST_OF_YIELD * most)
    pressure[which[catch[which] == 0]] = 0
    most, which = most[catch[which] > 0], which[catch[which] > 0]

    def effort(taken: Floats) -> Floats:
        """Nearly proportional to pressure, so that the secant method needs few steps."""
        return -np.log1p(-np.minimum(taken / most, 1 - 1e-12))

    goal, before, effort_before = effort(catch[which]), np.zeros(len(which)), np.zeros(len(which))
    trial = np.full(len(which), 1e-3)
    for _ in range(100):
        reached = effort(season.catch(trial, which))
        pressure[which], short = trial, np.abs(reached - goal) > 1e-8 * goal
        if not short.any():
            break
        step = ((goal - reached) * (trial - before))[short] / (reached - effort_before)[short]
        which, most, goal, before, effort_before = which[short], most[short], goal[short], trial[short], reached[short]
        trial = np.maximum(before + step, before * 1e-6)
    capped = catch < wanted
    return Decision(pressure, catch, np.where(capped, np.minimum(ruled.abc, catch), ruled.abc), capped)
