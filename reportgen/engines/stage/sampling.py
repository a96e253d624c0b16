"""Sampling a stock's posterior through the cache, and refusing chains that have not mixed."""

import io
from functools import partial

import numpy as np

from reportgen.engines.shared.run import Run
from reportgen.engines.stage.inputs import StageData
from reportgen.errors import FitError
from reportgen.models.stage.posterior import Posterior, StageModel
from reportgen.models.stage.sampler import Chains, combine, sample_chain, seeds_of_chains
from reportgen.runtime.cache import digest
from reportgen.runtime.messages import Message
from reportgen.runtime.workers import Job

MAX_R_HAT = 1.01
MIN_EFFECTIVE_SIZE = 400
MAX_DIVERGENT_PERCENT = 1.0


def stage_model(data: StageData) -> StageModel:
    sees = np.array([data.alive(group.stages, data.model.survey_month) for group in data.model.survey_group])
    return StageModel(data.cycle, data.removals, sees, data.after_catch, data.survey, data.ceilings)


def model_key(model: StageModel, *settings: object) -> str:
    """Gives the key under which the cache keeps what was sampled from that model with those settings."""
    return digest(repr((settings, model.cycle)), *(np.asarray(array).tobytes() for array in model.arrays))


def sample_posterior(run: Run, data: StageData) -> Posterior:
    """Samples the posterior, or takes it from the cache, and records how well the chains mixed."""
    model = stage_model(data)
    sampler = data.model.sampler
    seed = int(run.rng("posterior").integers(2**62))

    settings = (sampler.warm_up, sampler.draws, sampler.target_accept)
    key = model_key(model, sampler, seed)

    def draw() -> bytes:
        jobs = {}
        for number, chain_seed in enumerate(seeds_of_chains(seed, sampler.chains)):
            # A digit of the key shares 16 slots among all stocks.
            jobs[f"chain.{key[0]}.{number}"] = Job(key, partial(_chain, model, *settings, chain_seed))
        model.numbers(np.zeros((1, model.size)))  # compiled here once, and not by each worker
        stored = run.workers.for_all_stocks().run(Message("Sampling the posterior"), jobs).values()
        chains = combine(model, [np.load(io.BytesIO(content)) for content in stored])
        _require_mixing(data, chains)
        buffer = io.BytesIO()
        np.savez(buffer, **vars(chains))
        return buffer.getvalue()

    chains = Chains(**np.load(io.BytesIO(run.workers.cache.through("posterior", key, draw))))
    posterior = Posterior.of(model, chains.draws)
    _record_mixing(run, data, chains, posterior)
    return posterior


def _chain(model: StageModel, warm_up: int, draws: int, target_accept: float, seed: int) -> bytes:
    buffer = io.BytesIO()
    np.save(buffer, sample_chain(model, warm_up, draws, target_accept, seed))
    return buffer.getvalue()


def _named_parameters(data: StageData) -> list[str]:
    kinds = {"rate": data.rates, "share": data.shares, "sigma": data.ids["survey_group"]}
    return [f"{kind}.{name}" for kind, names in kinds.items() for name in names]


def _require_mixing(data: StageData, chains: Chains) -> None:
    """Refuses chains whose R-hat, effective size or share of divergent draws is beyond its limit."""
    stages = data.ids["stage"]
    names = [f"{stage} in {data.years[0]}" for stage in stages]
    names += [f"{stages[entry]} in {year}" for year in data.years[1:] for entry in data.cycle.entries]
    names += _named_parameters(data)
    r_hat = np.nan_to_num(chains.r_hat, nan=np.inf)
    size = np.nan_to_num(chains.effective_size)
    divergent = 100 * chains.divergences / chains.drawn
    if r_hat.max() >= MAX_R_HAT or size.min() <= MIN_EFFECTIVE_SIZE or divergent > MAX_DIVERGENT_PERCENT:
        raise FitError(
            Message(
                "The chains have not mixed: R-hat is {r_hat:.3f} for {least_mixed}, the effective size is "
                "{effective_size:.0f} for "
                "{least_sampled}, and {divergent:.1f}% of draws diverged. "
                "They must be under {max_r_hat}, over {min_effective_size} and at most {max_divergent_percent:g}%. "
                "Raise draws or target_accept under [model.sampler], or fix a rate that the survey cannot determine.",
                r_hat=r_hat.max(),
                least_mixed=names[r_hat.argmax()],
                effective_size=size.min(),
                least_sampled=names[size.argmin()],
                divergent=divergent,
                max_r_hat=MAX_R_HAT,
                min_effective_size=MIN_EFFECTIVE_SIZE,
                max_divergent_percent=MAX_DIVERGENT_PERCENT,
            )
        )


def _record_mixing(run: Run, data: StageData, chains: Chains, posterior: Posterior) -> None:
    """Records the sampler's diagnostics, and a table of the rates, shares and σs with their intervals."""
    results = run.results
    named = _named_parameters(data)
    r_hat = chains.r_hat
    size = chains.effective_size
    results.add_value("mcmc.draws", "count", chains.drawn)
    results.add_value("mcmc.kept", "count", len(chains.draws))
    results.add_value("mcmc.dropped_percent", "%", 100 * (1 - len(chains.draws) / chains.drawn))
    results.add_value("mcmc.divergences", "count", chains.divergences)
    results.add_value("mcmc.effective_size", "count", size.min())
    results.add_value("mcmc.r_hat", "r_hat", r_hat.max())
    draws = np.vstack([posterior.rates, posterior.shares, posterior.sigmas])
    columns = [
        draws.mean(axis=1),
        *np.quantile(draws, [0.5, 0.05, 0.95], axis=1),
        r_hat[-len(named) :],
        size[-len(named) :],
    ]
    header = ["mean", "median", "lower", "upper", "r_hat", "effective_size"]
    results.add_table("posterior", "", named, header, np.column_stack(columns))
