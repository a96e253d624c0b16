import numpy as np
import pytest

from reportgen.advice import verdicts
from reportgen.advice.diagnostics import examine_residuals, mohn_rho


@pytest.mark.parametrize(
    ("rate", "word"), [(1.1, "increasing"), (0.9, "stable"), (-0.9, "stable"), (-1.1, "decreasing")]
)
def test_trend_is_the_slope_of_the_logs(rate, word):
    assert verdicts.trend(verdicts.yearly_change(500 * np.exp(rate / 100 * np.arange(5))), 1) == word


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
