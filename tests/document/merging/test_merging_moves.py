"""A moved paragraph among others that are written on the same pattern."""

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
