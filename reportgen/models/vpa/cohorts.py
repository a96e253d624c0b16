"""The backward calculation, from the last year's F at age.

Arrays are (year, age). Those derived from a terminal F carry a leading batch axis, so that one pass serves
many trial values or bootstrap replicates.
"""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.arrays import Floats
from reportgen.errors import FitError
from reportgen.mortality import CatchEquation, caught_fraction, survivors

MAX_F = 10.0


@dataclass(frozen=True)
class Cohorts:
    catch: Floats
    weight: Floats
    maturity: Floats
    m: Floats
    equation: CatchEquation = "pope"
    alpha: float = 1.0
    plus_group: bool = True

    def years(self, window: slice) -> "Cohorts":
        return replace(
            self, catch=self.catch[window], weight=self.weight[window], maturity=self.maturity[window], m=self.m[window]
        )


def fill_anchor_zeros(cohorts: Cohorts) -> tuple[Cohorts, int]:
    """Replace the zero catches that would make a whole cohort vanish, and count them.

    A cohort's size is scaled from its catch in the last year or at the two oldest ages. A zero there becomes
    half the smallest catch seen at that age; a zero anywhere else is used as it is.
    """
    catch = cohorts.catch
    if not (catch > 0).any(axis=0).all():
        raise FitError("An age has no catch in any year. Leave that age out, or add it to the plus group.")
    anchors = np.zeros(catch.shape, bool)
    anchors[-1] = anchors[:, -2:] = True
    zeros = anchors & (catch == 0)
    smallest = np.where(catch > 0, catch, np.inf).min(axis=0)
    return replace(cohorts, catch=np.where(zeros, smallest / 2, catch)), int(zeros.sum())


def back_calculate(cohorts: Cohorts, terminal_f: Floats) -> tuple[Floats, Floats]:
    """Numbers and F, each (batch, year, age), from F in the last year (batch, age)."""
    catch, m, equation = cohorts.catch, cohorts.m, cohorts.equation
    numbers = np.empty((len(terminal_f), *catch.shape))
    f = np.empty_like(numbers)
    f[:, -1] = terminal_f
    numbers[:, -1] = catch[-1] / caught_fraction(terminal_f, m[-1], equation)
    young = catch.shape[1] - (2 if cohorts.plus_group else 1)
    for year in range(len(catch) - 2, -1, -1):
        alive = numbers[:, year + 1, 1:]
        f[:, year, :young] = _solve_f(catch[year, :young, None], m[year, :young, None], alive[:, :young], equation)
        if cohorts.plus_group:
            f[:, year, -2] = _solve_f(catch[year, -2:], m[year, -2:], alive[:, -1], equation, cohorts.alpha)
        f[:, year, -1] = cohorts.alpha * f[:, year, -2]
        numbers[:, year, :young] = alive[:, :young] * np.exp(f[:, year, :young] + m[year, :young])
        numbers[:, year, young:] = catch[year, young:] / caught_fraction(f[:, year, young:], m[year, young:], equation)
    return numbers, f


def _solve_f(catch: Floats, m: Floats, alive: Floats, equation: CatchEquation, alpha: float = 1.0) -> Floats:
    """The F at which the ages on the last axis leave `alive` survivors between them; the oldest has alpha·F."""
    f = np.log1p((catch * np.exp(-m / 2)).sum(axis=-1) / alive)
    if equation == "pope" and alpha == 1:
        return f
    fished = f > 0
    catch, f = np.where(catch.sum(axis=-1, keepdims=True) > 0, catch, 1.0), np.where(fished, f, 1.0)
    relative = np.append(np.ones(catch.shape[-1] - 1), alpha)

    def excess(trial: Floats) -> Floats:
        return np.log(survivors(catch, trial[..., None] * relative, m, equation).sum(axis=-1) / alive)

    for _ in range(50):
        here = excess(f)
        step = here * 1e-6 / (excess(f * np.exp(1e-6)) - here)
        f = f * np.exp(-np.clip(step, -1, 1))
        if np.abs(step).max(initial=0) < 1e-11:
            break
    return np.where(fished, f, 0.0)


def settle_terminal_f(cohorts: Cohorts, years: int, oldest_f: Floats | None = None) -> Floats:
    """The last year's F (batch, age) that follows from the mean F of the `years` before it.

    With `oldest_f` (batch,) the mean gives the selectivity alone, and without it the level too. The mean depends
    on the answer, so iterate to the fixed point.
    """
    recent = cohorts.years(slice(-years - 1, None))
    level = np.array([0.5]) if oldest_f is None else oldest_f
    f = np.outer(level, np.ones(cohorts.catch.shape[1]))
    for _ in range(5000):
        mean = back_calculate(recent, f)[1][:, :-1].mean(axis=1)
        if not (mean > 0).all():
            raise FitError(
                f"An age has no catch in the {years} years before the last, so its last F is unknown. "
                "Raise model.terminal_years, or start the tables at an older age."
            )
        settled = np.minimum(mean if oldest_f is None else mean * (oldest_f / mean[:, -1])[:, None], MAX_F)
        if np.abs(settled / f - 1).max() < 1e-10:
            return settled
        if oldest_f is None and settled.max() < 1e-4:
            break
        f = settled
    raise FitError("The last year's F does not settle. Try another model.terminal_years, or tune to an index.")
