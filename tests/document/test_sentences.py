"""The words change with the numbers, in both languages."""

import re
from dataclasses import replace

import pandas as pd
import pytest

import reportgen
from reportgen.language.cautions import checklist
from reportgen.language.edition import Edition
from reportgen.runtime.shipped import EXAMPLES
from tests.support import ADVICE, INDEX, JAPANESE, append, cells, document, edit, prose, write_small_stock


def both(folder, results=None):
    return [prose(document(folder, language, results)) for language in ("ja", "en")]


def test_red_seabream_as_published(madai):
    ja, en = both(EXAMPLES / "madai", madai)
    assert "限界管理基準値を上回る（それぞれ 1.05 倍、1.53 倍）が、SBmsy を下回る（0.35 倍）。" in ja
    assert "漁獲圧は、F84%msy を下回る（0.81 倍）が、Fmsy を上回る（1.57 倍）。" in ja
    assert "21.3 千トン" in ja and "2024 年の親魚量は 13.8 千トン" in ja
    assert "過去最低の 4,818 トン（暫定値）" in ja
    assert "and the limit reference point but below SBmsy, at 1.05, 1.53 and 0.35 times those levels" in en
    assert "was below F84%msy but above Fmsy, at 0.81 and 1.57 times those levels" in en
    assert "(ABC) for 2026 is 6,720 t" in en


def test_a_falling_index_turns_the_verdicts(madai_folder):
    cpue = pd.read_csv(madai_folder / "data/cpue.csv", index_col=0)
    cpue.loc[2019:, "standardised"] *= [0.9, 0.8, 0.6, 0.6, 0.4, 0.35]
    cpue.to_csv(madai_folder / "data/cpue.csv")
    ja, en = both(madai_folder)
    assert "動向は「減少」である" in ja and "「増加」" not in ja
    assert re.search(r"F84%msy および Fmsy を上回る（それぞれ [\d.]+ 倍、[\d.]+ 倍）", ja)
    assert "Spawning biomass decreased over" in en and "Fishing pressure is above F84%msy" in en
    assert "the lowest on record" in en


def test_an_index_that_the_model_cannot_follow_is_said_to_fail(madai_folder):
    cpue = pd.read_csv(madai_folder / "data/cpue.csv", index_col=0)
    cpue.loc[:2013, "standardised"] *= 3
    cpue.to_csv(madai_folder / "data/cpue.csv")
    ja, en = both(madai_folder)
    assert "が検出され、モデルの仮定が満たされていない" in ja and "The residuals fail the" in en


@pytest.mark.parametrize(
    ("ban", "in_ja", "in_en"),
    [
        (
            1400,
            ["倍）が、禁漁水準を上回る", "漁獲圧が引き下げられる"],
            ["but above the fishing ban level", "reduces"],
        ),
        (25000, ["禁漁水準および SBmsy を下回る", "禁漁となるため"], ["sets fishing pressure to 0", "2026 is 0 t"]),
    ],
)
def test_a_stock_below_its_limit(madai_folder, ban, in_ja, in_en):
    edit(madai_folder / "stock.toml", "target = 13100", "target = 38000")
    edit(madai_folder / "stock.toml", "limit = 9000\nban = 1400", f"limit = 30000\nban = {ban}")
    ja, en = both(madai_folder)
    assert all(words in ja for words in [*in_ja, "達成されない見込み"])
    assert all(words in en for words in [*in_en, "not expected to be met"])


def test_values_that_would_look_equal_get_another_digit(madai, madai_folder):
    edit(madai_folder / "stock.toml", "target = 13100", f"target = {madai.latest('ssb') + 3:.0f}")
    results = reportgen.assess(madai_folder, quick=True)
    edition = Edition.of(results, "en")
    assert edition.show("ssb") != edition.show("target")
    assert edition.show("biomass_over_target") == "0.9998"
    assert results.verdicts["biomass_vs_target"] == "below"


