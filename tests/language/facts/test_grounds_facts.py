"""What the advice rests on: the guidelines, the AICc, the criteria for β and the errors that are simulated."""

import pytest

from reportgen.language.facts.guidelines import Guidelines
from reportgen.language.facts.harvest_rule import HarvestRule
from reportgen.language.facts.outlook import Outlook
from reportgen.language.facts.proposals import Proposals
from reportgen.language.facts.recruiting import standing_by_aicc
from reportgen.language.facts.state_space import StateSpace
from tests.language.facts.advice_editions import BY_AGE, edition, production_engine


@pytest.mark.parametrize(
    ("difference", "standing"),
    [(0, "lowest"), (0.001, "tied"), (0.04, "close"), (1.99, "close"), (2, "worse"), (float("nan"), "inestimable")],
)
def test_what_a_difference_in_aicc_means(difference, standing):
    assert standing_by_aicc(difference) == standing


@pytest.mark.parametrize(
    ("points", "standard"),
    [
        ({}, ["target", "limit", "ban"]),
        ({"target": "spr"}, ["limit", "ban"]),
        ({"limit": "lowest"}, ["target", "ban"]),
        ({"limit_msy_fraction": 0.5, "ban_msy_fraction": 0}, ["target"]),
    ],
)
def test_only_standard_levels_are_put_down_to_the_guidelines(points, standard):
    assert Guidelines(edition(reference_points=points)).standard_levels == standard


@pytest.mark.parametrize(
    ("projection", "is_standard"),
    [({}, True), ({"beta": 0.5}, True), ({"rule_lag": 1}, False), ({"change_limit_percent": 10}, False)],
)
def test_an_altered_rule_is_not_that_of_the_guidelines(projection, is_standard):
    assert Guidelines(edition(projection=projection)).rule_is_standard is is_standard


@pytest.mark.parametrize("indices", [[], [{"id": "cpue", "file": "data.csv", "column": "cpue"}]], ids=["3", "2"])
@pytest.mark.parametrize(("model", "is_standard"), [({}, True), ({"beta": 0.9}, False), ({"cap_percent": 40}, False)])
def test_a_rule_without_a_model_is_that_of_the_guidelines_only_as_it_stands(indices, model, is_standard):
    engine = {"data": {"catch": "data.csv", "index": indices}, "model": {"kind": "index", **model}}
    assert Guidelines(edition(engine=engine)).rule_is_standard is is_standard


@pytest.mark.parametrize(
    ("used", "choice", "recommended"),
    [(1.0, "fails", 0.9), (0.9, "largest", 0.9), (0.8, "lower", 0.8), (0.7, "fails", 0.9)],
)
def test_the_beta_in_use_is_recommended_only_if_it_meets_the_criteria(used, choice, recommended):
    chances = {"1.0": {2034: 39}, "0.9": {2034: 54}, "0.8": {2034: 69}, "0.7": {2034: 49}, "current_f": {2034: 91}}
    values = {"projection.beta": used, "recommended_beta": 0.9}
    facts = Proposals(edition(values=values, tables={"projection.above_target": chances}))
    assert facts.beta_choice == choice and values[facts.beta_to_recommend] == recommended


def test_a_ban_on_an_earlier_year_is_the_cause_of_no_catch():
    made = edition(values={"abc": 0, "abc_beta": 0.8}, projection={"rule_lag": 2})
    assert HarvestRule(made).why_beta_has_no_effect == "ban"


@pytest.mark.parametrize(("abc", "some"), [(0, False), (3, True)])
def test_a_catch_under_the_ban_level_comes_from_some_simulations(abc, some):
    verdicts = {"abc_biomass_vs_limit": "below", "abc_biomass_vs_ban": "below"}
    assert HarvestRule(edition({"abc": abc, "abc_beta": 0.8}, verdicts)).only_some_simulations_fish is some


def test_what_a_prediction_interval_covers_in_each_engine():
    assert Outlook(edition()).interval_covers == "recruitment"
    assert Outlook(edition(values={"density_weight": 1})).interval_covers == "recruitment_and_weight"
    assert Outlook(edition(values={"posterior": 1})).interval_covers == "estimates"
    assert Outlook(edition(values={"standard_error.ssb": 1})).interval_covers == "estimates"
    assert Outlook(edition(engine=production_engine())).interval_covers == "mse"


@pytest.mark.parametrize(
    ("projected", "differs", "is_higher"), [(1150, True, True), (900, True, False), (1004, False, False)]
)
def test_two_spawning_biomasses_for_one_year_are_noticed(projected, differs, is_higher):
    index = {"id": "eggs", "file": "data.csv", "column": "eggs", "measures": "ssb"}
    engine = BY_AGE | {"data": BY_AGE["data"] | {"index": [index]}, "model": {"kind": "state_space"}}
    series = {"ssb": {2023: 990}, "projection.rule.ssb": {2024: projected}}
    facts = StateSpace(edition({"year_after.ssb": 1004}, series=series, years={"after": 2024}, engine=engine))
    assert (facts.year_after_has_two_values, facts.mean_exceeds_mode) == (differs, is_higher)
