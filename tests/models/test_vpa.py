from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from reportgen.errors import FitError
from reportgen.models.minimise import minimise
from reportgen.models.vpa import diagnostics
from reportgen.models.vpa.cohorts import Cohorts, back_calculate
from reportgen.models.vpa.indices import Index
from reportgen.models.vpa.objective import Tuning
from reportgen.models.vpa.terminal import Window
from reportgen.models.vpa.tuning import fit_vpa
from tests.support import simulate


def cohorts_of(truth, baranov=False, alpha=1.0, plus_group=True, **_):
    equation = "baranov" if baranov else "pope"
    return Cohorts(truth.catch, truth.weight, truth.maturity, truth.m, equation, alpha, plus_group)


OPTIONS = [{}, {"baranov": True}, {"alpha": 0.6}, {"vary_m": True}, {"plus_group": False}, {"ages": 3}]


@pytest.mark.parametrize("options", [*OPTIONS, {"baranov": True, "alpha": 1.5, "vary_m": True, "ages": 12}])
def test_an_exact_index_gives_back_the_truth(options):
    truth = simulate(**options)
    fit = fit_vpa(cohorts_of(truth, **options), Tuning((Index(0.02 * truth.biomass),)))
    np.testing.assert_allclose(fit.numbers, truth.numbers, rtol=1e-4)
    np.testing.assert_allclose(fit.f, truth.f, rtol=1e-4)
    assert fit.indices[0].q == pytest.approx(0.02, rel=1e-4)


def test_several_indices_with_gaps_and_an_estimated_b():
    truth = simulate()
    recruits, ssb = 3 * truth.numbers[:, 0] ** 0.7, (truth.numbers * truth.weight * truth.maturity).sum(axis=1)
    recruits[[2, 9, 10]] = ssb[:12] = np.nan
    fit = fit_vpa(cohorts_of(truth), Tuning((Index(recruits, "numbers", (0, 1), b=None), Index(ssb, "ssb"))))
    np.testing.assert_allclose(fit.biomass, truth.biomass, rtol=1e-4)
    assert fit.indices[0].b == pytest.approx(0.7, rel=1e-4)


def noisy_indices(truth, sds):
    rng = np.random.default_rng(0)
    noise = (rng.lognormal(0, sd, len(truth.f)) for sd in sds)
    return tuple(Index(truth.numbers[:, age] * error, "numbers", (age, age + 1)) for age, error in enumerate(noise))


@pytest.mark.parametrize(("ridge", "own_sigma"), [(0, False), (0.5, False), (0, True), (0.3, True)])
def test_each_terminal_f_reaches_the_optimum_that_scipy_finds(ridge, own_sigma):
    truth = simulate()
    cohorts, indices = cohorts_of(truth), noisy_indices(truth, [0.05, 0.3, 0.1, 0.2])
    indices = (replace(indices[0], weight=3.0), *indices[1:])

    def objective(log_f):
        f = np.exp(np.append(log_f, log_f[-1]))
        numbers = back_calculate(cohorts, f[None])[0][0]
        variances = np.array([np.log(index.values / numbers[:, age]).var() for age, index in enumerate(indices)])
        misfit = 25 * (np.log(variances) / 2 if own_sigma else variances)
        return (1 - ridge) * misfit @ [3, 1, 1, 1] + ridge * f @ f

    fit = fit_vpa(cohorts, Tuning(indices, each_age=True, ridge=ridge, own_sigma=own_sigma))
    np.testing.assert_allclose(fit.f[-1, :-1], np.exp(minimize(objective, np.full(4, -1.0)).x), rtol=1e-3)


def test_own_sigma_tells_a_precise_index_from_a_noisy_one():
    truth = simulate(years=60)
    fit = fit_vpa(cohorts_of(truth), Tuning(noisy_indices(truth, [0.05, 0.5]), own_sigma=True))
    assert [index.sigma for index in fit.indices] == pytest.approx([0.05, 0.5], rel=0.2)


@pytest.mark.parametrize("years", [1, 3, 5])
def test_untuned_terminal_f_is_the_mean_before_it(years):
    f = fit_vpa(cohorts_of(simulate()), Tuning(window=Window(years))).f
    np.testing.assert_allclose(f[-1], f[-years - 1 : -1].mean(axis=0), rtol=1e-8)


