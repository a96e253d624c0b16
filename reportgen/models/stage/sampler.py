"""Draws from a stage model's posterior by nutpie's NUTS, and measures with ArviZ how well the chains mixed."""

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
FEWEST_DRAWS = 4  # of a chain, from which its mixing can be measured
START_SCATTER = 0.1  # how far in x each chain starts from the common start


@dataclass(frozen=True)
class Chains:
    """`draws` (draw, parameter) are those kept of `drawn`. `r_hat` and `effective_size` are of those, by parameter."""

    draws: Floats
    drawn: int
    r_hat: Floats
    effective_size: Floats
    divergences: int


def sample_chain(model: StageModel, warm_up: int, draws: int, target_accept: float, seed: int) -> Floats:
    """Gives one chain by (draw, parameter), with a last column that is 1 where a draw diverged. The seed decides it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)  # ArviZ's notice of its next version
        import nutpie
        from nutpie.compiled_pyfunc import from_pyfunc

    with threadpool_limits(1):
        start = find_start(model) + np.random.default_rng(seed).uniform(-START_SCATTER, START_SCATTER, model.size)

    def record(x: Floats) -> dict[str, Floats]:
        return {"x": np.array(x)}

    target = from_pyfunc(
        ndim=model.size,
        make_logp_fn=model.density,
        make_expand_fn=lambda *_: record,
        expanded_dtypes=[np.dtype(float)],
        expanded_shapes=[(model.size,)],
        expanded_names=["x"],
        make_initial_point_fn=lambda _: start.copy(),
    )
    options: dict[str, Any] = {"low_rank_modified_mass_matrix": True}
    if "adaptation" in signature(nutpie.sample).parameters:  # its name in the releases for Python 3.12 and later
        options = {"adaptation": "low_rank"}
    # Left to block, nutpie would answer Ctrl+C with the draws so far.
    running = nutpie.sample(
        target,
        draws=draws,
        tune=warm_up,
        chains=1,
        cores=1,
        seed=seed,
        target_accept=target_accept,
        blocking=False,
        mass_matrix_eigval_cutoff=EVERY_DIRECTION,
        progress_bar=False,
        save_warmup=False,
        **options,
    )
    try:
        trace = running.wait()
    except RuntimeError as error:
        raise FitError(Message("The sampler could not start. Check the units of the survey and the catch.")) from error
    except BaseException:
        running.cancel()
        raise
    return np.column_stack([trace["posterior"]["x"][0], trace["sample_stats"]["diverging"][0]])


def seeds_of_chains(seed: int, chains: int) -> list[int]:
    """Gives each chain a seed of its own, so that the draws do not depend on which core runs it."""
    return [int(each) for each in np.random.default_rng(seed).integers(2**62, size=chains)]


def combine(model: StageModel, chains: list[Floats]) -> Chains:
    """Pools chains from `sample_chain`, without their impossible draws, and measures how well they agree."""
    from arviz_stats.base import array_stats

    drawn = np.stack(chains)
    divergences = int(drawn[..., -1].sum())
    kept = _possible(model, drawn[..., :-1])

    shortest = min(len(chain) for chain in kept)
    even = np.stack([chain[:shortest] for chain in kept])  # Both measures need chains of one length.
    with np.errstate(divide="ignore", invalid="ignore"):  # A chain may never have moved.
        r_hat = array_stats.rhat(even, chain_axis=0, draw_axis=1)
        effective_size = array_stats.ess(even, chain_axis=0, draw_axis=1)
    return Chains(np.vstack(kept), drawn[..., 0].size, r_hat, effective_size, divergences)


def _possible(model: StageModel, chains: Floats) -> list[Floats]:
    """Gives each chain without the draws in which a catch exceeds the numbers, or an error if too few remain."""
    short = np.stack([model.numbers(chain) <= model.removals for chain in chains])  # (chain, draw, year, stage)
    possible = ~np.asarray(short.any(axis=(2, 3)))
    if possible.mean() < MIN_POSSIBLE or possible.sum(axis=1).min() < FEWEST_DRAWS:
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
