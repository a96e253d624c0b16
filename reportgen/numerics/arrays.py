"""The array type that the science is written in, and the rounding of what is typed into it."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Z90 = 1.6448536269514722  # standard deviations to either end of a 90% interval


def half_last_digit(values: Floats) -> float:
    """How far numbers that were all rounded at one digit can be from the truth; 0 where they were not rounded."""
    known = np.abs(values[np.isfinite(values) & (values != 0)])
    for power in range(int(np.log10(known.max())), -9, -1) if known.size else ():
        steps = known / 10.0**power
        if (np.abs(steps - steps.round()) <= 1e-11 * steps).all():
            return 10.0**power / 2
    return 0.0
