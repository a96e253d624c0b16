"""Whatever the text and the edits, each edit is taken exactly, or else left whole and listed.

`merge_trial.py` holds the checks. They are meant to hold on any seed.
"""

import pytest

from tests.tasks.merge_trial import trial

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("merge-property")]
SEED = 33


@pytest.mark.parametrize("language", ["ja", "en"])
def test_random_edits_are_taken_exactly_or_listed_and_most_plain_ones_are_taken(tmp_path, language):
    by_hand = trial(tmp_path / "plain", f"{SEED} {language} plain", language, tracked=False)
    tracked = trial(tmp_path / "tracked", f"{SEED} {language} tracked", language, tracked=True)

    plain = by_hand.plain + tracked.plain
    taken = by_hand.taken + tracked.taken
    left = by_hand.left + tracked.left
    plain_left = [edit for edit in plain if edit in left]
    assert len(plain_left) <= len(plain) / 4, plain_left
    assert len(taken) > len(left), left
