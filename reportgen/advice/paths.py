"""What a projection gives, whatever the stock's dynamics."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from reportgen.advice.management import Decision
from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class Paths:
    """Each (year, simulation). `pressure` multiplies the year's F at age. `at_age` has means by (year, age)."""

    recruitment: Floats
    biomass: Floats
    ssb: Floats
    catch: Floats
    pressure: Floats
    abc: Floats
    capped: np.ndarray
    at_age: dict[str, list[Floats]] = field(default_factory=lambda: defaultdict(list))

    @classmethod
    def empty(cls, shape: tuple[int, ...]) -> "Paths":
        recruitment, biomass, ssb, catch, pressure, abc = np.empty((6, *shape))
        return cls(recruitment, biomass, ssb, catch, pressure, abc, np.empty(shape, bool))

    def record(self, year: int, decision: Decision) -> None:
        for name in ("pressure", "catch", "abc", "capped"):
            getattr(self, name)[year] = getattr(decision, name)
