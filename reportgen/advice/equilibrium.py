"""The long-run mean state of a stock under constant F, and the reference points on it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from reportgen.advice.per_recruit import Curves, peak
from reportgen.advice.stock_recruit import Curve
from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message


@dataclass(frozen=True)
class State:
    """Means at equilibrium, one row for each multiplier on the selectivity."""

    multiplier: Floats
    ssb: Floats
    biomass: Floats
    catch_by_class: Floats

    @property
    def catch(self) -> Floats:
        return self.catch_by_class.sum(axis=-1)


def long_run_years(simulated: int) -> int:
    """Those at the end of a simulation that are averaged."""
    return max(1, simulated // 10)


@dataclass(frozen=True)
class Equilibrium:
    """`mean_state` takes a multiplier, and gives mean spawning biomass, biomass and catch by class."""

    per_recruit: Curves
    curve: Curve
    mean_state: Callable[[float], tuple[float, float, Floats]]

    def at(self, multipliers: Floats | float) -> State:
        multipliers = np.atleast_1d(multipliers)
        return State(multipliers, *map(np.array, zip(*map(self.mean_state, multipliers), strict=True)))

    @cached_property
    def yield_curve(self) -> State:
        """From no fishing to collapse, or to where more fishing changes nothing."""
        replacement = 100 / (self.curve.a * self.per_recruit.unfished)
        if replacement >= 100:
            raise FitError(
                Message("By this stock-recruit curve the stock cannot replace itself even unfished. Check its units.")
            )
        highest = np.fmin(self.per_recruit.leaving(replacement), self.per_recruit.highest)
        percents = np.linspace(100, self.per_recruit.spr_percent(highest), 25)[1:-1]
        even_in_ssb = [self.per_recruit.leaving(percent) for percent in percents]
        near_collapse = highest * (1 - np.geomspace(0.3, 0.003, 14))
        # Where each simulation has its own parameters, some outlast the typical stock.
        lasts = highest < self.per_recruit.highest and self.at(highest * 1.001).ssb[0] > 0
        beyond = highest * (np.geomspace(1.001, 3, 12) if lasts else np.array([1.001]))
        # At the very point of collapse, rounding would decide whether a hockey stick's stock lives.
        even_in_f = np.linspace(0, highest * (1 + 1e-9), 12)
        return self.at(np.unique([*even_in_f, *even_in_ssb, *near_collapse, *beyond]))

    def maximum_catch(self, classes: slice = slice(None)) -> float:
        """The multiplier that gives the highest mean catch of those classes."""
        curve = self.yield_curve
        on_grid = curve.catch_by_class[:, classes].sum(axis=1)
        best = peak(lambda x: self.at(x).catch_by_class[:, classes].sum(axis=1), curve.multiplier, on_grid)
        if np.isnan(best):
            raise FitError(
                Message("Mean catch keeps rising with F, so there is no MSY. Check selectivity and maturity.")
            )
        return best

    def flat_top(self, best: float, within: float, classes: slice = slice(None)) -> tuple[float, float]:
        """The lowest and highest spawning biomass at which the catch of those classes is within a share of its peak."""
        curve = self.yield_curve
        floor = (1 - within) * self.at(best).catch_by_class[0, classes].sum()
        under = curve.multiplier[curve.catch_by_class[:, classes].sum(axis=1) < floor]

        def edge(outside: Floats, otherwise: float) -> float:
            if not len(outside):
                return float(self.at(otherwise).ssb[0])
            low, high = sorted((best, outside[np.abs(outside - best).argmin()]))
            root = brentq(lambda x: self.at(x).catch_by_class[0, classes].sum() - floor, low, high, xtol=1e-3 * best)
            # From the inner side, since a hockey stick's stock may collapse at the very edge.
            return float(self.at(root + np.sign(best - root) * min(2e-3 * best, abs(best - root))).ssb[0])

        return edge(under[under > best], curve.multiplier[-1]), edge(under[under < best], 0.0)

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
                Message(
                    "No fishing pressure holds the spawning biomass at {ssb:,.0f} t; unfished it is "
                    "{unfished_ssb:,.0f} "
                    "t. Check the adopted reference points against the stock-recruit curve.",
                    ssb=ssb,
                    unfished_ssb=curve.ssb[0],
                )
            )
        return float(brentq(lambda x: self.at(x).ssb[0] - ssb, 0, curve.multiplier[-1], rtol=1e-6))
