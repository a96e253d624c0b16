"""How often a production fit's 90% intervals hold the truth, on stocks simulated from that fit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reportgen.advice.production.estimates import STATUS, Levels, estimate, quantities
from reportgen.advice.production.mse_loop import step_with_noise
from reportgen.models.production.diagnostics import expected_index
from reportgen.models.production.dynamics import FIRST_Q
from reportgen.models.production.fit import ProductionFit, refit_near


def simulated(fit: ProductionFit, rng: np.random.Generator) -> ProductionFit:
    """With the same parameters, F and gaps, and new process and observation errors. Its states are the truth."""
    model, theta, states = fit.model, fit.theta, fit.states.copy()
    z, f = states[::2], np.exp(states[1::2]) * np.append(model.fished, [True] * model.ahead)
    for year in range(len(z) - 1):
        z[year + 1] = step_with_noise(theta, z[year], f[year], rng.standard_normal())
    catch = (f * np.exp(z))[: model.years] * rng.lognormal(0, model.catch_sd, model.years)
    indices, sigmas = {}, np.exp(theta[FIRST_Q + len(model.indices) :])
    for number, (name, observed) in enumerate(model.indices.items()):
        expected = np.append(expected_index(theta, z, number, model.elapsed.get(name, 0)), np.nan)[: len(observed)]
        indices[name] = np.where(np.isnan(observed), np.nan, expected * rng.lognormal(0, sigmas[number], len(observed)))
    model = replace(model, catch=np.where(np.isnan(model.catch), np.nan, catch), indices=indices)
    return replace(fit, model=model, states=states)


def coverage_trials(fit: ProductionFit, count: int, rng: np.random.Generator) -> Iterator[dict[str, bool]]:
    """For each stock whose refit converges: whether each interval of the last year holds the truth."""
    for _ in range(count):
        truth = simulated(fit, rng)
        if refit := refit_near(truth.model, truth):
            true, found = quantities(truth, truth.mode[None], Levels()), estimate(refit, Levels())
            yield {name: found[name][1, -1] <= true[name][0, -1] <= found[name][2, -1] for name in STATUS}
