"""A moved paragraph among others that are written on the same pattern."""

import pytest

from tests.document.merging.test_merging_edits import IF, merged

STAYING = "Cod eat.\n\nSeals hunt.\n\nGulls nest."


def test_a_typed_sentence_is_no_move_of_one_that_has_arrived_elsewhere():
    source = f"{IF}\n\n{STAYING}"
    returned = "Cod eat. It grazes on the bank.\n\nSeals hunt.\n\nGulls nest.\n\nIt recovers on the bank."
    assert merged(source, returned) == (f"Cod eat. It grazes on the bank.\n\nSeals hunt.\n\nGulls nest.\n\n{IF}", "")


def test_a_copy_in_the_place_of_a_moved_paragraph_is_no_rewording_of_it():
    source = f"{IF}\n\n{STAYING}\n\nIt spawns on the bank."
    returned = f"It spawns on the bank.\n\n{STAYING}\n\nIt spawns on the bank.\n\nIt recovers on the bank."
    assert merged(source, returned) == (f"It spawns on the bank.\n\n{STAYING}\n\nIt spawns on the bank.\n\n{IF}", "")


def test_a_new_paragraph_that_is_only_like_a_deleted_one_is_not_given_its_condition():
    source = f"{IF}\n\n{STAYING}"
    text, reasons = merged(source, f"{STAYING}\n\nIt recovers on the shelf.")
    assert text == source and "condition" in reasons


def test_neither_of_two_like_paragraphs_is_lost_when_their_moves_are_refused():
    source = "Nets are set.\n\nNets are set.\n\n{% if up %}\nOne.\n\nTwo.\n\nThree.\n\nFour.\n{% endif %}"
    text, reasons = merged(source, "One.\n\nTwo.\n\nNets are set.\n\nThree.\n\nNets are set.\n\nFour.")
    assert text == source and "into a condition" in reasons


@pytest.mark.parametrize(
    ("conditional", "printed", "typed"),
    [
        # The letters that they share by chance lie so that the rest of the branch seems deleted, and not replaced.
        (
            "{% if up %}タセケニはサケキニの近くで餌をとる。{% else %}漁船は沖に出る。{% endif %}",
            "タセケニはサケキニの近くで餌をとる。",
            "ニケソキはニセタニの近くで餌をとる。",
        ),
        (
            "{% if up %}シシシサ{% else %}キキクチ{% endif %}はキシナサの近くで餌をとる。",
            "シシシサはキシナサの近くで餌をとる。",
            "シサはキシナサの近くで餌をとる。",
        ),
        (
            "{% if up %}Young cod{% else %}Seals{% endif %} feed on the bank in spring.",
            "Young cod feed on the bank in spring.",
            "Young feed on the bank in spring.",
        ),
    ],
)
def test_a_sentence_with_a_part_of_the_words_of_a_condition_is_typed_text(conditional, printed, typed):
    source = f"{conditional}\n\n{STAYING}"
    assert merged(source, f"{printed}\n\n{STAYING}\n\n{typed}") == (f"{source}\n\n{typed}", "")


@pytest.mark.parametrize(
    "conditional",
    [
        "Cod are {% if up %}many{% else %}few{% endif %} on the bank in spring.",
        "Cod are {% if not up %}not {% endif %}many on the bank in spring.",
        "Cod are many on the bank in spring.{% if not up %} They are thin.{% endif %}",
    ],
)
def test_a_sentence_that_may_be_a_reworded_copy_or_a_new_one_is_listed(conditional):
    source = f"{conditional}\n\n{STAYING}"
    returned = f"Cod are many on the bank in spring.\n\n{STAYING}\n\nEels are many on the bank in spring."
    text, reasons = merged(source, returned)
    assert text == source and "condition" in reasons


def test_a_copy_keeps_its_condition_when_only_another_sentence_is_reworded():
    source = f"{IF} Nets are set there.\n\n{STAYING}"
    returned = (
        f"It recovers on the bank. Nets are set there.\n\n{STAYING}\n\nIt recovers on the bank. Pots are set there."
    )
    assert merged(source, returned) == (f"{source}\n\n{IF} Pots are set there.", "")


def test_a_moved_paragraph_is_not_taken_to_be_joined_to_one_that_gained_a_like_sentence():
    moved = "{% if up %}Young cod feed near the bank.{% endif %}"
    source = f"Boats go out at dawn.\n\n{moved}\n\n{STAYING}"
    longer = "Boats go out at dawn. Old cod feed near the bank."
    text, reasons = merged(source, f"{longer}\n\n{STAYING}\n\nYoung cod feed near the bank.")
    assert (text, reasons) == (f"{longer}\n\n{STAYING}\n\n{moved}", "")


def test_a_moved_paragraph_is_not_printed_twice_when_the_one_in_its_place_is_refused():
    source = f"The catch was {{{{ catch }}}} in all. Nets are set.\n\n{STAYING}"
    returned = f"The catch was 900 t in all.\n\n{STAYING}\n\nThe catch was 827 t in all. Nets are set."
    text, reasons = merged(source, returned)
    assert text == source and "typed over" in reasons


def test_a_paragraph_that_moved_over_a_like_one_leaves_no_condition_to_the_new_one_in_its_place():
    source = f"{IF}\n\n{STAYING}\n\nIt spawns on the bank."
    text, reasons = merged(source, f"Whales pass by.\n\n{STAYING}\n\nIt recovers on the bank.")
    assert (text, reasons) == (f"Whales pass by.\n\n{STAYING}\n\n{IF}", "")


def test_a_sentence_on_the_same_pattern_does_not_inherit_the_other_branch_of_the_one_that_it_replaces():
    source = "The {% if up %}cod{% else %}seals{% endif %} feed near the bank."
    text, reasons = merged(source, "The eels feed near the reef.")
    assert text == source and "condition" in reasons
    assert merged(source, "The eels feed near the bank.") == (source.replace("cod", "eels"), "")
    assert merged(source, "The cod feed near the reef.") == (source.replace("bank", "reef"), "")


def test_words_typed_before_a_branch_that_is_reworded_do_not_print_with_the_other_branch():
    source = "{% if up %}浅瀬で餌をとる。{% else %}沖へ去る。{% endif %}"
    assert merged(source, "遠浅の海で餌をとる。") == (source.replace("浅瀬", "遠浅の海"), "")


def test_a_copy_of_a_plain_sentence_does_not_inherit_the_condition_of_the_one_that_it_replaces():
    plain = "It spawns on the bank."
    assert merged(f"{IF}\n\n{STAYING}\n\n{plain}", f"{plain}\n\n{STAYING}\n\n{plain}") == (
        f"{plain}\n\n{STAYING}\n\n{plain}",
        "",
    )


def test_a_like_sentence_in_the_place_of_a_conditional_one_that_has_moved_is_listed_with_the_move():
    source = f"{IF}\n\n{STAYING}"
    text, reasons = merged(source, f"Eels spawn on the bank.\n\n{STAYING}\n\nIt recovers on the bank.")
    assert text == source and "condition" in reasons
