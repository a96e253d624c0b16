"""The facts of the fishery and its catch."""

from reportgen.language.facts.landings import Landings
from tests.language.facts.made_by_hand import edition


def landings(**report):
    return Landings(edition("madai", report=report))


def test_a_year_that_starts_in_january_is_no_fishing_year():
    assert landings(fishing_year_starts=4).are_by_fishing_year
    assert not landings(fishing_year_starts=1).are_by_fishing_year


def test_what_an_omitted_section_leaves_to_the_fishery():
    without_ecology, without_overview = landings(omit=["ecology"]), landings(omit=["fishery"])
    assert without_ecology.has_overview and without_ecology.takes_the_map
    assert not without_overview.has_overview and not without_overview.takes_the_map


def test_the_breakdown_by_fishery_comes_before_that_by_area():
    made = edition("madai")
    assert Landings(made).breakdowns == []
    for name in ("catch_by_area", "catch_by_fishery"):
        made.results.add_table(name, "t", [2023], ["all"], [[1]])
    assert Landings(made).breakdowns == ["catch_by_fishery", "catch_by_area"]


def test_a_closure_in_the_last_year_is_told():
    made = edition("madai")
    assert not Landings(made).end_in_closure
    made.results.years["last_fished"] = 2022
    assert Landings(made).end_in_closure
