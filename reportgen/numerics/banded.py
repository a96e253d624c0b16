"""Symmetric banded matrices: `band[d, i]` is the entry at (i, i + d).

`width` counts the bands beside the diagonal. Every array ends in that many spare zeros, which spares the loops
their edge cases. A wide band is fastest in Fortran's order.
"""

from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled


@compiled
def factor(band: Floats, width: int) -> bool:
    """In place, to LDL' with D in row 0. False if the matrix is not positive definite."""
    for i in range(band.shape[1] - width):
        pivot = band[0, i]
        if not pivot > 0:
            return False
        for j in range(1, width + 1):
            if band[j, i] != 0:
                multiplier = band[j, i] / pivot
                for k in range(width + 1 - j):
                    band[k, i + j] -= multiplier * band[j + k, i]
                band[j, i] = multiplier
    return True


@compiled
def solve(factored: Floats, width: int, x: Floats) -> None:
    """In place."""
    for i in range(len(x) - width):
        for j in range(1, width + 1):
            x[i + j] -= factored[j, i] * x[i]
    for i in range(len(x) - width - 1, -1, -1):
        total = x[i] / factored[0, i]
        for j in range(1, width + 1):
            total -= factored[j, i] * x[i + j]
        x[i] = total


@compiled
def invert(factored: Floats, width: int, inverse: Floats) -> None:
    """The bands of the inverse, by Takahashi's recursion. Its spare zeros must be there."""
    for i in range(factored.shape[1] - width - 1, -1, -1):
        for j in range(1, width + 1):
            inverse[j, i] = 0.0
        for j in range(1, width + 1):
            multiplier, total = factored[j, i], factored[j, i] * inverse[0, i + j]
            for k in range(1, width + 1 - j):
                total += factored[j + k, i] * inverse[k, i + j]
                inverse[j + k, i] -= multiplier * inverse[k, i + j]
            inverse[j, i] -= total
        total = 1 / factored[0, i]
        for j in range(1, width + 1):
            total -= factored[j, i] * inverse[j, i]
        inverse[0, i] = total