@pytest.mark.parametrize("baranov", [False, True])
@pytest.mark.parametrize(("cell", "filled"), [((5, 1), 0), ((5, 3), 1), ((5, 4), 1), ((-1, 0), 1), ((-2, 0), 0)])
def test_a_zero_catch_leaves_every_estimate_finite(cell, filled, baranov):
    truth = simulate(baranov=baranov)
    truth.catch[cell] = 0
    fit = fit_vpa(cohorts_of(truth, baranov), Tuning((Index(truth.biomass),)))
    assert np.isfinite(fit.f).all() and np.isfinite(fit.numbers).all() and (fit.numbers > 0).all()
    assert fit.filled_zeros == filled
    assert filled or fit.f[cell] == 0


def test_an_index_that_cannot_fix_f_is_an_error():
    truth = simulate()
    with pytest.raises(FitError, match="runs to its bound"):
        fit_vpa(cohorts_of(truth), Tuning((Index(np.exp(2.0 * np.arange(25))),)))


def test_exact_data_have_no_retrospective_pattern():
    truth = simulate()
    peels = diagnostics.retrospective(cohorts_of(truth), Tuning((Index(truth.biomass),)), 5)
    for peel in range(1, 6):
        np.testing.assert_allclose(peels[peel].biomass, truth.biomass[:-peel], rtol=1e-4)


def test_the_bootstrap_has_the_spread_of_repeated_sampling():
    truth, rng = simulate(), np.random.default_rng(0)
    tunings = [Tuning((Index(truth.biomass * rng.lognormal(0, 0.2, 25)),)) for _ in range(40)]
    fits = [fit_vpa(cohorts_of(truth), tuning) for tuning in tunings]
    replicates = diagnostics.bootstrap(fits[0], tunings[0], 300, rng)
    assert np.log(replicates.biomass[:, -1]).std() == pytest.approx(
        np.log([f.biomass[-1] for f in fits]).std(), rel=0.3
    )


def test_newtons_method_finds_the_minimum_beside_each_start_and_keeps_to_its_bounds():
    def valley(points, problems):
        return (points[:, 0] ** 2 - 1) ** 2 + 10 * (points[:, 1] - points[:, 0] * problems) ** 2

    found, _ = minimise(valley, np.array([[0.1, 1.0], [-0.9, -2.0], [1.0, 2.0], [1.0, 2.4]]), (-2.5, 2.5))
    np.testing.assert_allclose(found[:3], [[1, 0], [-1, -1], [1, 2]], atol=1e-5)
    assert found[3, 1] == 2.5


def test_a_second_minimum_is_reported_and_can_be_chosen():
    """With a σ for each, the likelihood peaks wherever one of two conflicting indices fits closely."""
    truth = simulate()
    cohorts, wobble = cohorts_of(truth), np.exp(0.003 * np.sin(np.arange(25)))
    numbers = back_calculate(cohorts, truth.f[-1] * np.array([[1], [0.3]]))[0]
    tuning = Tuning(tuple(Index(each.sum(axis=1) * wobble, "numbers") for each in numbers), own_sigma=True)
    fit = fit_vpa(cohorts, tuning)
    other = fit_vpa(cohorts, replace(tuning, start_f=fit.rival.oldest_f))
    assert other.ssb[-1] == pytest.approx(fit.rival.ssb) and other.objective > fit.objective and not other.rival


@pytest.mark.parametrize("equation", ["pope", "baranov"])
def test_true_recruits_run_forward_to_the_true_cohort_whatever_the_last_f(equation):
    truth = simulate(baranov=equation == "baranov")
    recruits = np.where(np.arange(25) == 21, truth.numbers[:, 0], np.nan)
    cohorts = replace(cohorts_of(truth, equation == "baranov"), recruits=recruits)
    numbers, f = back_calculate(cohorts, np.full((1, 5), 2.0))
    cohort = (range(21, 25), range(4))
    np.testing.assert_allclose([numbers[0][cohort], f[0][cohort]], [truth.numbers[cohort], truth.f[cohort]], rtol=1e-6)
