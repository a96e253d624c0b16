"""A copied paragraph does not upset the pairing, and a text that is combined says nothing twice."""

from reportgen.document.merging.pairing import paired
from reportgen.document.merging.repeats import repeats_nothing
from tests.document.merging.test_merging_edits import printed


def test_a_copy_that_stands_before_reworded_paragraphs_is_the_only_addition():
    reworded = ["Cod eat sand eels in spring", "Seals hunt near the bank", "Nets are set at dawn"]
    old = [*reworded, "Ports are busy"]
    new = ["Ports are busy", *(f"{text} too" for text in reworded), "Ports are busy"]
    groups = [(list(ones), list(others)) for ones, others in paired(old, new)]
    assert groups == [([], [0]), ([0], [1]), ([1], [2]), ([2], [3]), ([3], [4])]


def test_a_sentence_that_both_versions_add_may_print_only_once():
    today = "Cod eat. The ABC is {{ catch }}.\n\nSeals hunt."
    returned = "Cod eat.\n\nSeals hunt. The ABC is {{ catch }}. Nets are set."
    assert repeats_nothing(printed, [today, returned], today + " Nets are set.")
    assert not repeats_nothing(printed, [today, returned], today + " The ABC is {{ catch }}. Nets are set.")


def test_a_sentence_that_one_version_repeats_may_print_twice():
    versions = ["Cod eat. Seals hunt.", "Cod eat. Cod eat."]
    assert repeats_nothing(printed, versions, "Cod eat. Cod eat. Seals hunt.")
