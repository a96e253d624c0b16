"""What a report has in it."""

import pytest

from reportgen.language.facts.contents import Contents, Curve
from tests.language.facts.advice_editions import SOURCE, edition, production_engine

# Each of these facts holds if the results have all of these, and not if one is missing.
NEEDS = {
    "has_projection": ["abc_biomass"],
    "has_per_recruit": ["spr_percent"],
    "has_alternatives": ["alternatives"],
    "has_projection_by_age": ["projection.rule.at_age.f"],
    "has_wild_projection": ["projection_wild.beta"],
    "has_msy_projection": ["projection_msy.beta"],
    "has_reference_points": ["msy"],
    "has_target_apart_from_msy": ["f_over_ftarget"],
    "has_abc": ["abc"],
    "has_outlook": ["projection.rule.catch"],
    "has_kobe_plot": ["biomass_over_msy"],
    "has_kobe_region": ["standard_error.ssb", "kobe_region"],
    "has_curve": ["sr.a"],
    "uses_index_rule": ["index_level"],
    "has_releases": ["releases"],
    "has_hatchery_fish": ["hatchery_share"],
    "summary_has_forecast": ["abc"],
}


def having(*names, **parts):
    return Contents(edition(dict.fromkeys(names, 1), **parts))


@pytest.mark.parametrize(("fact", "needs"), NEEDS.items())
def test_a_part_of_the_report_needs_its_results(fact, needs):
    assert getattr(having(*needs), fact)
    for missing in needs:
        assert not getattr(having(*set(needs) - {missing}), fact)


@pytest.mark.parametrize(("fact", "year"), [("has_history", "previous"), ("has_provisional_catch", "provisional")])
def test_a_part_of_the_report_needs_its_year(fact, year):
    assert getattr(having(years={year: 2023}), fact) and not getattr(having(), fact)


def test_what_the_settings_decide():
    assert having().has_ecology and not having(report={"omit": ["ecology"]}).has_ecology
    adopted = {"source": SOURCE, "msy": 1, "biomass_msy": 9, "limit": 5, "ban": 1, "fmsy": 0.2}
    engine = production_engine()
    assert having(engine=engine, reference_points={"adopted": adopted}).has_adopted_points
    assert not having().has_adopted_points and not having(engine=engine).has_adopted_points


def test_only_a_sketch_of_a_map_is_called_schematic():
    sketch = {"geojson": "range.geojson"}
    assert having(report={"map": sketch}).has_schematic_map
    assert not having(report={"map": sketch | {"schematic": False}}).has_schematic_map
    assert not having().has_schematic_map


def test_what_the_engine_decides():
    assert (having().engine_folder, having("catch_level").engine_folder) == ("vpa", "catch")
    assert having("ssb", "biomass").projects_means and not having("biomass").projects_means
    production = having("abc", engine=production_engine(), reference_points={"beta": 0.8})
    assert not production.summary_has_forecast


def test_what_a_stock_without_reference_points_is_told_by_instead():
    assert having("ssb").conclusion_adds_ssb
    assert not having("ssb", "msy").conclusion_adds_ssb and not having("biomass").conclusion_adds_ssb
    assert having().summary_tells_recruitment
    assert not having("msy").summary_tells_recruitment and not having("hatchery_share").summary_tells_recruitment


def test_stocking_efficiency_is_told_only_for_the_year_of_the_hatchery_share():
    share = {"hatchery_share": {2022: 1, 2023: 1}}
    assert having(series=share | {"stocking_efficiency": {2023: 1}}).tells_stocking_efficiency
    assert not having(series=share | {"stocking_efficiency": {2022: 1, 2023: None}}).tells_stocking_efficiency
    assert not having(series=share).tells_stocking_efficiency


def test_the_best_curve_heads_the_candidates():
    facts = having(tables={"sr.candidates": {"ri.l2": {"aicc": 1}, "hs.l1": {"aicc": 2}}})
    assert facts.best_curve == Curve(shape="ri", method="l2")


def test_ranges_and_lists():
    assert having().is_one_age([2, 2]) and not having().is_one_age([1, 6])
    assert [having().is_last_but_one(place) for place in (3, 2, 1)] == [False, True, False]
