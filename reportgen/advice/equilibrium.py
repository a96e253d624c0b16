"""The long-run mean state of a stock under constant F, and the reference points on it.

The method is under "Reference points" in docs/methods/age-structured.md.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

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
    catch_by_class: Floats  # a class is an age, or a grade of the landings

    @property
    def catch(self) -> Floats:
        """The catch of all classes together."""
        return self.catch_by_class.sum(axis=-1)

    def catch_of(self, classes: slice) -> Floats:
        """Returns the catch of those classes together."""
        return self.catch_by_class[:, classes].sum(axis=1)


def long_run_years(simulated: int) -> int:
    """Returns how many years at the end of a simulation are averaged, which is a tenth of them."""
    return max(1, simulated // 10)


@dataclass(frozen=True)
class Equilibrium:
    """A stock in the long run, at any multiplier on its selectivity.

    `mean_state` takes a multiplier, and gives the mean spawning biomass, biomass and catch by class.
    """

    per_recruit: Curves
    curve: Curve
    mean_state: Callable[[float], tuple[float, float, Floats]]

    def at(self, multipliers: Floats | float) -> State:
        """Simulates the stock at each multiplier, and returns its mean states."""
        multipliers = np.atleast_1d(multipliers)
        states = [self.mean_state(multiplier) for multiplier in multipliers]
        ssb, biomass, catch_by_class = zip(*states, strict=True)
        return State(multipliers, np.array(ssb), np.array(biomass), np.array(catch_by_class))

    @cached_property
    def yield_curve(self) -> State:
        """The states from no fishing to collapse, or to where more fishing changes nothing.

        The stock collapses where a·SPR = 1, a being the slope of the stock-recruit curve at the origin.
        """
        collapse_percent = 100 / (self.curve.a * self.per_recruit.unfished)
        if collapse_percent >= 100:
            raise FitError(
                Message("By this stock-recruit curve the stock cannot replace itself even unfished. Check its units.")
            )
        highest = np.fmin(self.per_recruit.leaving(collapse_percent), self.per_recruit.highest)

        # No one spacing suits the whole curve, so the multipliers are those of four grids together.
        percents = np.linspace(100, self.per_recruit.spr_percent(highest), 25)[1:-1]
        even_in_ssb = [self.per_recruit.leaving(percent) for percent in percents]
        near_collapse = highest * (1 - np.geomspace(0.3, 0.003, 14))
        # Where each simulation has its own parameters, some outlast the typical stock.
        just_beyond = 1.001
        some_outlast = highest < self.per_recruit.highest and self._ssb_at(highest * just_beyond) > 0
        beyond = highest * (np.geomspace(just_beyond, 3, 12) if some_outlast else np.array([just_beyond]))
        # At the very point of collapse, rounding would decide whether a hockey stick's stock lives.
        even_in_f = np.linspace(0, highest * (1 + 1e-9), 12)
        return self.at(np.unique([*even_in_f, *even_in_ssb, *near_collapse, *beyond]))

    def maximum_catch(self, classes: slice = slice(None)) -> float:
        """Returns the multiplier that gives the highest mean catch of those classes. For all of them it is Fmsy."""
        states = self.yield_curve
        best = peak(lambda trial: self.at(trial).catch_of(classes), states.multiplier, states.catch_of(classes))
        if np.isnan(best):
            raise FitError(
                Message("Mean catch keeps rising with F, so there is no MSY. Check selectivity and maturity.")
            )
        return best

    def flat_top(self, best: float, within: float, classes: slice = slice(None)) -> tuple[float, float]:
        """Returns the lowest and highest spawning biomass at which the catch of those classes is near its peak.

        `best` is the multiplier at the peak, and near means at least (1 − `within`) times the catch there.
        """
        from scipy.optimize import brentq

        def catch_at(multiplier: float) -> float:
            return float(self.at(multiplier).catch_by_class[0, classes].sum())

        states = self.yield_curve
        least_catch = (1 - within) * catch_at(best)
        off_the_top = states.multiplier[states.catch_of(classes) < least_catch]

        def ssb_at_edge(outside: Floats, end_of_curve: float) -> float:
            if len(outside) == 0:
                return self._ssb_at(end_of_curve)
            nearest_outside = outside[np.abs(outside - best).argmin()]
            low, high = sorted((best, nearest_outside))
            edge = brentq(lambda trial: catch_at(trial) - least_catch, low, high, xtol=1e-3 * best)
            # The biomass is read just inside, since a hockey stick's stock may collapse at the very edge.
            step_inwards = np.sign(best - edge) * min(2e-3 * best, abs(best - edge))
            return self._ssb_at(edge + step_inwards)

        lowest_ssb = ssb_at_edge(off_the_top[off_the_top > best], end_of_curve=states.multiplier[-1])
        highest_ssb = ssb_at_edge(off_the_top[off_the_top < best], end_of_curve=0.0)
        return lowest_ssb, highest_ssb

    def overfished_ssb(self, msy_multiplier: float, catch: float) -> float:
        """Returns the spawning biomass below SBmsy at which mean catch has fallen to `catch`, as for SB0.6msy."""
        from scipy.optimize import brentq

        states = self.yield_curve
        beyond = np.flatnonzero((states.multiplier > msy_multiplier) & (states.catch <= catch))
        if len(beyond) > 0:
            low = max(states.multiplier[beyond[0] - 1], msy_multiplier)
            high = states.multiplier[beyond[0]]
            crossing = brentq(lambda trial: self.at(trial).catch[0] - catch, low, high, xtol=1e-4 * high)
            # A hockey stick with little noise drops to nothing at once; below its last point, catch follows SSB.
            last = self.at(crossing - 2e-4 * high)
        else:
            last = self.at(states.multiplier[-1])
        return float(last.ssb[0] * catch / last.catch[0])

    def holding(self, ssb: float) -> float:
        """Returns the multiplier that keeps mean spawning biomass at `ssb`."""
        from scipy.optimize import brentq

        states = self.yield_curve
        unfished_ssb = states.ssb[0]
        if not states.ssb[-1] < ssb < unfished_ssb:
            raise FitError(
                Message(
                    "No fishing pressure holds the spawning biomass at {ssb:,.0f} t; unfished it is "
                    "{unfished_ssb:,.0f} "
                    "t. Check the adopted reference points against the stock-recruit curve.",
                    ssb=ssb,
                    unfished_ssb=unfished_ssb,
                )
            )
        return float(brentq(lambda trial: self._ssb_at(trial) - ssb, 0, states.multiplier[-1], rtol=1e-6))

    def _ssb_at(self, multiplier: float) -> float:
        return float(self.at(multiplier).ssb[0])
