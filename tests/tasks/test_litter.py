"""What other programs leave in a folder does not stop an import, and a loop of links is named."""

import pytest

import reportgen
from tests.support import contents
from tests.test_safety import link_to_itself


def test_a_folder_is_imported_while_its_files_are_open(small, tmp_path):
    source = small / "data"
    (source / "M.csv").write_bytes((source / "maa.csv").read_bytes().replace(b",0.0", b",0.5"))
    clean = contents(reportgen.new(tmp_path / "a/stock", source=source))
    for name in ("~$caa.xlsx", "._caa.csv", ".~lock.waa.csv#", "._vpa.csv", ".DS_Store", "Thumbs.db"):
        (source / name).write_bytes(b"\0\x05\x16\x07\xff")
    assert contents(reportgen.new(tmp_path / "b/stock", source=source)) == clean


def test_a_new_folder_that_is_a_loop_of_links_is_named(small, tmp_path):
    link_to_itself(tmp_path / "loop")
    with pytest.raises(reportgen.UserError, match="loop of links"):
        reportgen.new(tmp_path / "loop", model="index")
    with pytest.raises(reportgen.UserError, match="loop of links"):
        reportgen.next_year(small, tmp_path / "loop/new")


def test_an_output_folder_that_is_a_loop_of_links_is_named(small, tmp_path):
    link_to_itself(tmp_path / "small-2025")
    with pytest.raises(reportgen.UserError, match="loop of links"):
        reportgen.run(small, tmp_path / "small-2025")
