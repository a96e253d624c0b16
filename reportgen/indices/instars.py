"""Splitting carapace widths into instars: a normal mixture on ln width, fitted by penalised EM.

The method is in docs/methods/indices.md.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import expit, log_expit, logsumexp

from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

MAX_ITERATIONS = 2000
EFFECT_SD = 0.1  # of a year-by-area effect, which ties them to the growth curve
PSEUDO_COUNT = 0.01  # in each instar of each station, so that no share is locked at zero
TOLERANCE = 1e-7  # the change in the log likelihood, per individual, at which the fit has converged
SMALLEST_SIGMA = 1e-3
MATURITY_STEPS = 30  # of Newton's method
MATURITY_RIDGE = 0.01  # holds the maturity curve where an instar is wholly mature

# These are positions among the coefficients of the mean ln width.
LOG_ALPHA = 0
MATURITY_OFFSET = 1
EFFECTS = slice(2, -1)
BETA = -1


@dataclass(frozen=True)
class Measured:
    """The measured crabs, a row for each individual or size class. `station`, `year` and `area` count from 0."""

    width: Floats
    count: Floats
    mature: Floats | None  # 1 where mature and 0 where not, if that was recorded
    station: np.ndarray
    year: np.ndarray
    area: np.ndarray


@dataclass(frozen=True)
class Mixture:
    """The fitted mixture. An instar's mean ln width is ln α + β·ln(instar) + maturity offset + year-by-area effect."""

    alpha: float
    beta: float
    maturity_offset: float  # what being mature adds to ln width
    sigma: float  # the standard deviation of ln width within an instar
    maturity: Floats  # the share that is mature, by instar
    effects: Floats  # as (year, area)
    membership: Floats  # the chance that a row belongs to each instar, as (row, instar)
    centres: Floats  # the mean ln width, as (row, instar)


class _WidthRegression:
    """The penalised regression of ln width on instar, maturity, year and area, for any membership of the instars."""

    def __init__(self, data: Measured, mature: Floats, log_instar: Floats, smoothing_sd: float) -> None:
        self._count = data.count
        self._log_width = np.log(data.width)
        self._log_instar = log_instar
        self.years = data.year.max() + 1
        self.areas = data.area.max() + 1

        # The design has the terms that do not depend on the instar, which are all but β.
        rows = len(data.width)
        cells = self.years * self.areas
        cell_of_row = data.year * self.areas + data.area
        in_cell = sparse.csr_matrix((np.ones(rows), (np.arange(rows), cell_of_row)), (rows, cells))
        level_and_maturity = sparse.csr_matrix(np.column_stack([np.ones(rows), mature]))
        self._design = sparse.hstack([level_and_maturity, in_cell], "csr")
        self._design_squares = (self._design.T @ self._design.multiply(data.count[:, None]).tocsr()).toarray()

        # ln α and β are free. The effects are pulled towards 0, and towards a straight line over each area's years.
        precisions = np.zeros(cells + 3)
        precisions[MATURITY_OFFSET] = 1.0
        precisions[EFFECTS] = EFFECT_SD**-2
        second_differences = np.kron(np.diff(np.eye(self.years), 2, axis=0), np.eye(self.areas))
        self._penalty = np.diag(precisions)
        self._penalty[EFFECTS, EFFECTS] += second_differences.T @ second_differences / smoothing_sd**2

    def fit(self, counts: Floats, sigma: float) -> Floats:
        """Returns the coefficients that solve (X'WX + σ²·penalty)·c = X'W·ln width, for `counts` (row, instar)."""
        with_beta = self._design.T @ (counts @ self._log_instar)
        beta_squares = (counts @ self._log_instar**2).sum()
        squares = np.block([[self._design_squares, with_beta[:, None]], [with_beta, beta_squares]])
        design_products = self._design.T @ (self._count * self._log_width)
        products = np.append(design_products, self._log_width @ counts @ self._log_instar)
        return np.linalg.solve(squares + sigma**2 * self._penalty, products)

    def centres(self, coefficients: Floats) -> Floats:
        """Returns the mean ln width that each row would have in each instar."""
        return (self._design @ coefficients[:BETA])[:, None] + coefficients[BETA] * self._log_instar


