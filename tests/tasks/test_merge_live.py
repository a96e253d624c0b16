"""What was live stays live wherever it is copied or moved, and what was typed stays typed.

Each test revises the data after the merge, and reads the manuscript that is then built.
"""

import re

import pytest

from tests.tasks.manuscripts import text_of
from tests.tasks.merge_desk import FALLING_CATCH, RISING_CATCH, as_read, evenly_spaced, listed

pytestmark = pytest.mark.xdist_group("merge-desk")


def test_a_copy_of_our_paragraph_gives_the_same_abc_and_verdicts_as_ours(desk, either):
    word = desk.send(tracked=either(True, False))
    conclusion = word.find(either("資源評価のまとめ", "Conclusions")).getnext()
    word.copy_after(word.find(either("寿命は長い", "Life is long")), conclusion)
    assert not desk.merge(word).left
    assert desk.paragraphs().count(evenly_spaced(text_of(conclusion))) == 2

    desk.let_the_stock_fall()
    paragraphs = desk.paragraphs()
    copy = paragraphs[paragraphs.index(either("寿命は長い。", "Life is long.")) + 1]
    ours = paragraphs[paragraphs.index(either("資源評価のまとめ", "Conclusions")) + 1]
    numbers = re.compile(r"\d[\d,.]*\d")
    assert set(numbers.findall(copy)) == set(numbers.findall(ours))
    assert not re.search("増加|上回|increas|above", copy)


@pytest.mark.parametrize(("paste", "count"), [("copy_after", 2), ("move_after", 1)])
def test_paragraphs_keep_their_numbers_and_conditions_in_another_chapter(desk, either, paste, count):
    word = desk.send(tracked=either(False, True))
    paste_after = getattr(word, paste)
    paste_after(word.find(either("餌は", "It eats")), word.find(either("の水揚げは", "Landings in")))
    paste_after(word.find(either("遊漁", "Anglers")), word.find(either("親魚は回復", "Adults are")))
    paste_after(word.find(either("寿命は", "Life is")), word.find(either("浜には", "The ports")))
    assert not desk.merge(word).left

    desk.let_the_stock_fall()
    paragraphs = desk.paragraphs()
    landings = either(
        f"2024年の水揚げは{FALLING_CATCH}トンであった。盛漁期は秋である。",
        f"Landings in 2024 came to {FALLING_CATCH} t. The season peaks in autumn.",
    )
    adults = either("親魚は低迷している。産卵場は湾内にある。", "Adults are dwindling. They gather in the bay.")
    boats = either("廃業が相次いでいる。", "Many boats have left.")
    assert [paragraphs.count(each) for each in (landings, adults, boats)] == [count] * 3
    assert paragraphs[paragraphs.index(either("寿命は長い。", "Life is long.")) + 1] == boats
    assert not re.search("回復して|浜には|recovering|The ports", "\n".join(paragraphs))


def test_a_copy_that_is_then_reworded_stays_live_or_is_listed(desk, either):
    word, before = desk.send(), desk.texts()
    word.copy_after(word.find(either("餌は", "It eats")), word.find(either("の水揚げは", "Landings in")))
    word.replace(
        *either(("盛漁期は秋である。", "その多くは成魚である。"), ("The season peaks in autumn.", "Most were old."))
    )
    merged = desk.merge(word)
    if merged.left:
        assert desk.texts() == before and either("その多くは", "Most were old") in listed(merged)
    desk.let_the_stock_fall()
    assert RISING_CATCH not in desk.printed()


def test_a_sentence_that_is_moved_into_another_paragraph_stays_live_or_is_listed(desk, either):
    word, before = desk.send(), desk.texts()
    paragraph = word.find(either("の水揚げは", "Landings in"))
    end = text_of(paragraph).index(either("盛漁期", "The season"))
    word.append(either("遊漁", "Anglers"), either("", " ") + text_of(paragraph)[:end].strip())
    word.splice(paragraph, 0, end, "")
    if desk.merge(word).left:
        assert desk.texts() == before
    desk.let_the_stock_fall()
    assert RISING_CATCH not in desk.printed()
    assert desk.printed().count(either("の水揚げは", "Landings in")) == 1


