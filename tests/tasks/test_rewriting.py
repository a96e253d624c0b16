"""Rewriting an author's files changes their words and nothing else, and happens whole or not at all."""

import codecs
import errno
import os
import stat
import sys
from itertools import count
from pathlib import Path

import pytest

from reportgen.document.proofreading.languages import languages_written, other_language_notices
from reportgen.errors import UserError
from reportgen.tasks.new import new
from reportgen.tasks.rewriting import rewrite

needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs modes and symbolic links")


def everything_in(folder):
    return {path: path.read_bytes() if path.is_file() else None for path in folder.rglob("*")}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "cp932"),
        (b"", "euc_jp"),
    ],
)
def test_a_text_keeps_its_form(tmp_path, mark, encoding, line_end):
    earlier = mark + f"春に産卵する。{line_end}".encode(encoding)
    (tmp_path / "a.md").write_bytes(earlier)
    written = rewrite(tmp_path, {"a.md": "秋に産卵する。\n貝を食べる。\n"})
    assert (tmp_path / "a.md").read_bytes() == mark + f"秋に産卵する。{line_end}貝を食べる。{line_end}".encode(encoding)
    assert (written.kept / "a.md").read_bytes() == earlier
    assert not written.notices


def test_unchanged_lines_keep_their_own_ends(tmp_path):
    (tmp_path / "a.md").write_bytes(b"one\r\ntwo\nthree\r\n")
    rewrite(tmp_path, {"a.md": "new\none\ntwo\nthree\n"})
    assert (tmp_path / "a.md").read_bytes() == b"new\r\none\r\ntwo\nthree\r\n"


def test_a_change_of_encoding_loses_nothing_and_is_told(tmp_path):
    (tmp_path / "a.md").write_bytes("春に産卵する。\r\n".encode("cp932"))
    written = rewrite(tmp_path, {"a.md": "Lacépède が記載した。\n"})
    assert (tmp_path / "a.md").read_bytes() == "Lacépède が記載した。\r\n".encode()
    assert "saved as UTF-8" in str(written.notices[0])


@needs_posix
def test_modes_and_links_stay(tmp_path):
    for name in ("private.md", "target.md", "shared.md"):
        (tmp_path / name).write_text("a longer, earlier text")
    (tmp_path / "private.md").chmod(0o600)
    (tmp_path / "link.md").symlink_to("target.md")
    os.link(tmp_path / "shared.md", tmp_path / "twin.md")
    written = rewrite(tmp_path, dict.fromkeys(["private.md", "link.md", "shared.md"], "new"))
    for folder in (tmp_path, written.kept):
        assert stat.S_IMODE((folder / "private.md").stat().st_mode) == 0o600
    assert (tmp_path / "link.md").is_symlink()
    assert (tmp_path / "target.md").read_text() == (tmp_path / "twin.md").read_text() == "new"
    with pytest.raises(UserError, match="same file as"):
        rewrite(tmp_path, {"shared.md": "one", "twin.md": "another"})


@needs_posix
def test_a_link_out_of_the_stock_is_refused(tmp_path):
    (tmp_path / "stock").mkdir()
    (tmp_path / "outside.md").write_text("old")
    (tmp_path / "stock/a.md").symlink_to(tmp_path / "outside.md")
    with pytest.raises(UserError, match="outside the stock folder"):
        rewrite(tmp_path / "stock", {"a.md": "new"})
    assert (tmp_path / "outside.md").read_text() == "old"


def test_a_read_only_file_stops_everything(tmp_path):
    for name in ("a.md", "b.md"):
        (tmp_path / name).write_text("old")
    (tmp_path / "b.md").chmod(0o444)
    before = everything_in(tmp_path)
    with pytest.raises(UserError, match=r"b\.md: This file is read-only"):
        rewrite(tmp_path, {"a.md": "new", "b.md": "new"})
    assert everything_in(tmp_path) == before


@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (Path, "replace"), (Path, "mkdir")])
def test_a_disk_that_fills_at_any_step_leaves_no_trace(tmp_path, monkeypatch, owner, step):
    for name in ("a.md", "b.md"):
        (tmp_path / name).write_text("old")
    os.link(tmp_path / "b.md", tmp_path / "twin.md")
    before = everything_in(tmp_path)
    original = getattr(owner, step)
    for failing_call in count():
        calls = count()

        def filling(*arguments, calls=calls, failing_call=failing_call, **options):
            if next(calls) == failing_call:
                raise OSError(errno.ENOSPC, "No space left on device")
            return original(*arguments, **options)

        monkeypatch.setattr(owner, step, filling)
        try:
            rewrite(tmp_path, {"a.md": "new", "b.md": "new and longer", "images/map.png": b"\x89PNG\r\n"})
        except UserError as error:
            assert "No space left" in str(error)
            assert everything_in(tmp_path) == before
        else:
            break
    assert failing_call > 2
    assert (tmp_path / "images/map.png").read_bytes() == b"\x89PNG\r\n"


def test_only_a_language_with_the_authors_words_gets_notices(tmp_path):
    stock = new(tmp_path / "stock", model="index")

    def noticed(file):
        notices = other_language_notices(stock, {file: "name"}, ("ja", "en"))
        return [notice.file.relative_to(stock).as_posix() for notice in notices]

    assert languages_written(stock) == []
    handed_over = '<!-- replaces:\nThe catch was ….\n-->\nThe catch was {{ value("catch") }}.\n'
    rewrite(stock, {"text/ja/ecology.md": "春に産卵する。", "text/en/paragraphs/catch.md": handed_over})
    assert languages_written(stock) == ["ja"]
    assert noticed("text/ja/ecology.md") == noticed("text/ja/paragraphs/catch.md") == []

    rewrite(stock, {"text/en/fishery.md": "It is trawled."})
    assert noticed("text/ja/ecology.md") == noticed("images/map.png") == []
    assert noticed("text/ja/fishery.md") == ["text/en/fishery.md"]
    assert noticed("text/ja/paragraphs/catch.md") == ["text/en/paragraphs/catch.md"]
