"""The facts of a fit to the indices."""

import pytest

from reportgen.language.facts.tuning import Tuning
from tests.language.facts.made_by_hand import edition, follows_result, index


def with_indices(*indices):
    return Tuning(edition("madai", data={"index": list(indices)}, model={"index_sigma": "each"}))


def with_penalty(terminal_f="selectivity", **penalty):
    return edition("madai", model={"terminal_f": terminal_f, "penalty": {"weight": 0.5, **penalty}})


def test_sigma_is_shared_by_two_or_more_fitted_indices():
    groups = {"a": "young", "b": "old", "c": "young", "d": "old", "e": "alone"}
    grouped = [index(name, sigma_group=group) for name, group in groups.items()]
    facts = with_indices(*grouped, index("f", sigma_group="alone", fit=False), index("g"), index("h"))
    assert facts.has_sigma_groups and facts.indices_sharing_sigma == [["b", "d"], ["a", "c"]]
    assert not with_indices(index("a"), index("b")).has_sigma_groups


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, True),
        ({"ages": [1, 2]}, False),
        ({"ages": None}, False),
        ({"measures": "biomass"}, False),
        ({"by_selectivity": True}, False),
        ({"elapsed": 0.5}, False),
    ],
)
def test_only_the_plain_numbers_of_one_age_need_no_sum(change, expected):
    settings = {"measures": "numbers", "ages": [1, 1]} | change
    assert with_indices(index("other"), index("a", **settings)).counts_one_age("a") is expected


def test_an_index_may_have_its_own_maturity():
    facts = with_indices(index("a", measures="ssb"), index("b", measures="ssb", maturity=[0, 1]))
    assert facts.has_own_maturity("b") and not facts.has_own_maturity("a")


@pytest.mark.parametrize(("given", "lacks"), [(None, True), ({2023: 5}, True), ({2024: 5}, False)])
def test_the_year_after_has_recruits_only_if_they_are_given(given, lacks):
    made = edition("madai", model={"recruits": given and {"by_year": given}})
    assert not Tuning(made).fits_year_after
    made.results.years["after"] = 2024
    assert Tuning(made).fits_year_after and Tuning(made).year_after_lacks_recruits is lacks


def test_the_ages_of_the_penalty():
    assert Tuning(with_penalty()).penalises_oldest_age_only
    assert not Tuning(with_penalty("each_age")).penalises_oldest_age_only
    assert not Tuning(with_penalty(on="f_change")).penalises_oldest_age_only
    assert Tuning(with_penalty("each_age", eta=0)).penalty_differs_by_age
    assert not Tuning(with_penalty("each_age")).penalty_differs_by_age


@pytest.mark.parametrize(
    ("weight", "eta", "searched"), [("search", 0.5, "weight"), (0.5, "search", "eta"), ("search", "search", "both")]
)
def test_what_was_searched(weight, eta, searched):
    made = with_penalty("each_age", weight=weight, eta=eta)
    assert Tuning(made).penalty_search == ""
    made.results.add_table("penalty.search", "ratio", [0], ["rho"], [[0.1]])
    assert Tuning(made).penalty_search == searched


@pytest.mark.parametrize(
    ("fact", "result"),
    [
        ("year_after_is_also_projected", "projection.rule.ssb"),
        ("has_penalty", "penalty.weight"),
        ("has_second_minimum", "second_minimum.ssb"),
    ],
)
def test_a_fact_follows_its_result(fact, result):
    assert follows_result(Tuning, "madai", fact, result)


@pytest.mark.parametrize(
    ("b", "model", "is_held"),
    [
        ("estimate", {"penalty": {"weight": 0.5}}, True),
        ("estimate", {"peels": "frasyr"}, True),
        ("estimate", {}, False),
        (1, {"penalty": {"weight": 0.5}}, False),
    ],
)
def test_the_retrospective_holds_only_a_b_that_is_estimated(b, model, is_held):
    made = edition("madai", data={"index": [index("a", b=b)]}, model=model)
    assert not Tuning(made).retrospective_holds_b
    made.results.add_value("mohn_rho.biomass", "ratio", 0.1)
    assert Tuning(made).retrospective_holds_b is is_held
