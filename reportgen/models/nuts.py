"""The No-U-Turn Sampler, in its multinomial form (Hoffman and Gelman 2014; Betancourt 2017).

It moves in whitened coordinates, in which the posterior is about a unit ball. The warm-up learns the whitening from the
draws and their gradients together, which needs far fewer draws than their covariance alone.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import exp, inf, log, sqrt

import numpy as np

from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled

MAX_DOUBLINGS = 10
DIVERGENCE = 1000.0  # an error in the energy from which a trajectory is given up
PRIOR_DRAWS = 5  # the weight of the last whitening in the next
POSITION, MOMENTUM, GRADIENT = range(3)

# Takes a state (3, parameter), the whitening and a signed step. Fills rows of states and of their log densities by
# leapfrog steps. A step moves the position by whitening @ momentum, and the momentum by gradient @ whitening.
Leapfrog = Callable[[Floats, Floats, float, Floats, Floats], None]


@dataclass(frozen=True)
class Transition:
    state: Floats
    log_density: float
    acceptance: float
    diverged: bool


def run_chain(
    leapfrog: Leapfrog, start: Floats, warm_up: int, draws: int, target_accept: float, rng: np.random.Generator
) -> tuple[Floats, int]:
    """The draws as (draw, parameter), and how many of them diverged."""
    last, whitening = _at(leapfrog, start), _from_curvature(leapfrog, start)
    step = 0.1
    for length, learns in _windows(warm_up):
        tuner, visited = _StepTuner(step, target_accept), []
        for _ in range(length):
            last = _transition(leapfrog, last, whitening, tuner.step, rng)
            tuner.update(last.acceptance)
            visited.append(last.state)
        step = tuner.settled
        whitening = _from_draws(np.array(visited), whitening) if learns else whitening
    kept, divergences = np.empty((draws, len(start))), 0
    for row in kept:
        last = _transition(leapfrog, last, whitening, step, rng)
        row[:], divergences = last.state[POSITION], divergences + last.diverged
    return kept, divergences


def _windows(warm_up: int) -> list[tuple[int, bool]]:
    """Doubling spells that each end with a new whitening, and a last one that tunes the step alone."""
    ends = sorted({int(0.8 * warm_up) >> halvings for halvings in range(6)} - set(range(8)))
    lengths = np.diff([0, *ends, warm_up]).tolist()
    return [(length, number < len(ends)) for number, length in enumerate(lengths)]


def _at(leapfrog: Leapfrog, position: Floats) -> Transition:
    state, reached, density = np.zeros((3, len(position))), np.empty((1, 3, len(position))), np.empty(1)
    state[POSITION] = position
    leapfrog(state, np.eye(len(position)), 0.0, reached, density)
    return Transition(reached[0], density[0], 1.0, False)


def _transition(
    leapfrog: Leapfrog, last: Transition, whitening: Floats, step: float, rng: np.random.Generator
) -> Transition:
    """Doubles a trajectory at either end until it turns back on itself, and draws one of its states."""
    start = last.state.copy()
    start[MOMENTUM] = rng.standard_normal(start.shape[1])
    height = last.log_density - start[MOMENTUM] @ start[MOMENTUM] / 2
    path, chosen, log_weight, accepted, taken = start[None], (start, last.log_density), 0.0, 0.0, 0
    for doubling, (direction, pick, swap) in enumerate(rng.random((MAX_DOUBLINGS, 3)).tolist()):
        states, densities, forward = np.empty((2**doubling, *start.shape)), np.empty(2**doubling), direction < 0.5
        leapfrog(path[-1 if forward else 0], whitening, step if forward else -step, states, densities)
        added, index, accepts, diverged = _weigh(states, densities, height, pick)
        accepted, taken = accepted + accepts, taken + len(states)
        if diverged or _turns_within(states):
            break
        if swap < exp(min(0.0, added - log_weight)):  # favours the new half, which lies farther from the start
            chosen = (states[index], densities[index])
        log_weight = max(added, log_weight) + log(1 + exp(-abs(added - log_weight)))
        path = np.concatenate((path, states) if forward else (states[::-1], path))
        if _turns(path):
            break
    return Transition(*chosen, accepted / taken, diverged)


@compiled
def _weigh(states: Floats, densities: Floats, height: float, pick: float) -> tuple[float, int, float, bool]:
    """The log of the states' total weight, one drawn by weight, their summed acceptance, and whether they diverge."""
    gains, top, accepts = np.empty(len(states)), -inf, 0.0
    for i in range(len(states)):
        gains[i] = densities[i] - height
        for j in range(states.shape[2]):
            gains[i] -= states[i, MOMENTUM, j] ** 2 / 2
        if not abs(gains[i]) < DIVERGENCE:
            return -inf, 0, accepts, True
        top, accepts = max(top, gains[i]), accepts + exp(min(0.0, gains[i]))
    total = 0.0
    for i in range(len(states)):
        total += exp(gains[i] - top)
        gains[i] = total
    index = 0
    while gains[index] < pick * total:
        index += 1
    return top + log(total), index, accepts, False


