"""Where the search for the state-space model's best fit begins."""

import numpy as np

from reportgen.models.state_space.likelihood import Evaluation, Likelihood, log_measured
from reportgen.models.state_space.model import Model
from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import caught_fraction

START_SIGMA = 0.5
LOOSE_SURVIVAL_SIGMAS = (0.3, 0.05)


def starting_point(model: Model, f: float) -> tuple[Floats, Floats, dict[str, float]]:
    """Gives θ, the states, and the centre of ln X for each q, supposing that all ages and years had the same F.

    A parameter that nothing here guesses starts at 0 on the scale of θ, which means b = 1, ρ = 0.5 and φ = 0.
    """
    log_numbers = _log_numbers_from_catch(model, f)
    log_f = np.full((model.years, len(model.f_groups)), np.log(f))
    states = np.column_stack([log_numbers, log_f])
    numbers, f_at_age = model.numbers_and_f(states)

    guesses = {name: np.log(START_SIGMA) for name in model.names if name.startswith("sigma")}

    # Since ln X is measured from its mean, ln q starts as the mean of ln I.
    centres = {}
    for q in dict.fromkeys(survey.q for survey in model.surveys):
        sharing = [survey for survey in model.surveys if survey.q == q]
        measured = [log_measured(survey, numbers, f_at_age)[survey.values > 0] for survey in sharing]
        centres[q] = float(np.mean(np.concatenate(measured)))
        guesses[f"q.{q}"] = np.nanmean(np.log([survey.values for survey in sharing]))

    # The curve starts by bending at the mean spawning biomass, and passing near the mean recruitment there.
    log_ssb = np.log((numbers * model.spawning_weight).sum(axis=1)).mean()
    log_recruits = log_numbers[:, 0].mean()
    guesses["curve_b"] = log_ssb if model.recruitment == "smooth_hockey_stick" else -log_ssb
    guesses["curve_a"] = log_recruits
    if model.recruitment != "constant":
        guesses["curve_a"] += 0.5 - log_ssb

    guesses.update(model.held)
    theta = np.array([guesses.get(name, 0.0) for name in model.names])
    return theta, states, centres


def _log_numbers_from_catch(model: Model, f: float) -> Floats:
    """Gives ln N by (year, age) from Baranov's equation at one F. Gaps are bridged from the same age's other years."""
    log_numbers = np.log(model.catch / caught_fraction(np.array(f), model.m, "baranov"))
    for age in range(model.ages):
        known_years = np.flatnonzero(np.isfinite(log_numbers[:, age]))
        if len(known_years):
            log_numbers[:, age] = np.interp(np.arange(model.years), known_years, log_numbers[known_years, age])
        else:
            log_numbers[:, age] = np.nanmean(log_numbers)
    return log_numbers


def first_evaluation(likelihood: Likelihood, theta: Floats, states: Floats) -> Evaluation | None:
    """Evaluates L at a starting point, or gives None if the states have no minimum there.

    The starting numbers do not follow their cohorts, so a small σ of survival is approached by degrees.
    """
    is_survival = np.array([name.startswith("sigma_survival") for name in likelihood.model.names])
    for lowest_log_sigma in np.log(LOOSE_SURVIVAL_SIGMAS):
        loosened = np.where(is_survival, theta.clip(lowest_log_sigma), theta)
        found = likelihood(loosened, states)
        if found is not None:
            states = found.states
    return likelihood(theta, states)
