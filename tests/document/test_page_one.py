"""Each text that is read alone says what a manager must know, and none repeats another."""

import copy
import re

import pandas as pd
import pytest

import reportgen
from reportgen.document.html.page import plain_text
from reportgen.engines.shared.implications import record_implications
from reportgen.language.edition import Edition
from reportgen.language.facts.doubts import Doubts
from reportgen.language.facts.prospects import Prospects
from reportgen.language.facts.standing import Standing, Tally
from reportgen.language.headline import overview
from reportgen.language.notes import advice_notes, status_notes
from reportgen.runtime.shipped import EXAMPLES
from tests.support import ADVICE, INDEX, append, cells, document, write_small_stock

LONG_SENTENCE = {"ja": 25, "en": 60}  # characters
ONE_PAGE = 1100  # Japanese characters


@pytest.fixture(scope="module")
def assessed(tmp_path_factory):
    folder = write_small_stock(tmp_path_factory.mktemp("stock"), extra=INDEX + ADVICE)
    return folder, reportgen.assess(folder, documents=["assessment", "digest"], quick=True)


@pytest.fixture
def stock(assessed):
    """A simulated stock's folder, and results that a test may change."""
    return assessed[0], copy.deepcopy(assessed[1])


def paragraphs(composed):
    """Each paragraph's name and text."""
    blocks = [block for block in composed.blocks if getattr(block, "passage", None) and getattr(block, "text", "")]
    return [(block.passage.name, plain_text(block.text)) for block in blocks]


def part(composed, chapter):
    return " ".join(text for name, text in paragraphs(composed) if name.startswith(f"{chapter}."))


def with_rho(results, quantity, rho):
    results.add_value(f"mohn_rho.{quantity}", "", rho)
    results.verdicts[f"mohn_rho.{quantity}.acceptable"] = "fail"
    record_implications(results)


def at_multiple_of_target(results, ratio):
    results.values["target"] = results.latest("ssb") / ratio
    results.values["limit"] = results.values["target"] / 4
    results.verdicts |= {"biomass_vs_target": "above" if ratio > 1 else "below", "biomass_vs_limit": "above"}


def test_a_retrospective_bias_that_would_change_a_verdict_is_told_everywhere(stock):
    folder, results = stock
    at_multiple_of_target(results, 1.2)
    with_rho(results, "ssb", 1.4)
    assert results.values["rho_adjusted_over_target"] == pytest.approx(0.5)
    english = document(folder, "en", results)
    summary = part(english, "summary")
    assert "too high (Mohn's ρ = 1.40). Adjusting for this bias changes the status" in summary
    assert summary.index("Mohn's ρ") < summary.index("Fishing pressure in 2024")
    digest = document(folder, "en", results, "digest")
    for text in (summary, part(english, "level"), part(english, "conclusion"), part(digest, "digest")):
        assert text.count("ρ = 1.40") == 1 and "below the target" in text and "0.50 times" in text
    assert "adjusted, it is 0.50 times SBmsy and 2.00 times" in cells(english)
    assert "補正すると判定が変わり" in part(document(folder, "ja", results), "summary")


def test_a_bias_that_changes_no_verdict_says_so(stock):
    folder, results = stock
    at_multiple_of_target(results, 1.5)
    with_rho(results, "ssb", -0.25)
    summary = part(document(folder, "en", results), "summary")
    assert "(Mohn's ρ = −0.25). Adjusting for this bias does not change the status (2.00 times the target" in summary


def test_a_bias_of_fishing_mortality_is_set_against_fmsy(stock):
    _, results = stock
    results.series["f_over_fmsy"].iloc[-1] = 0.8
    results.verdicts["f_vs_fmsy"] = "below"
    with_rho(results, "f", -0.5)
    assert results.values["rho_adjusted_over_fmsy"] == pytest.approx(1.6)
    assert Doubts(Edition.of(results, "en")).pressure_bias.changed == ["fmsy"]


