"""Japan's type 2 rule: an ABC from an abundance index and recent catches, with no model.

The rule is in docs/methods/index-rule.md.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class IndexRule:
    """The rule's settings. Its three levels are on the scale of the stock level D, which runs from 0 to 1."""

    target: float = 0.8  # BT
    limit: float = 0.56  # BL
    ban: float = 0.0  # BB
    deltas: tuple[float, float, float] = (0.5, 0.4, 0.4)  # δ1, δ2 and δ3
    beta: float = 1.0

    def steepness(self, level: float, aav: float) -> float:
        """Returns k = δ1 + δ2·exp(δ3·ln(AAV² + 1))·max(0, BL − D) / (D − BB), for a level above the ban level."""
        delta1, delta2, delta3 = self.deltas
        caution = delta2 * np.exp(delta3 * np.log(aav**2 + 1))
        shortfall = max(0.0, self.limit - level)
        return float(delta1 + caution * shortfall / (level - self.ban))

    def multiplier(self, level: float, aav: float) -> float:
        """Returns β·exp(k·(D − BT)), by which the recent mean catch is multiplied. It is 0 from the ban level down."""
        if level <= self.ban:
            return 0.0
        return float(self.beta * np.exp(self.steepness(level, aav) * (level - self.target)))


@dataclass(frozen=True)
class Yardstick:
    """Turns an index into a level from 0 to 1, by the `reference` values."""

    reference: Floats
    by: Literal["normal", "empirical", "range"] = "normal"

    def level(self, index: Floats) -> Floats:
        """Returns the level D of each value I of the index. NaN marks a gap.

        normal       Φ((I − mean) / sd)
        range        (I − lowest) / (highest − lowest)
        empirical    the share of the reference values at or below I
        """
        past = self.reference
        if self.by == "normal":
            return ndtr((index - past.mean()) / past.std(ddof=1))
        if self.by == "range":
            return np.clip((index - past.min()) / np.ptp(past), 0, 1)
        return np.where(np.isnan(index), np.nan, (past <= index[:, None]).mean(axis=1))

    def index_at(self, level: float) -> float:
        """Returns the value of the index that has that level, so that a figure can draw the rule's levels."""
        past = self.reference
        if self.by == "normal":
            return float(past.mean() + past.std(ddof=1) * ndtri(level))
        if self.by == "range":
            return float(past.min() + level * np.ptp(past))
        return float(np.quantile(past, level, method="inverted_cdf"))


def average_annual_variation(index: Floats) -> float:
    """Returns AAV, the mean of 2·|I[t] − I[t−1]| / (I[t] + I[t−1]).

    It is over the pairs of successive years that both have a value. From nothing to nothing is no change.
    """
    total = index[1:] + index[:-1]
    return float(np.nanmean(2 * np.abs(np.diff(index)) / np.where(total == 0, 1, total)))


def cap_bounds(last_catch: float, percent: float) -> tuple[float, float]:
    """Returns the lowest and the highest catch that are within ± `percent` of the last."""
    return last_catch * (1 - percent / 100), last_catch * (1 + percent / 100)


def capped(abc: float, last_catch: float, percent: float) -> float:
    """Returns the ABC held within ± `percent` of the last catch. A ban is not lifted by the cap."""
    if abc == 0:
        return 0.0
    lowest, highest = cap_bounds(last_catch, percent)
    return float(np.clip(abc, lowest, highest))
