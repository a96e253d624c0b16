"""What has changed since the previous assessment."""

import pytest

from reportgen.language.facts.past import Past
from tests.language.facts.advice_editions import edition


def past(**parts):
    return Past(edition(**parts))


def test_only_a_recent_catch_is_provisional():
    facts = past(years={"provisional": 2023})
    assert facts.is_provisional_catch("catch", 2023)
    assert not facts.is_provisional_catch("catch", 2022) and not facts.is_provisional_catch("ssb", 2023)


def test_the_verdicts_that_have_changed():
    before = {"history.previous.trend": "stable", "history.previous.f_vs_fmsy": "above"}
    facts = past(verdicts=before | {"trend": "stable", "f_vs_fmsy": "below"})
    assert facts.has_previous_verdicts and facts.changed_verdicts == ["f_vs_fmsy"]
    assert not past(verdicts={"trend": "stable"}).has_previous_verdicts


@pytest.mark.parametrize(("before", "unseen"), [(500.01, True), (450, False), (400, False)])
def test_a_revision_too_small_to_print_is_unseen(before, unseen):
    series = {"ssb": {2022: 500, 2023: 400}, "history.revised.ssb": {2022: 100}, "history.previous.ssb": {2022: before}}
    facts = past(series=series)
    assert facts.has_revision and facts.revised_year("ssb") == 2022
    assert facts.revision_is_unseen == unseen


def test_the_quantities_that_can_be_compared():
    names = ["revised.ssb", "revised.biomass", "revised.f_over_fmsy", "catch", "ssb", "forecast.catch", "advice"]
    facts = past(series={f"history.{name}": {2022: 1} for name in names})
    assert facts.revised_quantities == ["biomass", "ssb", "f_over_fmsy"]
    assert facts.revised_amounts == ["ssb", "biomass"]
    assert facts.compared_quantities == ["ssb", "catch"]
    assert facts.has_forecasts and facts.has_advice
    assert not (past().has_forecasts or past().has_advice or past().has_revision)


def test_the_previous_abc_is_told_only_beside_a_new_one():
    assert past(values={"abc": 5, "history.previous.abc": 4}).tells_previous_abc
    assert not past(values={"abc": 5}).tells_previous_abc
    assert not past(values={"history.previous.abc": 4}).tells_previous_abc
