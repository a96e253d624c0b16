"""An age-structured stock from year to year, and in the long run. Numbers have age on their first axis."""

import numpy as np

from reportgen.advice.equilibrium import Equilibrium, long_run_years
from reportgen.advice.per_recruit import Biology, age_curves, spr, survivorship
from reportgen.advice.stock_recruit import Curve
from reportgen.numerics.arrays import Floats


def grow_older(numbers: Floats, survival: Floats, biology: Biology) -> Floats:
    """Next year's numbers, with no recruits yet."""
    older = np.empty_like(numbers)
    older[0] = 0
    np.multiply(numbers[:-1], survival[:-1], out=older[1:])
    if biology.plus_group:
        older[-1] += numbers[-1] * survival[-1]
    return older


def weigh(numbers: Floats, per_fish: Floats) -> Floats:
    # Not BLAS, whose rounding depends on the number of threads.
    return np.einsum("a,a...->...", per_fish, numbers)


def age_equilibrium(biology: Biology, curve: Curve, selectivity: Floats, factors: Floats) -> Equilibrium:
    """`factors` (year, simulation) are the same at every F, which makes the yield curve smooth."""

    def mean_state(multiplier: float) -> tuple[float, float, Floats]:
        f = multiplier * selectivity
        numbers = _mean_numbers(biology, curve, f, factors)
        return (
            float(numbers @ (biology.spawning_weight * biology.until_spawning(f))),
            float(numbers @ biology.weight),
            numbers * biology.yield_per_fish(f),
        )

    return Equilibrium(age_curves(selectivity, biology), curve, mean_state)


def _mean_numbers(biology: Biology, curve: Curve, f: Floats, factors: Floats) -> Floats:
    (years, simulations), per_recruit = factors.shape, spr(f, biology)
    ssb = curve.equilibrium_ssb(per_recruit)
    if ssb == 0:
        return np.zeros_like(f)
    # Starting at the noise-free equilibrium leaves the generations to settle the effect of noise alone.
    numbers = np.outer(survivorship(f, biology) * ssb / per_recruit, np.ones(simulations))
    history, survival = [np.full(simulations, ssb)] * biology.recruit_delay, np.exp(-f - biology.m)[:, None]
    averaged, total = long_run_years(years), np.zeros_like(f)
    per_fish, delay = biology.spawning_weight * biology.until_spawning(f), biology.recruit_delay
    for year, factor in enumerate(factors):
        history.append(weigh(numbers, per_fish))
        numbers = grow_older(numbers, survival, biology)
        numbers[0] = curve(history[-delay] if delay else weigh(numbers, per_fish)) * factor
        if year >= years - averaged:
            total += numbers.mean(axis=1)
    return total / averaged
