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
    model, settings, rng, lag = fit.model, data.definition.projection, run.rng("state-space draws"), data.ages[0]
    assert settings
    # Years are counted back from the end, since only the last ones are drawn.
    last, recent = -1 - data.has_year_after, [row - model.years for row in current_f_rows(run, data.years)]
    told = max([settings.rule_lag, *(scenario.rule_lag or 0 for scenario in settings.scenario)])
    reach = max(-min(recent), max(lag, told) + 1 - last)
    theta, states = fit.draw(min(reach, model.years), outlook.factors.shape[1], rng)
    (numbers, f), ssb = (each.transpose(1, 2, 0) for each in model.numbers_and_f(states)), model.ssb_of(states).T
    is_seen = data.has_year_after and any(each.values[-1] > 0 and each.per_fish[-1, 0] for each in model.surveys)
    errors = Errors(
        numbers[-1] if data.has_year_after else None,
        np.ones_like(f[0]) if settings.current_f_at_age else f[recent].mean(axis=0) / outlook.current_f[:, None],
        np.exp(theta[:, [model.names[model.sigma_of_survival(age)] for age in range(1, model.ages)]].T),
        int(rng.integers(2**62)),
    )
    outlook = replace(
        outlook,
        survivors=numbers[last] * np.exp(-f[last] - model.m[last, :, None]),
        past_ssb=ssb[: len(ssb) + 1 + last],
        recruits={**({0: numbers[-1, 0]} if is_seen else {}), **outlook.recruits},
        errors=errors,
    )
    if is_seen:
        run.results.years["last_recruits"] = data.model_years[-1]
    if not data.definition.advises_by_own_curve:
        return outlook
    curve, year = own_curve(model, theta, run.results.series["ssb"].min()), -1 if is_seen else last
    if settings.noise != "lognormal":  # past residuals stand in for σ and φ
        curve = replace(curve, sigma=relationship.curve.sigma, rho=relationship.curve.rho)
    residual = np.log(numbers[year, 0] / np.maximum(curve(ssb[year - lag]), 1e-300))
    drawn, factors = future_recruitment(run, settings, replace(relationship, curve=curve, last_residual=residual))
    return replace(outlook, curve=drawn, factors=np.roll(factors, int(is_seen), axis=0))
