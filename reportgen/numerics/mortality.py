"""The catch equations that tie numbers, fishing mortality F, natural mortality M and catch together."""

from typing import Literal

import numpy as np

from reportgen.numerics.arrays import Floats

# A number is Pope's approximation with the catch at that share of the year, in place of its middle.
CatchEquation = Literal["pope", "baranov"] | float


def catch_time(equation: CatchEquation) -> float:
    return 0.5 if isinstance(equation, str) else equation


def caught_fraction(f: Floats, m: Floats, equation: CatchEquation) -> Floats:
    """Catch as a fraction of the numbers at the start of the year."""
    if equation != "baranov":
        return -np.expm1(-f) * np.exp(-m * catch_time(equation))
    z = np.maximum(f + m, 1e-300)
    return -np.expm1(-z) * f / z


def survivors(catch: Floats, f: Floats, m: Floats, equation: CatchEquation) -> Floats:
    """Numbers at the end of a year in which `catch` was taken at a positive `f`."""
    return catch / caught_fraction(f, m, equation) * np.exp(-f - m)


def f_that_leaves(
    alive: Floats, catch: Floats, m: Floats, relative: Floats, start: Floats, equation: CatchEquation
) -> Floats:
    """The F at which several ages, on the first axis, give their `catch` and leave `alive` survivors between them.

    Each age is fished at its `relative` times that F. It is found by Newton's method on the logarithms, from `start`.
    """

    def excess(trial: Floats) -> Floats:
        return np.log(survivors(catch, relative * trial, m, equation).sum(axis=0) / alive)

    f = start
    for _ in range(50):
        here = excess(f)
        step = here * 1e-6 / (excess(f * np.exp(1e-6)) - here)
        f = f * np.exp(-np.clip(step, -1, 1))
        if np.abs(step).max(initial=0) < 1e-11:
            break
    return f


def f_that_catches(fraction: Floats, m: Floats, equation: CatchEquation) -> Floats:
    """The inverse of `caught_fraction`; NaN for a fraction that no F takes."""
    possible = fraction < (1 if equation == "baranov" else np.exp(-m * catch_time(equation)))
    fraction = np.where(possible, fraction, 0.0)
    if equation != "baranov":
        return np.where(possible, -np.log1p(-fraction * np.exp(m * catch_time(equation))), np.nan)
    f = fraction * np.ones_like(m)
    for _ in range(60):  # from below, where Newton's steps on a concave curve never overshoot
        here = caught_fraction(f, m, equation)
        f = f + (fraction - here) * 1e-7 / np.maximum(caught_fraction(f + 1e-7, m, equation) - here, 1e-16)
    return np.where(possible, f, np.nan)
