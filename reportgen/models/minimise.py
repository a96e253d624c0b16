"""Newton's method on many small problems at once. SciPy takes one at a time, too slow for a bootstrap or a search."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from reportgen.numerics.arrays import Floats

# Takes points (row, parameter) and the problem that each row belongs to, and gives a value for each row.
Objective = Callable[[Floats, np.ndarray], Floats]

NUDGE = 1e-4  # the step of the finite differences
STEP_LENGTHS = np.array([1, 0.5, 0.2, 0.03, 1e-3])  # the shares of Newton's step that are tried
TOLERANCE = 1e-6  # a problem whose parameters move less than this is solved
MAX_ITERATIONS = 100
ROWS_AT_ONCE = 2000  # keeps the arrays of an evaluation in the processor's cache


def minimise(objective: Objective, starts: Floats, bounds: tuple[float, float]) -> tuple[Floats, Floats]:
    """Returns the local minimum that each row of `starts` leads to within the bounds, and the value there.

    Each iteration finds Newton's step, −Hessian⁻¹·gradient, tries several lengths of it, and takes the best.
    """
    parameters = starts.shape[1]
    stencil = _stencil(parameters)
    best = starts.copy()
    lowest = np.empty(len(starts))
    unsolved = np.arange(len(starts))
    for _ in range(MAX_ITERATIONS):
        here = best[unsolved]
        on_stencil = _evaluate(objective, here[:, None] + NUDGE * stencil, unsolved)
        value_here = on_stencil[:, 0]
        gradient, hessian = _derivatives(on_stencil, parameters)
        step = _newton_step(here, gradient, hessian, bounds)

        trials = np.clip(here[:, None] + STEP_LENGTHS[:, None] * step[:, None], *bounds)
        trial_values = _evaluate(objective, trials, unsolved)
        best_trial = trials[np.arange(len(unsolved)), trial_values.argmin(axis=1)]
        best_value = trial_values.min(axis=1)
        is_better = best_value < value_here
        best[unsolved] = np.where(is_better[:, None], best_trial, here)
        lowest[unsolved] = np.minimum(best_value, value_here)

        has_moved = np.abs(best[unsolved] - here).max(axis=1) > TOLERANCE
        unsolved = unsolved[has_moved]
        if len(unsolved) == 0:
            break
    return best, lowest


def _evaluate(objective: Objective, points: Floats, problems: np.ndarray) -> Floats:
    """Returns the objective as (problem, point), at points that are (problem, point, parameter)."""
    _, points_each, parameters = points.shape
    rows = points.reshape(-1, parameters)
    problem_of_row = np.repeat(problems, points_each)
    values = []
    for first in range(0, len(rows), ROWS_AT_ONCE):
        block = slice(first, first + ROWS_AT_ONCE)
        values.append(objective(rows[block], problem_of_row[block]))
    return np.concatenate(values).reshape(len(problems), points_each)


def _stencil(size: int) -> Floats:
    """Returns the offsets at which to evaluate: none, one up and one down in each parameter, and up in each pair."""
    units = np.eye(size)
    pairs = [first + second for first, second in combinations(units, 2)]
    return np.vstack([np.zeros(size), units, -units, *pairs])


def _derivatives(values: Floats, size: int) -> tuple[Floats, Floats]:
    """Returns the gradient and the Hessian by finite differences, from the values on the stencil.

    With the nudge h, the gradient is (up − down) / 2h. The Hessian is (up + down − 2·centre) / h² on its diagonal,
    and (up in both − up in one − up in the other + centre) / h² off it.
    """
    centre, up, down, up_in_both = np.split(values, [1, 1 + size, 1 + 2 * size], axis=1)
    rows, columns = np.triu_indices(size, 1)
    mixed = up_in_both - up[:, rows] - up[:, columns] + centre
    differences = np.empty((len(values), size, size))
    differences[:, range(size), range(size)] = up + down - 2 * centre
    differences[:, rows, columns] = mixed
    differences[:, columns, rows] = mixed
    return (up - down) / (2 * NUDGE), differences / NUDGE**2


def _newton_step(point: Floats, gradient: Floats, hessian: Floats, bounds: tuple[float, float]) -> Floats:
    """Returns a step that goes downhill even where the surface curves down, and at most 1 along each of its axes.

    Along each of the Hessian's eigenvectors, the step is −slope / max(|curvature|, |slope|).
    """
    low, high = bounds
    # A parameter that presses against its bound stays there. Its weight of 0 takes it out of the problem.
    is_held = ((point <= low) & (gradient > 0)) | ((point >= high) & (gradient < 0))
    weight = np.where(is_held, 0.0, 1.0)
    curvatures, axes = np.linalg.eigh(hessian * weight[:, None] * weight[:, :, None])
    slopes = np.einsum("bpq,bp->bq", axes, gradient * weight)
    lengths = slopes / np.maximum(np.maximum(np.abs(curvatures), np.abs(slopes)), 1e-12)
    return -np.einsum("bpq,bq->bp", axes, lengths) * weight
