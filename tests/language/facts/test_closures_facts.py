"""Which calculations a closed year bears on."""

import pytest

from reportgen.language.facts.closures import Closures
from tests.language.facts.advice_editions import BY_AGE, edition, production_engine


def closed_in(*closed, engine=BY_AGE, **years):
    """The facts about a stock that is assessed over 2010–2023."""
    data = engine["data"] | {"closed_years": list(closed)}
    return Closures(edition(engine=engine, data=data, years={"first": 2010, "recent_catch": 2019} | years))


@pytest.mark.parametrize(
    ("year", "assessed", "at_start", "in_middle", "recent"),
    [
        (2009, False, False, False, False),
        (2010, True, True, False, False),
        (2018, True, False, True, False),
        (2019, True, False, True, True),
        (2023, True, False, False, True),
    ],
)
def test_where_a_closed_year_falls(year, assessed, at_start, in_middle, recent):
    facts = closed_in(year)
    assert (facts.in_assessed_years, facts.at_start, facts.in_middle) == (assessed, at_start, in_middle)
    assert facts.in_recent_catch == recent


def test_a_closure_at_the_end_moves_the_last_year_with_fishing():
    facts = closed_in(2022, 2023, last_fished=2021)
    assert facts.at_end and facts.last_fished == 2021 and not facts.in_middle
    assert not closed_in().at_end and closed_in().last_fished == 2023


def test_only_a_production_model_takes_current_f_from_a_closed_year():
    assert closed_in(2023, engine=production_engine()).make_current_f_zero
    assert not closed_in(2022, engine=production_engine()).make_current_f_zero
    assert not closed_in(2023).make_current_f_zero


def test_years_are_one_period_if_none_is_left_out():
    facts = closed_in()
    assert facts.is_unbroken([2020]) and facts.is_unbroken([2020, 2021]) and not facts.is_unbroken([2020, 2022])
    assert facts.chosen_current_f_years == []
    assert Closures(edition(status={"current_f_of": [2022, 2020]})).chosen_current_f_years == [2020, 2022]


def test_recruits_that_no_catch_has_shown():
    assert Closures(edition(series={"assumed_recruits": {2023: 5}})).hide_recruits
    assert not closed_in(2015).hide_recruits
