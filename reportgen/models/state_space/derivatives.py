"""How fishing acts on the fish of one age: the function h(ln F) of a part, with its first three derivatives.

Newton's method for the states needs two derivatives. The gradient of ln det H needs one more.
"""

from math import expm1, log
from typing import NamedTuple

from reportgen.numerics.compiled import compiled


class Derivatives(NamedTuple):
    """The value of a function of one variable, and its first three derivatives at the same point."""

    value: float
    first: float
    second: float
    third: float


@compiled
def log_surviving_fraction(f: float) -> Derivatives:
    """Gives h = ln exp(−F) = −F, the log of the share that escapes fishing. Each derivative in ln F is −F too."""
    return Derivatives(-f, -f, -f, -f)


@compiled
def log_caught_fraction(f: float, m: float) -> Derivatives:
    """Gives the log of the share that is caught, by Baranov's equation, with its derivatives in ln F.

        h = ln F + k(Z),   where k(Z) = ln(1 − exp(−Z)) − ln Z   and   Z = F + M.

    A derivative in ln F is F times that in F, so that

        h' = 1 + F·k',   h'' = F·k' + F²·k'',   h''' = F·k' + 3·F²·k'' + F³·k'''.
    """
    z = f + m
    dying = -expm1(-z)
    survival_odds = (1 - dying) / dying

    # The odds are 1/(exp(Z) − 1), whose derivative in Z is −odds·(1 + odds).
    k_first = survival_odds - 1 / z
    k_second = 1 / z**2 - survival_odds * (1 + survival_odds)
    k_third = survival_odds * (1 + survival_odds) * (1 + 2 * survival_odds) - 2 / z**3

    value = log(f / z * dying)
    first = 1 + f * k_first
    second = f * (k_first + f * k_second)
    third = f * (k_first + f * (3 * k_second + f * k_third))
    return Derivatives(value, first, second, third)
