"""Japan's type 2 rule: an ABC from an abundance index and recent catches, with no model."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class IndexRule:
    """The levels are probabilities: BT, BL and BB."""

    target: float = 0.8
    limit: float = 0.56
    ban: float = 0.0
    deltas: tuple[float, float, float] = (0.5, 0.4, 0.4)
    beta: float = 1.0

    def steepness(self, level: float, aav: float) -> float:
        """k, above the ban level."""
        extra = self.deltas[1] * np.exp(self.deltas[2] * np.log(aav**2 + 1))
        return float(self.deltas[0] + extra * max(0.0, self.limit - level) / (level - self.ban))

    def multiplier(self, level: float, aav: float) -> float:
        """On the recent mean catch."""
        if level <= self.ban:
            return 0.0
        return float(self.beta * np.exp(self.steepness(level, aav) * (level - self.target)))


@dataclass(frozen=True)
class Yardstick:
    """Turns an index into a level from 0 to 1, by the `reference` values."""

    reference: Floats
    by: Literal["normal", "empirical", "range"] = "normal"

    def level(self, index: Floats) -> Floats:
        """D for each value. NaN marks a gap."""
        past = self.reference
        if self.by == "normal":
            return ndtr((index - past.mean()) / past.std(ddof=1))
        if self.by == "range":
            return np.clip((index - past.min()) / np.ptp(past), 0, 1)
        return np.where(np.isnan(index), np.nan, (past <= index[:, None]).mean(axis=1))

    def index_at(self, level: float) -> float:
        past = self.reference
        if self.by == "normal":
            return float(past.mean() + past.std(ddof=1) * ndtri(level))
        if self.by == "range":
            return float(past.min() + level * np.ptp(past))
        return float(np.quantile(past, level, method="inverted_cdf"))


def average_annual_variation(index: Floats) -> float:
    """AAV, over the pairs of successive years that both have a value. From nothing to nothing is no change."""
    total = index[1:] + index[:-1]
    return float(np.nanmean(2 * np.abs(np.diff(index)) / np.where(total == 0, 1, total)))


def capped(abc: float, last_catch: float, percent: float) -> float:
    """A ban is not lifted by the cap."""
    return float(np.clip(abc, last_catch * (1 - percent / 100), last_catch * (1 + percent / 100))) if abc else 0.0
