"""An age-structured stock from year to year, and in the long run. Numbers have age on their first axis."""

import numpy as np

from reportgen.advice.equilibrium import Equilibrium, long_run_years
from reportgen.advice.per_recruit import Biology, age_curves, spr, survivorship
from reportgen.advice.stock_recruit import Curve
from reportgen.numerics.arrays import Floats


def grow_older(numbers: Floats, survival: Floats, biology: Biology) -> Floats:
    """Returns next year's numbers, N[a+1] = N[a]·survival[a], with no recruits yet.

    A plus group keeps its own survivors too.
    """
    older = np.empty_like(numbers)
    older[0] = 0
    np.multiply(numbers[:-1], survival[:-1], out=older[1:])
    if biology.plus_group:
        older[-1] += numbers[-1] * survival[-1]
    return older


def weigh(numbers: Floats, per_fish: Floats) -> Floats:
    """Returns Σ N·(weight per fish) over the ages. It avoids BLAS, whose rounding depends on the number of threads."""
    return np.einsum("a,a...->...", per_fish, numbers)


def age_equilibrium(biology: Biology, curve: Curve, selectivity: Floats, factors: Floats) -> Equilibrium:
    """Returns the stock's long-run state at any multiple of the selectivity, found by simulation.

    The recruitment `factors` (year, simulation) are the same at every F, which makes the yield curve smooth.
    """

    def mean_state(multiplier: float) -> tuple[float, float, Floats]:
        f = multiplier * selectivity
        numbers = _mean_numbers(biology, curve, f, factors)
        ssb = float(numbers @ (biology.spawning_weight * biology.until_spawning(f)))
        biomass = float(numbers @ biology.weight)
        catch_at_age = numbers * biology.yield_per_fish(f)
        return ssb, biomass, catch_at_age

    return Equilibrium(age_curves(selectivity, biology), curve, mean_state)


def _mean_numbers(biology: Biology, curve: Curve, f: Floats, factors: Floats) -> Floats:
    """Simulates the stock at a constant F, and returns its mean numbers at age over the last years."""
    years, simulations = factors.shape
    ssb_per_recruit = spr(f, biology)
    steady_ssb = curve.equilibrium_ssb(ssb_per_recruit)
    if steady_ssb == 0:
        return np.zeros_like(f)

    # Starting at the noise-free equilibrium leaves the generations to settle the effect of noise alone.
    numbers = np.outer(survivorship(f, biology) * steady_ssb / ssb_per_recruit, np.ones(simulations))
    delay = biology.recruit_delay
    spawnings = [np.full(simulations, steady_ssb) for _ in range(delay)]
    survival = np.exp(-f - biology.m)[:, None]
    ssb_per_fish = biology.spawning_weight * biology.until_spawning(f)

    averaged_years = long_run_years(years)
    total = np.zeros_like(f)
    for year, factor in enumerate(factors):
        spawnings.append(weigh(numbers, ssb_per_fish))
        numbers = grow_older(numbers, survival, biology)
        parents = spawnings[-delay] if delay > 0 else weigh(numbers, ssb_per_fish)
        numbers[0] = curve(parents) * factor
        if year >= years - averaged_years:
            total += numbers.mean(axis=1)
    return total / averaged_years
