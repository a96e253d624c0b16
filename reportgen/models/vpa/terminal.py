"""The last year's F at age, where it follows from the years before it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.errors import FitError
from reportgen.models.vpa.cohorts import MAX_F, Cohorts, back_calculate
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

Scale = Literal["oldest", "highest", "sum"]


@dataclass(frozen=True)
class Window:
    """The `years` that are averaged. They end `gap` years before the last but one. Closed years are not counted."""

    years: int = 3
    gap: int = 0
    scale: Scale = "oldest"
    scale_first: bool = False  # average each year's selectivity, and not its F

    @property
    def reach(self) -> int:
        """The years from its first to the last year of catch."""
        return self.years + self.gap + 1

    def mean(self, by_year: Floats) -> Floats:
        """Of (batch, year, age), which has the years with fishing alone."""
        return by_year[:, -self.reach : -self.gap - 1].mean(axis=1)


def selectivity(f: Floats, scale: Scale) -> Floats:
    """F over that of the oldest age, the highest F, or the sum of F. Age is the last axis. A closed year has 0."""
    divisor = f[..., -1] if scale == "oldest" else f.max(axis=-1) if scale == "highest" else f.sum(axis=-1)
    return f / np.where(divisor == 0, 1.0, divisor)[..., None]


def settle_terminal_f(cohorts: Cohorts, window: Window, oldest_f: Floats | None = None, scaled: bool = True) -> Floats:
    """The last year's F (batch, age). The window's mean depends on the answer, so iterate to the fixed point.

    With `oldest_f` (batch,) the mean gives the selectivity alone; or if not `scaled`, the F of the other ages.
    """
    recent, oldest = cohorts.last(window.reach), cohorts.terminal_oldest
    f = np.outer([0.5] if oldest_f is None else oldest_f, np.ones(cohorts.catch.shape[1]))
    for _ in range(5000):
        past = back_calculate(recent, f)[1][:, recent.fished]
        settled = window.mean(selectivity(past, window.scale) if window.scale_first and oldest_f is not None else past)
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
        if np.abs(settled / f - 1).max() < 1e-10:
            return settled
        if oldest_f is None and settled.max() < 1e-4:
            break
        f = settled
    raise FitError(Message("The last year's F does not settle. Try another model.terminal_years, or tune to an index."))
