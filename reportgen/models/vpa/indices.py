"""What an abundance index measures, and its regression ln I = ln q + b·ln X.

The settings are under "Indices" in docs/methods/major-stocks.md.
"""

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
    """An abundance index I, and the part X of the stock that it measures.

    `values` and `maturity` are by year of catch, and may have one more for the year after.
    """

    values: Floats  # NaN in the gaps
    measures: Literal["biomass", "ssb", "numbers"] = "biomass"
    ages: tuple[int, int | None] = (0, None)  # positions, as the bounds of a slice
    weight: float = 1.0  # of its squares in the objective
    b: float | None = 1.0  # the exponent on X, or None to estimate it
    q: float | None = None  # the catchability, or None to estimate it
    sigma_group: str | None = None  # indices that name the same group share their σ
    elapsed: float = 0.0  # the share of the year that has passed
    fished: bool = True  # whether that share of F has acted too
    selectivity: Scale | None = None  # weights each age by that year's selectivity, on this scale
    maturity: Floats | None = None  # in place of the stock's own

    @cached_property
    def seen(self) -> np.ndarray:
        """Whether the index has a value, by year."""
        return np.isfinite(self.values)

    def within(self, years: slice) -> "Index":
        """Returns the index in those years alone."""
        maturity = None if self.maturity is None else self.maturity[years]
        return replace(self, values=self.values[years], maturity=maturity)

    def without_last(self, years: int) -> "Index":
        """Returns the index with gaps in place of its last years, which are counted from its own last value."""
        is_kept = np.arange(len(self.values)) <= np.flatnonzero(self.seen)[-1] - years
        return replace(self, values=np.where(is_kept, self.values, np.nan))


@dataclass(frozen=True)
class Regression:
    """The fitted line ln I = ln q + b·ln X, for each row of a batch."""

    log_q: Floats
    b: Floats
    predicted: Floats  # ln I, as (batch, year)


def measured(index: Index, cohorts: Cohorts, numbers: Floats, f: Floats) -> Floats:
    """Returns X, what the index measures, by (batch, year). Numbers and F are (batch, year, age)."""
    years = len(cohorts.catch)
    maturity = cohorts.maturity if index.maturity is None else index.maturity[:years]
    in_catch_years = _total(index, numbers, f, f, cohorts.weight, maturity, cohorts.m)
    if len(index.values) == years:
        return in_catch_years

    # The year after has no catch yet, and keeps the last year's selectivity.
    after = cohorts.after
    assert after is not None
    last_f = f[:, cohorts.last_fished]
    alive = numbers_after(cohorts, numbers, f)
    maturity = after.maturity if index.maturity is None else index.maturity[years]
    in_year_after = _total(index, alive, np.zeros_like(last_f), last_f, after.weight, maturity, after.m)
    return np.column_stack([in_catch_years, in_year_after])


def _total(
    index: Index, numbers: Floats, f: Floats, selected_by: Floats, weight: Floats, maturity: Floats, m: Floats
) -> Floats:
    """Returns Σ N·w·maturity·exp(−elapsed·(M + F))·selectivity over the index's ages, with the factors that apply.

    `selected_by` is the F from which the selectivity is taken.
    """
    ages = (..., slice(*index.ages))
    amount = numbers[ages]
    if index.measures == "biomass":
        amount = amount * weight[ages]
    elif index.measures == "ssb":
        amount = amount * (weight * maturity)[ages]
    if index.elapsed:
        acting_f = f[ages] if index.fished else np.zeros_like(f[ages])
        amount = amount * np.exp(-index.elapsed * (m[ages] + acting_f))
    if index.selectivity:
        amount = amount * selectivity(selected_by, index.selectivity)[ages]
    return amount.sum(axis=-1)


def regress(index: Index, x: Floats, log_index: Floats, b: Floats | float | None) -> Regression:
    """Fits ln I = ln q + b·ln X by least squares, which has a closed form.

    `log_index` is (1 or batch, year seen), and `b` is None where it is to be estimated.
    """
    if not (x[:, index.seen] > 0).all():
        raise FitError(
            Message("An index measures ages that have no weight or no mature fish. Check its ages and measures.")
        )
    log_x = np.log(np.where(x > 0, x, np.nan))
    log_x_seen = log_x[:, index.seen]
    batch = len(log_x)
    if b is not None:
        slope = np.broadcast_to(b, batch)
    elif index.q:
        # With q fixed, the line must pass through ln q at ln X = 0.
        slope = (log_x_seen * (log_index - np.log(index.q))).sum(axis=1) / (log_x_seen**2).sum(axis=1)
    else:
        centred = log_x_seen - log_x_seen.mean(axis=1, keepdims=True)
        slope = (centred * log_index).sum(axis=1) / (centred**2).sum(axis=1)
    log_q = np.full(batch, np.log(index.q)) if index.q else (log_index - slope[:, None] * log_x_seen).mean(axis=1)
    return Regression(log_q, slope, predicted=log_q[:, None] + slope[:, None] * log_x)