@compiled
def _ends_approach(states: Floats) -> bool:
    at_first = at_last = 0.0
    for j in range(states.shape[2]):
        travelled = 0.0
        for i in range(len(states)):
            travelled += states[i, MOMENTUM, j]
        at_first += travelled * states[0, MOMENTUM, j]
        at_last += travelled * states[-1, MOMENTUM, j]
    return at_first <= 0 or at_last <= 0


@compiled
def _turns(states: Floats) -> bool:
    """As a whole, or across the seam of its halves, where a full circle would otherwise pass unseen."""
    half = len(states) // 2
    return _ends_approach(states) or _ends_approach(states[: half + 1]) or _ends_approach(states[half - 1 :])


@compiled
def _turns_within(states: Floats) -> bool:
    """In any half, quarter and so on, since a trajectory started there would have stopped."""
    length = 2
    while length <= len(states):
        for first in range(0, len(states), length):
            if _turns(states[first : first + length]):
                return True
        length *= 2
    return False


class _StepTuner:
    """Dual averaging, with the constants of Hoffman and Gelman."""

    def __init__(self, step: float, target: float) -> None:
        self.step = self.settled = step
        self._anchor, self._target, self._count, self._shortfall = log(10 * step), target, 0, 0.0

    def update(self, acceptance: float) -> None:
        self._count += 1
        self._shortfall += (self._target - acceptance - self._shortfall) / (self._count + 10)
        self.step = exp(self._anchor - sqrt(self._count) / 0.05 * self._shortfall)
        self.settled *= (self.step / self.settled) ** self._count**-0.75


def _power(matrix: Floats, exponent: float, floor: float = 1e-12) -> Floats:
    values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
    return np.asarray(vectors * np.maximum(np.abs(values), floor) ** exponent @ vectors.T)


def _from_curvature(leapfrog: Leapfrog, position: Floats) -> Floats:
    """The first whitening. No direction starts wider than 1."""
    nudges = 1e-4 * np.eye(len(position))
    slopes = [[_at(leapfrog, position + sign * nudge).state[GRADIENT] for nudge in nudges] for sign in (1, -1)]
    return _power(np.nan_to_num(np.subtract(slopes[0], np.array(slopes[1]))) / 2e-4, -0.5, floor=1.0)


def _from_draws(states: Floats, whitening: Floats) -> Floats:
    """The geometric mean of the draws' covariance and the inverse of their gradients', which agree in a normal."""

    def scatter(rows: np.ndarray) -> Floats:
        centred = rows - rows.mean(axis=0)
        return np.asarray(centred.T @ centred + PRIOR_DRAWS * np.eye(rows.shape[1]))

    spread = scatter(np.linalg.solve(whitening, states[:, POSITION].T).T)
    steepness = scatter(states[:, GRADIENT] @ whitening)
    root, inverse_root = _power(steepness, 0.5), _power(steepness, -0.5)
    return whitening @ _power(inverse_root @ _power(root @ spread @ root, 0.5) @ inverse_root, 0.5)
