"""The catch equations that tie numbers, fishing mortality F, natural mortality M and catch together."""

from typing import Literal

import numpy as np

from reportgen.numerics.arrays import Floats

# A number is Pope's approximation with the catch at that share of the year, in place of its middle.
CatchEquation = Literal["pope", "baranov"] | float

# Both searches for F use Newton's method, with slopes from differences.
MOST_STEPS_IN_LOG_F = 50
LOG_F_NUDGE = 1e-6
LOG_F_TOLERANCE = 1e-11
STEPS_IN_F = 60
F_NUDGE = 1e-7


def catch_time(equation: CatchEquation) -> float:
    """Gives the share of the year that has passed when Pope's approximation takes the catch."""
    return 0.5 if isinstance(equation, str) else equation


def caught_fraction(f: Floats, m: Floats, equation: CatchEquation) -> Floats:
    """Gives the catch as a fraction of the numbers at the start of the year.

    By Baranov's equation it is F/Z·(1 − exp(−Z)), where Z = F + M. By Pope's approximation it is
    (1 − exp(−F))·exp(−M·t), where the whole catch is taken at the time t.
    """
    if equation != "baranov":
        return -np.expm1(-f) * np.exp(-m * catch_time(equation))
    z = np.maximum(f + m, 1e-300)  # With no deaths at all, the catch is 0 and not 0/0.
    return -np.expm1(-z) * f / z


def survivors(catch: Floats, f: Floats, m: Floats, equation: CatchEquation) -> Floats:
    """Gives the numbers N·exp(−F − M) at the end of a year in which `catch` was taken at a positive `f`."""
    numbers_at_start = catch / caught_fraction(f, m, equation)
    return numbers_at_start * np.exp(-f - m)


def f_that_leaves(
    alive: Floats, catch: Floats, m: Floats, relative: Floats, start: Floats, equation: CatchEquation
) -> Floats:
    """Gives the F at which several ages, on the first axis, give their `catch` and leave `alive` survivors in all.

    Each age is fished at its `relative` times that F. Newton's method solves ln(survivors/alive) = 0 for ln F,
    beginning at the F of `start`.
    """

    def log_excess(trial_f: Floats) -> Floats:
        return np.log(survivors(catch, relative * trial_f, m, equation).sum(axis=0) / alive)

    f = start
    for _ in range(MOST_STEPS_IN_LOG_F):
        excess = log_excess(f)
        change_in_excess = log_excess(f * np.exp(LOG_F_NUDGE)) - excess
        step = excess * LOG_F_NUDGE / change_in_excess
        f = f * np.exp(-np.clip(step, -1, 1))
        if np.abs(step).max(initial=0) < LOG_F_TOLERANCE:
            break
    return f


def f_that_catches(fraction: Floats, m: Floats, equation: CatchEquation) -> Floats:
    """Gives the F that catches a `fraction` of the numbers at the start of the year, or NaN if no F takes so much.

    This is the inverse of `caught_fraction`. By Pope's approximation, F = −ln(1 − fraction·exp(M·t)). Baranov's
    equation has no such formula, and is solved by Newton's method.
    """
    most_catchable = 1 if equation == "baranov" else np.exp(-m * catch_time(equation))
    possible = fraction < most_catchable
    fraction = np.where(possible, fraction, 0.0)
    if equation != "baranov":
        f = -np.log1p(-fraction * np.exp(m * catch_time(equation)))
        return np.where(possible, f, np.nan)

    f = fraction * np.ones_like(m)  # This starts from below, where Newton's steps on a concave curve never overshoot.
    for _ in range(STEPS_IN_F):
        caught = caught_fraction(f, m, equation)
        extra_caught = np.maximum(caught_fraction(f + F_NUDGE, m, equation) - caught, 1e-16)
        f = f + (fraction - caught) * F_NUDGE / extra_caught
    return np.where(possible, f, np.nan)
