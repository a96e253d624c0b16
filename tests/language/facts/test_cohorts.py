"""The facts of a cohort analysis."""

import pytest

from reportgen.language.facts.cohorts import Cohorts
from tests.language.facts.made_by_hand import edition, follows_result


def cohorts(data=None, **model):
    made = edition("madai", model=model, data=data or {})
    made.results.years |= {"window_first": 2019, "window_last": 2021}
    return Cohorts(made)


def test_how_the_catch_is_taken():
    assert cohorts().uses_pope and cohorts().catch_is_at_mid_year
    assert not cohorts(catch_time=0.25).catch_is_at_mid_year
    assert not cohorts(catch_equation="baranov").uses_pope
    assert not Cohorts(edition("masaba-state-space")).uses_pope


def test_alpha_is_on_odds_only_with_a_plus_group():
    assert cohorts(alpha_on="odds").alpha_is_on_odds
    assert not cohorts(alpha_on="odds", plus_group=False).alpha_is_on_odds
    assert not cohorts().alpha_is_on_odds


@pytest.mark.parametrize(
    ("settings", "method"),
    [
        ({"terminal_f": "each_age"}, "each_age"),
        ({"data": {"index": []}}, "untuned"),
        ({"selectivity": {"at_age": [0.5, 1]}}, "given_selectivity"),
        ({"terminal_f": "oldest"}, "oldest_only"),
        ({}, "mean_f"),
        ({"selectivity": {"average": "selectivity"}}, "mean_selectivity"),
    ],
)
def test_the_way_to_the_last_f(settings, method):
    assert cohorts(**settings).last_f_method == method


def test_the_window_is_counted_back_from_the_last_year():
    facts = cohorts()
    assert (facts.window_length, facts.years_back_to_window_start, facts.years_back_to_window_end) == (3, 4, 2)


def test_the_set_of_years_is_defined_only_where_an_equation_has_it():
    closed = {"closed_years": [2020]}
    assert cohorts(closed).window_is_a_set and cohorts(closed).defines_window_set
    assert not cohorts({"closed_years": [2018]}).window_is_a_set and not cohorts().defines_window_set
    assert not cohorts(closed, selectivity={"at_age": [0.5, 1]}).defines_window_set
    assert not cohorts(closed, terminal_f="each_age", penalty={"weight": 0.5}).defines_window_set
    assert cohorts(closed, terminal_f="each_age", penalty={"weight": 0.5, "on": "f_change"}).defines_window_set


def test_an_untuned_analysis_has_diagnostics_only_with_a_retrospective():
    untuned = edition("madai", data={"index": []})
    assert cohorts().has_diagnostics and not Cohorts(untuned).has_diagnostics
    untuned.results.add_value("mohn_rho.biomass", "ratio", 0.1)
    assert Cohorts(untuned).has_diagnostics


def test_a_closure_at_the_end_and_a_failed_bootstrap_are_told():
    made = edition("madai")
    made.results.verdicts["bootstrap.holds_estimate"] = "pass"
    assert not Cohorts(made).ends_in_closure and not Cohorts(made).estimate_is_outside_bootstrap
    made.results.verdicts["bootstrap.holds_estimate"] = "fail"
    made.results.years["last_fished"] = 2022
    assert Cohorts(made).ends_in_closure and Cohorts(made).estimate_is_outside_bootstrap


@pytest.mark.parametrize(
    ("fact", "result"),
    [
        ("plus_group_changes", "plus_group_age"),
        ("has_retrospective", "mohn_rho.biomass"),
        ("has_bootstrap", "bootstrap_replicates"),
    ],
)
def test_a_fact_follows_its_result(fact, result):
    assert follows_result(Cohorts, "madai", fact, result)
