"""A manuscript that comes back twice, from several people, late, or without our record."""

import shutil

import pytest

import reportgen
from tests.support import edit
from tests.tasks.manuscripts import Draft
from tests.tasks.merge_desk import FALLING_CATCH, listed

pytestmark = pytest.mark.xdist_group("merge-desk")


def add_a_sentence(word, either, where):
    sentence = either("釣果は調べられていない。", "Their take has not been surveyed.")
    if where == "new paragraph":
        word.add_after(word.find(either("遊漁", "Anglers")), sentence)
    elif where == "author's paragraph":
        word.append(either("遊漁", "Anglers"), either("", " ") + sentence)
    else:
        word.append(either("本評価には次の", "The assessment uses"), either("", " ") + sentence)


PLACES = ["new paragraph", "author's paragraph", "our paragraph"]


@pytest.mark.parametrize("where", PLACES)
def test_a_corrected_copy_gives_the_correction_or_a_clash_and_never_both_sentences(desk, either, where):
    word = desk.send()
    add_a_sentence(word, either, where)
    assert not desk.merge(word).left
    once = desk.texts()
    again = desk.merge(word)
    assert not again.changed and not again.left

    first, corrected = either(("調べられていない", "不明である"), ("has not been surveyed", "is unknown"))
    word.replace(first, corrected)
    merged = desk.merge(word)
    if merged.left:
        assert desk.texts() == once and corrected in listed(merged)
    else:
        printed = desk.printed()
        assert printed.count(corrected) == 1 and first not in printed


@pytest.mark.parametrize("where", PLACES[:2])
def test_a_sentence_that_the_author_has_reworded_since_does_not_come_back(desk, either, where):
    word = desk.send()
    add_a_sentence(word, either, where)
    desk.merge(word)
    edit(
        desk.file("fishery"),
        *either(("釣果は調べられていない", "その量は不明である"), ("has not been surveyed", "is unknown")),
    )
    reworded = desk.texts()
    desk.merge(word)
    assert desk.texts() == reworded


def test_a_further_edit_in_a_file_that_was_merged_before_is_taken(desk, either):
    word, expected = desk.send(tracked=True), desk.source("ecology")
    for old, new in either([("多毛類", "貝類"), ("速い", "遅い")], [("worms", "clams"), ("fast", "slow")]):
        word.replace(old, new)
        assert not desk.merge(word).left
        expected = expected.replace(old, new)
    assert desk.source("ecology") == expected


def test_a_second_reviewer_does_not_undo_the_first(desk, either):
    first, second, expected = desk.send(), desk.send(), desk.source("ecology")
    edits = either([("多毛類", "貝類"), ("速い", "遅い")], [("worms", "clams"), ("fast", "slow")])
    for word, (old, new) in zip((first, second), edits, strict=True):
        word.replace(old, new)
        assert not desk.merge(word).left
        expected = expected.replace(old, new)
    assert desk.source("ecology") == expected


def test_the_same_edit_by_two_reviewers_is_made_once(desk, either):
    first, second = desk.send(), desk.send()
    for word in (first, second):
        add_a_sentence(word, either, "new paragraph")
    assert not desk.merge(first, second).left
    assert desk.source("fishery").count(either("釣果", "Their take")) == 1


def test_a_manuscript_that_comes_back_after_the_data_were_revised_is_merged(desk, either):
    word = desk.send()
    word.replace(*either(("の水揚げは", "の水揚量は"), ("Landings in", "All landings in")))
    desk.let_the_stock_fall()
    assert not desk.merge(word).left
    assert either(f"の水揚量は{FALLING_CATCH}トン", f"All landings in 2024 came to {FALLING_CATCH} t") in desk.printed()


def test_the_file_as_sent_is_the_base_of_one_whose_record_was_stripped(desk, either):
    sent = shutil.copy(desk.build(), desk.home / "sent.docx")
    word, expected = desk.send(), desk.source("fishery")
    old, new = either(("の水揚げは", "の水揚量は"), ("Landings in", "All landings in"))
    word.replace(old, new)
    word.strip_record()
    merged = reportgen.merge(desk.stock, desk.receive(word), sent=sent)
    assert not merged.left
    assert desk.source("fishery") == expected.replace(old, new)


def test_a_stripped_manuscript_does_not_undo_what_the_author_wrote_after_sending_it(desk, either):
    word = Draft(desk.build())
    word.replace(*either(("刺網", "かご"), ("gillnet", "trap")))
    word.strip_record()
    edit(desk.file("ecology"), *either(("多毛類", "貝類"), ("worms", "clams")))
    desk.build()
    assert not desk.merge(word).left
    assert either("貝類", "clams") in desk.source("ecology") and either("かご", "trap") in desk.source("fishery")