def test_an_overruled_verdict_is_declared(madai_folder):
    append(madai_folder / "stock.toml", '[status.overrule.trend]\nverdict = "stable"\nreason = "R"\n')
    ja, en = both(madai_folder)
    assert "計算上は「増加」となるが、著者の判断により「横ばい」とした（R）" in ja
    assert 'computed as "increasing", but the authors judge it "stable" (R)' in en


STOCKS = {
    "bare": {},
    "tiny": {"extra": INDEX + ADVICE, "recruits": 60, "first_age": 2},
    "huge": {"extra": INDEX + ADVICE, "recruits": 2e7, "ages": 20, "years": 60},
    "short": {"years": 4, "ages": 3},
    "options": {
        "extra": f'catch_equation = "baranov"\nplus_group = false\nridge = 0.1\nterminal_f = "each_age"{INDEX}',
        "ages": 3,
        "baranov": True,
        "plus_group": False,
    },
}


@pytest.mark.parametrize("options", STOCKS.values(), ids=STOCKS)
def test_other_stocks_read_cleanly(tmp_path, options):
    folder = write_small_stock(tmp_path, **options)
    for language in ("ja", "en"):
        composed = document(folder, language)
        text = prose(composed) + cells(composed)
        assert not re.search(
            r"\b(nan|None|inf)\b|−0\.0+\b|[{}\ue000-\ue004]|  | [,.]\s|、。|。。", text.replace("_a^{*}", "")
        )
        assert language == "ja" or not JAPANESE.search(text)
        assert [warning.message for warning in composed.warnings] == ["The author's text is missing."] * 2
        assert ("ABC" in text) == (ADVICE in options.get("extra", ""))


def test_a_proposal_from_estimates_says_nothing_that_is_true_only_of_the_adopted_values(madai):
    assessment, proposal = (
        prose(document(EXAMPLES / "madai", "en", madai, name)) for name in madai.provenance["documents"]
    )
    for words in ("84%msy", "The adopted parameters rest on"):
        assert words in assessment and words not in proposal


def test_several_indices_share_a_figure_that_their_own_names_still_reach(small):
    append(small / "stock.toml", INDEX + INDEX.replace('"survey"', '"other"'))
    append(small / "text/en/indices.md", 'Mine is {{ figure("index_other") }}.')
    composed = document(small, "en")
    (figure,) = (
        e for e in composed.exhibits if e.kind == "figure" and e.name.startswith(("index_s", "index_o", "indices"))
    )
    assert f"Mine is {figure.number}." in prose(composed)


def test_a_change_since_last_year_and_a_failed_diagnostic_stand_beside_the_verdict(small):
    append(small / "stock.toml", INDEX + ADVICE)
    past = reportgen.assess(small, quick=True)
    past.series["ssb"] = 2 * past.series["ssb"].loc[:2023]
    past.intervals.clear()
    past.verdicts["trend"] = "equal"
    append(small / "history/2024.json", past.to_json().decode())
    results = reportgen.assess(small, quick=True)
    results.values["mohn_rho.ssb"], results.verdicts["mohn_rho.ssb.acceptable"] = 0.5, "fail"
    ja, en = both(small, results)
    summary, _, body = en.partition("Summary figures and tables")
    assert all(words in summary for words in ("has been revised from", 'Trend has changed from "equal"', "too high"))
    assert "spawning biomass 50%" in body and "tends to be overestimated (Mohn's ρ = 0.50)" in body
    assert "に更新された" in ja and "過大に推定される傾向" in ja
    assert "What has changed" in prose(
        document(small, "en", replace(results, provenance={**results.provenance, "documents": ["digest"]}), "digest")
    )
    assert [item[:11] for item in checklist(Edition.of(results, "en")) if "Mohn" in item or "Trend" in item] == [
        "Diagnostics",
        "Trend has c",
    ]
