"""Generalised linear models on factors, and their least-squares year means.

Every level has its own column, under a weak ridge. So an empty cell of an interaction takes the main effects, and a
year without a zero catch keeps a finite logit. The method is in docs/methods/indices.md.
"""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import ndtri
from threadpoolctl import threadpool_limits

from reportgen.errors import FitError
from reportgen.numerics.arrays import Z90, Floats
from reportgen.runtime.messages import Message

Term = tuple[str, ...]  # the name of one factor, or those of the factors in an interaction
Family = Literal["normal", "binomial"] | float  # or the power of a Tweedie distribution
LINKS = {"normal": "identity", "binomial": "logit"}
MAX_ITERATIONS = 100
# The ridge is a normal prior on the link scale, with these standard deviations.
MAIN_SD = 10.0
INTERACTION_SD = 2.5
ROWS_AT_ONCE = 100_000  # of a large logbook, to spare memory
WIDEST_LOG_SD = 50  # keeps the bounds of an undetermined year within floating point


@dataclass(frozen=True)
class Factors:
    """The factors of a logbook, such as year, month and vessel, with their levels numbered from 0."""

    year: str  # the name of the factor that is the year
    codes: pd.DataFrame  # each record's level of each factor
    covered: Mapping[str, Floats]  # by factor, each level's weight in a year mean: 1 if it is included, or 0

    @classmethod
    def of(
        cls, rows: pd.DataFrame, year: str, names: Sequence[str], mean_over: Mapping[str, Sequence[str]]
    ) -> "Factors":
        """Numbers the levels in those columns. Year means cover only the levels in `mean_over`, where it names any."""
        codes = {}
        covered = {}
        for name in (year, *names):
            codes[name], levels = pd.factorize(rows[name], sort=True)
            is_covered = [name not in mean_over or str(level) in mean_over[name] for level in levels]
            covered[name] = np.array(is_covered, float)
        return cls(year, pd.DataFrame(codes), covered)

    def levels(self, factor: str) -> int:
        """Returns the number of the factor's levels."""
        return len(self.covered[factor])

    def size(self, term: Term) -> int:
        """Returns the number of the term's coefficients, which is one for each combination of its factors' levels."""
        return int(np.prod([self.levels(factor) for factor in term]))

    def design(self, codes: pd.DataFrame, terms: Sequence[Term]) -> Any:
        """Returns the sparse design matrix of those records. Each row has a single 1 among each term's columns."""
        columns_by_term = []
        width = 0
        for term in terms:
            levels = [codes[factor].to_numpy() for factor in term]
            cell = np.ravel_multi_index(levels, [self.levels(factor) for factor in term])
            columns_by_term.append(width + cell)
            width += self.size(term)
        columns = np.column_stack(columns_by_term).astype(np.int32).ravel()
        row_starts = np.arange(0, len(columns) + 1, len(terms), dtype=np.int32)
        return sparse.csr_matrix((np.ones(len(columns)), columns, row_starts), (len(codes), width))

    def precisions(self, terms: Sequence[Term]) -> Floats:
        """Returns the ridge's precision, 1/sd², for each coefficient."""
        sds = [MAIN_SD if len(term) == 1 else INTERACTION_SD for term in terms]
        return np.repeat([sd**-2 for sd in sds], [self.size(term) for term in terms])

    def year_means(self, terms: Sequence[Term], present: pd.DataFrame) -> Floats:
        """Returns the matrix (year, coefficient) that turns coefficients into least-squares year means.

        A year's mean gives equal weight to the covered levels of each other factor that occur in `present`.
        """
        years = self.levels(self.year)
        blocks = []
        for term in terms:
            block = np.ones((years, 1))
            for factor in term:
                shares = self._level_shares(factor, present)
                # A cell of an interaction weighs the product of its levels' shares.
                block = (block[:, :, None] * shares[:, None, :]).reshape(years, -1)
            blocks.append(block)
        return np.hstack(blocks)

    def _level_shares(self, factor: str, present: pd.DataFrame) -> Floats:
        """Returns each level's share in each year's mean, as (year, level)."""
        years = self.levels(self.year)
        if factor == self.year:
            return np.eye(years)
        occurs = np.isin(np.arange(self.levels(factor)), present[factor])
        weights = np.where(occurs, self.covered[factor], 0.0)
        if not weights.any():  # no covered level occurs, so those that do occur stand in
            weights = occurs.astype(float)
        return np.tile(weights / weights.sum(), (years, 1))


