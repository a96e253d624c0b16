"""How hard each future year is fished: the control rule, and what managers add to it. For any engine.

Arrays are by simulation, and years count from 0, the year between the data and the first ABC. The rules are in
docs/methods/management.md.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.numerics.arrays import Floats

MOST_OF_YIELD = 0.99  # a set catch is capped at this share of what unlimited fishing would take
UNLIMITED = 1e6  # as a multiplier on F
FIRST_TRIAL = 1e-3  # the pressure from which the search for a set catch starts
MAX_SECANT_STEPS = 100
EFFORT_TOLERANCE = 1e-8  # relative


@dataclass(frozen=True)
class CarryOver:
    """Part of each year's ABC is left uncaught, and may be taken in the next year."""

    left: float  # the share of the ABC, and of what was carried in, that is not caught
    most: float  # the most that goes on to next year, as a share of the ABC


@dataclass(frozen=True)
class Plan:
    """The control rule, and the exceptions to it by year. Without a `rule`, F stays as it is in year 0."""

    rule: ControlRule | None
    betas: Mapping[int, float] = field(default_factory=dict)  # these replace the rule's β
    catches: Mapping[int, float] = field(default_factory=dict)  # these are taken whatever the rule says
    change_limits: Mapping[int, float] = field(default_factory=dict)  # as a share of last year's catch
    carry_over: CarryOver | None = None
    lag: int = 0  # the rule reads the spawning biomass of so many years before

    def rule_in(self, year: int) -> ControlRule | None:
        """Returns the rule with that year's β. No rule applies in year 0, which comes before the first ABC."""
        if self.rule is None or year == 0:
            return None
        return replace(self.rule, beta=self.betas.get(year, self.rule.beta))


@dataclass(frozen=True)
class Season:
    """One year's stock, as a manager sees it. Pressure is a multiplier on that year's F at age.

    `catch` takes pressures and the simulations that they belong to. `ruled` gives the pressure that a rule sets.
    """

    catch: Callable[[Floats, np.ndarray | slice], Floats]
    ruled: Callable[[ControlRule], Floats]


@dataclass(frozen=True)
class Decision:
    """How one year is fished, in each simulation."""

    pressure: Floats
    catch: Floats
    abc: Floats  # the catch before any is left over or carried in
    capped: np.ndarray  # where the stock cannot yield the catch that was set


class Manager:
    """Follows a plan from year to year, and remembers last year's catch and what was carried over."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._last_catch = np.zeros(1)
        self._carried = np.zeros(1)

    def decide(self, year: int, season: Season, earlier_ssb: list[Floats]) -> Decision:
        """Returns the year's pressure, catch and ABC. `earlier_ssb` has the spawning biomass up to last year's."""
        pressure = self._rule_pressure(year, season, earlier_ssb)
        rule_catch = season.catch(pressure, slice(None))
        abc = self._abc(year, rule_catch)
        wanted = self._wanted_catch(year, abc)
        by_rule = Decision(pressure, rule_catch, abc, capped=np.zeros(len(rule_catch), bool))
        decision = _take_catch(wanted, season, by_rule)
        self._remember(year, abc, decision.catch)
        return decision

    def _rule_pressure(self, year: int, season: Season, earlier_ssb: list[Floats]) -> Floats:
        """Returns the pressure that the control rule alone would set, which is 1 in a year without a rule."""
        rule = self._plan.rule_in(year)
        if rule is None:
            return np.ones(1)
        lag = self._plan.lag
        pressure = fishing_pressure(earlier_ssb[-lag], rule) if lag > 0 else season.ruled(rule)
        if pressure.min() == pressure.max():
            # This is the usual case, and a single value spares an exponential for each simulation.
            return pressure[:1]
        return pressure

    def _abc(self, year: int, rule_catch: Floats) -> Floats:
        """Returns the year's fixed catch, or else the rule's catch held within (1 ± limit)·(last year's catch)."""
        if year in self._plan.catches:
            return np.full(len(rule_catch), self._plan.catches[year])
        limit = self._plan.change_limits.get(year)
        if limit is None or self._plan.rule_in(year) is None:
            return rule_catch
        return np.clip(rule_catch, (1 - limit) * self._last_catch, (1 + limit) * self._last_catch)

    def _wanted_catch(self, year: int, abc: Floats) -> Floats:
        """Returns what the fishery sets out to take: the ABC, or with a carry-over (ABC + carried)·(1 − left)."""
        carry_over = self._plan.carry_over
        if carry_over is None or year in self._plan.catches or self._plan.rule_in(year) is None:
            return abc
        return (abc + self._carried) * (1 - carry_over.left)

    def _remember(self, year: int, abc: Floats, catch: Floats) -> None:
        """Keeps the catch, and the part of the ABC that goes on to next year. None of a fixed catch goes on."""
        self._last_catch = catch
        carry_over = self._plan.carry_over
        if carry_over is None:
            return
        if year in self._plan.catches:
            self._carried = np.zeros(len(catch))
        else:
            self._carried = np.clip(abc - catch, 0, carry_over.most * abc)


def _take_catch(wanted: Floats, season: Season, by_rule: Decision) -> Decision:
    """Returns the decision that takes the wanted catch, or as much of it as the stock can yield."""
    differing = np.flatnonzero(wanted != by_rule.catch)
    if len(differing) == 0:
        return by_rule

    greatest_yield = season.catch(np.array([UNLIMITED]), differing)
    catch = wanted.copy()
    catch[differing] = np.minimum(wanted[differing], MOST_OF_YIELD * greatest_yield)

    pressure = np.broadcast_to(by_rule.pressure, len(wanted)).copy()
    closed = differing[catch[differing] == 0]
    pressure[closed] = 0
    is_fished = catch[differing] > 0
    fished = differing[is_fished]
    pressure[fished] = _pressure_that_takes(catch[fished], greatest_yield[is_fished], season, fished)

    capped = catch < wanted
    abc = np.where(capped, np.minimum(by_rule.abc, catch), by_rule.abc)
    return Decision(pressure, catch, abc, capped)


def _pressure_that_takes(catch: Floats, greatest_yield: Floats, season: Season, simulations: np.ndarray) -> Floats:
    """Solves for the pressure that takes the catch in each of those simulations, by the secant method on effort."""
    pressure = np.empty(len(catch))
    # The arrays below shrink at each step to the simulations that are still unsolved.
    unsolved = np.arange(len(catch))
    goal = _effort(catch, greatest_yield)
    last_trial = np.zeros(len(catch))
    last_effort = np.zeros(len(catch))
    trial = np.full(len(catch), FIRST_TRIAL)
    for _ in range(MAX_SECANT_STEPS):
        pressure[unsolved] = trial
        effort = _effort(season.catch(trial, simulations[unsolved]), greatest_yield[unsolved])
        misses = np.abs(effort - goal) > EFFORT_TOLERANCE * goal
        if not misses.any():
            break
        step = ((goal - effort) * (trial - last_trial))[misses] / (effort - last_effort)[misses]
        unsolved = unsolved[misses]
        goal = goal[misses]
        last_trial = trial[misses]
        last_effort = effort[misses]
        trial = np.maximum(last_trial + step, last_trial * 1e-6)  # a pressure must stay positive
    return pressure


def _effort(catch: Floats, greatest_yield: Floats) -> Floats:
    """Returns −ln(1 − catch / greatest yield). It is nearly proportional to pressure, which speeds the search."""
    return -np.log1p(-np.minimum(catch / greatest_yield, 1 - 1e-12))
