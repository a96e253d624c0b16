"""The last year's F at age, where it follows from the years before it.

The choices are under "The last year's F" in docs/methods/major-stocks.md.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.errors import FitError
from reportgen.models.vpa.cohorts import MAX_F, Cohorts, back_calculate
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

Scale = Literal["oldest", "highest", "sum"]
START_F = 0.5  # where the iteration of an untuned analysis begins
MAX_ITERATIONS = 5000
TOLERANCE = 1e-10  # the relative change in F at which it has settled
VANISHING_F = 1e-4  # an untuned F that has sunk below this is on its way to 0


@dataclass(frozen=True)
class Window:
    """The years whose F or selectivity is averaged to give the last year's. Closed years are not counted."""

    years: int = 3
    gap: int = 0  # the years that lie between the window and the last year
    scale: Scale = "oldest"  # what F is divided by to give a selectivity
    scale_first: bool = False  # average each year's selectivity, and not its F

    @property
    def reach(self) -> int:
        """The number of years from the window's first to the last year of catch."""
        return self.years + self.gap + 1

    def mean(self, by_year: Floats) -> Floats:
        """Returns the window's mean of an array (batch, year, age) that has the years with fishing alone."""
        return by_year[:, -self.reach : -self.gap - 1].mean(axis=1)


def selectivity(f: Floats, scale: Scale) -> Floats:
    """Returns F over that of the oldest age, the highest F, or the sum of F. Age is the last axis.

    A closed year has a selectivity of 0.
    """
    if scale == "oldest":
        divisor = f[..., -1]
    elif scale == "highest":
        divisor = f.max(axis=-1)
    else:
        divisor = f.sum(axis=-1)
    return f / np.where(divisor == 0, 1.0, divisor)[..., None]


def settle_terminal_f(cohorts: Cohorts, window: Window, oldest_f: Floats | None = None, scaled: bool = True) -> Floats:
    """Returns the last year's F (batch, age). The window's mean depends on it, so it is iterated to a fixed point.

        F[a] = mean[a]                                 without `oldest_f`
        F[a] = oldest_f·mean[a] / mean[oldest age]     with `oldest_f`, which is (batch,)

    If not `scaled`, only the oldest age takes `oldest_f`, and the others take the mean as it is.
    """
    recent = cohorts.last(window.reach)
    oldest = cohorts.terminal_oldest
    averages_selectivity = window.scale_first and oldest_f is not None
    f = np.outer([START_F] if oldest_f is None else oldest_f, np.ones(cohorts.catch.shape[1]))
    for _ in range(MAX_ITERATIONS):
        _, f_by_year = back_calculate(recent, f)
        past_f = f_by_year[:, recent.fished]
        settled = window.mean(selectivity(past_f, window.scale) if averages_selectivity else past_f)
        if not (settled > 0).all():
            raise FitError(
                Message(
                    "An age has no catch in the {years} years before the last, so its last F is unknown. "
                    "Raise model.terminal_years, or start the tables at an older age.",
                    years=window.years,
                )
            )
        settled[:, oldest:] = settled[:, oldest, None]
        if oldest_f is not None:
            ages = slice(0 if scaled else oldest, None)
            settled[:, ages] *= (oldest_f / settled[:, oldest])[:, None]
        settled = np.minimum(settled, MAX_F)
        if np.abs(settled / f - 1).max() < TOLERANCE:
            return settled
        if oldest_f is None and settled.max() < VANISHING_F:
            break
        f = settled
    raise FitError(Message("The last year's F does not settle. Try another model.terminal_years, or tune to an index."))
