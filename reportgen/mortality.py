"""The catch equations that tie numbers, fishing mortality F, natural mortality M and catch together."""

from typing import Literal

import numpy as np

from reportgen.arrays import Floats

CatchEquation = Literal["pope", "baranov"]


def caught_fraction(f: Floats, m: Floats, equation: CatchEquation) -> Floats:
    """Catch as a fraction of the numbers at the start of the year."""
    if equation == "pope":
        return -np.expm1(-f) * np.exp(-m / 2)
    z = np.maximum(f + m, 1e-300)
    return -np.expm1(-z) * f / z


def survivors(catch: Floats, f: Floats, m: Floats, equation: CatchEquation) -> Floats:
    """Numbers at the end of a year in which `catch` was taken at a positive `f`."""
    return catch / caught_fraction(f, m, equation) * np.exp(-f - m)
