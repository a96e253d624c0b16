"""Newton's method on many small problems at once. SciPy takes one at a time, too slow for a bootstrap or a search."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from reportgen.numerics.arrays import Floats

# Takes points (row, parameter) and the problem that each row belongs to, and gives a value for each row.
Objective = Callable[[Floats, np.ndarray], Floats]

NUDGE = 1e-4
STEP_LENGTHS = np.array([1, 0.5, 0.2, 0.03, 1e-3])
TOLERANCE, MAX_ITERATIONS = 1e-6, 100
ROWS_AT_ONCE = 2000  # keeps the arrays of an evaluation in the processor's cache


def minimise(objective: Objective, starts: Floats, bounds: tuple[float, float]) -> tuple[Floats, Floats]:
    """The local minimum that each row of `starts` leads to, within the bounds, and the value there."""

    def values_at(points: Floats, problems: np.ndarray) -> Floats:
        """(problem, trial), from (problem, trial, parameter)."""
        rows, owners = points.reshape(-1, points.shape[-1]), np.repeat(problems, points.shape[1])
        blocks = (slice(first, first + ROWS_AT_ONCE) for first in range(0, len(rows), ROWS_AT_ONCE))
        return np.concatenate([objective(rows[block], owners[block]) for block in blocks]).reshape(points.shape[:2])

    best, lowest, moving = starts.copy(), np.empty(len(starts)), np.arange(len(starts))
    stencil = _stencil(starts.shape[1])
    for _ in range(MAX_ITERATIONS):
        here = best[moving]
        around = values_at(here[:, None] + NUDGE * stencil, moving)
        step = _newton_step(here, *_derivatives(around, here.shape[1]), bounds)
        trials = np.clip(here[:, None] + STEP_LENGTHS[:, None] * step[:, None], *bounds)
        tried = values_at(trials, moving)
        better = tried.min(axis=1) < around[:, 0]
        best[moving] = np.where(better[:, None], trials[np.arange(len(moving)), tried.argmin(axis=1)], here)
        lowest[moving] = np.minimum(tried.min(axis=1), around[:, 0])
        moving = moving[np.abs(best[moving] - here).max(axis=1) > TOLERANCE]
        if not len(moving):
            break
    return best, lowest


def _stencil(size: int) -> Floats:
    """The point itself, a nudge up and a nudge down in each parameter, and one up in each pair."""
    units = np.eye(size)
    return np.vstack([np.zeros(size), units, -units, *(one + other for one, other in combinations(units, 2))])


def _derivatives(values: Floats, size: int) -> tuple[Floats, Floats]:
    """The gradient and the Hessian, from the values on the stencil."""
    centre, up, down, pairs = np.split(values, [1, 1 + size, 1 + 2 * size], axis=1)
    hessian, (rows, columns) = np.empty((len(values), size, size)), np.triu_indices(size, 1)
    hessian[:, range(size), range(size)] = up + down - 2 * centre
    hessian[:, rows, columns] = hessian[:, columns, rows] = pairs - up[:, rows] - up[:, columns] + centre
    return (up - down) / (2 * NUDGE), hessian / NUDGE**2


def _newton_step(point: Floats, gradient: Floats, hessian: Floats, bounds: tuple[float, float]) -> Floats:
    """Downhill even where the surface curves down, and at most 1 along each of its axes."""
    free = ~(((point <= bounds[0]) & (gradient > 0)) | ((point >= bounds[1]) & (gradient < 0)))
    curvatures, axes = np.linalg.eigh(hessian * free[:, None] * free[:, :, None])
    slopes = np.einsum("bpq,bp->bq", axes, gradient * free)
    lengths = slopes / np.maximum(np.maximum(np.abs(curvatures), np.abs(slopes)), 1e-12)
    return -np.einsum("bpq,bq->bp", axes, lengths) * free
