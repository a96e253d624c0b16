"""Numbers and F by year and age, from any model, and the series that follow from them."""

from dataclasses import dataclass

import numpy as np

from reportgen.models.vpa.cohorts import Cohorts
from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class StockByAge:
    """Numbers and F as (year, age), perhaps with a leading batch axis. Each series is by year."""

    cohorts: Cohorts
    numbers: Floats
    f: Floats

    @property
    def biomass(self) -> Floats:
        """The biomass at the start of the year, Σ N·w."""
        return (self.numbers * self.cohorts.weight).sum(axis=-1)

    @property
    def spawned(self) -> Floats:
        """The spawning biomass at each year's own spawning, at time t: Σ N·w·maturity·exp(−t·(F + M))."""
        cohorts = self.cohorts
        alive = np.exp(-cohorts.spawning_time * (self.f + cohorts.m)) if cohorts.spawning_time else 1.0
        return (self.numbers * cohorts.weight * cohorts.maturity * alive).sum(axis=-1)

    @property
    def ssb(self) -> Floats:
        """The spawning biomass as it is reported. With a lag it is last year's spawning, and NaN in the first year."""
        if self.cohorts.ssb_lag:
            return np.insert(self.spawned[..., :-1], 0, np.nan, axis=-1)
        return self.spawned

    @property
    def recruitment(self) -> Floats:
        """The numbers at the first age."""
        return self.numbers[..., 0]

    @property
    def total_numbers(self) -> Floats:
        """The numbers of all ages together."""
        return self.numbers.sum(axis=-1)

    @property
    def mean_f(self) -> Floats:
        """The plain mean of F over the ages that the year's catch has."""
        return self.f.mean(axis=-1, where=np.isfinite(self.cohorts.catch))
