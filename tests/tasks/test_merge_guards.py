"""Edits that must not be written, or not without a word, although their own paragraph could take them."""

import pytest

import reportgen
from tests.support import append, contents
from tests.tasks.manuscripts import text_of
from tests.tasks.merge_desk import listed

pytestmark = pytest.mark.xdist_group("merge-desk")


def conclusion(word, either):
    return word.find(either("資源評価のまとめ", "Conclusions")).getnext()


def test_edits_with_which_the_report_would_not_build_are_not_written(desk, either):
    """A name is set under a condition, in the paragraph that is deleted, and is used further down."""
    sets = '{% if verdicts.trend == "increasing" %}{% set port = "Sakai" %}WORDS{% endif %}\n\n'
    uses = either("間の段落。\n\n主な港は {{ port }} である。\n", "In between.\n\nThe main port is {{ port }}.\n")
    append(desk.file("fishery"), "\n" + sets.replace("WORDS", either("好漁である。", "Fishing is good.")) + uses)
    word = desk.send()
    word.move_after(word.find(either("主な漁法", "The main gear")), word.find("Sakai"))
    word.delete(word.find(either("好漁である", "Fishing is good")))
    assert "Sakai" in listed(desk.merge(word))
    assert desk.printed().count("Sakai") == 1


def test_two_manuscripts_with_which_the_report_would_not_build_are_not_both_taken(desk):
    """A name is set in two paragraphs and used in a third. Each co-author deletes one of the two."""
    for words in ("Alpha one.", "Omega two."):
        sets = '{% if verdicts.trend == "increasing" %}{% set port = "Sakai" %}WORDS{% endif %}'
        append(desk.file("fishery"), f"\n{sets.replace('WORDS', words)}\n\nAfter {words[:5].lower()}.\n")
    append(desk.file("fishery"), "\nThe main port is {{ port }}.\n")
    first, second = desk.send(), desk.send()
    first.delete(first.find("Alpha one"))
    second.delete(second.find("Omega two"))
    assert "the whole report would not build" in listed(desk.merge(first, second))
    assert "The main port is Sakai" in desk.printed()


def test_nothing_is_written_into_a_stock_whose_report_does_not_build(desk, either):
    word = desk.send()
    word.replace(*either(("多毛類", "貝類"), ("worms", "clams")))
    append(desk.file("fishery"), "\n{{ no_such_name }}\n")
    before = contents(desk.stock)
    with pytest.raises(reportgen.UserError, match="no_such_name"):
        desk.merge(word)
    assert contents(desk.stock) == before


def test_an_edit_to_a_section_that_is_gone_is_listed(desk, either):
    word = desk.send()
    word.replace(*either(("多毛類", "貝類"), ("worms", "clams")))
    desk.file("ecology").unlink()
    merged = desk.merge(word)
    assert either("貝類", "clams") in listed(merged) and not desk.file("ecology").exists()


def test_an_edit_to_a_replacement_that_has_gone_stale_is_listed_and_does_not_confirm_it(desk, either):
    reportgen.text(desk.stock, "conclusion.status", languages=desk.language)
    [file] = (desk.stock / "text" / desk.language / "paragraphs").iterdir()
    append(file, either("見通しは明るい。\n", "The outlook is bright.\n"))
    word = desk.send()
    word.replace(*either(("明るい", "良好である"), ("bright", "rosy")))
    desk.let_the_stock_fall()
    assert either("見通し", "The outlook") not in desk.printed()
    before = desk.texts()
    listing = listed(desk.merge(word))
    assert either("良好である", "rosy") in listing and "its replacement is stale" in listing
    assert desk.texts() == before


def test_an_edit_to_our_paragraph_is_not_taken_silently_once_the_results_have_reworded_it(desk, either):
    word = desk.send()
    word.append(text_of(conclusion(word, either)), either("見通しは明るい。", " The outlook is bright."))
    desk.let_the_stock_fall()
    merged = desk.merge(word)
    notices = [str(problem) for problem in merged.review if "conclusion" in str(problem) and "results" in str(problem)]
    assert notices or either("見通しは明るい", "The outlook is bright") in listed(merged)


def test_deleting_our_heading_or_a_caption_is_listed(desk, either):
    word, before = desk.send(), desk.texts()
    word.delete(word.find(either("資源評価のまとめ", "Conclusions")))
    word.delete(next(paragraph._p for paragraph in word.word.paragraphs[::-1] if paragraph.style.name == "Caption"))
    merged = desk.merge(word)
    assert len(merged.left) == 2 and desk.texts() == before


def test_an_author_who_writes_one_language_is_told_nothing_of_the_other(desk, either):
    word = desk.send()
    word.replace(*either(("多毛類", "貝類"), ("worms", "clams")))
    word.append(either("本評価には次の", "The assessment uses"), either("いずれも公開されている。", " All are public."))
    merged = desk.merge(word)
    assert len(merged.changed) == 2 and not merged.left and not merged.review
