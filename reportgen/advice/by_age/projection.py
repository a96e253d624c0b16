"""Projecting an age-structured stock under one scenario.

An `Outlook` and a `Scenario` go in, and the simulated `Paths` come out. Years count from 0, the year between the data
and the first ABC. The method is in docs/methods/age-structured.md and docs/methods/management.md.

An array of numbers has a row for each age and a column for each simulation. `[:, None]` turns a list by age into one
column, which then serves every simulation.
"""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field

import numpy as np

from reportgen.advice.by_age.density_weight import WeightRegression
from reportgen.advice.by_age.dynamics import grow_older
from reportgen.advice.by_age.stock_in_year import StockInYear
from reportgen.advice.management import Manager, Plan
from reportgen.advice.paths import Paths
from reportgen.advice.per_recruit import Biology
from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class DensityDependence:
    """The settings of a projection in which weight at age follows the numbers at age."""

    regression: WeightRegression
    in_catch: bool  # whether the weight in the catch follows the numbers too
    seed: int  # of the scatter around the regression


@dataclass(frozen=True)
class Errors:
    """The uncertainty that a statistical model adds to a projection. Arrays are (age, simulation)."""

    first_numbers: Floats | None  # the numbers in year 0, where the model has estimated them
    current_f: Floats  # each simulation's current F, as a factor on the estimate
    survival_sigma: Floats  # the standard deviation of the process error in ln N, from the second age
    seed: int  # of that process error


@dataclass(frozen=True)
class Outlook:
    """The starting point and the random numbers that all scenarios share, so that they differ by management alone.

    `survivors` and each year of `past_ssb` may have a last axis of simulations.
    """

    survivors: Floats  # by age, at the end of the last year of data
    past_ssb: Floats  # by year of spawning
    biology: Sequence[Biology]  # one for each year that is projected
    curve: Callable[[Floats], Floats]  # gives the recruits that a spawning biomass is expected to produce
    current_f: Floats  # by age
    factors: Floats  # the random factors on the curve, as (year, simulation)
    recruits: Mapping[int, float | Floats] = field(default_factory=dict)  # those that are given, by year
    density: DensityDependence | None = None
    errors: Errors | None = None

    @property
    def simulations(self) -> int:
        """The number of futures that are simulated."""
        return self.factors.shape[1]


@dataclass(frozen=True)
class Scenario:
    """One way to manage the stock. Year 0 is fished at current F, and the rest at `f`, as the plan scales them."""

    f: Floats  # the reference F, as (year, age)
    plan: Plan
    hatchery: float = 0.0  # the hatchery fish that join each year's wild recruits