def test_an_interval_that_includes_one_stands_beside_its_ratio(stock):
    folder, results = stock
    for ratio in ("biomass_over_msy", "biomass_over_target"):
        results.intervals[ratio] = pd.DataFrame({"lower": 0.66, "upper": 1.66}, index=[2024])
    english = document(folder, "en", results)
    assert "The ratio to SBmsy cannot be distinguished from 1 (90% interval 0.66–1.66)." in part(english, "summary")
    assert "; 90% interval 0.66–1.66" in cells(english)


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ([1.1, 1.2, 1.3, 1.2, 1.1, 0.1], []),  # the sixth year is too far ahead
        ([1.1, 0.8, 0.5, 0.4, 0.5], [(True, 2025, 2028)]),
        ([0.7, 0.5, 0.7, 0.9, 0.8], [(True, 2024, 2026), (False, 2026, 2028)]),
        ([0.5, 0, 0, 0, 0], [(True, 2024, 2026)]),
    ],
)
def test_the_steep_moves_of_a_projection(stock, path, expected):
    _, results = stock
    years = range(2025, 2025 + len(path))
    results.series["projection.rule.ssb"] = results.latest("ssb") * pd.Series(path, index=years)
    moves = Prospects(Edition.of(results, "en")).steep_moves
    assert [(move.falls, move.first, move.last) for move in moves] == expected


def test_a_surprising_abc_is_given_only_the_causes_that_hold(stock):
    folder, results = stock
    results.values["abc"] = 40 * results.latest("catch")
    results.values["msy"] = results.values["abc"] / 4.4
    results.values["abc_biomass"] = 5 * results.values["biomass_msy"]
    results.series["projection.rule.f_over_fmsy"][2026] = 0.8
    results.series["projection.rule.biomass"][2026] = 0.8 * results.latest("biomass")
    results.series["projection.rule.exploitation_rate"][2026] = 50 * results.latest("exploitation_rate")
    record_implications(results)
    english = document(folder, "en", results)
    summary = part(english, "summary")
    assert re.search(
        r"40.0 times the catch of 2024, because the [a-z ]+ rises from \S+ to \S+ under the rule\. ", summary
    )
    assert "4.40 times MSY, because the stock projected for 2026 is above SBmsy." in summary
    assert "40.0 times that catch and 4.40 times MSY" in part(english, "conclusion")


def test_a_ban_and_a_goal_out_of_reach(stock):
    folder, results = stock
    results.values["abc"] = 0.0
    results.tables["projection.above_target"][:] = 0.0
    results.verdicts |= {"goal": "fail", "abc_biomass_vs_ban": "below", "biomass_vs_target": "below"}
    record_implications(results)
    summary = part(document(folder, "en", results), "summary")
    assert re.search(r"It is 0 because [^%]* fishing ban level", summary)
    assert re.search(r"probability of rebuilding to the target by \d+ is 0%", summary)
    assert advice_notes(Edition.of(results, "en"))[0] == "The ABC is 0 because of the fishing ban"
    results.values["abc_beta"] = 0.0
    assert not Prospects(Edition.of(results, "en")).is_banned


def test_a_short_series_without_reference_points_is_set_against_its_peak(tmp_path):
    folder = write_small_stock(tmp_path, years=12)
    results = reportgen.assess(folder, quick=True)
    ssb = results.series["ssb"]
    ssb.iloc[0] = 10 * ssb.max()
    ssb.iloc[-1] = 0.17 * ssb.iloc[0]
    record_implications(results)
    english = document(folder, "en", results)
    for chapter in ("summary", "conclusion"):
        assert "17% of its peak" in part(english, chapter) and "12 years" in part(english, chapter)
    edition = Edition.of(results, "en")
    assert "17% of its peak" in overview(edition)[2] and "The series is short (12 years)" in status_notes(edition)


def test_a_spell_counts_a_year_at_the_level_on_neither_side(stock):
    _, results = stock
    results.series["biomass_over_target"] = pd.Series([1.2, 1.1, 0.9, 0.998, 1.05], index=range(2020, 2025))
    standing = Standing(Edition.of(results, "en"))
    assert standing.tally("biomass_over_target") == Tally(at_level_in=2023, years_on_side=3, years=5, has_returned=True)


