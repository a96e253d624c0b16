"""How a series is told, and what has changed since the previous assessment."""

import pytest

from reportgen.language.facts.past import Clause, Past
from tests.language.facts.advice_editions import edition

RISE, FALL, LOW = [*range(10, 110, 10)], [*range(90, 0, -10)], [10] * 10


def past(**parts):
    return Past(edition(**parts))


def test_only_a_recent_catch_is_provisional():
    facts = past(years={"provisional": 2023})
    assert facts.is_provisional_catch("catch", 2023)
    assert not facts.is_provisional_catch("catch", 2022) and not facts.is_provisional_catch("ssb", 2023)


@pytest.mark.parametrize(
    ("values", "ends", "reaches_latest", "opens"),
    [
        (RISE, [True], True, True),
        (LOW, [True], False, True),
        (RISE + FALL, [False, True], True, True),
        (RISE + FALL + RISE[1:], [False, True, True], True, False),
        (RISE + FALL + LOW, [False, True, False], False, False),
        (RISE + FALL + RISE[1:] + FALL, [False, True, False, True], True, False),
    ],
)
def test_a_series_is_told_in_two_sentences_at_most(values, ends, reaches_latest, opens):
    facts = past(series={"catch": dict(enumerate(values, 1980))})
    expected = [Clause(place, end) for place, end in zip(("first", "second", "third", "fourth"), ends, strict=False)]
    assert [facts.clause("catch", number + 1) for number in range(len(ends))] == expected
    assert facts.stages_reach_latest("catch") == reaches_latest
    assert facts.latest_opens_sentence("catch") == opens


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
