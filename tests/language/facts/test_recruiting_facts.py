"""The facts about the stock-recruitment curve."""

import pytest

from reportgen.language.facts.recruiting import Recruiting
from tests.language.facts.advice_editions import SOURCE, edition

WITHIN_MODEL = {"sr.mean_over_median": 1.1}


def recruiting(**parts):
    return Recruiting(edition(**parts))


@pytest.mark.parametrize(
    ("fact", "result"),
    [
        ("has_curve", "sr.a"),
        ("is_within_model", "sr.mean_over_median"),
        ("model_has_own_curve", "parameter.curve_a"),
        ("counts_wild_only", "wild_recruitment"),
        ("has_regimes", "sr.regimes"),
        ("has_raw_residuals", "sr.raw.residual"),
        ("has_robustness_checks", "sr.jackknife"),
        ("has_points_by_curve", "sr.sensitivity"),
    ],
)
def test_a_fact_holds_only_with_its_result(fact, result):
    assert getattr(recruiting(values={result: 1}), fact)
    assert not getattr(recruiting(), fact)


def test_where_the_curve_comes_from():
    adopted = {"curve": "ricker", "adopted": {"source": SOURCE, "a": 1, "b": 1, "sigma": 0.3}}
    assert recruiting(recruitment=adopted).curve_origin == "adopted"
    assert recruiting(values=WITHIN_MODEL).curve_origin == "within_model"
    assert recruiting().curve_origin == "fitted"


@pytest.mark.parametrize(("age", "expected"), [(0, "same_year"), (1, "one_year"), (2, "several_years")])
def test_parents_precede_their_recruits_by_the_age_at_recruitment(age, expected):
    assert recruiting(values={"recruit_age": age}).parents_lag == expected


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"sr.rho": 0}, "plain"),
        ({"sr.rho": -0.3}, "without_autocorrelation"),
        ({"sr.rho": 0.3, "sr.regimes": 1}, "scaled_by_regime"),
    ],
)
def test_which_residuals_are_examined(values, expected):
    assert recruiting(values=values).residuals_examined == expected


@pytest.mark.parametrize("test", ["normality", "distribution", "independence", "no_trend"])
@pytest.mark.parametrize(("verdict", "expected"), [("pass", True), ("fail", False), ("untested", False)])
def test_residuals_pass_only_if_each_test_does(test, verdict, expected):
    verdicts = {"sr.normality": "pass", "sr.regimes_supported": "fail", f"sr.{test}": verdict}
    assert recruiting(verdicts=verdicts).residuals_pass is expected


def test_a_curve_within_the_model_is_not_corrected_and_starts_from_its_last_recruits():
    seen = {"last_recruits": 2024}
    within, fitted = recruiting(values=WITHIN_MODEL, years=seen), recruiting(years=seen)
    assert not within.has_bias_correction and within.last_residual_year == 2024
    assert fitted.has_bias_correction and fitted.last_residual_year == 2023
    assert recruiting(values=WITHIN_MODEL).last_residual_year == 2023


def test_error_starts_late_from_the_second_year():
    assert recruiting(projection={"first_random_year": 2}).error_starts_late
    assert not recruiting().error_starts_late
