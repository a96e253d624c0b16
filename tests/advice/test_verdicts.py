import numpy as np
import pytest

from reportgen.advice import verdicts
from reportgen.advice.diagnostics import examine_residuals, mohn_rho
from reportgen.errors import FitError


@pytest.mark.parametrize(
    ("rate", "word"), [(1.1, "increasing"), (0.9, "stable"), (-0.9, "stable"), (-1.1, "decreasing")]
)
def test_trend_is_the_slope_of_the_logs(rate, word):
    assert verdicts.trend(verdicts.yearly_change(500 * np.exp(rate / 100 * np.arange(5))), 1) == word


@pytest.mark.parametrize(
    ("values", "percent"),
    [
        ([4.0, 4.3, 4.6, 4.9, 0], 100 * -0.74 / 3.56),
        ([5, 0, 0, 0, 0], -100),
        ([0, 0, np.nan, 0, 5], 100 * 1 / 1.25),
        ([0, 0, 0], 0),
    ],
)
def test_a_zero_counts_in_the_trend(values, percent):
    assert verdicts.yearly_change(np.array(values, float)) == pytest.approx(percent)


@pytest.mark.parametrize(
    ("verdict", "numbers"),
    [
        (verdicts.compare, (np.nan, 1)),
        (verdicts.compare, (1, np.nan)),
        (verdicts.trend, (np.nan, 1)),
        (verdicts.level, (np.nan, 1, 2)),
        (verdicts.certainty, (np.nan, 2)),
    ],
)
def test_a_verdict_on_a_missing_value_is_an_error(verdict, numbers):
    with pytest.raises(FitError, match="missing"):
        verdict(*numbers)


def test_mohn_rho_with_nothing_to_compare_is_missing_and_not_zero():
    assert np.isnan(mohn_rho(np.array([1.0, 0, 2]), [np.array([1.0, 0])]))
    assert np.isnan(mohn_rho(np.array([1.0, np.nan, 2]), [np.array([1.0, 3]), np.array([1.0])]))


def test_comparison_sees_unrounded_values():
    assert [verdicts.compare(x, 13100) for x in (13099.9, 13100, 13100.1)] == ["below", "equal", "above"]


def test_residual_tests_fail_only_for_their_own_fault():
    rng = np.random.default_rng(2)
    clean = [examine_residuals(rng.normal(size=60)) for _ in range(200)]
    for test in ("shapiro_wilk", "kolmogorov_smirnov", "ljung_box", "trend"):  # each fails 1 in 20 by chance
        assert np.mean([getattr(each, test) < 0.05 for each in clean]) < 0.14
    assert examine_residuals(rng.lognormal(0, 1.5, 60)).shapiro_wilk < 0.01
    assert examine_residuals(np.sin(np.arange(60) / 3)).ljung_box < 0.01
    assert examine_residuals(rng.normal(size=60) + np.linspace(0, 6, 60)).trend < 0.01


def test_too_few_residuals_are_untested():
    assert verdicts.outcome(examine_residuals(np.array([0.1, np.nan, -0.1, 0.2])).shapiro_wilk, 0.05) == "untested"


def test_mohn_rho_by_hand():
    assert mohn_rho(np.array([10.0, 20, 30]), [np.array([9.0, 24]), np.array([9.0])]) == pytest.approx((0.2 - 0.1) / 2)
