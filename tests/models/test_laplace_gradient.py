"""Each step of docs/methods/laplace-gradient.md against finite differences of the step before it."""

from dataclasses import replace

import numpy as np
import pytest

from reportgen.models.state_space import derivatives, joint, links
from reportgen.models.state_space.likelihood import Likelihood
from reportgen.models.state_space.start import starting_point
from tests.simulated_ages import model_of, simulate

pytestmark = pytest.mark.xdist_group("masaba-state-space")

NUDGE = 1e-5
A, B, GAMMA, PHI = 1.5, 0.8, 0.6, 0.4
RECRUITS = {
    "constant": lambda ssb: A,
    "beverton_holt": lambda ssb: A * ssb / (1 + B * ssb),
    "ricker": lambda ssb: A * ssb * np.exp(-B * ssb),
    "smooth_hockey_stick": lambda ssb: A / 2 * (ssb + np.hypot(B, GAMMA / 2) - np.hypot(ssb - B, GAMMA / 2)),
}


def differences(function, point):
    """The derivative of a function in each entry of a vector, on the first axis."""
    steps = NUDGE * np.eye(len(point))
    return np.array([(function(point + step) - function(point - step)) / (2 * NUDGE) for step in steps])


def assert_value_and_derivatives(function, x, value):
    slopes = (np.array(function(x + NUDGE)) - function(x - NUDGE)) / (2 * NUDGE)
    assert tuple(function(x)) == pytest.approx((value, *slopes[:3]), abs=1e-7)


@pytest.mark.parametrize("f", [0.01, 0.4, 3.0])
def test_the_derivatives_of_fishing(f):
    caught = f / (f + 0.3) * (1 - np.exp(-f - 0.3))
    assert_value_and_derivatives(lambda x: derivatives.log_caught_fraction(np.exp(x), 0.3), np.log(f), np.log(caught))
    assert_value_and_derivatives(lambda x: derivatives.log_surviving_fraction(np.exp(x)), np.log(f), -f)


@pytest.mark.parametrize("curve", RECRUITS)
@pytest.mark.parametrize("z", [-2.0, -0.1, 1.0])
def test_the_derivatives_of_each_link(curve, z):
    parameters = (np.log(A), np.log(B), 2 * np.arctanh(PHI))
    log_recruits = np.log(RECRUITS[curve](np.exp(z)))
    values = {
        links.PLUS: z,
        links.MINUS: -z,
        links.POWER: -np.log(A * np.exp(z) ** B),
        links.CURVE: -log_recruits,
        links.LAST_CURVE: PHI * log_recruits,
        links.LAST_RECRUITS: -PHI * z,
    }
    for link, value in values.items():
        assert_value_and_derivatives(
            lambda x, link=link: links.evaluate_link(link, x, parameters, links.CURVES[curve], GAMMA), z, value
        )


@pytest.fixture(scope="module")
def evaluated():
    """A small simulated stock with every kind of link, and its likelihood at some θ that is not the best."""
    stock = simulate(1, 8, 4)
    model = model_of(stock, survival=0.2, recruitment="beverton_holt", autocorrelated=True, spawning_time=0.3)
    model = replace(model, surveys=tuple(replace(survey, elapsed=0.4) for survey in model.surveys))
    theta, _, centres = starting_point(model, 0.3)
    theta[[name.startswith("sigma") for name in model.names]] = np.log(0.15)
    theta[model.names["phi"]] = 0.8
    true_states = np.log(np.column_stack([stock["numbers"], stock["f"][:, :-1]]))
    likelihood = Likelihood(model, centres)
    return likelihood, likelihood(theta, true_states)


def joint_at(likelihood, theta, states):
    """J, its gradient, and H as a full matrix."""
    terms, count = likelihood.terms, len(states)
    precision = np.linalg.inv(likelihood.model.f_covariance(theta)[0])
    point = joint.empty_point(terms, count)
    value = joint.joint_density(terms, theta, precision, states, point)
    joint.fill_gradient_and_hessian(terms, theta, precision, states, point, True)
    upper = sum(np.diag(band[: count - distance], distance) for distance, band in enumerate(point.band))
    return value, point.gradient[:count], upper + np.triu(upper, 1).T


def test_the_gradient_and_hessian_in_the_states(evaluated):
    likelihood, at = evaluated
    states = at.states.ravel() + np.random.default_rng(0).normal(0, 0.1, at.states.size)
    _, gradient, hessian = joint_at(likelihood, at.theta, states)
    assert gradient == pytest.approx(differences(lambda u: joint_at(likelihood, at.theta, u)[0], states), abs=1e-5)
    assert hessian == pytest.approx(differences(lambda u: joint_at(likelihood, at.theta, u)[1], states), abs=1e-5)


def test_the_shift_follows_from_the_slope_of_the_determinant(evaluated):
    likelihood, at = evaluated

    def hessian(states):
        return joint_at(likelihood, at.theta, states)[2]

    v = differences(lambda states: np.linalg.slogdet(hessian(states))[1] / 2, at.states.ravel())
    assert np.abs(at.shift).max() > 1e-3
    assert at.shift.ravel() == pytest.approx(-np.linalg.solve(hessian(at.states.ravel()), v), abs=1e-7)


def test_the_slope_in_each_observation(evaluated):
    likelihood, at = evaluated
    changed = Likelihood(likelihood.model, likelihood.centres)

    def value(constants):
        changed.terms.constant[:] = constants
        return changed(at.theta, at.states).value

    assert at.by_constant == pytest.approx(differences(value, likelihood.terms.constant), abs=1e-5)
