"""Weight at age that falls as the age's numbers rise."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats

FEWEST_FISH = 1e-3  # in thousands; it stands in for an empty age, which has no logarithm


@dataclass(frozen=True)
class WeightRegression:
    """The line ln w = intercept + slope·ln N + σ·z at each age, where z is standard normal.

    This is `density_weight` in docs/methods/management.md.
    """

    intercept: Floats
    slope: Floats
    sigma: Floats

    @classmethod
    def of(cls, numbers: Floats, weight: Floats) -> "WeightRegression":
        """Fits each age's line to past numbers and weights, which are both (year, age)."""
        ages = zip(numbers.T, weight.T, strict=True)
        lines = [_fit_line(numbers_of_age, weight_of_age) for numbers_of_age, weight_of_age in ages]
        intercept, slope, sigma = np.transpose(lines)
        return cls(intercept, slope, sigma)

    def draw(self, numbers: Floats, shocks: Floats) -> Floats:
        """Returns w = exp(intercept + slope·ln N + σ·z − σ²/2), whose last term keeps the mean on the line.

        The numbers N and the standard normal shocks z are both (age, simulation).
        """
        log_numbers = np.log(np.maximum(numbers, FEWEST_FISH))
        on_line = self.intercept[:, None] + self.slope[:, None] * log_numbers
        sigma = self.sigma[:, None]
        return np.exp(on_line + sigma * shocks - sigma**2 / 2)


def _fit_line(numbers: Floats, weight: Floats) -> tuple[float, float, float]:
    """Returns one age's intercept, slope and σ, by least squares over the years in which it had fish."""
    has_fish = (numbers > 0) & (weight > 0)
    log_numbers = np.log(numbers[has_fish])
    log_weight = np.log(weight[has_fish])
    years = len(log_numbers)
    if years > 2:
        slope, intercept = np.polyfit(log_numbers, log_weight, 1)
    else:
        # So few years give no slope, and an age that never had fish weighs nothing.
        slope = 0.0
        intercept = log_weight.mean() if years > 0 else -np.inf
    squares = ((log_weight - intercept - slope * log_numbers) ** 2).sum()
    return intercept, slope, np.sqrt(squares / max(1, years - 2))
