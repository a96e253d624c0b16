"""The steps of the type 2 rule, from an index and the catch by year to the advice.

The rule is in docs/methods/index-rule.md.
"""

from dataclasses import dataclass

import pandas as pd

from reportgen.advice.index.index_rule import IndexRule, Yardstick, average_annual_variation, capped
from reportgen.engines.index.reading import Reading


@dataclass(frozen=True)
class Standing:
    """Where an index stands in its own past."""

    judged: pd.Series  # the index, after any averaging
    levels: pd.Series  # D of each of those values, from 0 to 1
    yardstick: Yardstick
    aav: float

    @property
    def level(self) -> float:
        """The level of the last year."""
        return float(self.levels.iloc[-1])


@dataclass(frozen=True)
class Advice:
    """What one rule gives: its multiplier, that times the recent mean catch, and the same within any cap."""

    multiplier: float
    uncapped: float
    catch: float


def standing_of(index: pd.Series, reading: Reading) -> Standing:
    """Returns the level of each year of the index, and its yearly variation."""
    smoothed = reading.smoothed(index)
    yardstick = Yardstick(reading.reference(index).to_numpy(), reading.level)
    judged = smoothed
    if reading.level_years > 1:
        # The mean is of the last known values, so it reaches back over a gap.
        means = smoothed.dropna().rolling(reading.level_years, min_periods=1).mean()
        judged = means.reindex(smoothed.index)
    levels = pd.Series(yardstick.level(judged.to_numpy()), judged.index)
    return Standing(judged, levels, yardstick, average_annual_variation(smoothed.to_numpy()))


def advise(rule: IndexRule, standing: Standing, recent_catch: pd.Series, cap_percent: float | None) -> Advice:
    """Returns the rule's multiplier at the last level, and the catch that follows from the recent catches."""
    multiplier = rule.multiplier(standing.level, standing.aav)
    uncapped = float(multiplier * recent_catch.mean())
    catch = capped(uncapped, recent_catch.iloc[-1], cap_percent) if cap_percent else uncapped
    return Advice(multiplier, uncapped, catch)
