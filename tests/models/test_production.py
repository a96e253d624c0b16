from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from reportgen.advice.production.estimates import Levels, estimate
from reportgen.errors import FitError
from reportgen.models.production import dynamics
from reportgen.models.production.diagnostics import one_step_residuals, yearly_change
from reportgen.models.production.fit import ProductionModel, fit_production
from reportgen.models.production.laplace import objective

PRIORS = {"n": (2, 0.5), "r": (0.6, 0.5), "sigma_biomass": (0.1, 0.7)}


def simulate(years, seed=0, closed=()):
    """A Schaefer stock that is fished down and recovers, written apart from the product's equations."""
    rng, biomass = np.random.default_rng(seed), [9000.0]
    f = (0.3 - 0.22 * np.cos(np.arange(years) * 2 * np.pi / min(years, 30))) * rng.lognormal(0, 0.1, years)
    f[list(closed)] = 0
    for year in range(years - 1):
        biomass.append(biomass[-1] * np.exp(0.6 * (1 - biomass[-1] / 10_000) - f[year] + rng.normal(-0.00125, 0.05)))
    indices = {"cpue": 0.01 * rng.lognormal(0, 0.12, years) * biomass, "survey": rng.lognormal(0, 0.1, years) * biomass}
    indices["survey"][1::3] = np.nan
    return ProductionModel(f * biomass, indices, PRIORS), np.array(biomass)


def evaluate(model, theta, states):
    gradient = np.zeros(len(theta))
    return objective(theta, states.copy(), *model.arguments, gradient), gradient


@pytest.mark.parametrize("n", [0.5, 1.0, 1.00001, 3.0])
@pytest.mark.parametrize("elapsed", [0.0, 0.6])
def test_the_gradient_is_that_of_the_objective(n, elapsed):
    model, _ = simulate(21, closed=[7])
    model.catch[11] = np.nan
    model = replace(model, catch=model.catch[:20], elapsed={"cpue": elapsed})
    fit = fit_production(model)
    theta = fit.theta + 0.05
    theta[dynamics.N] = np.log(n)
    steps = 1e-5 * np.eye(len(theta))
    numeric = [
        (evaluate(model, theta + h, fit.states)[0] - evaluate(model, theta - h, fit.states)[0]) / 2e-5 for h in steps
    ]
    assert evaluate(model, theta, fit.states)[1] == pytest.approx(numeric, rel=1e-4, abs=1e-3)


@pytest.mark.parametrize("years", [15, 30, 100])
def test_intervals_cover_simulated_truth(years):
    errors, covered = [], []
    for seed in range(60):
        model, biomass = simulate(years, seed)
        found = estimate(fit_production(model), Levels())
        errors.append([np.log(found["biomass"][0, -1] / biomass[-1]), np.log(found["m"][0] / 1500)])
        covered.append(found["biomass"][1, -1] < biomass[-1] < found["biomass"][2, -1])
    assert np.abs(np.median(errors, axis=0)).max() < 0.1 and np.mean(covered) >= 0.75


def test_the_answer_does_not_depend_on_units():
    model, _ = simulate(25)
    scaled = replace(model, catch=model.catch * 1e-6, indices={**model.indices, "cpue": model.indices["cpue"] * 1e9})
    one, other = (estimate(fit_production(each), Levels()) for each in (model, scaled))
    assert other["biomass"] * 1e6 == pytest.approx(one["biomass"], rel=1e-4)
    assert other["f_over_fmsy"] == pytest.approx(one["f_over_fmsy"], rel=1e-4)


def test_a_closed_year_has_no_fishing_and_the_change_adds_up():
    model, biomass = simulate(30, closed=[14, 15, 29])
    fit = fit_production(model)
    found, change = estimate(fit, Levels()), yearly_change(fit)
    assert not found["f"][:, [14, 15, 29]].any() and not change[14, 1]
    relative = found["biomass"][0] / found["biomass"][0].mean()  # one series of catches leaves the scale uncertain
    assert relative == pytest.approx(biomass / np.mean(biomass), rel=0.3)
    assert change.sum(axis=1) == pytest.approx(np.diff(found["biomass"][0]))


def test_an_index_at_the_end_of_the_year_is_next_years_at_its_start():
    model, _ = simulate(25)
    model.indices["cpue"][0] = np.nan
    early = replace(model, catch=model.catch[:24])
    late = replace(early, indices={**model.indices, "cpue": model.indices["cpue"][1:]}, elapsed={"cpue": 1.0})
    assert fit_production(late).states == pytest.approx(fit_production(early).states, abs=2e-3)


def test_one_step_residuals_are_standard_and_independent():
    residuals = one_step_residuals(fit_production(simulate(100)[0]))[1:, 0]
    assert residuals.std() == pytest.approx(1, abs=0.15) and abs(np.corrcoef(residuals[1:], residuals[:-1])[0, 1]) < 0.2


def test_data_without_information_stop_the_fit():
    with pytest.raises(FitError, match="Try priors"):
        fit_production(ProductionModel(np.full(12, 100.0), {"flat": np.ones(12)}))


def test_reference_points_have_their_closed_forms():
    schaefer, fox = (np.log([1500, 10_000, n, 0.2, 0.2]) for n in (2, 1))
    assert dynamics.msy_points(schaefer, False)[:3] == pytest.approx((1500, 5000, 0.3))
    assert dynamics.msy_points(fox, False)[1] == pytest.approx(10_000 / np.e)
    assert dynamics.biomass_giving(schaefer, False, 0.6) == pytest.approx(5000 * (1 - np.sqrt(0.4)))
    assert dynamics.msy_points(schaefer, True)[:3] == pytest.approx(
        (1500 * (1 - 0.04 / 0.51), 5000 * (1 - 0.04 / (0.3 * 1.7**2)), 0.3 - 0.7 * 0.04 / 1.7**2)
    )


def test_another_optimiser_finds_no_better_optimum():
    model, _ = simulate(30, seed=4)
    fit = fit_production(model)
    other = minimize(lambda theta: evaluate(model, theta, fit.states), fit.theta + 0.1, jac=True, method="L-BFGS-B")
    assert fit.objective == pytest.approx(other.fun, abs=1e-4)
