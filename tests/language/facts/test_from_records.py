"""The facts of what is made from raw records."""

import pytest

from reportgen.language.facts.from_records import FromRecords
from reportgen.stock.schema.records import Logbook
from tests.language.facts.made_by_hand import edition, follows_result

EXAMPLE = "records-simulated"


@pytest.mark.parametrize(("first", "has_gap", "has_zero"), [(1, False, False), (None, True, False), (0, False, True)])
def test_a_year_without_an_estimate_is_not_one_without_catch(first, has_gap, has_zero):
    made = edition(EXAMPLE)
    made.results.add_series("made.trawl.index", "index", [2022, 2023], [first, 2])
    facts = FromRecords(made)
    assert facts.is_made("trawl") and not facts.is_made("delta")
    assert facts.has_years_without_estimate("trawl") is has_gap and facts.has_years_without_catch("trawl") is has_zero


@pytest.mark.parametrize(("count", "expected"), [(0, False), (2, True)])
def test_single_hauls_and_empty_cells_are_told_only_if_there_are_some(count, expected):
    made = edition(EXAMPLE)
    made.results.add_value("made.trawl.single_hauls", "count", count)
    made.results.add_value("made.delta.empty_cells", "count", count)
    assert FromRecords(made).has_single_hauls("trawl") is expected
    assert FromRecords(made).has_empty_cells("delta") is expected


def test_only_an_index_with_a_roc_curve_has_a_binomial_model():
    made = edition(EXAMPLE)
    made.results.add_table("made.delta.roc", "parameter", [0], ["true_positive"], [[1]])
    assert FromRecords(made).has_binomial_model("delta") and not FromRecords(made).has_binomial_model("tweedie")


@pytest.mark.parametrize("feeds", [True, False])
def test_only_the_survey_takes_the_efficiency_from_paired_tows(feeds):
    nets = edition(EXAMPLE).settings.data.net_efficiency.model_dump(exclude_unset=True)
    made = edition(EXAMPLE, data={"net_efficiency": nets | {"feeds_survey": feeds}})
    assert not FromRecords(made).uses_net_comparison("survey")
    made.results.add_table("made.net_efficiency.curve", "ratio", [50], ["ratio"], [[1]])
    assert FromRecords(made).uses_net_comparison("survey") is feeds
    assert not FromRecords(made).uses_net_comparison("trawl")


def test_efficiency_is_one_number_or_one_for_each_net():
    facts = FromRecords(edition(EXAMPLE))
    assert facts.efficiency_differs_by_net({"efficiency": {"old": 0.4, "new": 0.3}})
    assert not facts.efficiency_differs_by_net({"efficiency": 0.4})


def test_vessels_are_withheld_and_months_are_not():
    logbook = Logbook(factors=("month", "vessel"), mean_over={"month": (11, 12), "vessel": ("A", "B")})
    levels, facts = logbook.model_dump()["mean_over"], FromRecords(edition(EXAMPLE))
    assert facts.levels_are_withheld(levels["vessel"]) and not facts.levels_are_withheld(levels["month"])


@pytest.mark.parametrize(("lag", "expected"), [(0, False), (1, True), (2, False)])
def test_a_lag_of_one_year_is_told_from_others(lag, expected):
    series = {"id": "warmth", "file": "warmth.csv", "name": {"ja": "水温", "en": "temperature"}, "lag": lag}
    assert FromRecords(edition(EXAMPLE, data={"environment": [series]})).lags_one_year("warmth") is expected


@pytest.mark.parametrize(("p_value", "expected"), [(0.07, True), (0.1, False), (None, False)])
def test_significance_is_at_the_level_of_the_stock(p_value, expected):
    made = edition(EXAMPLE, status={"significance": 0.1})
    made.results.add_value("environment.temperature.p", "p", p_value)
    assert FromRecords(made).correlation_is_significant("temperature") is expected


@pytest.mark.parametrize(
    ("fact", "result"),
    [("survey_is_split_by_instar", "made.survey.mixture"), ("compares_nets", "made.net_efficiency.curve")],
)
def test_a_fact_follows_its_result(fact, result):
    assert follows_result(FromRecords, EXAMPLE, fact, result)


def test_a_survey_may_have_a_single_stratum():
    facts = FromRecords(edition(EXAMPLE))
    assert facts.has_several_strata({"strata": {"north": 120, "south": 80}})
    assert not facts.has_several_strata({"strata": {"all": 200}})
