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


def edit_the_diet(word, either):
    word.replace(*either(("多毛類", "貝類"), ("worms", "clams")))


@pytest.mark.parametrize("where", [*PLACES, "rewording", "deletion"])
def test_a_later_copy_that_takes_an_edit_back_is_listed(desk, either, where):
    first, later = desk.send(), desk.send()
    for word in (first, later):
        edit_the_diet(word, either)
    if where == "rewording":
        first.replace(*either(("刺網", "かご"), ("gillnet", "trap")))
        words = either("刺網", "gillnet")
    elif where == "deletion":
        words = either("寿命は長い", "Life is long")
        first.delete(first.find(words))
    else:
        add_a_sentence(first, either, where)
        words = either("釣果", "Their take")
    first_file = desk.receive(first)
    assert not reportgen.merge(desk.stock, first_file).left
    once = desk.texts()
    merged = desk.merge(later)
    assert len(merged.left) == 1 and words in listed(merged) and first_file.name in listed(merged)
    assert desk.texts() == once
    assert not reportgen.merge(desk.stock, first_file).left


@pytest.mark.parametrize(("saved_by", "is_listed"), [("Sato", True), ("Suzuki", False)])
def test_a_copy_is_a_later_one_only_if_the_same_person_saved_it(desk, either, saved_by, is_listed):
    first, later = desk.send(), desk.send()
    for word, name in ((first, "Sato"), (later, saved_by)):
        edit_the_diet(word, either)
        word.word.core_properties.last_modified_by = name
    add_a_sentence(first, either, "new paragraph")
    desk.merge(first)
    assert bool(desk.merge(later).left) == is_listed

    edit(desk.file("fishery"), either("釣果は調べられていない。", "Their take has not been surveyed."), "")
    assert not desk.merge(later).left


def test_a_deletion_that_was_taken_is_not_listed_beside_a_correction(desk, either):
    word = desk.send()
    place = word.find(either("成長は速い", "Growth is fast"))
    word.delete(word.find(either("寿命は長い", "Life is long")))
    word.add_after(place, either("天敵", "Predators"), "Heading 2")
    assert not desk.merge(word).left
    word.replace(*either(("天敵", "捕食者"), ("Predators", "Enemies")))
    listing = listed(desk.merge(word))
    assert either("捕食者", "Enemies") in listing and "was deleted" not in listing
    assert either("捕食者", "Enemies") not in desk.source("ecology")
