"""Placeholders that the shipped templates do without, but that a stock's own templates may call."""

import pytest

from reportgen.document.composing.placeholders import Placeholders
from reportgen.errors import UserError
from tests.language.facts.advice_editions import edition, production_engine


def test_only_a_level_that_prints_higher_than_the_stock_is_beyond_all_seen():
    values = {"biomass_msy": 900, "target": 500.01, "limit": 300}
    ask = Placeholders(edition(values=values, series={"ssb": {2022: 500, 2023: 400}}))
    assert ask.beyond_all_seen(iter(values)) == ["biomass_msy"]
    with pytest.raises(UserError, match="targte"):
        ask.beyond_all_seen(["targte"])


@pytest.mark.parametrize(("pooled", "outside"), [(150, False), (200.01, False), (250, True)])
def test_a_value_is_outside_the_variants_however_it_was_combined(pooled, outside):
    values = {"a.biomass_msy": 100, "b.biomass_msy": 200, "biomass_msy": pooled}
    ask = Placeholders(edition(values=values, engine=production_engine(), series={"biomass": {2023: 500}}))
    assert ask.outside_the_variants("biomass_msy") == outside


def test_inestimable_curves_are_listed_by_shape():
    aicc = {"hs.l1": 3.0, "hs.l2": float("nan"), "bh.l1": float("nan"), "bh.l2": float("nan")}
    candidates = {name: {"aicc": value} for name, value in aicc.items()}
    ask = Placeholders(edition(tables={"sr.candidates": candidates}))
    assert ask.inestimable_curves() == {"hs": ["l2"], "bh": ["l1", "l2"]}


def test_indices_are_named_under_the_word_for_their_trend():
    verdicts = {"index.cpue.trend": "stable", "index.survey.trend": "increasing"}
    series = {"index.cpue": {2023: 1}, "index.survey": {2015: 1}}
    stopped = Placeholders(edition(engine=production_engine(), verdicts=verdicts, series=series))
    assert list(stopped.index_trends().values()) == [[stopped.term("index.cpue")]]
    series["index.survey"] = {2022: 1}
    ask = Placeholders(edition(engine=production_engine(), verdicts=verdicts, series=series))
    assert ask.index_trends() == {
        ask.verdict("index.cpue.trend"): [ask.term("index.cpue")],
        ask.verdict("index.survey.trend"): [ask.term("index.survey")],
    }
