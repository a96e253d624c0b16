"""The array type that the science is written in."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