def test_two_biases_do_not_open_alike(stock):
    folder, results = stock
    with_rho(results, "ssb", -0.34)
    with_rho(results, "f", 0.68)
    summary = part(document(folder, "ja", results), "summary")
    assert summary.count("ただし、") == 1 and "にも偏りがあり" in summary


def test_many_cautions_are_recalled_in_whole_sentences(stock):
    folder, results = stock
    with_rho(results, "ssb", 1.4)
    results.verdicts |= {"parameters_inside": "fail", "bootstrap.holds_estimate": "fail"}
    for name, chapter in (("assessment", "conclusion"), ("digest", "digest")):
        english = part(document(folder, "en", results, name), chapter)
        assert ". The diagnostics show that the estimate lies outside its bootstrap interval." in english
        assert not re.search(r"\. [a-z]|;", english)
        assert "こと、" not in part(document(folder, "ja", results, name), chapter)
    assert "である。" not in part(document(folder, "ja", results, "digest"), "digest")


def test_levels_within_the_interval_share_a_sentence(stock):
    folder, results = stock
    results.intervals["ssb"] = pd.DataFrame({"lower": 0.0, "upper": 1e9}, index=[2024])
    summary = part(document(folder, "en", results), "summary")
    assert summary.count("The interval includes") == 1 and "includes the target and the limit, so" in summary


def test_the_conclusion_leaves_out_the_limit_only_above_a_stand_in_target(madai):
    results = copy.deepcopy(madai)
    for ratio, expected in ((1.2, ["target", "biomass_msy"]), (0.8, ["target", "biomass_msy", "limit"])):
        at_multiple_of_target(results, ratio)
        standing = Standing(Edition.of(results, "en"))
        assert [level.name for level in standing.levels_of(standing.main_stock_sides)] == expected


def test_a_rise_that_stays_under_the_limit_says_so(stock):
    folder, results = stock
    last = results.latest("ssb")
    results.values |= {"limit": 10 * last, "target": 20 * last}
    results.series["projection.rule.ssb"].loc[2025:] = 2 * last
    assert "(still below the limit)" in part(document(folder, "en", results), "summary")
    assert any(note.endswith("(below SB0.6msy)") for note in advice_notes(Edition.of(results, "en")))


def test_a_shortfall_too_small_to_print_is_not_told(small):
    append(small / "stock.toml", ADVICE + "catch_by_year = { 2026 = 20 }\n")
    results = reportgen.assess(small, quick=True)
    results.add_series("projection.taken.catch", "t", [2026], [19.999])
    for abc, basis in ((19.999, "fixed"), (15.0, "shortfall")):
        results.values["abc"] = abc
        assert Standing(Edition.of(results, "en")).abc_basis == basis


def repeated(composed, language):
    """The long sentences of the summary that are printed again later."""
    later = " ".join(text for name, text in paragraphs(composed) if not name.startswith("summary."))
    sentences = re.split(r"(?<=。)|(?<=\.) ", part(composed, "summary"))
    return [each for each in sentences if len(each) > LONG_SENTENCE[language] and each.strip() in later]


@pytest.mark.parametrize("language", ["ja", "en"])
def test_no_long_sentence_of_the_summary_returns(stock, madai, small, language):
    folder, results = stock
    with_rho(results, "ssb", 1.4)
    append(small / "stock.toml", '[status.overrule.trend]\nverdict = "stable"\nreason = "R"\n')
    reports = document(folder, language, results), document(EXAMPLES / "madai", language, madai)
    for composed in (*reports, document(small, language)):
        assert repeated(composed, language) == []
        assert language == "en" or len(part(composed, "summary").replace(" ", "")) <= ONE_PAGE


def test_an_interval_that_leaves_out_its_estimate_is_named_and_not_quoted(stock):
    folder, results = stock
    results.verdicts["bootstrap.holds_estimate"] = "pass"
    assert "90% confidence interval" in dict(paragraphs(document(folder, "en", results)))["summary.status"]
    results.verdicts["bootstrap.holds_estimate"] = "fail"
    status = dict(paragraphs(document(folder, "en", results)))["summary.status"]
    assert "outside its bootstrap interval" in status and "90%" not in status
