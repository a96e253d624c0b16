"""The state-space model against differences, closed forms and simulated truth."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from reportgen.advice.stock_recruit import Curve
from reportgen.models.state_space.fit import fit_model
from reportgen.models.state_space.likelihood import Likelihood
from reportgen.models.state_space.residuals import one_step_residuals
from reportgen.models.state_space.start import starting_point
from reportgen.numerics import banded
from tests.simulated_ages import model_of, simulate

pytestmark = pytest.mark.xdist_group("masaba-state-space")


@pytest.mark.parametrize(
    "settings",
    [
        {"recruitment": "random_walk", "correlation": "none", "plus_group": False},
        {"recruitment": "beverton_holt", "first_age": 0, "alpha": 0.7, "spawning_time": 0.3},
        {"recruitment": "ricker", "first_age": 2, "autocorrelated": True, "f_jumps": (6,), "free_start": False},
        {"recruitment": "smooth_hockey_stick", "gamma": 3000.0, "autocorrelated": True, "correlation": "equal"},
        {"f_groups": (0, 0, 1, 1, 1), "survival": (0, 1, 1, 1), "catch_factors": {3: "a", 4: "b"}},
    ],
)
def test_the_gradient_is_that_of_differences(settings):
    stock = simulate(1, 20, 5)
    model = model_of(stock, **({"survival": 0.2} | settings))
    model.catch[5, 2] = np.nan
    young = model.surveys[0]  # the two oldest ages need an index, where each has its own F
    old = [
        replace(young, name=str(a), values=stock["numbers"][:, a] / 1e3, per_fish=np.roll(young.per_fish, a, 1))
        for a in (3, 4)
    ]
    model = replace(model, surveys=tuple(replace(each, b=each.q, elapsed=0.4) for each in (*model.surveys, *old)))
    theta, _, centres = starting_point(model, 0.3)
    states = np.log(np.column_stack([stock["numbers"], stock["f"]]))[:, : model.states_a_year]
    theta[[name.startswith("sigma") for name in model.names]] = np.log(0.15)
    theta[1:] += np.random.default_rng(0).normal(0, 0.1, len(theta) - 1)
    likelihood = Likelihood(model, centres)
    at = likelihood(theta, states)
    steps = 1e-4 * np.eye(len(theta))[1:]
    slopes = [(likelihood(theta + s, at.states).value - likelihood(theta - s, at.states).value) / 2e-4 for s in steps]
    assert at.gradient[1:] == pytest.approx(slopes, abs=1e-4)


def test_banded_algebra_is_that_of_the_dense_matrix():
    rng, size, width = np.random.default_rng(0), 30, 4
    root = np.tril(np.triu(rng.normal(size=(size, size)), -width)) + 4 * np.eye(size)
    dense, band, inverse = root @ root.T, *np.zeros((2, width + 1, size + width))
    for d in range(width + 1):
        band[d, : size - d] = np.diag(dense, d)
    assert banded.factor(band, width)
    banded.invert(band, width, inverse)
    x = np.append(right := rng.normal(size=size), np.zeros(width))
    banded.solve(band, width, x)
    assert x[:size] == pytest.approx(np.linalg.solve(dense, right))
    assert np.log(band[0, :size]).sum() == pytest.approx(np.linalg.slogdet(dense)[1])
    assert inverse[width, : size - width] == pytest.approx(np.diag(np.linalg.inv(dense), width))


def test_intervals_cover_simulated_truth():
    """200 stocks put a 90% interval's share within 0.021, one standard error. Estimated σs cost a few points."""
    inside = []
    for seed in range(200):
        stock = simulate(seed, 25, 5)
        fit = fit_model(model_of(stock))
        errors = np.sqrt(fit.state_covariance.diagonal(axis1=1, axis2=2))
        truth = np.log(np.column_stack([stock["numbers"], stock["f"][:, :-1]]))
        inside.append(np.abs(fit.best.states - truth) < 1.645 * errors)
    assert 0.84 < np.mean(inside) < 0.94
    assert 0.80 < np.mean(inside, axis=0)[-1].mean() < 0.96


def test_draws_have_the_fits_covariance():
    fit = fit_model(model_of(simulate(2)))
    theta, states = fit.draw(3, 40_000, np.random.default_rng(0))
    assert states.std(axis=0) == pytest.approx(np.sqrt(fit.state_covariance[-3:].diagonal(0, 1, 2)), rel=0.03)
    assert theta.std(axis=0) == pytest.approx(np.sqrt(fit.covariance.diagonal()), rel=0.03, abs=1e-6)
    gradient = np.zeros_like(fit.best.states)
    gradient[-3, 0], gradient[-1, 2] = 1, -1  # one cohort, two years apart
    assert (states[:, 0, 0] - states[:, 2, 2]).var() == pytest.approx(fit.variance(gradient), rel=0.05)


def test_one_step_residuals_of_the_true_model_are_standard_normal():
    residuals = np.concatenate([one_step_residuals(fit_model(model_of(simulate(seed)))) for seed in range(4)])
    seen = residuals[np.isfinite(residuals)]
    assert len(seen) == 4 * 27 * 8 and stats.kstest(seen, "norm").statistic < 0.08


def test_the_smooth_hockey_stick_replaces_itself_at_its_equilibrium():
    curve, spr = Curve("smooth_hockey_stick", 2.0, 100.0, gamma=60.0), np.array([0.0, 0.4, 0.6, 3.0])
    ssb = curve.equilibrium_ssb(spr)
    assert (ssb > 0).tolist() == [False, False, True, True] and curve(ssb) * spr == pytest.approx(ssb)
    sharp = replace(curve, gamma=1e-6)
    assert sharp(np.array([50.0, 400.0])) == pytest.approx([100, 200])
