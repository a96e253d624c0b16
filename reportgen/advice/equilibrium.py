"""The long-run mean state of an age-structured stock under constant F, and the reference points on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from reportgen.advice.age_dynamics import grow_older, parents, weigh
from reportgen.advice.per_recruit import (
    MAX_F,
    Biology,
    generation_time,
    peak,
    scale_to_spr,
    spr,
    spr_percent,
    survivorship,
)
from reportgen.advice.stock_recruit import Curve
from reportgen.arrays import Floats
from reportgen.errors import FitError


@dataclass(frozen=True)
class State:
    """Means at equilibrium, one row for each multiplier on the selectivity."""

    multiplier: Floats
    ssb: Floats
    biomass: Floats
    catch_at_age: Floats

    @property
    def catch(self) -> Floats:
        return self.catch_at_age.sum(axis=-1)


def simulated_years(biology: Biology, generations: int) -> int:
    return int(np.ceil(generations * max(generation_time(biology), 1)))


@dataclass(frozen=True)
class Equilibrium:
    """`factors` (year, simulation) are the same at every F, which makes the yield curve smooth."""

    biology: Biology
    curve: Curve
    selectivity: Floats
    factors: Floats

    def at(self, multipliers: Floats | float) -> State:
        multipliers = np.atleast_1d(multipliers)
        numbers = np.array([self._mean_numbers(multiplier * self.selectivity) for multiplier in multipliers])
        catch = numbers * self.biology.yield_per_fish(np.outer(multipliers, self.selectivity))
        return State(multipliers, numbers @ self.biology.spawning_weight, numbers @ self.biology.weight, catch)

    def _mean_numbers(self, f: Floats) -> Floats:
        biology, (years, simulations) = self.biology, self.factors.shape
        per_recruit = spr(f, biology)
        ssb = self.curve.equilibrium_ssb(per_recruit)
        if ssb == 0:
            return np.zeros_like(f)
        # Starting at the noise-free equilibrium leaves the generations to settle the effect of noise alone.
        numbers = np.outer(survivorship(f, biology) * ssb / per_recruit, np.ones(simulations))
        history, survival = [np.full(simulations, ssb)] * biology.first_age, np.exp(-f - biology.m)[:, None]
        averaged, total = max(1, years // 10), np.zeros_like(f)
        for year, factor in enumerate(self.factors):
            history.append(weigh(numbers, biology.spawning_weight))
            numbers = grow_older(numbers, survival, biology)
            numbers[0] = self.curve(parents(history, numbers, biology)) * factor
            if year >= years - averaged:
                total += numbers.mean(axis=1)
        return total / averaged

    @cached_property
    def yield_curve(self) -> State:
        """From no fishing to collapse, or to where more fishing changes nothing."""
        replacement = 100 / (self.curve.a * float(spr(0 * self.selectivity, self.biology)))
        if replacement >= 100:
            raise FitError(
                "By this stock-recruit curve the stock cannot replace itself even unfished. Check its units."
            )
        highest = np.fmin(scale_to_spr(self.selectivity, self.biology, replacement), MAX_F / self.selectivity.max())
        lowest = float(spr_percent(highest * self.selectivity, self.biology))
        even_in_ssb = [scale_to_spr(self.selectivity, self.biology, p) for p in np.linspace(100, lowest, 25)[1:-1]]
        near_collapse = highest * (1 - np.geomspace(0.3, 0.003, 14))
        return self.at(np.unique([0, *even_in_ssb, *np.linspace(0, highest, 12)[1:], *near_collapse, highest * 1.001]))

    def maximum_catch(self, ages: slice = slice(None)) -> float:
        """The multiplier that gives the highest mean catch of those ages."""
        curve = self.yield_curve
        on_grid = curve.catch_at_age[:, ages].sum(axis=1)
        best = peak(lambda x: self.at(x).catch_at_age[:, ages].sum(axis=1), curve.multiplier, on_grid)
        if np.isnan(best):
            raise FitError("Mean catch keeps rising with F, so there is no MSY. Check selectivity and maturity.")
        return best

    def overfished_ssb(self, msy_multiplier: float, catch: float) -> float:
        """The spawning biomass below SBmsy at which mean catch has fallen to `catch`."""
        curve = self.yield_curve
        beyond = np.flatnonzero((curve.multiplier > msy_multiplier) & (curve.catch <= catch))
        if len(beyond):
            low, high = max(curve.multiplier[beyond[0] - 1], msy_multiplier), curve.multiplier[beyond[0]]
            root = brentq(lambda x: self.at(x).catch[0] - catch, low, high, xtol=1e-4 * high)
            # A hockey stick with little noise drops to nothing at once; below its last point, catch follows SSB.
            last = self.at(root - 2e-4 * high)
        else:
            last = self.at(curve.multiplier[-1])
        return float(last.ssb[0] * catch / last.catch[0])

    def holding(self, ssb: float) -> float:
        """The multiplier that keeps mean spawning biomass at `ssb`."""
        curve = self.yield_curve
        if not curve.ssb[-1] < ssb < curve.ssb[0]:
            raise FitError(
                f"No fishing pressure holds the spawning biomass at {ssb:,.0f} t; unfished it is "
                f"{curve.ssb[0]:,.0f} t. Check the adopted reference points against the stock-recruit curve."
            )
        return float(brentq(lambda x: self.at(x).ssb[0] - ssb, 0, curve.multiplier[-1], rtol=1e-6))
