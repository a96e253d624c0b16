from dataclasses import replace

import numpy as np
import pytest

from reportgen.advice.production.estimates import Levels, estimate
from reportgen.advice.production.mse import Strategy, draw_operating_models, first_abc
from reportgen.models.production.fit import fit_production
from tests.models.test_production import simulate


@pytest.fixture(scope="module")
def fits():
    model, _ = simulate(30, seed=2)
    return [fit_production(model), fit_production(replace(model, priors={"n": (2, 1), "r": (0.4, 1)}))]


def test_warm_refits_reach_the_optimum_of_a_cold_fit(fits):
    strategy, rng = Strategy(fits, Levels(), [True, False], 14), np.random.default_rng(1)
    for draw in draw_operating_models(fits[0], 12, rng).kept:
        trial = strategy.run(draw, strategy.shocks(rng), 1.0)
        catch, cpue, survey = np.exp(trial.data).T
        assert len(catch) == 30 + 13 and np.isnan(survey[30:]).all() and not trial.failures
        for fit, warm in zip(fits, trial.thetas, strict=True):
            cold = fit_production(replace(fit.model, catch=catch, indices={"cpue": cpue, "survey": survey}))
            assert warm == pytest.approx(cold.theta, abs=2e-3)


def test_the_first_abc_is_the_rule_two_years_on(fits):
    found = {name: values[0] for name, values in estimate(fits[0], Levels()).items()}
    biomass, (r, k, n) = found["biomass"][-1], (found[name] for name in "rKn")
    for _ in range(2):
        biomass *= np.exp(r / (n - 1) * (1 - (biomass / k) ** (n - 1)) - found["f"][-1])
    assert biomass > found["limit"]
    assert first_abc(fits[:1], Levels(), 0.7) == pytest.approx(0.7 * found["fmsy"] * biomass)
    strategy = Strategy(fits, Levels(), [True, True], 3)
    trial = strategy.run(fits[0].mode, 0 * strategy.shocks(np.random.default_rng(0)), 0.7)
    assert trial.paths[1, 1] == pytest.approx(first_abc(fits, Levels(), 0.7), rel=1e-4)


def test_f_is_capped_and_current_f_fits_nothing(fits):
    strategy = Strategy(fits, Levels(), [True, True], 6)
    shocks, found = strategy.shocks(np.random.default_rng(0)), estimate(fits[0], Levels())
    assert strategy.run(fits[0].mode, shocks, 5.0).paths[2].max() == pytest.approx(2 * found["fmsy"][0])
    current = strategy.run(fits[0].mode, shocks, np.nan)
    assert current.paths[2] == pytest.approx(found["f"][0, -1]) and (current.thetas[0] == fits[0].theta).all()
    assert not strategy.run(fits[0].mode, shocks, 0.0).paths[1, 1:].any()


def test_a_limit_on_change_holds_each_years_catch_near_the_last():
    fits = [fit_production(simulate(30, seed=2)[0])]
    strategy = Strategy(fits, Levels(), [True, True], 8, change_limit=0.05)
    catch = strategy.run(fits[0].mode, 0 * strategy.shocks(np.random.default_rng(0)), 0.0).paths[1]
    np.testing.assert_allclose(catch[1:] / catch[:-1], 0.95)
    assert first_abc(fits, Levels(), 0.0, 0.05) == pytest.approx(catch[1], rel=0.05)
