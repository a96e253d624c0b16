"""The fit's uncertainty in the projection: each simulation has its own parameters, numbers and current F."""

from dataclasses import replace

import numpy as np

from reportgen.advice.by_age.projection import Errors, Outlook
from reportgen.engines.shared.outlook import future_recruitment
from reportgen.engines.shared.recruitment import Relationship
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import current_f_rows
from reportgen.engines.state_space.fitting import own_curve
from reportgen.engines.state_space.inputs import StateSpaceInputs
from reportgen.models.state_space.fit import Fit


def with_errors(run: Run, data: StateSpaceInputs, fit: Fit, outlook: Outlook, relationship: Relationship) -> Outlook:
    """Gives the outlook with a draw from the fit for each simulation, in place of the point estimates.

    Where the advice uses the model's own stock-recruit curve, each simulation has its own curve too.
    """
    model = fit.model
    settings = data.definition.projection
    assert settings
    rng = run.rng("state-space draws")
    recruit_age = data.ages[0]

    # Years are counted back from the end, since only the last ones are drawn.
    last = -2 if data.has_year_after else -1
    recent = [row - model.years for row in current_f_rows(run, data.years)]
    longest_rule_lag = max([settings.rule_lag, *(scenario.rule_lag or 0 for scenario in settings.scenario)])
    years_needed = max(-min(recent), max(recruit_age, longest_rule_lag) + 1 - last)
    theta, states = fit.draw(min(years_needed, model.years), outlook.factors.shape[1], rng)
    numbers, f = model.numbers_and_f(states)
    numbers = numbers.transpose(1, 2, 0)  # to (year, age, simulation)
    f = f.transpose(1, 2, 0)
    ssb = model.ssb_of(states).T

    if settings.current_f_at_age:
        current_f_factors = np.ones_like(f[0])
    else:
        current_f_factors = f[recent].mean(axis=0) / outlook.current_f[:, None]
    survival_parameters = [model.names[model.sigma_of_survival(age)] for age in range(1, model.ages)]
    survival_sigmas = np.exp(theta[:, survival_parameters].T)
    numbers_after = numbers[-1] if data.has_year_after else None
    errors = Errors(numbers_after, current_f_factors, survival_sigmas, int(rng.integers(2**62)))

    # An index of the year after the catch may have counted that year's recruits.
    recruits_are_seen = data.has_year_after and any(
        survey.values[-1] > 0 and survey.per_fish[-1, 0] for survey in model.surveys
    )
    recruits = outlook.recruits
    if recruits_are_seen:
        recruits = {0: numbers[-1, 0], **outlook.recruits}
        run.results.years["last_recruits"] = data.model_years[-1]
    outlook = replace(
        outlook,
        survivors=numbers[last] * np.exp(-f[last] - model.m[last, :, None]),
        past_ssb=ssb[: len(ssb) + 1 + last],
        recruits=recruits,
        errors=errors,
    )
    if not data.definition.advises_by_own_curve:
        return outlook

    curve = own_curve(model, theta, run.results.series["ssb"].min())
    if settings.noise != "lognormal":  # past residuals stand in for σ and φ
        curve = replace(curve, sigma=relationship.curve.sigma, rho=relationship.curve.rho)
    last_recruits = -1 if recruits_are_seen else last
    expected = np.maximum(curve(ssb[last_recruits - recruit_age]), 1e-300)
    residual = np.log(numbers[last_recruits, 0] / expected)
    drawn, factors = future_recruitment(run, settings, replace(relationship, curve=curve, last_residual=residual))
    if recruits_are_seen:
        factors = np.roll(factors, 1, axis=0)  # The noise starts in the year after those recruits.
    return replace(outlook, curve=drawn, factors=factors)
