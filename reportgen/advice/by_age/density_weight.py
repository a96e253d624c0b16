"""Weight at age that falls as the age's numbers rise."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class WeightRegression:
    """ln w = intercept + slope·ln N + error, by age."""

    intercept: Floats
    slope: Floats
    sigma: Floats

    @classmethod
    def of(cls, numbers: Floats, weight: Floats) -> "WeightRegression":
        """From (year, age). Years without fish of an age are left out of its line."""
        lines = []
        for x, y in zip(numbers.T, weight.T, strict=True):
            x, y = np.log([x[(x > 0) & (y > 0)], y[(x > 0) & (y > 0)]])
            slope, intercept = np.polyfit(x, y, 1) if len(x) > 2 else (0.0, y.mean() if len(y) else -np.inf)
            squares = ((y - intercept - slope * x) ** 2).sum()
            lines.append((intercept, slope, np.sqrt(squares / max(1, len(x) - 2))))
        return cls(*np.transpose(lines))

    def draw(self, numbers: Floats, shocks: Floats) -> Floats:
        """Both are (age, simulation), and the shocks are standard normal."""
        intercept, slope, sigma = (part[:, None] for part in (self.intercept, self.slope, self.sigma))
        return np.exp(intercept + slope * np.log(np.maximum(numbers, 1e-3)) + sigma * shocks - sigma**2 / 2)
