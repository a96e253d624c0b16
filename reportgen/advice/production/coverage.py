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
    """Returns a stock with the fit's parameters, F and gaps, and new process and observation errors.

    Its states are the truth, and its model holds the data that were simulated from them.
    """
    model = fit.model
    states = fit.states.copy()
    log_biomass = states[::2]  # a view, so that what is written to it is written to the states
    is_fished = np.append(model.fished, np.ones(model.ahead, bool))
    f = np.where(is_fished, np.exp(states[1::2]), 0.0)
    for year in range(len(log_biomass) - 1):
        log_biomass[year + 1] = step_with_noise(fit.theta, log_biomass[year], f[year], rng.standard_normal())

    true_catch = (f * np.exp(log_biomass))[: model.years]
    catch = true_catch * rng.lognormal(0, model.catch_sd, model.years)

    index_sigmas = np.exp(fit.theta[FIRST_Q + len(model.indices) :])
    indices = {}
    for number, (name, observed) in enumerate(model.indices.items()):
        expected = expected_index(fit.theta, log_biomass, number, model.elapsed.get(name, 0))
        expected = np.append(expected, np.nan)[: len(observed)]
        errors = rng.lognormal(0, index_sigmas[number], len(observed))
        indices[name] = np.where(np.isnan(observed), np.nan, expected * errors)

    simulated_model = replace(model, catch=np.where(np.isnan(model.catch), np.nan, catch), indices=indices)
    return replace(fit, model=simulated_model, states=states)


def coverage_trials(fit: ProductionFit, count: int, rng: np.random.Generator) -> Iterator[dict[str, bool]]:
    """Simulates and refits `count` stocks. For each refit that converges, it yields which intervals hold the truth.

    The intervals are those of the last year. See "How far the intervals hold" in docs/methods/surplus-production.md.
    """
    for _ in range(count):
        truth = simulated(fit, rng)
        refit = refit_near(truth.model, truth)
        if refit is None:
            continue
        true_values = quantities(truth, truth.mode[None], Levels())
        estimates = estimate(refit, Levels())
        is_covered = {}
        for name in STATUS:
            _, lower, upper = estimates[name][:, -1]
            is_covered[name] = lower <= true_values[name][0, -1] <= upper
        yield is_covered
