"""The sampler and the measures of mixing, against distributions that are known."""

import numpy as np
import pytest
from scipy import signal, stats

from reportgen.models.mixing import effective_size, r_hat
from reportgen.models.nuts import run_chain


def leapfrog_on(density):
    def leapfrog(state, whitening, step, states, densities):
        position, momentum, gradient = state
        for row in range(len(states)):
            momentum = momentum + step / 2 * gradient @ whitening
            position = position + step * whitening @ momentum
            densities[row], gradient = density(position)
            momentum = momentum + step / 2 * gradient @ whitening
            states[row] = position, momentum, gradient

    return leapfrog


def test_a_skewed_correlated_and_badly_scaled_distribution_is_recovered():
    """The logs of independent gamma variables, mixed and stretched."""
    shapes, mixing = np.array([1.0, 3.0, 20.0]), np.array([[100, 0, 0], [99, 1, 0], [0, 0.01, 0.01]])
    unmixing = np.linalg.inv(mixing)

    def density(x):
        logs = np.minimum(unmixing @ x, 50)
        return shapes @ logs - np.exp(logs).sum(), (shapes - np.exp(logs)) @ unmixing

    start = mixing @ np.log(shapes)
    draws, divergences = run_chain(leapfrog_on(density), start, 400, 4000, 0.9, np.random.default_rng(1))
    assert divergences < 40
    for gammas, shape in zip(np.exp(unmixing @ draws.T), shapes, strict=True):
        size = effective_size(gammas[None])
        assert size > 400 and stats.kstest(gammas, "gamma", (shape,)).statistic < 3 / np.sqrt(min(size, 1000))
        assert gammas.mean() == pytest.approx(shape, abs=5 * np.sqrt(shape / size))


def test_a_wall_is_counted_as_divergences_and_never_crossed():
    def density(x):
        return (-x @ x / 2 if x[0] > 0 else -np.inf), -x

    draws, divergences = run_chain(leapfrog_on(density), np.ones(1), 100, 300, 0.6, np.random.default_rng(1))
    assert divergences > 0 and draws.min() > 0


@pytest.mark.parametrize("memory", [0, 0.5, 0.9])
def test_the_effective_size_of_an_autoregression(memory):
    draws = signal.lfilter([1], [1, -memory], np.random.default_rng(1).normal(size=(4, 50_000)))
    assert effective_size(draws) == pytest.approx(draws.size * (1 - memory) / (1 + memory), rel=0.2)
    assert r_hat(draws) < 1.01


def test_r_hat_sees_chains_that_differ_in_place_or_in_spread_or_that_drift():
    draws, one = np.random.default_rng(1).normal(size=(4, 2000)), np.array([[1], [0], [0], [0]])
    assert min(map(r_hat, (draws + one, draws * (1 + 3 * one), draws + np.linspace(0, 2, 2000)))) > 1.05
    assert np.isnan(r_hat(np.ones((2, 10)))) and effective_size(np.ones((2, 10))) == 0
