"""The stage model's compiled density against finite differences and against the life cycle's own step."""

import numpy as np
import pytest

from reportgen.models.stage.life_cycle import LifeCycle, Transition
from reportgen.models.stage.posterior import Posterior, StageModel, find_start

CYCLE = LifeCycle(
    5,
    (
        Transition(0, 1, rate=0),
        Transition(1, 2, rate=0, share=0),
        Transition(1, 3, rate=1, share=0, rest=True),
        Transition(2, 4, fixed=0.7),
        Transition(3, 3, rate=1),
        Transition(4, 4, fixed=0.5, share=1),
    ),
)


@pytest.fixture(scope="module")
def model():
    """Simulated data with a gap, a group that mixes stages, and stages that are surveyed after the catch."""
    rng = np.random.default_rng(0)
    survey = rng.lognormal(5, 0.4, (8, 4))
    survey[3, 1] = np.nan
    sees = np.eye(4, 5)
    sees[3, 4] = 0.6
    removals = rng.uniform(5, 20, (8, 5)) * [0, 0, 1, 1, 1]
    return StageModel(CYCLE, removals, sees, np.array([0, 0, 1, 0, 1.0]), survey, np.array([1, np.inf]))


@pytest.mark.parametrize("catch_exceeds_numbers", [False, True])
def test_the_gradient_is_that_of_differences(model, catch_exceeds_numbers):
    x = find_start(model) + np.random.default_rng(1).uniform(-0.05, 0.05, model.size)
    if catch_exceeds_numbers:
        x[4] = np.log(model.removals[0, 4] / 2)
    density = model.density()
    slopes = [(density(x + step)[0] - density(x - step)[0]) / 2e-6 for step in 1e-6 * np.eye(model.size)]
    assert density(x)[1] == pytest.approx(slopes, rel=1e-5, abs=1e-5)


def test_the_compiled_numbers_follow_the_life_cycle(model):
    draws = find_start(model) + np.random.default_rng(1).uniform(-0.1, 0.1, (3, model.size))
    posterior = Posterior.of(model, draws)
    weights = CYCLE.weights(posterior.rates, posterior.shares)
    for left, next_numbers in zip(posterior.left[:-1], posterior.numbers[1:], strict=True):
        assert CYCLE.step(left, weights)[1:] == pytest.approx(next_numbers[1:])
