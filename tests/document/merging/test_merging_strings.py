"""The parts of a merge that work on plain strings."""

import pytest

from reportgen.document.merging import meaning
from reportgen.document.merging.combining import added_apart, combined, parts_of, rebased
from reportgen.document.merging.edits import Edit
from reportgen.document.merging.pairing import paired
from reportgen.document.merging.proving import failing
from reportgen.document.merging.source import tokens_of
from reportgen.document.merging.words import changes_between, sentence_spans, words_of

COD, SEALS, NETS = "Cod eat worms on the bank.", "Seals hunt at night.", "Nets are set in spring."


@pytest.mark.parametrize(
    ("new", "shapes"),
    [
        ([COD, "Seals hunt at dusk.", NETS], [(1, 1), (1, 1), (1, 1)]),
        ([COD, "Nets are set in May."], [(1, 1), (1, 0), (1, 1)]),
        (["Cod eat worms", "on the bank.", SEALS, NETS], [(1, 2), (1, 1), (1, 1)]),
        ([f"{COD} {SEALS}", NETS], [(2, 1), (1, 1)]),
        (["Cod eat crabs on the bank.", "Gulls wait.", SEALS, NETS], [(1, 1), (0, 1), (1, 1), (1, 1)]),
    ],
)
def test_paragraphs_are_paired(new, shapes):
    assert [(len(ones), len(others)) for ones, others in paired([COD, SEALS, NETS], new)] == shapes


@pytest.mark.parametrize(
    "sentences", [["It was 1.5 t (Pope et al. 1972).", " It fell."], ["「増加。」とした。", "次である。"]]
)
def test_a_stop_inside_a_sentence_does_not_end_it(sentences):
    text = "".join(sentences)
    assert [text[start:end] for start, end in sentence_spans(text)] == sentences


def test_added_words_are_not_mixed_up_with_like_ones():
    assert changes_between(words_of("回復にある。"), words_of("回復にあるとする。")) == [(5, 5, "とする")]


def test_each_token_knows_its_branch():
    source = "a{% if x %}b{% for y in z %}c{% endfor %}{% else %}d{% endif %}e"
    tokens, blocks = tokens_of(source)
    assert "".join(token.raw for token in tokens) == source
    branches = {token.raw: token.branch for token in tokens if token.kind == "text"}
    assert branches == {"a": (), "b": (1,), "c": (1, 3), "d": (6,), "e": ()}
    assert blocks[6].tags == [1, 6, 8]


@pytest.mark.parametrize(
    ("old", "new", "is_swapped"),
    [
        ("目標を上回る", "目標を下回る", True),
        ("is above A and below B", "is below A and above B", True),
        ("動向は増加", "動向は横ばい", True),
        ("is above it", "exceeds it", False),
        ("is above A and below B", "is above A", False),
    ],
)
def test_a_verdict_that_is_turned(old, new, is_swapped):
    assert meaning.swaps_a_verdict(old, new) == is_swapped


def test_another_level_to_compare_with():
    assert meaning.swaps_a_level("限界水準を上回る", "目標水準を上回る")
    assert meaning.swaps_a_level("above the limit but below the target", "above the target but below the limit")
    assert not meaning.swaps_a_level("above the limit reference point", "above the limit")
    assert not meaning.swaps_a_level("SBmsy を下回る", "目標の SBmsy を下回る")


def test_a_negation():
    assert meaning.negates("上回る", "上回らない") and meaning.negates("is above", "isn't above")
    assert not meaning.negates("上回る", "少なくとも上回る")


@pytest.mark.parametrize(
    ("computed", "typed", "same_sentence", "found"),
    [
        ("827 トン", "約９００トン", False, "900トン"),
        ("827 t", "about 900", True, "900"),
        ("827 t", "a mesh of 50 mm", False, ""),
        ("827 t", "since 1990", True, ""),
        ("2024 年", "2023 年", True, "2023"),
    ],
)
def test_a_number_that_stands_for_a_computed_one(computed, typed, same_sentence, found):
    assert meaning.typed_in_place_of(computed, typed, same_sentence) == found


def test_a_file_is_cut_into_gaps_and_sentences():
    parts = parts_of("A is\nlong. {% if x %}B.{% endif %}\n\n- C\n- D\n")
    assert parts[1::2] == ("A is\nlong.", "{% if x %}", "B.{% endif %}", "- C", "- D")


def test_versions_combine_unless_they_change_the_same_words():
    base = f"{COD} {SEALS}"
    one, other = base.replace("worms", "crabs").replace("night", "dusk"), base.replace("night", "dawn")
    text, (clash,) = combined(base, [one, other])
    assert text == base.replace("worms", "crabs")
    assert clash.texts == ("Seals hunt at dusk.", "Seals hunt at dawn.")
    assert combined(COD, [COD.replace("Cod", "Ling"), COD.replace("bank", "reef")]) == (
        "Ling eat worms on the reef.",
        [],
    )


def test_two_additions_at_one_place_are_both_taken_unless_they_are_drafts_of_one():
    assert combined(COD, [f"{COD} {SEALS}", f"{COD} {NETS}"]) == (f"{COD} {SEALS} {NETS}", [])
    text, clashes = combined(COD, [f"{COD} {SEALS}", f"{COD} Seals hunt by day."])
    assert text == COD and clashes


@pytest.mark.parametrize(
    ("version", "expected", "clashes"),
    [
        (f"{COD} {SEALS}", f"{COD} {SEALS}", False),
        (f"{COD} {SEALS} {NETS}", f"{COD} {SEALS} {NETS}", False),
        (f"{COD} {NETS}", f"{COD} {SEALS}", True),
        (f"Seals hunt at dusk. {COD}", f"{COD} {SEALS}", True),
        (f"{SEALS} {COD}", f"{COD} {SEALS}", True),
    ],
)
def test_a_second_round_never_gives_both_sentences(version, expected, clashes):
    today = f"{COD} {SEALS}"
    text, found = rebased(COD, today, version, True, added_apart(COD, today, version))
    assert (text, bool(found)) == (expected, clashes)


def test_two_drafts_of_one_sentence_are_not_mixed():
    today, version = COD.replace("Cod", "Ling"), COD.replace("bank", "reef")
    assert rebased(COD, today, version, is_strict=True)[0] == today
    assert rebased(COD, today, version, is_strict=False)[0] == "Ling eat worms on the reef."


def test_a_failing_edit_holds_back_only_what_is_tied_to_it():
    edits = [Edit(range(at, at + 1), range(0)) for at in range(64)]
    edits[3].tie(edits[40])
    trials = []

    def passes(tried, _):
        trials.append(tried)
        return edits[40] not in tried

    assert set(failing(edits, passes)) == {edits[3], edits[40]}
    assert len(trials) <= 13


def test_a_paragraph_that_moved_past_edited_ones_does_not_upset_their_pairing():
    groups = paired(["Gulls wait.", COD, SEALS, NETS], [f"{COD} A.", f"{SEALS} B.", f"{NETS} C.", "Gulls wait."])
    assert [(len(ones), len(others)) for ones, others in groups] == [(1, 0), (1, 1), (1, 1), (1, 1), (0, 1)]
