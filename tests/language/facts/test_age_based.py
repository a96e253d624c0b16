"""The facts that the two models by age share."""

import pytest

from reportgen.language.facts.age_based import AgeBased
from tests.language.facts.made_by_hand import edition, follows_result

ADOPTED = {"msy": 10, "sb_msy": 30, "limit": 20, "ban": 2, "source": {"ja": "会議", "en": "a meeting"}}


@pytest.mark.parametrize(
    ("highest", "has_errors", "expected"), [(101, True, True), (100, True, False), (101, False, False)]
)
def test_a_rate_over_100_is_put_down_to_error_only_where_the_model_has_it(highest, has_errors, expected):
    made = edition("masaba-state-space")
    made.results.add_series("exploitation_rate", "%", [2022, 2023], [highest, 30])
    if has_errors:
        made.results.add_value("standard_error.ssb", "ratio", 0.1)
    assert AgeBased(made).observed_catch_exceeds_biomass is expected


@pytest.mark.parametrize(("first", "second"), [("low_m", "high_m"), ("high_m", "low_m")])
def test_the_sensitivity_to_m_needs_both_refits(first, second):
    made = edition("madai")
    made.results.add_series(f"{first}.biomass", "t", [2023], [1])
    assert not AgeBased(made).has_m_sensitivity
    made.results.add_series(f"{second}.biomass", "t", [2023], [1])
    assert AgeBased(made).has_m_sensitivity


@pytest.mark.parametrize(("shares", "expected"), [([5, None], True), ([5, 0], False)])
def test_a_missing_hatchery_share_is_filled(shares, expected):
    made = edition("madai")
    assert not AgeBased(made).fills_hatchery_share
    made.results.add_series("hatchery_share", "%", [2022, 2023], shares)
    assert AgeBased(made).fills_hatchery_share is expected


def test_only_a_vpa_can_count_the_spawners_of_the_year_before():
    assert AgeBased(edition("madai", model={"ssb_lag": 1})).spawners_are_of_year_before
    assert not AgeBased(edition("madai")).spawners_are_of_year_before
    assert not AgeBased(edition("masaba-state-space")).spawners_are_of_year_before


def test_what_the_projection_is_given():
    periods = [{"from_year": 2026, "natural_mortality": 0.2}, {"from_year": 2030, "natural_mortality": 0.3}]
    given = AgeBased(edition("madai", projection={"period": periods, "current_f_at_age": [0.1, 0.2]}))
    assert given.last_period_starts == 2030 and given.current_f_is_given
    for usual in (AgeBased(edition("madai")), AgeBased(edition("madai", projection=None))):
        assert usual.last_period_starts is None and not usual.current_f_is_given


@pytest.mark.parametrize(
    ("selectivity", "adopted", "expected"),
    [
        (None, None, False),
        ([0.5, 1], None, True),
        (None, ADOPTED | {"fmsy": 0.2}, False),
        (None, ADOPTED | {"fmsy_at_age": [0.1, 0.2]}, True),
    ],
)
def test_selectivity_is_given_by_the_data_or_by_fmsy_at_age(selectivity, adopted, expected):
    points = {"target": "msy", "target_ages": None, "target_name": None, "interim": None, "adopted": adopted}
    facts = AgeBased(edition("madai", data={"selectivity": selectivity}, reference_points=points))
    assert facts.selectivity_is_given is expected
    assert facts.has_adopted_points is (adopted is not None)


@pytest.mark.parametrize(
    ("fact", "result"),
    [
        ("has_confidence_intervals", "standard_error.ssb"),
        ("is_stocked", "releases"),
        ("is_stocked", "hatchery_share"),
        ("has_stock_recruit_curve", "sr.a"),
    ],
)
def test_a_fact_follows_its_result(fact, result):
    assert follows_result(AgeBased, "madai", fact, result)
