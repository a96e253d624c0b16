import numpy as np
import pytest
from scipy import stats

from reportgen.advice import stock_recruit_diagnostics as diagnostics
from reportgen.advice.stock_recruit import Candidate, Curve, fit_curve

CURVES = [Curve("hockey_stick", 2, 400), Curve("beverton_holt", 3, 0.004), Curve("ricker", 4, 0.002)]


def sample(curve, count, sigma, rho=0.0):
    rng = np.random.default_rng(5)
    ssb, errors = rng.uniform(50, 1000, count), rng.normal(0, sigma, count)
    for year in range(1, count):
        errors[year] += rho * errors[year - 1]
    return ssb, curve(ssb) * np.exp(errors)


@pytest.mark.parametrize("curve", CURVES, ids=lambda curve: curve.shape)
@pytest.mark.parametrize("method", ["least_squares", "least_absolute"])
@pytest.mark.parametrize("autocorrelation", ["none", "joint", "two_step"])
def test_simulated_parameters_come_back(curve, method, autocorrelation):
    rho = 0 if autocorrelation == "none" else 0.6
    found = fit_curve(Candidate(curve.shape, method, autocorrelation), *sample(curve, 300, 0.05, rho)).curve
    assert (found.a, found.b, found.sigma) == pytest.approx((curve.a, curve.b, 0.05), rel=0.1)
    assert found.rho == pytest.approx(rho, abs=0.12)


def test_ricker_equals_the_linear_regression():
    ssb, recruits = sample(CURVES[2], 30, 0.4)
    line, fit = stats.linregress(ssb, np.log(recruits / ssb)), fit_curve(Candidate("ricker"), ssb, recruits)
    assert (fit.curve.a, fit.curve.b) == pytest.approx((np.exp(line.intercept), -line.slope), rel=1e-5)
    likelihood = stats.norm.logpdf(fit.residuals, scale=fit.curve.sigma).sum()
    assert fit.aicc == pytest.approx(-2 * likelihood + 6 + 24 / 26)


def test_likelihoods_are_the_laplace_and_the_exact_ar1():
    ssb, recruits = sample(CURVES[1], 30, 0.3, 0.5)
    robust = fit_curve(Candidate("beverton_holt", "least_absolute"), ssb, recruits)
    scale = np.abs(robust.residuals).mean()
    assert robust.log_likelihood == pytest.approx(stats.laplace.logpdf(robust.residuals, scale=scale).sum())
    joint = fit_curve(Candidate("beverton_holt", autocorrelation="joint"), ssb, recruits)
    covariance = joint.curve.variance * joint.curve.rho ** np.abs(np.subtract.outer(range(30), range(30)))
    assert joint.log_likelihood == pytest.approx(stats.multivariate_normal.logpdf(joint.residuals, cov=covariance))
    assert joint.aicc == pytest.approx(-2 * joint.log_likelihood + 8 + 40 / 25)


def test_flat_recruitment_puts_the_break_at_the_lowest_ssb_and_has_no_beverton_holt():
    ssb = np.linspace(100, 200, 20)
    recruits = 500 - ssb + 20 * np.sin(ssb)
    assert fit_curve(Candidate(), ssb, recruits).curve.b == 100
    assert not fit_curve(Candidate("beverton_holt"), ssb, recruits).estimable


@pytest.mark.parametrize("curve", CURVES, ids=lambda curve: curve.shape)
def test_aicc_ranks_the_true_shape_first(curve):
    assert diagnostics.rank_candidates(*sample(curve, 80, 0.03), "none")[0].curve.shape == curve.shape


def test_steepness_closed_forms():
    assert CURVES[1].steepness(2.0) == pytest.approx(6 / (4 + 6))
    assert CURVES[2].steepness(2.0) == pytest.approx(8**0.8 / 5)


def test_jackknife_bootstrap_and_profile_agree_with_the_regression_error():
    ssb, recruits = sample(CURVES[2], 40, 0.2)
    fit, error = fit_curve(Candidate("ricker"), ssb, recruits), stats.linregress(ssb, np.log(recruits / ssb)).stderr
    left_out = [refit.curve.b for refit in diagnostics.jackknife(fit, ssb, recruits)]
    resampled = [refit.curve.b for refit in diagnostics.bootstrap(fit, ssb, 200, np.random.default_rng(0))]
    assert (np.std(left_out) * np.sqrt(39), np.std(resampled)) == pytest.approx((error, error), rel=0.25)
    b, drop = diagnostics.profile_likelihood(fit, ssb, recruits)
    np.testing.assert_allclose(drop, -20 * np.log1p(((b - fit.curve.b) / error) ** 2 / 38), atol=1e-3)
