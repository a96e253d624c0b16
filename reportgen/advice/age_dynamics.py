"""One year in the life of an age-structured stock. Numbers have age on their first axis."""

import numpy as np

from reportgen.advice.per_recruit import Biology
from reportgen.arrays import Floats


def grow_older(numbers: Floats, survival: Floats, biology: Biology) -> Floats:
    """Next year's numbers, with no recruits yet."""
    older = np.empty_like(numbers)
    older[0] = 0
    np.multiply(numbers[:-1], survival[:-1], out=older[1:])
    if biology.plus_group:
        older[-1] += numbers[-1] * survival[-1]
    return older


def weigh(numbers: Floats, per_fish: Floats) -> Floats:
    # Not BLAS, whose rounding depends on the number of threads.
    return np.einsum("a,a...->...", per_fish, numbers)


def parents(history: list[Floats], numbers: Floats, biology: Biology) -> Floats:
    """The spawning biomass behind this year's recruits. `history` runs to last year."""
    return history[-biology.first_age] if biology.first_age else weigh(numbers, biology.spawning_weight)
