"""How the type 2 rule reads an index, and whether an index is enough for it."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

MIN_VALUES = 5


@dataclass(frozen=True)
class Reading:
    """The settings that turn an index into a level."""

    level: Literal["normal", "empirical", "range"] = "normal"
    reference_years: tuple[int, int] | None = None
    level_years: int = 1
    smooth_years: int = 1

    def smoothed(self, index: pd.Series) -> pd.Series:
        """Returns the index, or its running mean if that is asked for."""
        if self.smooth_years == 1:
            return index
        means = index.rolling(self.smooth_years).mean()
        return means.loc[means.first_valid_index() : means.last_valid_index()]

    def reference(self, index: pd.Series) -> pd.Series:
        """Returns those values of the smoothed index that set the scale of the level."""
        smoothed = self.smoothed(index)
        if self.reference_years:
            first, last = self.reference_years
            smoothed = smoothed.loc[first:last]
        return smoothed.dropna()

    def has_enough_values(self, index: pd.Series) -> bool:
        """Says whether there are enough values for a level, and two in successive years for the yearly variation."""
        return bool(self.reference(index).count() >= MIN_VALUES and self.smoothed(index).diff().count() > 0)

    def can_judge(self, index: pd.Series, year: int) -> bool:
        """Says whether the index up to that year gives that year a level."""
        known = index.loc[:year]
        has_value = year in self.smoothed(known).dropna().index
        return has_value and self.has_enough_values(known) and self.reference(known).nunique() > 1
