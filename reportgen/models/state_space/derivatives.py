"""The pieces of a term with their first three derivatives: a part in its ln F, and a link in its z."""

from math import exp, expm1, log, log1p, sqrt, tanh

from reportgen.models.state_space.terms import CURVE, LAST_RECRUITS, MINUS, PLUS, POWER
from reportgen.numerics.compiled import compiled

Jet = tuple[float, float, float, float]


@compiled
def caught(f: float, m: float) -> Jet:
    """ln(F/Z·(1 − exp(−Z))), given F itself."""
    z = f + m
    dead = -expm1(-z)
    odds = (1 - dead) / dead
    first, second = odds - 1 / z, 1 / z**2 - odds * (1 + odds)
    third = odds * (1 + odds) * (1 + 2 * odds) - 2 / z**3
    return log(f / z * dead), 1 + f * first, f * (first + f * second), f * (first + f * (3 * second + f * third))


@compiled
def log_recruits(curve: int, z: float, log_a: float, log_b: float, gamma: float) -> Jet:
    """At a spawning biomass of exp(z). `curve` is as in `CURVES`."""
    if curve == 0:
        return log_a, 0.0, 0.0, 0.0
    crowding = exp(log_b + z)
    if curve == 1:
        p = crowding / (1 + crowding)
        return log_a + z - log1p(crowding), 1 - p, -p * (1 - p), -p * (1 - p) * (1 - 2 * p)
    if curve == 2:
        return log_a + z - crowding, 1 - crowding, -crowding, -crowding
    s, b, bend = exp(z), exp(log_b), gamma**2 / 4
    root = sqrt((s - b) ** 2 + bend)
    twice = s * (1 + (2 * b - s) / (sqrt(b**2 + bend) + root))
    one, two, three = s * (1 - (s - b) / root), -(s**2) * bend / root**3, 3 * s**3 * bend * (s - b) / root**5
    first = one / twice
    second = (one + two) / twice - first**2
    return log_a + log(twice / 2), first, second, (one + 3 * two + three) / twice - 3 * first * second - first**3


@compiled
def linked(link: int, z: float, one: float, two: float, three: float, curve: int, gamma: float) -> Jet:
    """`one` to `three` are its parameters, and `z` is less its centre."""
    if link == PLUS:
        return z, 1.0, 0.0, 0.0
    if link == MINUS:
        return -z, -1.0, 0.0, 0.0
    if link == POWER:
        b = exp(two) if two else 1.0
        return -one - b * z, -b, 0.0, 0.0
    times = -1.0 if link == CURVE else tanh(three / 2)
    if link == LAST_RECRUITS:
        return -times * z, -times, 0.0, 0.0
    value, first, second, third = log_recruits(curve, z, one, two, gamma)
    return times * value, times * first, times * second, times * third
