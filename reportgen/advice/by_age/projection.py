"""Projecting an age-structured stock under one scenario."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field

import numpy as np

from reportgen.advice.by_age.density_weight import WeightRegression
from reportgen.advice.by_age.dynamics import grow_older
from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.advice.management import Manager, Plan, Season
from reportgen.advice.paths import Paths
from reportgen.advice.per_recruit import Biology
from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import caught_fraction


@dataclass(frozen=True)
class DensityDependence:
    regression: WeightRegression
    in_catch: bool  # whether the weight in the catch follows it too
    seed: int


@dataclass(frozen=True)
class Errors:
    """What a statistical model adds to a projection. Arrays are (age, simulation)."""

    first_numbers: Floats | None  # where the model has estimated the first year's
    current_f: Floats  # a factor on it
    survival_sigma: Floats  # from the second age
    seed: int


@dataclass(frozen=True)
class Outlook:
    """What all scenarios share. `survivors` are by age at the end of the last year of data.

    They and each year of `past_ssb`, which is by year of spawning, may have a last axis of simulations.
    """

    survivors: Floats
    past_ssb: Floats
    biology: Sequence[Biology]  # by year
    curve: Callable[[Floats], Floats]
    current_f: Floats
    factors: Floats  # (year, simulation)
    recruits: Mapping[int, float | Floats] = field(default_factory=dict)  # those that are given, by year
    density: DensityDependence | None = None
    errors: Errors | None = None


@dataclass(frozen=True)
class Scenario:
    """The first year is fished at current F, and the rest at `f` (year, age), as the plan scales them."""

    f: Floats
    plan: Plan
    hatchery: float = 0.0


def project(outlook: Outlook, scenario: Scenario, by_age: bool = False) -> Paths:
    paths, manager, count = Paths.empty(outlook.factors.shape), Manager(scenario.plan), outlook.factors.shape[1]
    history = [np.broadcast_to(ssb, count) for ssb in outlook.past_ssb]
    ages = len(outlook.survivors)
    numbers, survival = outlook.survivors.reshape(ages, -1) * np.ones(count), np.ones((ages, 1))
    rng = np.random.default_rng(outlook.density.seed if outlook.density else 0)
    errors, survival_rng = outlook.errors, np.random.default_rng(outlook.errors.seed if outlook.errors else 0)
    for year, biology in enumerate(outlook.biology):
        numbers = grow_older(numbers, survival, biology)
        if errors and not year and errors.first_numbers is not None:
            numbers[1:] = errors.first_numbers[1:]
        elif errors:
            numbers[1:] *= np.exp(errors.survival_sigma * survival_rng.standard_normal((ages - 1, count)))
        weight, catch_weight = biology.weight[:, None], biology.catch_weight[:, None]
        if density := outlook.density:
            shocks = rng.standard_normal(numbers.shape)
            weight = density.regression.draw(numbers, shocks)
        maturity, m = biology.maturity[:, None], biology.m[:, None]
        unit_f = (scenario.f[year] if year else outlook.current_f)[:, None]
        if errors and not (year and scenario.plan.rule):
            unit_f = unit_f * errors.current_f
        told = history[: len(history) - biology.ssb_lag]
        stock = _Stock(numbers, weight * maturity, catch_weight, unit_f, biology, history[-1])
        parents = history[-biology.recruit_delay] if biology.recruit_delay else stock.spawners(np.ones(1))
        numbers[0] = outlook.recruits.get(year, outlook.curve(parents) * outlook.factors[year] + scenario.hatchery)
        if biology.spawning_time and not biology.recruit_delay and year not in outlook.recruits:
            # The year's recruits come of the spawners that its own fishing leaves.
            parents = stock.spawners(copy(manager).decide(year, stock.season(), told).pressure)
            numbers[0] = outlook.curve(parents) * outlook.factors[year] + scenario.hatchery
        if density:
            weight = density.regression.draw(numbers, shocks)
            catch_weight = weight if density.in_catch else catch_weight
            stock = _Stock(numbers, weight * maturity, catch_weight, unit_f, biology, history[-1])
        decision = manager.decide(year, stock.season(), told)
        paths.record(year, decision)
        history.append(stock.spawners(decision.pressure))
        paths.recruitment[year], paths.biomass[year] = numbers[0], _total(numbers, weight)
        paths.ssb[year] = history[-1 - biology.ssb_lag]
        f = unit_f * decision.pressure
        survival = np.exp(-f - m)
        if by_age:
            caught = numbers * caught_fraction(f, m, biology.equation)
            tables = {"f": f, "numbers": numbers, "biomass": numbers * weight, "catch": caught}
            for name, table in (tables | {"catch_weight": caught * catch_weight}).items():
                paths.at_age[name].append(table.mean(axis=1))
    return paths


@dataclass(frozen=True)
class _Stock:
    """At the start of a year. Arrays are (age, simulation), and `f` is the F at age that a pressure multiplies."""

    numbers: Floats
    spawning_weight: Floats
    catch_weight: Floats
    f: Floats
    biology: Biology
    spawned_before: Floats

    def spawners(self, pressure: Floats) -> Floats:
        if not self.biology.spawning_time:
            return _total(self.numbers, self.spawning_weight)
        deaths = self.f * pressure + self.biology.m[:, None]
        return _total(self.numbers, self.spawning_weight * np.exp(-self.biology.spawning_time * deaths))

    def season(self) -> Season:
        fishable, biology = self.numbers * self.catch_weight, self.biology

        def catch(pressure: Floats, which: np.ndarray | slice) -> Floats:
            f = (self.f[:, which] if self.f.shape[1] > 1 else self.f) * pressure
            return _total(fishable[:, which], caught_fraction(f, biology.m[:, None], biology.equation))

        return Season(catch, self._ruled)

    def _ruled(self, rule: ControlRule) -> Floats:
        """Where fishing comes before spawning, the pressure that the rule sets for the spawners that it leaves."""
        if self.biology.ssb_lag:
            return fishing_pressure(self.spawned_before, rule)
        high = fishing_pressure(self.spawners(np.zeros(1)), rule)
        if not self.biology.spawning_time:
            return high
        low = fishing_pressure(self.spawners(high), rule)
        for _ in range(20 if (low < high).any() else 0):
            is_allowed = fishing_pressure(self.spawners(middle := (low + high) / 2), rule) >= middle
            low, high = np.where(is_allowed, middle, low), np.where(is_allowed, high, middle)
        return low


def _total(numbers: Floats, per_fish: Floats) -> Floats:
    """Over ages. Not by BLAS, whose rounding depends on the number of threads."""
    return np.einsum("as,as->s", numbers, np.broadcast_to(per_fish, numbers.shape))
