"""Symmetric banded matrices, such as the Hessian of a model's states when these are in the order of their years.

Only the diagonal and the `width` bands on one side of it are stored: `band[distance, i]` is the entry at
(i, i + distance). Every array ends in `width` spare zeros, which spares the loops their edge cases. A wide band is
fastest in Fortran's order.
"""

from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled


@compiled
def entry_of(band: Floats, row: int, column: int) -> float:
    """Gives the entry of the matrix at a row and a column, which must lie within the band."""
    return float(band[abs(row - column), min(row, column)])


@compiled
def factor(band: Floats, width: int) -> bool:
    """Overwrites a matrix H with its Cholesky factors H = U·D·Uᵀ, and says whether H is positive definite.

    D is diagonal and goes into row 0, so that det H is the product of that row. U is lower triangular with ones on its
    diagonal, and goes into the other rows. If the answer is False, the band is left half done.
    """
    for i in range(band.shape[1] - width):
        pivot = band[0, i]
        if not pivot > 0:
            return False
        for distance in range(1, width + 1):
            if band[distance, i] != 0:
                multiplier = band[distance, i] / pivot
                for further in range(width + 1 - distance):
                    band[further, i + distance] -= multiplier * band[distance + further, i]
                band[distance, i] = multiplier
    return True


@compiled
def solve(factored: Floats, width: int, x: Floats) -> None:
    """Overwrites x with H⁻¹·x, given H as `factor` leaves it. It solves with U forwards, and with D·Uᵀ backwards."""
    size = len(x) - width
    for i in range(size):
        for distance in range(1, width + 1):
            x[i + distance] -= factored[distance, i] * x[i]
    for i in range(size - 1, -1, -1):
        total = x[i] / factored[0, i]
        for distance in range(1, width + 1):
            total -= factored[distance, i] * x[i + distance]
        x[i] = total


@compiled
def invert(factored: Floats, width: int, inverse: Floats) -> None:
    """Fills `inverse` with the entries of Σ = H⁻¹ that lie within the band. Its spare zeros must be there already.

    Takahashi's recursion goes from the last row to the first, and never needs an entry outside the band:

        Σ(i, j) = −sum of U(k, i)·Σ(k, j) over k > i,   for j > i
        Σ(i, i) = 1/D(i) − sum of U(k, i)·Σ(k, i) over k > i
    """
    size = factored.shape[1] - width
    for i in range(size - 1, -1, -1):
        for distance in range(1, width + 1):
            inverse[distance, i] = 0.0
        for distance in range(1, width + 1):
            multiplier = factored[distance, i]
            total = multiplier * inverse[0, i + distance]
            for further in range(1, width + 1 - distance):
                # A stored entry stands for two of the symmetric matrix, so it serves two entries of row i.
                later_entry = inverse[further, i + distance]
                total += factored[distance + further, i] * later_entry
                inverse[distance + further, i] -= multiplier * later_entry
            inverse[distance, i] -= total

        diagonal = 1 / factored[0, i]
        for distance in range(1, width + 1):
            diagonal -= factored[distance, i] * inverse[distance, i]
        inverse[0, i] = diagonal
