"""A stage model in, draws from its posterior out, by nutpie's NUTS, with ArviZ's measures of how well they mixed."""

import warnings
from dataclasses import dataclass
from inspect import signature
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from reportgen.errors import FitError
from reportgen.models.stage.posterior import StageModel, find_start
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

EVERY_DIRECTION = 1.01  # the least stretch that the metric corrects. The parameters are few, so all are worth it.
MIN_POSSIBLE = 0.25  # the share of draws in which every catch can be taken


@dataclass(frozen=True)
class Chains:
    """`draws` (draw, parameter) are those kept of `drawn`. `r_hat` and `effective_size` are of those, by parameter."""

    draws: Floats
    drawn: int
    r_hat: Floats
    effective_size: Floats
    divergences: int


def sample_chain(model: StageModel, warm_up: int, draws: int, target_accept: float, seed: int) -> Floats:
    """(draw, parameter), with a last column that is 1 where the draw diverged. The seed alone decides it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)  # ArviZ's notice of its next version
        import nutpie
        from nutpie.compiled_pyfunc import from_pyfunc

    with threadpool_limits(1):
        start = find_start(model) + np.random.default_rng(seed).uniform(-0.1, 0.1, model.size)
    target = from_pyfunc(
        model.size, model.density, lambda *_: lambda x: {"x": np.array(x)}, [np.dtype(float)], [(model.size,)], ["x"],
        make_initial_point_fn=lambda _: start.copy(),
    )  # fmt: skip
    options: dict[str, Any] = {"low_rank_modified_mass_matrix": True}
    if "adaptation" in signature(nutpie.sample).parameters:  # its name in the releases for Python 3.12 and later
        options = {"adaptation": "low_rank"}
    # Left to block, nutpie would answer Ctrl+C with the draws so far.
    running = nutpie.sample(
        target, draws=draws, tune=warm_up, chains=1, cores=1, seed=seed, target_accept=target_accept, blocking=False,
        mass_matrix_eigval_cutoff=EVERY_DIRECTION, progress_bar=False, save_warmup=False, **options,
    )  # fmt: skip
    try:
        trace = running.wait()
    except RuntimeError as error:
        raise FitError(Message("The sampler could not start. Check the units of the survey and the catch.")) from error
    except BaseException:
        running.cancel()
        raise
    return np.column_stack([trace["posterior"]["x"][0], trace["sample_stats"]["diverging"][0]])


def seeds_of_chains(seed: int, chains: int) -> list[int]:
    return [int(each) for each in np.random.default_rng(seed).integers(2**62, size=chains)]


def combine(model: StageModel, chains: list[Floats]) -> Chains:
    from arviz_stats.base import array_stats

    drawn = np.stack(chains)
    kept = _possible(model, drawn[..., :-1])
    even = np.stack([chain[: min(map(len, kept))] for chain in kept])  # both measures need chains of one length
    with np.errstate(divide="ignore", invalid="ignore"):  # chains that never moved
        r_hat, size = (measure(even, chain_axis=0, draw_axis=1) for measure in (array_stats.rhat, array_stats.ess))
    return Chains(np.vstack(kept), drawn[..., 0].size, r_hat, size, int(drawn[..., -1].sum()))


def _possible(model: StageModel, chains: Floats) -> list[Floats]:
    """Each chain without the draws in which a catch exceeds the numbers."""
    short = np.stack([model.numbers(chain) <= model.removals for chain in chains])
    possible = ~np.asarray(short.any(axis=(2, 3)))
    if possible.mean() < MIN_POSSIBLE or possible.sum(axis=1).min() < 4:
        year, stage = np.unravel_index(short.sum(axis=(0, 1)).argmax(), model.removals.shape)
        raise FitError(
            Message(
                "In year {year} of the data, the catch of stage {stage} exceeds the numbers that the survey allows. "
                "Check that catch, and the units of both tables.",
                year=year + 1,
                stage=stage + 1,
            )
        )
    return [chain[keep] for chain, keep in zip(chains, possible, strict=True)]
