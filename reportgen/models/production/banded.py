"""Symmetric matrices with two bands beside the diagonal: `band[d, i]` is the entry at (i, i + d).

Every array ends in `PAD` spare zeros, which spares the loops their edge cases.
"""

from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled

PAD = 2


@compiled
def factor(band: Floats) -> bool:
    """In place, to LDL' with D in row 0. False if the matrix is not positive definite."""
    for i in range(band.shape[1] - PAD):
        d, first, second = band[0, i], band[1, i], band[2, i]
        if not d > 0:
            return False
        band[1, i], band[2, i] = first / d, second / d
        band[0, i + 1] -= first * band[1, i]
        band[1, i + 1] -= first * band[2, i]
        band[0, i + 2] -= second * band[2, i]
    return True


@compiled
def solve(factored: Floats, x: Floats) -> None:
    """In place."""
    size = len(x) - PAD
    for i in range(size):
        x[i + 1] -= factored[1, i] * x[i]
        x[i + 2] -= factored[2, i] * x[i]
    for i in range(size - 1, -1, -1):
        x[i] = x[i] / factored[0, i] - factored[1, i] * x[i + 1] - factored[2, i] * x[i + 2]


@compiled
def invert(factored: Floats, inverse: Floats) -> None:
    """The bands of the inverse, by Takahashi's recursion."""
    for i in range(factored.shape[1] - PAD - 1, -1, -1):
        first, second = factored[1, i], factored[2, i]
        inverse[2, i] = -first * inverse[1, i + 1] - second * inverse[0, i + 2]
        inverse[1, i] = -first * inverse[0, i + 1] - second * inverse[1, i + 1]
        inverse[0, i] = 1 / factored[0, i] - first * inverse[1, i] - second * inverse[2, i]
