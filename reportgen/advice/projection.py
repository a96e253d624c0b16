"""Projecting an age-structured stock under one scenario."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from reportgen.advice.age_dynamics import grow_older
from reportgen.advice.control_rule import fishing_pressure
from reportgen.advice.density_weight import WeightRegression
from reportgen.advice.management import Decision, Manager, Plan, Season
from reportgen.advice.per_recruit import Biology
from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import caught_fraction


@dataclass(frozen=True)
class DensityDependence:
    regression: WeightRegression
    in_catch: bool  # whether the weight in the catch follows it too
    seed: int


@dataclass(frozen=True)
class Outlook:
    """What all scenarios share. `survivors` are by age at the end of the last year of data."""

    survivors: Floats
    past_ssb: Floats
    biology: Sequence[Biology]  # by year
    curve: Callable[[Floats], Floats]
    current_f: Floats
    factors: Floats  # (year, simulation)
    recruits: Mapping[int, float] = field(default_factory=dict)  # those that are given, by year
    density: DensityDependence | None = None


@dataclass(frozen=True)
class Scenario:
    """The first year is fished at current F, and the rest at `f` (year, age), as the plan scales them."""

    f: Floats
    plan: Plan
    hatchery: float = 0.0


@dataclass(frozen=True)
class Paths:
    """Each (year, simulation). `pressure` multiplies the year's F at age. `at_age` has means by (year, age)."""

    recruitment: Floats
    biomass: Floats
    ssb: Floats
    catch: Floats
    pressure: Floats
    abc: Floats
    capped: np.ndarray
    at_age: dict[str, list[Floats]] = field(default_factory=lambda: defaultdict(list))

    @classmethod
    def empty(cls, shape: tuple[int, ...]) -> "Paths":
        recruitment, biomass, ssb, catch, pressure, abc = np.empty((6, *shape))
        return cls(recruitment, biomass, ssb, catch, pressure, abc, np.empty(shape, bool))

    def record(self, year: int, decision: Decision) -> None:
        for name in ("pressure", "catch", "abc", "capped"):
            getattr(self, name)[year] = getattr(decision, name)


def project(outlook: Outlook, scenario: Scenario, by_age: bool = False) -> Paths:
    paths, manager, count = Paths.empty(outlook.factors.shape), Manager(scenario.plan), outlook.factors.shape[1]
    history = [np.broadcast_to(ssb, count) for ssb in outlook.past_ssb]
    numbers, survival = np.outer(outlook.survivors, np.ones(count)), np.ones((len(outlook.survivors), 1))
    rng = np.random.default_rng(outlook.density.seed if outlook.density else 0)
    for year, biology in enumerate(outlook.biology):
        numbers = grow_older(numbers, survival, biology)
        weight, catch_weight = biology.weight[:, None], biology.catch_weight[:, None]
        if density := outlook.density:
            shocks = rng.standard_normal(numbers.shape)
            weight = density.regression.draw(numbers, shocks)
        maturity, m = biology.maturity[:, None], biology.m[:, None]
        parents = history[-biology.first_age] if biology.first_age else _total(numbers, weight * maturity)
        numbers[0] = outlook.recruits.get(year) or outlook.curve(parents) * outlook.factors[year] + scenario.hatchery
        if density:
            weight = density.regression.draw(numbers, shocks)
            catch_weight = weight if density.in_catch else catch_weight
        ssb, unit_f = _total(numbers, weight * maturity), scenario.f[year] if year else outlook.current_f
        decision = manager.decide(year, _season(numbers * catch_weight, ssb, unit_f, biology), history)
        paths.record(year, decision)
        paths.recruitment[year], paths.biomass[year], paths.ssb[year] = numbers[0], _total(numbers, weight), ssb
        history.append(ssb)
        f = np.outer(unit_f, decision.pressure)
        survival = np.exp(-f - m)
        if by_age:
            caught = numbers * caught_fraction(f, m, biology.equation)
            tables = {"f": f, "numbers": numbers, "biomass": numbers * weight, "catch": caught}
            for name, table in (tables | {"catch_weight": caught * catch_weight}).items():
                paths.at_age[name].append(table.mean(axis=1))
    return paths


def _season(fishable: Floats, ssb: Floats, f: Floats, biology: Biology) -> Season:
    def catch(pressure: Floats, which: np.ndarray | slice) -> Floats:
        return _total(fishable[:, which], caught_fraction(np.outer(f, pressure), biology.m[:, None], biology.equation))

    return Season(catch, lambda rule: fishing_pressure(ssb, rule))


def _total(numbers: Floats, per_fish: Floats) -> Floats:
    """Over ages. Not by BLAS, whose rounding depends on the number of threads."""
    return np.einsum("as,as->s", numbers, np.broadcast_to(per_fish, numbers.shape))
