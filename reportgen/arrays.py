"""The array type that the science is written in."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Z90 = 1.6448536269514722  # standard deviations to either end of a 90% interval
