"""A person's name keeps its capital in the middle of a label."""

import pytest

from reportgen.catalogue.words import uncapitalised


@pytest.mark.parametrize(
    ("label", "in_a_sentence"),
    [("Beverton-Holt", "Beverton-Holt"), ("Ricker", "Ricker"), ("Hockey stick", "hockey stick")],
)
def test_curves_named_after_people_keep_their_capital(label, in_a_sentence):
    assert uncapitalised(label) == in_a_sentence
