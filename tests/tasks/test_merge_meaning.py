"""What follows from the results cannot be changed in Word: a number, a verdict, or the words of a comparison."""

import re

import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from tests.support import append, command
from tests.tasks.manuscripts import text_of
from tests.tasks.merge_desk import RISING_CATCH, listed

pytestmark = pytest.mark.xdist_group("merge-desk")


def test_a_comparison_that_is_turned_round_is_listed_with_the_setting_that_overrules(desk, either):
    word, before = desk.send(tracked=either(True, False)), desk.texts()
    word.replace(*either(("上回る", "下回る"), ("above", "below")))
    merged = desk.merge(word)
    assert desk.texts() == before
    assert "status.overrule" in listed(merged) and either("下回る", "below") in listed(merged)


def test_a_comparison_is_not_moved_to_another_level(desk, either):
    word, before = desk.send(), desk.texts()
    word.replace(
        *either(("限界水準案", "目標水準案", "上回るが"), ("limit level", "target level", "above the proposed"))
    )
    merged = desk.merge(word)
    assert desk.texts() == before and "status.overrule" in listed(merged)


def test_a_comparison_is_not_denied_nor_a_rise_called_a_fall(desk, either):
    word, before = desk.send(), desk.texts()
    word.replace(*either(("上回るが", "上回らないが"), ("above the proposed", "not above the proposed")))
    word.replace(*either(("まで増加し", "まで減少し", "本系群の漁獲量を"), ("rose", "fell", "give the catch history")))
    merged = desk.merge(word)
    assert desk.texts() == before and len(merged.left) == 2


def test_the_setting_that_overrules_is_not_named_for_words_that_it_cannot_change(desk, either):
    word, before = desk.send(), desk.texts()
    word.replace(*either(("まで増加し", "まで減少し", "本系群の漁獲量を"), ("rose", "fell", "give the catch history")))
    listing = listed(desk.merge(word))
    assert desk.texts() == before and "status.overrule" not in listing
    assert "against the data" in listing and "reportgen text" in listing


@pytest.mark.parametrize(
    ("condition", "is_named"), [('verdicts.trend == "decreasing"', True), ("when.last < 2000", False)]
)
def test_the_setting_that_overrules_is_named_for_a_condition_on_a_verdict(desk, either, condition, is_named):
    sentence = either("港の水揚げは過去最高である。", "The port had its highest landings.")
    append(desk.file("fishery"), f"\n{{% if {condition} %}}-{{% else %}}{sentence}{{% endif %}}\n")
    word = desk.send()
    word.replace(*either(("最高である", "最低である", "港の水揚げ"), ("highest", "lowest", "The port had")))
    merged = desk.merge(word)
    assert len(merged.left) == 1 and ("status.overrule" in listed(merged)) == is_named


def test_a_verdict_in_the_authors_text_is_not_typed_over(desk, either):
    word, before = desk.send(), desk.texts()
    word.replace(*either(("増加", "横ばい", "沖合でも"), ("increasing", "stable", "Offshore")))
    done = command("merge", desk.stock, desk.receive(word))
    assert done.returncode == 1 and desk.texts() == before
    assert "status.overrule" in done.stdout and either("横ばい", "stable") in done.stdout


def test_a_verdict_is_not_typed_over_by_retyping_its_sentence(desk, either):
    word, before = desk.send(), desk.texts()
    sentence = text_of(word.find(either("沖合でも", "Offshore")))
    word.replace(sentence, either("沖合においても動向は減少である。", "Far offshore the trend is decreasing as well."))
    merged = desk.merge(word)
    assert desk.texts() == before and "status.overrule" in listed(merged)


def test_words_round_a_verdict_are_taken_and_the_verdict_stays_live(desk, either):
    word = desk.send()
    word.replace(*either(("沖合でも", "湾の外でも"), ("Offshore", "Outside the bay")))
    assert not desk.merge(word).left
    desk.let_the_stock_fall()
    assert either("湾の外でも動向は減少である。", "Outside the bay the trend is decreasing too.") in desk.paragraphs()