def split_instars(data: Measured, instars: range, guess: tuple[float, float], smoothing_sd: float) -> Mixture:
    """Fits the mixture, which says how likely each crab is to be of each instar.

    That chance goes as (the instar's share at the station)·(normal density of ln width)·(chance of its maturity).
    `guess` has rough mean widths of the first and the last instar. `smoothing_sd` is the standard deviation of the
    second differences of an area's effects over the years.
    """
    rows = len(data.width)
    individuals = data.count.sum()
    log_width = np.log(data.width)
    log_instar = np.log(np.array(instars))
    mature = np.zeros(rows) if data.mature is None else data.mature
    maturity_sign = 2 * mature - 1  # turns the logit of being mature into that of the row's own state
    regression = _WidthRegression(data, mature, log_instar, smoothing_sd)
    counts_by_station = sparse.csr_matrix((data.count, (data.station, np.arange(rows))))

    guessed_centres = np.interp(log_instar, log_instar[[0, -1]], np.log(guess))
    centres = np.tile(guessed_centres, (rows, 1))
    sigma = np.diff(guessed_centres).min() / 3
    shares = np.ones((counts_by_station.shape[0], len(instars)))
    maturity_logits = np.zeros(len(instars))
    last_log_likelihood = -np.inf
    for _ in range(MAX_ITERATIONS):
        # The E step shares each row out among the instars.
        log_density = np.log(shares)[data.station] - ((log_width[:, None] - centres) / sigma) ** 2 / 2 - np.log(sigma)
        log_density += log_expit(np.outer(maturity_sign, maturity_logits))
        row_log_likelihood = logsumexp(log_density, axis=1)
        membership = np.exp(log_density - row_log_likelihood[:, None])
        counts = membership * data.count[:, None]

        # The M step fits the shares, the widths and maturity to those counts.
        shares = counts_by_station @ membership + PSEUDO_COUNT
        shares /= shares.sum(axis=1, keepdims=True)
        coefficients = regression.fit(counts, sigma)
        centres = regression.centres(coefficients)
        variance = (counts * (log_width[:, None] - centres) ** 2).sum() / individuals
        sigma = max(np.sqrt(variance), SMALLEST_SIGMA)
        if data.mature is not None:
            maturity_logits = _maturity_logits(mature @ counts, counts.sum(axis=0))

        log_likelihood = float(data.count @ row_log_likelihood)
        if abs(log_likelihood - last_log_likelihood) < TOLERANCE * individuals:
            return Mixture(
                alpha=np.exp(coefficients[LOG_ALPHA]),
                beta=coefficients[BETA],
                maturity_offset=coefficients[MATURITY_OFFSET],
                sigma=sigma,
                maturity=expit(maturity_logits),
                effects=coefficients[EFFECTS].reshape(regression.years, regression.areas),
                membership=membership,
                centres=centres,
            )
        last_log_likelihood = log_likelihood
    raise FitError(
        Message("The widths could not be split into instars. Check instars and guess against their histogram.")
    )


def _maturity_logits(mature: Floats, total: Floats) -> Floats:
    """Returns each instar's logit of being mature, on a line that is fitted to the counts by Newton's method."""
    centred_instar = np.arange(len(total)) - (len(total) - 1) / 2
    design = np.vander(centred_instar, 2)
    coefficients = np.zeros(2)
    for _ in range(MATURITY_STEPS):
        share = expit(design @ coefficients)
        gradient = design.T @ (mature - total * share) - MATURITY_RIDGE * coefficients
        curvature = design.T @ (design * (total * share * (1 - share))[:, None]) + MATURITY_RIDGE * np.eye(2)
        coefficients += np.clip(np.linalg.solve(curvature, gradient), -2, 2)
    return design @ coefficients
