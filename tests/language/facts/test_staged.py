"""The facts of a stage-structured model."""

import pytest

from reportgen.language.facts.staged import Staged
from tests.language.facts.made_by_hand import edition, follows_result, index

TESTS = ("normality", "distribution", "independence", "no_trend")


def test_one_index_is_not_several():
    assert Staged(edition("zuwaigani", data={"index": [index("a"), index("b")]})).has_several_indices
    assert not Staged(edition("zuwaigani", data={"index": [index("a")]})).has_several_indices


def test_a_grade_that_is_not_subtracted_is_absorbed():
    grades = [grade.model_dump() | {"subtracted": False} for grade in edition("zuwaigani").settings.model.grade]
    grades[0] |= {"subtracted": True, "stages": grades[0]["stages"][:1]}
    absorbed = Staged(edition("zuwaigani", model={"grade": grades})).absorbed_grades
    assert absorbed == [grade["id"] for grade in grades[1:]] != []


@pytest.mark.parametrize(("last_hard", "most", "has_gaps"), [(1, "soft", False), (None, "hard", True)])
def test_the_most_caught_grade_is_judged_on_its_known_years(last_hard, most, has_gaps):
    made = edition("zuwaigani")
    made.results.add_table("by_grade.caught", "thousand", [2022, 2023], ["soft", "hard"], [[6, 9], [6, last_hard]])
    assert Staged(made).most_caught_grade == most and Staged(made).some_catches_are_unknown is has_gaps


def test_the_coming_stage_is_the_recruit_stage_unless_others_are_named():
    usual = edition("zuwaigani", model={"coming_stages": None})
    assert Staged(usual).coming_stages == [usual.settings.model.recruit_stage]
    assert Staged(edition("zuwaigani", model={"coming_stages": ["instar9"]})).coming_stages == ["instar9"]


@pytest.mark.parametrize(("next_year", "expected"), [(7, True), (None, False)])
def test_a_stage_is_forecast_if_it_has_numbers_after_the_survey(next_year, expected):
    made = edition("zuwaigani")
    made.results.add_series("coming.instar9", "thousand", [2023, 2024], [5, next_year])
    assert Staged(made).is_forecast("instar9") is expected


@pytest.mark.parametrize(
    ("test", "rates_may_vary"),
    [("normality", False), ("distribution", False), ("independence", True), ("no_trend", True)],
)
def test_a_failed_test_names_its_group(test, rates_may_vary):
    made = edition("zuwaigani")
    groups = list(made.parts("survey_group"))
    made.results.verdicts |= {f"survey_group.{group}.{each}": "pass" for group in groups for each in TESTS}
    assert not Staged(made).some_residuals_fail
    made.results.verdicts[f"survey_group.{groups[1]}.{test}"] = "fail"
    facts = Staged(made)
    assert facts.groups_failing(test) == [groups[1]]
    assert facts.some_residuals_fail is (test != "distribution")  # which their table does not show
    assert facts.rates_may_vary is rates_may_vary


@pytest.mark.parametrize(
    ("fact", "result"), [("has_retrospective", "mohn_rho.ssb"), ("has_stock_recruit_curve", "sr.a")]
)
def test_a_fact_follows_its_result(fact, result):
    assert follows_result(Staged, "zuwaigani", fact, result)
