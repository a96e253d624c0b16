"""Projecting an age-structured stock under one scenario."""

from dataclasses import dataclass

import numpy as np

from reportgen.advice.age_dynamics import grow_older, parents, weigh
from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.advice.per_recruit import Biology
from reportgen.advice.stock_recruit import Curve
from reportgen.arrays import Floats
from reportgen.mortality import caught_fraction


@dataclass(frozen=True)
class Outlook:
    """What all scenarios share. `survivors` are by age at the end of the last year of data."""

    survivors: Floats
    past_ssb: Floats
    biology: Biology
    curve: Curve
    current_f: Floats
    factors: Floats  # (year, simulation)


@dataclass(frozen=True)
class Scenario:
    """The first year is fished at current F, and the rest at `f`, scaled by the rule if there is one."""

    f: Floats
    rule: ControlRule | None
    hatchery: float = 0.0


@dataclass(frozen=True)
class Paths:
    """Each (year, simulation). `pressure` multiplies the year's F at age."""

    recruitment: Floats
    biomass: Floats
    ssb: Floats
    catch: Floats
    pressure: Floats


def project(outlook: Outlook, scenario: Scenario) -> Paths:
    biology, shape = outlook.biology, outlook.factors.shape
    paths = Paths(*(np.empty(shape) for _ in range(5)))
    history = [np.full(shape[1], ssb) for ssb in outlook.past_ssb[len(outlook.past_ssb) - biology.first_age :]]
    numbers = np.outer(outlook.survivors, np.ones(shape[1]))
    survival, m = np.ones((len(numbers), 1)), biology.m[:, None]
    for year, factor in enumerate(outlook.factors):
        numbers = grow_older(numbers, survival, biology)
        numbers[0] = outlook.curve(parents(history, numbers, biology)) * factor + scenario.hatchery
        history.append(weigh(numbers, biology.spawning_weight))
        pressure = fishing_pressure(history[-1], scenario.rule) if year and scenario.rule else np.ones(1)
        if pressure.min() == pressure.max():  # the usual case, which spares an exp for each simulation
            pressure = pressure[:1]
        f = np.outer(scenario.f if year else outlook.current_f, pressure)
        survival = np.exp(-f - m)
        paths.recruitment[year], paths.ssb[year], paths.pressure[year] = numbers[0], history[-1], pressure
        paths.biomass[year] = weigh(numbers, biology.weight)
        paths.catch[year] = weigh(numbers * caught_fraction(f, m, biology.equation), biology.catch_weight)
    return paths
