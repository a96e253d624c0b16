"""Where the stock stands, as the facts give it and as a paragraph that is handed over follows it."""

import gzip
import re
from pathlib import Path

import pytest

import reportgen
from reportgen.language.facts.standing import Comparison, Counterpart, Standing
from tests.language.facts.advice_editions import edition, production_engine
from tests.support import append, document, prose

STORED = Path(__file__).parents[2] / "stored" / "d92691a"
AGREEING = {"biomass_vs_target": "above", "biomass_vs_msy": "above", "f_vs_ftarget": "below", "f_vs_fmsy": "below"}
STAND_IN = {"f_over_ftarget": {2023: 0.8}}
OVERRULE = {"verdict": "stable", "reason": {"ja": "理由", "en": "a reason"}}


def standing(**parts):
    return Standing(edition(**parts))


@pytest.mark.parametrize(
    ("fact", "verdict"),
    [
        ("has_level", "level"),
        ("has_trend", "trend"),
        ("has_target", "biomass_vs_target"),
        ("has_limit", "biomass_vs_limit"),
        ("has_target_f", "f_vs_ftarget"),
        ("tells_f_apart", "f_vs_fmsy"),
    ],
)
def test_a_verdict_is_told_only_where_there_is_one(fact, verdict):
    assert getattr(standing(verdicts={verdict: "any"}), fact)
    assert not getattr(standing(), fact)


def test_the_sentence_on_a_stand_in_target_takes_in_f():
    assert not standing(verdicts=AGREEING, series=STAND_IN).tells_f_apart


@pytest.mark.parametrize(
    ("side", "ban", "told"), [("below", 10, True), ("equal", 10, True), ("above", 10, False), ("below", 0, False)]
)
def test_the_ban_level_is_named_once_the_stock_is_down_to_its_limit(side, ban, told):
    assert standing(verdicts={"biomass_vs_limit": side}, values={"ban": ban}).tells_ban == told


def test_either_verdict_may_differ_from_that_against_msy():
    assert not standing(verdicts=AGREEING).differs_from_msy
    by_biomass = standing(verdicts=AGREEING | {"biomass_vs_msy": "below"})
    assert by_biomass.differs_from_msy and by_biomass.biomass_differs_from_msy
    by_f = standing(verdicts=AGREEING | {"f_vs_fmsy": "above"})
    assert by_f.differs_from_msy and not by_f.biomass_differs_from_msy
    without_target_f = {"biomass_vs_target": "above", "biomass_vs_msy": "above", "f_vs_fmsy": "above"}
    assert not standing(verdicts=without_target_f).differs_from_msy


def test_an_overrule_that_agrees_with_the_computed_verdict_is_not_told():
    status = {"overrule": {"trend": OVERRULE}}
    assert standing(verdicts={"trend": "stable"}, status=status).overruled == []
    assert standing(verdicts={"trend": "stable", "computed.trend": "increasing"}, status=status).overruled == ["trend"]


def test_the_good_side_is_told_first():
    facts = standing(verdicts={"a": "below", "b": "above", "c": "below"})
    levels = {"a": "target", "b": "ban", "c": "limit"}
    above = Comparison("above", "b", is_shared=False, holds_for_all=False, holds_for_both=False)
    below = Comparison("below", "a", is_shared=True, holds_for_all=False, holds_for_both=False)
    assert facts.comparisons(levels, "above", "below") == [above, below]
    assert facts.comparisons(levels, "below", "above") == [below, above]


@pytest.mark.parametrize(
    ("names", "for_all", "for_both"),
    [(("x", "y", "z"), True, False), (("x", "y", ""), True, True), (("x", "x", ""), False, False)],
)
def test_levels_are_counted_by_their_names(names, for_all, for_both):
    facts = standing(verdicts=dict.fromkeys("abc", "above"))
    (only,) = facts.comparisons(dict(zip("abc", names, strict=True)), "above", "below")
    assert (only.holds_for_all, only.holds_for_both) == (for_all, for_both)


