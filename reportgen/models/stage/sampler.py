"""A stage model in, draws from its posterior out, with the measures of how well the chains mixed."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from reportgen.errors import FitError
from reportgen.models.mixing import effective_size, r_hat
from reportgen.models.nuts import run_chain
from reportgen.models.stage.density import leapfrog
from reportgen.models.stage.posterior import StageModel, find_start
from reportgen.numerics.arrays import Floats

MIN_POSSIBLE = 0.25  # the share of draws in which every catch can be taken


@dataclass(frozen=True)
class Chains:
    """`draws` (draw, parameter) are those kept of `drawn`. `r_hat` and `effective_size` are of those, by parameter."""

    draws: Floats
    drawn: int
    r_hat: Floats
    effective_size: Floats
    divergences: int


def sample(model: StageModel, chains: int, warm_up: int, draws: int, target_accept: float, seed: int) -> Chains:
    start, steps, runs = find_start(model), partial(leapfrog, model.arrays), []
    with threadpool_limits(1):  # the matrices are too small to share out
        for rng in np.random.default_rng(seed).spawn(chains):
            nearby = start + rng.uniform(-0.1, 0.1, len(start))
            runs.append(run_chain(steps, nearby, warm_up, draws, target_accept, rng))
    kept = _possible(model, np.stack([found for found, _ in runs]))
    even = np.stack([chain[: min(map(len, kept))] for chain in kept])  # both measures need chains of one length
    measures = (np.array([*map(measure, np.moveaxis(even, -1, 0))]) for measure in (r_hat, effective_size))
    return Chains(np.vstack(kept), chains * draws, next(measures), next(measures), sum(count for _, count in runs))


def _possible(model: StageModel, chains: Floats) -> list[Floats]:
    """Each chain without the draws in which a catch exceeds the numbers."""
    short = np.stack([model.numbers(chain) <= model.removals for chain in chains])
    possible = ~np.asarray(short.any(axis=(2, 3)))
    if possible.mean() < MIN_POSSIBLE or possible.sum(axis=1).min() < 4:
        year, stage = np.unravel_index(short.sum(axis=(0, 1)).argmax(), model.removals.shape)
        raise FitError(
            f"In year {year + 1} of the data, the catch of stage {stage + 1} exceeds the numbers that the survey "
            "allows. Check that catch, and the units of both tables."
        )
    return [chain[keep] for chain, keep in zip(chains, possible, strict=True)]
