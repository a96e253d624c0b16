"""Numbers and F by year and age, from any model, and the series that follow from them."""

from dataclasses import dataclass

import numpy as np

from reportgen.models.vpa.cohorts import Cohorts
from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class StockByAge:
    cohorts: Cohorts
    numbers: Floats
    f: Floats

    @property
    def biomass(self) -> Floats:
        return (self.numbers * self.cohorts.weight).sum(axis=-1)

    @property
    def spawned(self) -> Floats:
        """The spawning biomass at each year's own spawning."""
        cohorts = self.cohorts
        alive = np.exp(-cohorts.spawning_time * (self.f + cohorts.m)) if cohorts.spawning_time else 1.0
        return (self.numbers * cohorts.weight * cohorts.maturity * alive).sum(axis=-1)

    @property
    def ssb(self) -> Floats:
        spawned = self.spawned
        return np.insert(spawned[..., :-1], 0, np.nan, axis=-1) if self.cohorts.ssb_lag else spawned

    @property
    def recruitment(self) -> Floats:
        return self.numbers[..., 0]

    @property
    def total_numbers(self) -> Floats:
        return self.numbers.sum(axis=-1)

    @property
    def mean_f(self) -> Floats:
        return self.f.mean(axis=-1, where=np.isfinite(self.cohorts.catch))
