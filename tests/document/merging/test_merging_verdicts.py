"""Which rewordings of a generated sentence keep its verdicts, on plain strings."""

import re

import pytest

from reportgen.document.merging.listing import _where_changed
from reportgen.document.merging.marks import Mark, text_of
from reportgen.document.merging.refusal import Refusal
from reportgen.document.merging.rewording import Surroundings, reworded

JAPANESE = 'verdict("biomass_vs_target", above="を上回る", below="を下回る", equal="と等しい")'
ENGLISH = 'verdict("trend", increasing="increased", stable="was stable", decreasing="decreased")'
SOURCES = {"を下回る": JAPANESE, "decreased": ENGLISH, "減少": 'verdict("trend")'}


def marks(text):
    """Give the marks of a text in which computed words stand in square brackets."""
    found = []
    for computed, character in re.findall(r"\[(.*?)\]|(.)", text):
        if computed:
            source = SOURCES.get(computed, 'value("catch")')
            found.append(Mark(computed, source=source, raw=f"{{{{ {source} }}}}", parts=tuple(map(Mark, computed))))
        else:
            found.append(Mark(character))
    return found


def edited(sent, old, new, is_ours=True):
    returned = text_of(marks(sent)).replace(old, new, 1)
    return reworded(marks(sent), marks(returned), is_ours, Surroundings()).expected()


CATCH = "漁獲量は過去最低の[594トン]まで減少した。"
LEVEL = "資源水準は目標水準案（[80.0%]）[を下回る]。"
TREND = "The index [decreased] over the last years."
TURNED = [
    (CATCH, "最低", "最高"),
    (CATCH, "減少した", "持ち直した"),
    ("親魚量は[594トン]で、高い水準にある。", "高い", "低い"),
    ("モデルの残差には系統的な偏りがある。", "がある", "はない"),
    ("The catch was [594 t], down on the year before.", "down", "up"),
    ("The catch fell to [594 t] in the end.", "fell", "went up"),
]


@pytest.mark.parametrize(
    ("sent", "old", "new"),
    [
        *TURNED,
        (LEVEL, "を下回る", "を超えている"),
        (LEVEL, "を下回る", "に達している"),
        (LEVEL, "を下回る", "を下回っていない"),
        (TREND, "decreased", "stopped declining"),
        (
            "動向は「[減少]」である。調査は毎年行う。",
            "動向は「減少」である。調査は毎年行う。",
            "調査は毎年行う。資源は減少中だ。",
        ),
    ],
)
def test_what_may_say_something_else_of_the_results_is_refused(sent, old, new):
    with pytest.raises(Refusal):
        edited(sent, old, new)


@pytest.mark.parametrize(("sent", "old", "new"), TURNED)
def test_the_authors_own_plain_words_are_theirs_to_turn(sent, old, new):
    assert new in text_of(edited(sent, old, new, is_ours=False))


@pytest.mark.parametrize(
    ("old", "new"), [("減少した", "落ち込んだ"), ("過去最低の", ""), ("漁獲量は", "本系群の漁獲量は")]
)
def test_harmless_rewording_is_taken(old, new):
    assert text_of(edited(CATCH, old, new)) == text_of(marks(CATCH)).replace(old, new)


@pytest.mark.parametrize(
    ("sent", "old", "new", "words"),
    [
        (LEVEL, "下回る", "下回った", 'above="を上回った", below="を下回った", equal="と等しかった"'),
        (LEVEL, "下回る", "大きく下回る", 'above="を上回る", below="を大きく下回る", equal="と等しい"'),
        (TREND, "decreased", "declined", 'increasing="increased", stable="was stable", decreasing="declined"'),
    ],
)
def test_a_verdict_in_other_words_stays_live_and_fits_its_other_values(sent, old, new, words):
    (verdict,) = [mark for mark in edited(sent, old, new) if mark.is_verdict]
    assert words in verdict.raw


def test_a_small_change_in_a_long_paragraph_is_pointed_out():
    before = "The survey covers the whole shelf in each spring. " * 2 + "The stock is above its limit this year."
    pointed = _where_changed(before, before.replace("above", "below"))
    assert "is above its" in pointed and "is below its" in pointed and "survey" not in pointed
    assert not _where_changed(before, "Nothing is known.")