def project(outlook: Outlook, scenario: Scenario, by_age: bool = False) -> Paths:
    """Simulates the stock's future under the scenario, and returns each simulation's totals by year.

    In each year the survivors grow a year older, the recruits join them, and the plan decides the fishing pressure:

        N[a+1, y+1] = N[a, y]·exp(−F[a, y] − M[a, y])
        N[first age, y] = curve(SSB[y − delay])·factor[y] + hatchery fish
        F[a, y] = pressure[y]·reference F[a, y]

    With `by_age`, the result also holds the means over the simulations at each age.
    """
    paths = Paths.empty(outlook.factors.shape)
    manager = Manager(scenario.plan)
    # Each scenario starts its generators from the same seeds, and so meets the same errors.
    weight_rng = np.random.default_rng(outlook.density.seed if outlook.density else 0)
    survival_rng = np.random.default_rng(outlook.errors.seed if outlook.errors else 0)

    ages = len(outlook.survivors)
    numbers = outlook.survivors.reshape(ages, -1) * np.ones(outlook.simulations)
    survival = np.ones((ages, 1))  # the survivors have already been through their year's deaths
    spawnings = [np.broadcast_to(ssb, outlook.simulations) for ssb in outlook.past_ssb]

    for year, biology in enumerate(outlook.biology):
        numbers = grow_older(numbers, survival, biology)
        if outlook.errors:
            _apply_errors(numbers, year, outlook.errors, survival_rng)

        stock = StockInYear(
            numbers=numbers,
            weight=biology.weight[:, None],
            catch_weight=biology.catch_weight[:, None],
            reference_f=_reference_f(outlook, scenario, year),
            biology=biology,
            last_spawning=spawnings[-1],
        )
        if outlook.density:
            # The spawners need their weight first, because this year's recruits may come of them.
            weight_shocks = weight_rng.standard_normal(numbers.shape)
            stock = stock.with_weight(outlook.density.regression.draw(numbers, weight_shocks), in_catch=False)

        _add_recruits(stock, year, outlook, scenario, manager, spawnings)
        if outlook.density:
            # The recruits' weight depends on their numbers, which are known only at this point.
            weight = outlook.density.regression.draw(numbers, weight_shocks)
            stock = stock.with_weight(weight, in_catch=outlook.density.in_catch)

        decision = manager.decide(year, stock.season(), _earlier_ssb(spawnings, biology))
        spawnings.append(stock.spawning_biomass(decision.pressure))

        paths.record(year, decision)
        paths.recruitment[year] = numbers[0]  # `_add_recruits` filled this row, as the stock shares the array
        paths.biomass[year] = stock.biomass()
        # With a lag of 1, a report gives each year the spawning of the year before.
        paths.ssb[year] = spawnings[-1 - biology.ssb_lag]
        if by_age:
            for name, means in stock.means_at_age(decision.pressure).items():
                paths.at_age[name].append(means)

        survival = stock.survival(decision.pressure)
    return paths


def _apply_errors(numbers: Floats, year: int, errors: Errors, rng: np.random.Generator) -> None:
    """Multiplies the numbers past the first age, in place, by survival's process error exp(σ·z).

    Where the model has estimated the numbers of year 0, they hold that error already, and are taken as they are.
    """
    if year == 0 and errors.first_numbers is not None:
        numbers[1:] = errors.first_numbers[1:]
        return
    shocks = rng.standard_normal(numbers[1:].shape)
    numbers[1:] *= np.exp(errors.survival_sigma * shocks)


def _reference_f(outlook: Outlook, scenario: Scenario, year: int) -> Floats:
    """Returns the F at age that the year's pressure multiplies, in one column or in one for each simulation."""
    f_at_age = outlook.current_f if year == 0 else scenario.f[year]
    is_current_f = year == 0 or scenario.plan.rule is None
    if outlook.errors and is_current_f:
        # Current F is an estimate, and so is uncertain. The F of a control rule is not.
        return f_at_age[:, None] * outlook.errors.current_f
    return f_at_age[:, None]


def _earlier_ssb(spawnings: list[Floats], biology: Biology) -> list[Floats]:
    """Returns the spawning biomass up to last year's, as a report counts the years and so as the rule reads them."""
    return spawnings[: len(spawnings) - biology.ssb_lag]


def _add_recruits(
    stock: StockInYear, year: int, outlook: Outlook, scenario: Scenario, manager: Manager, spawnings: list[Floats]
) -> None:
    """Fills in the first age of the stock's numbers. `spawnings` has the spawning biomass of each earlier year."""

    def recruits_from(parents: Floats) -> Floats:
        return outlook.curve(parents) * outlook.factors[year] + scenario.hatchery

    biology = stock.biology
    if year in outlook.recruits:
        stock.numbers[0] = outlook.recruits[year]
        return
    if biology.recruit_delay > 0:
        stock.numbers[0] = recruits_from(spawnings[-biology.recruit_delay])
        return

    # The recruits come of this year's own spawning.
    stock.numbers[0] = recruits_from(stock.spawning_biomass(pressure=np.ones(1)))
    if biology.spawning_time > 0:
        # Their parents are those that this year's fishing leaves, so the figure above was only a first guess.
        # A copy of the manager is asked, because a manager remembers each decision for the next year.
        trial = copy(manager).decide(year, stock.season(), _earlier_ssb(spawnings, biology))
        stock.numbers[0] = recruits_from(stock.spawning_biomass(trial.pressure))
