"""What a projection gives, whatever the stock's dynamics."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from reportgen.advice.management import Decision
from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class Paths:
    """The simulated futures of one scenario. Each array is (year, simulation)."""

    recruitment: Floats
    biomass: Floats
    ssb: Floats
    catch: Floats
    pressure: Floats  # the multiplier on the year's F at age
    abc: Floats  # the catch before any is left over or carried in
    capped: np.ndarray  # true where the stock could not yield the catch that was set
    at_age: dict[str, list[Floats]] = field(default_factory=lambda: defaultdict(list))  # means, as (year, age)

    @classmethod
    def empty(cls, shape: tuple[int, ...]) -> "Paths":
        """Returns paths of that shape, for a projection to fill in year by year."""
        recruitment, biomass, ssb, catch, pressure, abc = np.empty((6, *shape))
        return cls(recruitment, biomass, ssb, catch, pressure, abc, np.empty(shape, bool))

    def record(self, year: int, decision: Decision) -> None:
        """Stores what the manager decided for the year."""
        self.pressure[year] = decision.pressure
        self.catch[year] = decision.catch
        self.abc[year] = decision.abc
        self.capped[year] = decision.capped
