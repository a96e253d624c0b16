"""What an edit lacks once it is written into its file is listed."""

import shutil
from pathlib import Path

import pytest

import reportgen
from tests.tasks.manuscripts import Draft, text_of
from tests.tasks.merge_desk import as_read

pytestmark = pytest.mark.xdist_group("merge-desk")
RELEASE = Path(__file__).parents[1] / "stored" / "d92691a"


def test_verdicts_that_are_copied_in_a_manuscript_of_an_earlier_release_are_listed_as_typed(tmp_path):
    stock = shutil.copytree(RELEASE / "index", tmp_path / "index")
    word = Draft(RELEASE / "index.ja.docx", False)
    ours = word.find("「増加」")
    word.copy_after(word.find("砂底"), ours)
    merged = reportgen.merge(stock, word.save(tmp_path / "edited.docx"))
    (left,) = merged.left
    assert merged.changed and text_of(ours) in left.message
    assert "増加) are typed text" in left.message


def test_a_heading_above_those_of_its_file_keeps_its_level_and_lacks_nothing(desk, either):
    word, heading = desk.send(), either("漁期", "Seasons")
    word.add_after(word.find(either("沖合でも", "Offshore")), heading, "Heading 2")
    assert not desk.merge(word).left
    assert f"\n{heading}\n---\n" in desk.source("fishery")
    assert desk.read() == as_read(desk.receive(word))
