"""Generalised linear models on factors, and their least-squares year means.

Every level has its own column, under a weak ridge. So an empty cell of an interaction takes the main effects, and a
year without a zero catch keeps a finite logit.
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

Term = tuple[str, ...]
Family = Literal["normal", "binomial"] | float  # or the power of a Tweedie distribution
LINKS = {"normal": "identity", "binomial": "logit"}
MAX_ITERATIONS = 100
MAIN_SD, INTERACTION_SD = 10.0, 2.5  # of the ridge, as a prior on the link scale


@dataclass(frozen=True)
class Factors:
    """`codes` has a column of level numbers for each factor; `covered` is each level's weight in a year mean."""

    year: str
    codes: pd.DataFrame
    covered: Mapping[str, Floats]

    @classmethod
    def of(
        cls, rows: pd.DataFrame, year: str, names: Sequence[str], mean_over: Mapping[str, Sequence[str]]
    ) -> "Factors":
        codes, covered = {}, {}
        for name in (year, *names):
            codes[name], levels = pd.factorize(rows[name], sort=True)
            covered[name] = np.array(
                [name not in mean_over or str(level) in mean_over[name] for level in levels], float
            )
        return cls(year, pd.DataFrame(codes), covered)

    def size(self, term: Term) -> int:
        return int(np.prod([len(self.covered[factor]) for factor in term]))

    def design(self, codes: pd.DataFrame, terms: Sequence[Term]) -> Any:
        starts = np.cumsum([0, *map(self.size, terms)])
        cells = [
            start + np.ravel_multi_index([codes[f].to_numpy() for f in term], [len(self.covered[f]) for f in term])
            for start, term in zip(starts, terms, strict=False)
        ]
        columns = np.column_stack(cells).astype(np.int32).ravel()
        pointers = np.arange(0, len(columns) + 1, len(terms), dtype=np.int32)
        return sparse.csr_matrix((np.ones(len(columns)), columns, pointers), (len(codes), starts[-1]))

    def precisions(self, terms: Sequence[Term]) -> Floats:
        return np.repeat(
            [(MAIN_SD if len(term) == 1 else INTERACTION_SD) ** -2 for term in terms], [*map(self.size, terms)]
        )

    def year_means(self, terms: Sequence[Term], present: pd.DataFrame) -> Floats:
        """(year, coefficient): each year's mean over the covered levels that occur in `present`."""
        years, blocks = np.eye(len(self.covered[self.year])), []
        for term in terms:
            block = np.ones((len(years), 1))
            for factor in term:
                occurs = np.isin(np.arange(len(self.covered[factor])), present[factor])
                weights = self.covered[factor] * occurs if (self.covered[factor] * occurs).any() else occurs
                shares = years if factor == self.year else np.tile(weights / weights.sum(), (len(years), 1))
                block = (block[:, :, None] * shares[:, None, :]).reshape(len(years), -1)
            blocks.append(block)
        return np.hstack(blocks)


def fit_glm(design: Any, response: Floats, weights: Floats, precisions: Floats, family: Family) -> Floats:
    """By glum, and always from a cold start: it rescales a given one wrongly where there is no intercept."""
    from glum import GeneralizedLinearRegressor, TweedieDistribution

    model = GeneralizedLinearRegressor(
        family=family if isinstance(family, str) else TweedieDistribution(family), link=LINKS.get(str(family), "log"),
        alpha=1 / weights.sum(), l1_ratio=0, P2=precisions, fit_intercept=False,
        solver="irls-ls", gradient_tol=1e-8, max_iter=MAX_ITERATIONS,
    )  # fmt: skip
    # The ridge is weak on purpose, and glum remarks on its condition number. More threads would round otherwise.
    with warnings.catch_warnings(action="ignore"), threadpool_limits(1), suppress(np.linalg.LinAlgError):
        if model.fit(design, response, sample_weight=weights).n_iter_ < MAX_ITERATIONS:
            return np.asarray(model.coef_)
    raise FitError(Message("The GLM does not converge. Group a factor's levels, or drop an interaction."))


def information(design: Any, weights: Floats) -> Floats:
    """X'WX, a block of rows at a time to spare memory."""
    total, step = np.zeros((design.shape[1],) * 2), 100_000
    for rows in (slice(start, start + step) for start in range(0, design.shape[0], step)):
        total += (design[rows].T @ design[rows].multiply(weights[rows, None]).tocsr()).toarray()
    return total


def rank(design: Any) -> int:
    return int(np.linalg.matrix_rank(information(design, np.ones(design.shape[0])), hermitian=True))


def covariance_of(means: Floats, gained: Floats, precisions: Floats) -> Floats:
    """Of linear functions of the coefficients, from the information `gained` at a dispersion of 1."""
    solved = np.linalg.solve(gained + np.diag(precisions), means.T)
    return solved.T @ gained @ solved


def scaled_to_mean(log_index: Floats, covariance: Floats) -> Floats:
    """The index over its mean, and its 90% bounds. A year without a catch is -inf, and comes back as 0."""
    index = np.exp(log_index - log_index.max())
    slopes = np.eye(len(index)) - index / index.sum()
    sd = np.sqrt(np.maximum(np.diag(slopes @ covariance @ slopes.T), 0))
    return index / index.mean() * np.exp(np.outer([0, -Z90, Z90], np.minimum(sd, 50)))


def residual_summary(residuals: Floats, years: np.ndarray) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Quantiles by year, and against the normal's. No single record can be read from them."""
    by_year = pd.Series(residuals).groupby(years).quantile(np.array([0.05, 0.25, 0.5, 0.75, 0.95])).unstack()
    points = np.linspace(0.005, 0.995, 100)
    return by_year, pd.DataFrame({"normal": ndtri(points), "residual": np.quantile(residuals, points)})