def test_a_typed_year_stays_when_a_computed_one_is_deleted_elsewhere(desk, either):
    word = desk.send(tracked=either(True, False))
    word.delete(word.find(either("の水揚げは", "Landings in")))
    word.append(either("餌は", "It eats"), either("2024 年に赤潮が発生した。", " A red tide struck in 2024."))
    word.add_after(
        word.find(either("主な漁法", "The main gear")), either("2024 年に港ができた。", "A port opened in 2024.")
    )
    assert not desk.merge(word).left
    desk.let_a_year_pass()
    assert either("2024年に赤潮が発生した。", "A red tide struck in 2024.") in desk.printed()
    assert either("2024年に港ができた。", "A port opened in 2024.") in desk.paragraphs()


def test_a_typed_year_stays_beside_a_computed_one_that_moves_on(desk, either):
    word = desk.send()
    word.append(either("の水揚げは", "Landings in"), either("2024 年に港ができた。", " A port opened in 2024."))
    assert not desk.merge(word).left
    desk.let_a_year_pass()
    expected = either(
        "2025年の水揚げは1,579トンであった。盛漁期は秋である。2024年に港ができた。",
        "Landings in 2025 came to 1,579 t. The season peaks in autumn. A port opened in 2024.",
    )
    assert expected in desk.paragraphs()


def test_deleting_a_sentence_with_a_condition_leaves_no_part_of_it(desk, either):
    word, before = desk.send(), desk.texts()
    word.replace(either("親魚は回復している。", "Adults are recovering. "), "")
    merged = desk.merge(word)
    if merged.left:
        assert desk.texts() == before and either("産卵場は", "They gather") in listed(merged)
    else:
        rest = either("産卵場は湾内にある。", "They gather in the bay.")
        assert rest in desk.paragraphs()
        desk.let_the_stock_fall()
        assert rest in desk.paragraphs()


def test_an_edit_under_a_condition_stays_under_it(desk, either):
    word = desk.send()
    word.replace(*either(("浜には", "各地の港には"), ("The ports", "All harbours")))
    assert not desk.merge(word).left
    assert either("各地の港には活気が戻った。", "All harbours are busy again.") in desk.paragraphs()
    desk.let_the_stock_fall()
    assert either("廃業が相次いでいる。", "Many boats have left.") in desk.paragraphs()
    assert either("各地の港", "All harbours") not in desk.printed()


@pytest.mark.parametrize("change", ["append", "delete", "move"])
def test_an_edit_to_one_turn_of_a_loop_touches_no_other_and_stops_no_other_edit(desk, either, change):
    word, fishery = desk.send(), desk.source("fishery")
    turn = word.find(either("を出荷した", "the market sold")).getnext()
    if change == "append":
        word.append(text_of(turn), either("この年は不漁だった。", " It was a poor year."))
    elif change == "delete":
        word.delete(turn)
    else:
        word.move_after(word.find(either("遊漁", "Anglers")), turn)
    word.replace(*either(("多毛類", "貝類"), ("worms", "clams")))
    merged = desk.merge(word)
    assert either("貝類", "clams") in desk.source("ecology")
    if merged.left:
        assert desk.source("fishery") == fishery and "633" in listed(merged)
    else:
        assert desk.read() == as_read(desk.receive(word))


def test_the_same_edit_to_every_turn_of_a_loop_is_taken_or_listed_whole(desk, either):
    word, before = desk.send(), desk.texts()
    for _ in range(3):
        word.replace(*either(("を出荷した", "を販売した"), ("the market sold", "the market handled")))
    merged = desk.merge(word)
    if merged.left:
        assert desk.texts() == before and either("販売", "handled") in listed(merged)
    else:
        assert desk.read() == as_read(desk.receive(word)) and "633" not in desk.source("fishery")


def test_a_new_sentence_that_only_resembles_another_gets_neither_its_condition_nor_its_year(desk, either):
    word, before = desk.send(), desk.source("ecology")
    typed = either(
        ["浜には海鳥が戻った。", "2024年の水揚げ港は境港であった。"],
        ["The ports are icy again.", "Landings in 2024 came to Sakai."],
    )
    for sentence in typed:
        word.add_after(word.find(either("寿命は", "Life is")), sentence)
    assert not desk.merge(word).left
    assert desk.source("ecology").count("{") == before.count("{")
