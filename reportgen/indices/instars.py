"""Splitting carapace widths into instars: a normal mixture on ln width, fitted by penalised EM."""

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


@dataclass(frozen=True)
class Measured:
    """A row for each individual or size class. `station`, `year` and `area` are numbered from 0."""

    width: Floats
    count: Floats
    mature: Floats | None
    station: np.ndarray
    year: np.ndarray
    area: np.ndarray


@dataclass(frozen=True)
class Mixture:
    """`membership` and `centres` (of ln width) are (row, instar); `effects` are (year, area)."""

    alpha: float
    beta: float
    maturity_offset: float
    sigma: float
    maturity: Floats
    effects: Floats
    membership: Floats
    centres: Floats


def split_instars(data: Measured, instars: range, guess: tuple[float, float], smoothing_sd: float) -> Mixture:
    """`guess` has rough mean widths of the first and the last instar."""
    log_width, log_instar, rows = np.log(data.width), np.log(np.array(instars)), len(data.width)
    mature, shape = np.zeros(rows) if data.mature is None else data.mature, (data.year.max() + 1, data.area.max() + 1)
    # The terms that do not depend on the instar: ln α, the maturity offset, and the year-by-area effects.
    cell = sparse.csr_matrix(
        (np.ones(rows), (np.arange(rows), data.year * shape[1] + data.area)), (rows, np.prod(shape))
    )
    shared = sparse.hstack([sparse.csr_matrix(np.column_stack([np.ones(rows), mature])), cell], "csr")
    bends = np.kron(np.diff(np.eye(shape[0]), 2, axis=0), np.eye(shape[1]))
    penalty = np.diag([0, 1.0, *[EFFECT_SD**-2] * cell.shape[1], 0])
    penalty[2:-1, 2:-1] += bends.T @ bends / smoothing_sd**2
    gram = (shared.T @ shared.multiply(data.count[:, None]).tocsr()).toarray()
    stations = sparse.csr_matrix((data.count, (data.station, np.arange(rows))))
    centres = np.interp(log_instar, log_instar[[0, -1]], np.log(guess)) + np.zeros((rows, 1))
    sigma, shares = np.diff(centres[0]).min() / 3, np.ones((stations.shape[0], len(instars)))
    logits, last = np.zeros(len(instars)), -np.inf
    for _ in range(MAX_ITERATIONS):
        density = np.log(shares)[data.station] - ((log_width[:, None] - centres) / sigma) ** 2 / 2 - np.log(sigma)
        density += log_expit(np.outer(2 * mature - 1, logits))
        total = logsumexp(density, axis=1)
        membership = np.exp(density - total[:, None])
        shares = stations @ membership + PSEUDO_COUNT
        shares /= shares.sum(axis=1, keepdims=True)
        weighted = membership * data.count[:, None]
        across = shared.T @ (weighted @ log_instar)
        normal = np.block([[gram, across[:, None]], [across, (weighted @ log_instar**2).sum()]])
        target = np.append(shared.T @ (data.count * log_width), log_width @ weighted @ log_instar)
        solved = np.linalg.solve(normal + sigma**2 * penalty, target)
        centres = (shared @ solved[:-1])[:, None] + solved[-1] * log_instar
        sigma = max(np.sqrt((weighted * (log_width[:, None] - centres) ** 2).sum() / data.count.sum()), 1e-3)
        if data.mature is not None:
            logits = _maturity_logits(mature @ weighted, weighted.sum(axis=0))
        if abs(data.count @ total - last) < 1e-7 * data.count.sum():
            effects = solved[2:-1].reshape(shape)
            return Mixture(np.exp(solved[0]), solved[-1], solved[1], sigma, expit(logits), effects, membership, centres)
        last = float(data.count @ total)
    raise FitError(
        Message("The widths could not be split into instars. Check instars and guess against their histogram.")
    )


def _maturity_logits(mature: Floats, total: Floats) -> Floats:
    """Logistic in instar, by Newton's method. A slight ridge holds it where an instar is wholly mature."""
    design, line = np.vander(np.arange(len(total)) - (len(total) - 1) / 2, 2), np.zeros(2)
    for _ in range(30):
        share = expit(design @ line)
        curvature = design.T @ (design * (total * share * (1 - share))[:, None]) + 0.01 * np.eye(2)
        line += np.clip(np.linalg.solve(curvature, design.T @ (mature - total * share) - 0.01 * line), -2, 2)
    return design @ line