@pytest.mark.parametrize(
    ("ratios", "verdicts", "spell"),
    [
        ((2, 2, 2), {"v": "above"}, "always"),
        ((0.5, 2, 2), {"v": "above"}, "since"),
        ((0.5, 0.5, 2), {"v": "above"}, "new"),
        ((2, 2, 1), {"v": "equal"}, "unknown"),
        ((2, 2, 2), {"v": "below", "computed.v": "above"}, "unknown"),
    ],
)
def test_how_long_a_verdict_has_held(ratios, verdicts, spell):
    series = {"ratio": dict(zip((2021, 2022, 2023), ratios, strict=True))}
    assert standing(series=series, verdicts=verdicts, years={"first": 2021}).spell("ratio", "v") == spell


def test_only_a_verdict_on_a_stand_in_target_is_followed_by_that_against_msy():
    facts = standing(verdicts=AGREEING | {"f_vs_fmsy": "above"}, series=STAND_IN)
    assert facts.msy_counterpart("f_vs_ftarget") == Counterpart("f_over_fmsy", "fmsy", "f_vs_fmsy", disagrees=True)
    assert not facts.msy_counterpart("biomass_vs_target").disagrees
    assert facts.msy_counterpart("f_vs_fmsy") is None
    assert standing(verdicts=AGREEING).msy_counterpart("biomass_vs_target") is None


def test_what_the_abc_follows_from():
    by_age, production = standing(values={"abc_beta": 0.8}), standing(engine=production_engine())
    assert (by_age.abc_basis, by_age.abc_beta) == ("rule", "abc_beta")
    assert (production.abc_basis, production.abc_beta) == ("rule", "projection.beta")
    assert standing().abc_basis == "fixed"
    assert standing(series={"projection.taken.catch": {2024: 5}}).abc_basis == "fixed"
    assert standing(series={"projection.taken.catch": {2025: 5}}).abc_basis == "shortfall"


def judged(biomass, limit, f):
    """Stored results of a production model, whose ban level is 0, with these verdicts."""
    results = reportgen.Results.from_json(gzip.decompress((STORED / "production.json.gz").read_bytes()))
    results.verdicts |= {"biomass_vs_target": biomass, "biomass_vs_limit": limit, "f_vs_fmsy": f}
    return results


def hand_over(folder, language, name):
    """Hand the author a paragraph on a stock that is above its target and under Fmsy, and add a word to it."""
    composed = document(folder, language, judged("above", "above", "below"))
    (passage,) = [passage for passage in composed.passages.values() if passage.name == name]
    append(folder / passage.file, f"<!-- replaces:\n{passage.wording}\n-->\n{passage.generated}\nMINE")
    return passage.generated


@pytest.mark.parametrize("name", ["summary.status", "conclusion.status"])
@pytest.mark.parametrize(
    ("language", "of_biomass", "of_f"),
    [("ja", "を下回る（それぞれ", "Fmsy を上回る"), ("en", "below the proposed target", "above Fmsy")],
)
def test_a_handed_paragraph_follows_flipped_verdicts(tmp_path, name, language, of_biomass, of_f):
    handed = hand_over(tmp_path, language, name)
    assert not re.search("above|below|上回|下回", re.sub(r"\{\{.*?\}\}", "", handed))
    composed = document(tmp_path, language, judged("below", "below", "above"))
    (own,) = [line for line in prose(composed).splitlines() if "MINE" in line]
    assert of_biomass in own and of_f in own
    assert any("has changed since you wrote it" in warning.message for warning in composed.warnings)


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_handed_paragraph_goes_stale_when_the_levels_that_share_a_verdict_part(tmp_path, language):
    hand_over(tmp_path, language, "summary.status")
    composed = document(tmp_path, language, judged("below", "above", "below"))
    assert "MINE" not in prose(composed)
    assert any("is stale" in warning.message for warning in composed.warnings)
