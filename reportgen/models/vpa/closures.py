"""Carrying cohorts through years in which the fishery was closed.

A closed year has F = 0, so most cohorts pass through it by natural mortality alone. But its catch cannot tell the
oldest ages apart, as that of other years does, and nothing is seen of a year class that enters after the last catch.

`numbers` and `f` are (year, age, batch), as the backward calculation holds them, and are filled in where they lie.
The assumptions are in docs/methods/closed-years.md.
"""

from typing import TYPE_CHECKING

import numpy as np

from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import caught_fraction, f_that_leaves

if TYPE_CHECKING:
    from reportgen.models.vpa.cohorts import Cohorts

NEARBY_YEARS = 3  # The years with fishing whose mean stands in for what a closure hides.


def step_back_unfished(cohorts: "Cohorts", year: int, numbers: Floats) -> None:
    """Fills in a closed year's numbers from the next year's.

    The oldest ages are given the proportions that they have in the next year. That stands only where the catch before
    the closure cannot do better, as at the start of the data.
    """
    first_old = cohorts.first_sharing(year)
    oldest = cohorts.oldest[year]
    survival = np.exp(-cohorts.m[year])[:, None]
    following = numbers[year + 1]
    numbers[year, :first_old] = following[1 : first_old + 1] / survival[:first_old]
    if not cohorts.plus_group:
        numbers[year, oldest] = numbers[year, oldest - 1] * following[oldest] / following[oldest - 1]
        return
    old = slice(first_old, oldest + 1)
    proportions = following[old].copy()
    proportions[-1] += following[oldest + 1 :].sum(axis=0)
    in_plus_group = following[first_old + 1 :].sum(axis=0)
    numbers[year, old] = proportions * in_plus_group / (proportions * survival[old]).sum(axis=0)


def bridge_closure(cohorts: "Cohorts", year: int, numbers: Floats, f: Floats) -> None:
    """Works out again the old ages of the last `year` before a closure, and follows them through it.

    These are the cohorts that have joined the plus group, or left the table, when fishing starts again. They are taken
    to have been fished with the selectivity of the years that follow the closure.
    """
    later = cohorts.fished[cohorts.fished > year]
    reopened = int(later[0])
    first = cohorts.first_hidden(year)
    oldest = cohorts.oldest[year]
    if first == 0 and not cohorts.plus_group:
        return  # No cohort is seen on both sides, so there is nothing to scale F by.
    old = slice(first, oldest + 1)
    catch = cohorts.catch[year, old, None]
    m = cohorts.m[year, old, None]
    usual_f = f[later[:NEARBY_YEARS]].mean(axis=0)
    # An age that was not caught in those years has no selectivity, and takes that of the oldest.
    usual_f = np.where(usual_f > 0, usual_f, usual_f[-1])
    if cohorts.plus_group:
        # The level of F is the one that leaves the right number of these fish alive when fishing starts again.
        survival = _survival_through(cohorts, year + 1, reopened)[:, None]
        alive = (numbers[year + 1] * survival)[first + 1 :].sum(axis=0)
        next_ages = np.minimum(np.arange(first, oldest + 1) + 1, cohorts.oldest[year + 1])
        relative = usual_f[old] / usual_f[oldest]
        oldest_f = f_that_leaves(alive, catch * survival[next_ages], m, relative, f[year, oldest], cohorts.equation)
        f[year, old] = relative * oldest_f
    else:
        # The level of F is that of the younger ages, whose cohorts are seen on both sides of the closure.
        fished_f = f[year, :first].sum(axis=0)
        level = np.where(fished_f > 0, fished_f / usual_f[:first].sum(axis=0), 1.0)
        f[year, old] = level * usual_f[old]
    f[year, oldest:] = f[year, oldest]
    numbers[year, old] = catch / caught_fraction(f[year, old], m, cohorts.equation)
    for closed in range(year + 1, reopened):
        aged = cohorts.step_forward(closed - 1, numbers[closed - 1].T, f[closed - 1].T).T
        numbers[closed, 1:] = aged[1:]


def _survival_through(cohorts: "Cohorts", first_closed: int, reopened: int) -> Floats:
    """Returns exp(−Σ M), the share of the fish that live through a closure, by their age at its start."""
    ages = np.arange(cohorts.catch.shape[1])
    deaths = np.zeros(len(ages))
    for passed, year in enumerate(range(first_closed, reopened)):
        deaths += cohorts.m[year, np.minimum(ages + passed, cohorts.oldest[year])]
    return np.exp(-deaths)


def run_past_the_last_catch(cohorts: "Cohorts", numbers: Floats, f: Floats) -> None:
    """Fills in the closed years that end the data. Their recruits are given, or else the mean of the last ones seen."""
    recent_recruits = numbers[cohorts.fished[-NEARBY_YEARS:], 0].mean(axis=0)
    for year in range(cohorts.last_fished + 1, len(numbers)):
        numbers[year] = cohorts.step_forward(year - 1, numbers[year - 1].T, f[year - 1].T).T
        if cohorts.recruits is not None and year in cohorts.given_years:
            numbers[year, 0] = cohorts.recruits[year]
        else:
            numbers[year, 0] = recent_recruits