def test_a_number_typed_over_in_a_reworded_sentence_leaves_the_paragraph_whole(desk, either):
    word, before = desk.send(tracked=either(False, True)), desk.texts()
    paragraph = word.find(either("の水揚げは", "Landings in"))
    end = text_of(paragraph).index(either("盛漁期", " The season"))
    retyped = either(
        "市場に揚がった量は、2024 年には 1,400 トンに達した。", "The fleet brought 1,400 t ashore in 2024."
    )
    word.splice(paragraph, 0, end, retyped)
    merged = desk.merge(word)
    assert desk.texts() == before
    assert "1,400" in listed(merged) and either("市場に揚がった", "The fleet brought") in listed(merged)


def test_one_digit_of_a_number_is_not_changed(desk, either):
    word, before = desk.send(), desk.texts()
    paragraph = word.find(either("の水揚げは", "Landings in"))
    end = text_of(paragraph).index(RISING_CATCH) + len(RISING_CATCH)
    word.splice(paragraph, end, end, "0")
    merged = desk.merge(word)
    assert desk.texts() == before and "1,3570" in listed(merged)


def test_words_typed_inside_a_computed_amount_never_double_its_unit(desk, either):
    word, before = desk.send(), desk.texts()
    paragraph = word.find(either("の水揚げは", "Landings in"))
    end = text_of(paragraph).index(RISING_CATCH) + len(RISING_CATCH)
    word.splice(paragraph, end, end, either("（暫定）", " metric"))
    merged = desk.merge(word)
    if merged.left:
        assert desk.texts() == before and either("暫定", "metric") in listed(merged)
    else:
        assert either("1,357（暫定）トンであった。", "came to 1,357 metric t. The") in desk.printed()
        assert RISING_CATCH not in desk.source("fishery")


@pytest.mark.parametrize("style", ["strike", "double_strike"])
def test_struck_words_are_deleted(desk, either, style):
    word, expected = desk.send(), desk.source("fishery")
    old, new = either(("刺網", "かご"), ("gillnet", "trap"))
    word.replace(old, old + new)
    word.style(old, style)
    word.style(either("遊漁もある。", "Anglers take some."), style)
    assert not desk.merge(word).left
    expected = expected.replace(old, new).replace(either("遊漁もある。", "Anglers take some."), "")
    assert desk.source("fishery").strip() == expected.strip()


def test_hidden_words_are_never_published(desk, either):
    word = desk.send()
    note, paragraph = either(("（部外秘）", "非公開のメモ。"), (" (in confidence)", "A private note."))
    word.append(either("成長は速い", "Growth is"), note)
    word.style(note, "hidden")
    word.add_after(word.find(either("遊漁", "Anglers")), paragraph)
    word.style(paragraph, "hidden")
    sent = desk.read()
    desk.merge(word)
    assert desk.read() == sent


def test_signs_from_the_symbol_font_are_kept(desk, either):
    word = desk.send()
    word.replace("mm", "PLACE", either("網目", "The mesh"))
    run = next(run for run in word.find("PLACE").iter(qn("w:r")) if text_of(run) == "PLACE")
    signs = '<w:sym w:font="Symbol" w:char="F0B1"/><w:t>5</w:t><w:sym w:font="Symbol" w:char="F06D"/><w:t>m</w:t>'
    run.getparent().replace(run, parse_xml(f"<w:r {nsdecls('w')}>{signs}</w:r>"))
    assert not desk.merge(word).left
    assert re.search("60 ?±5[μµ]m", desk.printed())


def test_a_comparison_in_other_words_is_taken_and_still_follows_the_results(desk, either):
    word = desk.send()
    word.replace(*either(("上回るが", "上回っているが"), ("above the proposed", "higher than the proposed")))
    assert not desk.merge(word).left
    assert either(
        'above="を上回っている", below="を下回っている"', 'above="higher than", below="below"'
    ) in desk.source("paragraphs/summary.status")
    assert either("上回っているが", "higher than the proposed") in desk.printed()
