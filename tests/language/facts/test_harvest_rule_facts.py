"""The facts about the harvest control rule."""

import pytest

from reportgen.language.facts.harvest_rule import FixedYear, HarvestRule, Phase
from tests.language.facts.advice_editions import edition, production_engine

BY_RULE = {"abc_beta": 0.8}


def rule(**parts):
    return HarvestRule(edition(**parts))


@pytest.mark.parametrize(
    ("fact", "result"),
    [
        ("target_is_not_msy", "f_over_ftarget"),
        ("catch_is_ever_capped", "projection.capped_percent"),
        ("catch_falls_short", "projection.taken.catch"),
        ("tac_has_own_catch", "tac_catch"),
    ],
)
def test_a_fact_holds_only_with_its_result(fact, result):
    assert getattr(rule(values={result: 1}), fact)
    assert not getattr(rule(), fact)


def test_beta_multiplies_the_target_f_where_there_is_one():
    assert rule(values={"f_over_ftarget": 1.2}).reference_f == "ftarget"
    assert rule().reference_f == "fmsy"


def test_a_ban_level_of_zero_is_none():
    assert rule(values={"ban": 10}).has_ban_level
    assert not rule(values={"ban": 0}).has_ban_level


@pytest.mark.parametrize(
    ("limit", "ban", "expected"),
    [
        ("above", "above", "full"),
        ("equal", "above", "full"),
        ("below", "above", "reduced"),
        ("below", "equal", "closed"),
        ("below", "below", "closed"),
    ],
)
def test_biomass_decides_the_abc_unless_the_rule_lags_or_the_catch_is_fixed(limit, ban, expected):
    verdicts = {"abc_biomass_vs_limit": limit, "abc_biomass_vs_ban": ban}
    assert rule(values=BY_RULE, verdicts=verdicts).effect_on_abc == expected
    assert rule(values=BY_RULE, verdicts=verdicts, projection={"rule_lag": 2}).effect_on_abc == "none"
    assert rule(verdicts=verdicts).effect_on_abc == "none"


def test_the_abc_is_short_only_if_its_own_year_is():
    assert rule(values=BY_RULE).abc_basis == "rule"
    assert rule().abc_basis == "fixed_catch"
    assert rule(series={"projection.taken.catch": {2025: 70}}).abc_basis == "short_catch"
    assert rule(series={"projection.taken.catch": {2026: 70}}).abc_basis == "fixed_catch"


def test_the_first_year_is_at_current_f_unless_its_catch_is_fixed():
    assert rule(projection={"catch_by_year": {2025: 100}}).starts_at_current_f
    assert not rule(projection={"catch_by_year": {2024: 100}}).starts_at_current_f
    assert rule(engine=production_engine()).starts_at_current_f


def test_fixed_years_are_in_order():
    projection = {"catch_by_year": {2027: 100, 2024: 0}, "beta_by_year": {2025: 0.5}}
    expected = [FixedYear(2024, "catch", 0), FixedYear(2025, "beta", 0.5), FixedYear(2027, "catch", 100)]
    assert rule(projection=projection).fixed_years == expected
    assert rule().fixed_years == []
    assert rule(engine=production_engine()).fixed_years == []


def test_the_phases_of_the_rule():
    projection = {"catch_by_year": {2025: 0}, "change_limit_percent": 10, "change_limit_years": [2026, 2028]}
    assert rule(projection=projection).phases() == [
        Phase(2024, 2024, False, "current_f", None, None, None),
        Phase(2025, 2025, False, "fixed_catch", 0, None, None),
        Phase(2026, 2028, False, "rule", None, 0.8, 10),
        Phase(2029, 2035, True, "rule", None, 0.8, None),
    ]


def test_a_last_phase_of_one_year_is_not_open_ended():
    assert not rule(projection={"beta_by_year": {2035: 0.5}}).phases()[-1].is_open_ended


def test_a_scenario_tells_of_its_first_year_only_if_that_differs():
    scenarios = [{"id": "low", "beta": 0.5}, {"id": "set", "catch_by_year": {2024: 100}}]
    facts = rule(projection={"scenario": scenarios})
    assert facts.phases("low") == [Phase(2025, 2035, True, "rule", None, 0.5, None)]
    assert [phase.fishing for phase in facts.phases("set")] == ["fixed_catch", "rule"]


def test_a_scenario_may_have_a_lag_of_its_own():
    facts = rule(projection={"rule_lag": 2, "scenario": [{"id": "prompt", "rule_lag": 1}]})
    assert facts.lags_one_year("prompt") and not facts.lags_one_year()