def fit_glm(design: Any, response: Floats, weights: Floats, precisions: Floats, family: Family) -> Floats:
    """Returns the coefficients β that minimise half the weighted deviance plus Σ precision·β²/2.

    glum fits them, always from a cold start: it rescales a given one wrongly where there is no intercept.
    """
    from glum import GeneralizedLinearRegressor, TweedieDistribution

    model = GeneralizedLinearRegressor(
        family=family if isinstance(family, str) else TweedieDistribution(family),
        link=LINKS.get(str(family), "log"),
        alpha=1 / weights.sum(),  # glum divides the deviance by the total weight, so the ridge must be divided too
        l1_ratio=0,
        P2=precisions,
        fit_intercept=False,
        solver="irls-ls",
        gradient_tol=1e-8,
        max_iter=MAX_ITERATIONS,
    )
    # The ridge is weak on purpose, and glum remarks on its condition number. More threads would round otherwise.
    with warnings.catch_warnings(action="ignore"), threadpool_limits(1), suppress(np.linalg.LinAlgError):
        model.fit(design, response, sample_weight=weights)
        if model.n_iter_ < MAX_ITERATIONS:
            return np.asarray(model.coef_)
    raise FitError(Message("The GLM does not converge. Group a factor's levels, or drop an interaction."))


def information(design: Any, weights: Floats) -> Floats:
    """Returns the information matrix X'WX of the design X, summed a block of rows at a time."""
    records, coefficients = design.shape
    total = np.zeros((coefficients, coefficients))
    for first in range(0, records, ROWS_AT_ONCE):
        rows = slice(first, first + ROWS_AT_ONCE)
        weighted = design[rows].multiply(weights[rows, None]).tocsr()
        total += (design[rows].T @ weighted).toarray()
    return total


def rank(design: Any) -> int:
    """Returns the number of coefficients that the records can tell apart, which is what BIC counts."""
    return int(np.linalg.matrix_rank(information(design, np.ones(design.shape[0])), hermitian=True))


def covariance_of(means: Floats, gained: Floats, precisions: Floats) -> Floats:
    """Returns the covariance of the linear functions `means` of the coefficients, at a dispersion of 1.

    With those functions L, the information H that was `gained` and the ridge P, it is L·(H + P)⁻¹·H·(H + P)⁻¹·L'.
    """
    solved = np.linalg.solve(gained + np.diag(precisions), means.T)
    return solved.T @ gained @ solved


def scaled_to_mean(log_index: Floats, covariance: Floats) -> Floats:
    """Returns three rows: the index over its mean, and its lower and upper 90% bounds.

    The bounds are by the delta method on ln(index / mean). A year without a catch is -inf, and comes back as 0.
    """
    index = np.exp(log_index - log_index.max())
    slopes = np.eye(len(index)) - index / index.sum()
    log_sd = np.sqrt(np.maximum(np.diag(slopes @ covariance @ slopes.T), 0))
    log_offsets = np.outer([0, -Z90, Z90], np.minimum(log_sd, WIDEST_LOG_SD))
    return index / index.mean() * np.exp(log_offsets)


def residual_summary(residuals: Floats, years: np.ndarray) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Returns the residuals' quantiles by year, and against the normal's. No single record can be read from them."""
    by_year = pd.Series(residuals).groupby(years).quantile(np.array([0.05, 0.25, 0.5, 0.75, 0.95])).unstack()
    probabilities = np.linspace(0.005, 0.995, 100)
    against_normal = pd.DataFrame({"normal": ndtri(probabilities), "residual": np.quantile(residuals, probabilities)})
    return by_year, against_normal
