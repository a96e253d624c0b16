"""Sampling a stock's posterior through the cache, and refusing chains that have not mixed."""

import io

import numpy as np

from reportgen.cache import digest
from reportgen.engines.run import Run
from reportgen.engines.stage.inputs import StageData
from reportgen.errors import FitError
from reportgen.models.stage.posterior import Chains, Posterior, StageModel, sample

MAX_R_HAT, MIN_EFFECTIVE_SIZE, MAX_DIVERGENT_PERCENT = 1.01, 400, 1.0


def sample_posterior(run: Run, data: StageData) -> Posterior:
    sees = np.array([data.alive(group.stages, data.model.survey_month) for group in data.model.survey_group])
    model, sampler = (
        StageModel(data.cycle, data.removals, sees, data.after_catch, data.survey, data.ceilings),
        data.model.sampler,
    )
    seed = int(run.rng("posterior").integers(2**62))

    def draw() -> bytes:
        run.progress("Sampling the posterior", 0, 1)
        buffer = io.BytesIO()
        np.savez(
            buffer, **vars(sample(model, sampler.chains, sampler.warm_up, sampler.draws, sampler.target_accept, seed))
        )
        run.progress("Sampling the posterior", 1, 1)
        return buffer.getvalue()

    key = digest(repr((sampler, seed, data.cycle)), *(np.asarray(array).tobytes() for array in model.arrays))
    chains = Chains(**np.load(io.BytesIO(run.workers.cache.through("posterior", key, draw))))
    posterior = Posterior.of(model, chains.draws)
    _record_mixing(run, data, chains, posterior)
    return posterior


def _record_mixing(run: Run, data: StageData, chains: Chains, posterior: Posterior) -> None:
    stages, groups = data.ids["stage"], data.ids["survey_group"]
    named = [*(f"rate.{n}" for n in data.rates), *(f"share.{n}" for n in data.shares), *(f"sigma.{n}" for n in groups)]
    names = [f"{stage} in {data.years[0]}" for stage in stages]
    names += [*(f"{stages[entry]} in {year}" for year in data.years[1:] for entry in data.cycle.entries), *named]
    kept = posterior.sigmas.shape[1]
    r_hat, size = (
        np.nan_to_num(chains.r_hat, nan=np.inf),
        np.nan_to_num(chains.effective_size) * kept / len(chains.draws),
    )
    divergent = 100 * int(chains.divergences) / len(chains.draws)
    if r_hat.max() >= MAX_R_HAT or size.min() <= MIN_EFFECTIVE_SIZE or divergent > MAX_DIVERGENT_PERCENT:
        raise FitError(
            f"The chains have not mixed: R-hat is {r_hat.max():.3f} for {names[r_hat.argmax()]}, the effective size is "
            f"{size.min():.0f} for {names[size.argmin()]}, and {divergent:.1f}% of draws diverged. They must be under "
            f"{MAX_R_HAT}, over {MIN_EFFECTIVE_SIZE} and at most {MAX_DIVERGENT_PERCENT:g}%. Raise draws or "
            "target_accept under [model.sampler], or fix a rate that the survey cannot determine."
        )
    results = run.results
    results.add_value("mcmc.draws", "count", len(chains.draws))
    results.add_value("mcmc.kept", "count", kept)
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
