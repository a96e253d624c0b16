"""The facts about projections and scenarios."""

import pytest

from reportgen.language.facts.outlook import Outlook
from tests.language.facts.advice_editions import edition


def outlook(**parts):
    return Outlook(edition(**parts))


@pytest.mark.parametrize(
    ("fact", "result"),
    [
        ("is_by_age", "biology"),
        ("has_recent_biology", "recent_biology"),
        ("weight_follows_numbers", "density_weight"),
        ("carries_estimation_error", "posterior"),
        ("carries_estimation_error", "standard_error.ssb"),
        ("has_given_recruits", "projection.given_recruits"),
        ("is_stocked", "future_hatchery_recruitment"),
        ("has_wild_set", "projection_wild.beta"),
        ("has_msy_set", "projection_msy.beta"),
        ("has_msy_wild_set", "projection_msy_wild.beta"),
        ("has_scenarios", "scenarios"),
    ],
)
def test_a_fact_holds_only_with_its_result(fact, result):
    assert getattr(outlook(values={result: 1}), fact)
    assert not getattr(outlook(), fact)


def test_biology_is_in_the_table_of_ages_or_of_grades():
    assert outlook(values={"biology": 1}).biology_table == "biology"
    assert outlook().biology_table == "grades"


@pytest.mark.parametrize(("first_years", "expected"), [([], False), ([2024, 2030], False), ([2025], True)])
def test_recent_biology_holds_until_the_first_period(first_years, expected):
    periods = [{"from_year": year, "natural_mortality": 0.3} for year in first_years]
    assert outlook(projection={"period": periods}).begins_with_recent_biology is expected


def test_only_a_state_space_model_starts_from_the_year_after_the_catches():
    state_space, after = {"standard_error.ssb": 1}, {"after": 2024}
    assert outlook(values=state_space, years=after).start_year == 2024
    assert outlook(values=state_space).start_year == 2023
    assert outlook(years=after).start_year == 2023


def test_numbers_after_the_catches_need_not_include_the_recruits():
    unseen = outlook(years={"after": 2024})
    assert unseen.has_numbers_after_catches and not unseen.has_recruits_after_catches
    assert outlook(years={"after": 2024, "last_recruits": 2024}).has_recruits_after_catches
    assert not outlook().has_numbers_after_catches


def test_the_sets_of_projections():
    assert outlook().msy_sets == ["_msy"]
    assert outlook(values={"projection_msy_wild.beta": 0.8}).msy_sets == ["_msy", "_msy_wild"]
    suffixes = ["", "_wild", "_msy", "_msy_wild"]
    assert [suffix for suffix in suffixes if outlook().is_wild_only(suffix)] == ["_wild", "_msy_wild"]
    compared = outlook(values={"projection.above_level.0.6": 50})
    assert compared.compares_with_usual_limit("") and not compared.compares_with_usual_limit("_wild")


@pytest.mark.parametrize(("goal", "expected"), [(2034, 2033), (2025, 2025)])
def test_scenarios_are_compared_up_to_the_year_before_the_goal(goal, expected):
    assert outlook(years={"goal": goal}).last_year_compared == expected


def test_each_scenario_is_named_for_what_it_leads_in():
    rows = {
        "rule": {"mean_catch": 90, "catch_change": 20, "risk": 0, "capped": 0},
        "fixed": {"mean_catch": 80, "catch_change": 1, "risk": 2, "capped": 3},
        "bold": {"mean_catch": 120, "catch_change": 15, "risk": 5, "capped": 0},
        "current_f": {"mean_catch": 100, "catch_change": 10, "risk": 30, "capped": 0},
    }
    facts = outlook(tables={"scenarios": rows})
    assert facts.scenario_with_most_catch == "bold"
    assert facts.steadiest_scenario == "fixed"
    assert facts.riskiest_scenario == "current_f"
    assert facts.some_scenario_has_risk and facts.some_scenario_is_capped
    safe = outlook(tables={"scenarios": {"rule": rows["rule"]}})
    assert not safe.some_scenario_has_risk and not safe.some_scenario_is_capped
