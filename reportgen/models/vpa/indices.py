"""What an abundance index measures, and its regression ln I = ln q + b·ln X."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from reportgen.errors import FitError
from reportgen.models.vpa.cohorts import Cohorts, numbers_after
from reportgen.models.vpa.terminal import Scale, selectivity
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message


@dataclass(frozen=True)
class Index:
    """`values` and `maturity` are by year of catch, and may have one more for the year after."""

    values: Floats  # NaN in the gaps
    measures: Literal["biomass", "ssb", "numbers"] = "biomass"
    ages: tuple[int, int | None] = (0, None)  # positions, as the bounds of a slice
    weight: float = 1.0
    b: float | None = 1.0  # None: estimate it
    q: float | None = None
    sigma_group: str | None = None
    elapsed: float = 0.0  # the share of the year that has passed
    fished: bool = True  # whether that share of F has acted too
    selectivity: Scale | None = None
    maturity: Floats | None = None

    @cached_property
    def seen(self) -> np.ndarray:
        return np.isfinite(self.values)

    def within(self, years: slice) -> "Index":
        maturity = None if self.maturity is None else self.maturity[years]
        return replace(self, values=self.values[years], maturity=maturity)

    def without_last(self, years: int) -> "Index":
        """Counted from its own last value."""
        is_kept = np.arange(len(self.values)) <= np.flatnonzero(self.seen)[-1] - years
        return replace(self, values=np.where(is_kept, self.values, np.nan))


@dataclass(frozen=True)
class Regression:
    """One for each row of a batch. `predicted` is ln I by year."""

    log_q: Floats
    b: Floats
    predicted: Floats


def measured(index: Index, cohorts: Cohorts, numbers: Floats, f: Floats) -> Floats:
    """X by (batch, year), from numbers and F by (batch, year, age)."""
    years = len(cohorts.catch)
    maturity = cohorts.maturity if index.maturity is None else index.maturity[:years]
    total = _total(index, numbers, f, f, cohorts.weight, maturity, cohorts.m)
    if len(index.values) == years:
        return total
    # The year after has no catch yet, and keeps the last year's selectivity.
    after, last_f, alive = cohorts.after, f[:, cohorts.last_fished], numbers_after(cohorts, numbers, f)
    assert after is not None
    maturity = after.maturity if index.maturity is None else index.maturity[years]
    return np.column_stack([total, _total(index, alive, 0 * last_f, last_f, after.weight, maturity, after.m)])


def _total(
    index: Index, numbers: Floats, f: Floats, selected_by: Floats, weight: Floats, maturity: Floats, m: Floats
) -> Floats:
    ages = (..., slice(*index.ages))
    amount = numbers[ages]
    if index.measures != "numbers":
        amount = amount * (weight * maturity if index.measures == "ssb" else weight)[ages]
    if index.elapsed:
        amount = amount * np.exp(-index.elapsed * (m[ages] + index.fished * f[ages]))
    if index.selectivity:
        amount = amount * selectivity(selected_by, index.selectivity)[ages]
    return amount.sum(axis=-1)


def regress(index: Index, x: Floats, log_index: Floats, b: Floats | float | None) -> Regression:
    """In closed form. `log_index` is (1 or batch, year seen), and `b` is None where it is to be estimated."""
    if not (x[:, index.seen] > 0).all():
        raise FitError(
            Message("An index measures ages that have no weight or no mature fish. Check its ages and measures.")
        )
    log_x = np.log(np.where(x > 0, x, np.nan))
    seen = log_x[:, index.seen]
    if b is not None:
        slope = np.broadcast_to(b, len(seen))
    elif index.q:
        slope = (seen * (log_index - np.log(index.q))).sum(axis=1) / (seen**2).sum(axis=1)
    else:
        centred = seen - seen.mean(axis=1, keepdims=True)
        slope = (centred * log_index).sum(axis=1) / (centred**2).sum(axis=1)
    log_q = np.full(len(seen), np.log(index.q)) if index.q else (log_index - slope[:, None] * seen).mean(axis=1)
    return Regression(log_q, slope, log_q[:, None] + slope[:, None] * log_x)
