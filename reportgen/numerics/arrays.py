"""The array types that the science is written in, and the rounding of what is typed into them."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Z90 = 1.6448536269514722  # standard deviations to either end of a 90% interval
MOST_DECIMALS = 8  # Numbers with more decimals than this count as not rounded.


def half_last_digit(values: Floats) -> float:
    """Gives how far numbers that were all rounded at one digit can be from the truth, or 0 if they were not rounded.

    That is half of the largest power of ten of which all of them are whole multiples.
    """
    known = np.abs(values[np.isfinite(values) & (values != 0)])
    if known.size == 0:
        return 0.0
    highest_power = int(np.log10(known.max()))
    for power in range(highest_power, -MOST_DECIMALS - 1, -1):
        multiples = known / 10.0**power
        is_whole = np.abs(multiples - multiples.round()) <= 1e-11 * multiples
        if is_whole.all():
            return 10.0**power / 2
    return 0.0
