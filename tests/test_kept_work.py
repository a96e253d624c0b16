"""Output that was edited where it lay is kept, a copy of a stock has its own folder, and builds do not collide."""

import errno
import json
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import docx
import pytest

import reportgen
from reportgen.runtime import staging
from reportgen.runtime.cache import digest
from reportgen.runtime.output import MANIFEST, publish
from tests.support import append, command, contents, edit


def visible(folder):
    return {name: content for name, content in contents(folder).items() if not name.startswith(".")}


def test_an_edited_manuscript_is_kept_and_can_be_merged(small, tmp_path):
    append(small / "text/en/ecology.md", "It spawns in spring.")
    options = {"languages": "en", "formats": "docx", "quick": True}
    manuscript = reportgen.build(small, tmp_path / "out", **options).folder / "assessment.en.docx"
    word = docx.Document(manuscript)
    (run,) = (run for paragraph in word.paragraphs for run in paragraph.runs if "in spring" in run.text)
    run.text = run.text.replace("spring", "autumn")
    word.save(manuscript)
    edited = manuscript.read_bytes()

    warning = reportgen.build(small, tmp_path / "out", **options).warnings[0]
    kept = tmp_path / "out/assessment.en.edited-1.docx"
    assert kept.read_bytes() == edited != manuscript.read_bytes()
    assert str(kept) in warning.message and f'reportgen merge STOCK "{kept}"' in warning.cure
    assert "had been edited" not in str(reportgen.build(small, tmp_path / "out", **options).warnings)
    reportgen.merge(small, kept)
    assert "autumn" in (small / "text/en/ecology.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "file"),
    [
        (["run", "small"], "results.json"),
        (["figures", "small", "--only", "ssb", "--lang", "en"], "figures/en/ssb.svg"),
        (["diff", "small", "small", "--lang", "en", "--format", "html"], "comparison.en.html"),
        (["build", "missing", "absent"], "index.html"),
    ],
)
def test_every_command_says_where_it_kept_an_edited_file(small, tmp_path, arguments, file):
    command(*arguments, "--out", "out", cwd=tmp_path)
    path = tmp_path / "out" / file
    ours = path.read_bytes()
    path.write_bytes(b"mine")
    done = command(*arguments, "--out", "out", cwd=tmp_path)
    kept = path.with_stem(f"{path.stem}.edited-1")
    assert kept.read_bytes() == b"mine" and path.read_bytes() == ours and kept.name in done.stderr


def test_no_kept_copy_is_ever_replaced_or_removed(tmp_path):
    publish(tmp_path, {"a.xlsx": b"ours"})
    for version in (b"first", b"second"):
        (tmp_path / "a.xlsx").write_bytes(version)
        publish(tmp_path, {"a.xlsx": b"ours"}, obsolete=lambda _: True)
    assert visible(tmp_path) == {"a.xlsx": b"ours", "a.edited-1.xlsx": b"first", "a.edited-2.xlsx": b"second"}


def test_an_edit_is_still_known_after_builds_of_other_files(tmp_path):
    publish(tmp_path, {"a.docx": b"ours"})
    (tmp_path / "a.docx").write_bytes(b"mine")
    assert not publish(tmp_path, {"a.html": b"page"}).warnings
    assert publish(tmp_path, {"a.docx": b"new"}).warnings and visible(tmp_path)["a.edited-1.docx"] == b"mine"


def test_an_edited_file_that_is_no_longer_made_is_named(tmp_path):
    publish(tmp_path, {"a.docx": b"ours"})
    (tmp_path / "a.docx").write_bytes(b"mine")
    (warning,) = publish(tmp_path, {}, obsolete=lambda _: True).warnings
    assert "left where it is" in warning.message and visible(tmp_path) == {"a.docx": b"mine"}


def test_a_failed_build_leaves_an_edited_file_where_it_was(tmp_path, monkeypatch):
    publish(tmp_path, {"a.docx": b"old", "a.pdf": b"old"})
    (tmp_path / "a.docx").write_bytes(b"mine")
    before = contents(tmp_path)
    rename = Path.replace

    def refuse_the_pdf(path, target):
        if target.name == "a.pdf":
            raise OSError(errno.EACCES, "It is open")
        return rename(path, target)

    monkeypatch.setattr(Path, "replace", refuse_the_pdf)
    with pytest.raises(reportgen.UserError, match="It is open"):
        publish(tmp_path, {"a.docx": b"new", "a.pdf": b"new"})
    assert contents(tmp_path) == before


def write_as_the_first_releases_did(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    listed = {name: {"digest": digest(content), "basis": "old"} for name, content in files.items()}
    (folder / MANIFEST).write_text(json.dumps(listed))


def test_the_list_of_an_earlier_release_tells_edited_files_from_ours(tmp_path):
    write_as_the_first_releases_did(tmp_path, {"a.docx": b"old", "a.pdf": b"old"})
    (tmp_path / "a.docx").write_bytes(b"mine")
    publish(tmp_path, {"a.docx": b"new", "a.pdf": b"new"})
    assert visible(tmp_path) == {"a.docx": b"new", "a.pdf": b"new", "a.edited-1.docx": b"mine"}


KILLED = """
import os, pathlib, sys
from reportgen.runtime.output import publish

folder, renames_left, version = pathlib.Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
rename = pathlib.Path.replace

def rename_or_die(path, target):
    global renames_left
    if renames_left == 0:
        os._exit(9)
    renames_left -= 1
    return rename(path, target)

pathlib.Path.replace = rename_or_die
publish(folder, dict.fromkeys(["a.html", "a.docx", "a.pdf"], version.encode()), version)
"""


def kill_a_build(folder, renames, version):
    assert subprocess.run([sys.executable, "-c", KILLED, folder, str(renames), version]).returncode == 9


@pytest.mark.parametrize("renames", range(6))
def test_builds_killed_at_any_step_lose_no_edit_and_make_none_up(tmp_path, renames):
    ours = ["a.html", "a.docx", "a.pdf"]
    publish(tmp_path, dict.fromkeys(ours, b"first"), "first")
    (tmp_path / "a.docx").write_bytes(b"mine")
    kill_a_build(tmp_path, renames, "second")
    kill_a_build(tmp_path, 1, "third")
    publish(tmp_path, dict.fromkeys(ours, b"fourth"), "fourth")
    assert {content for name, content in visible(tmp_path).items() if name not in ours} == {b"mine"}
    assert [path.name for path in tmp_path.glob(".*")] == [MANIFEST]


def test_a_file_that_a_killed_build_did_not_reach_is_outdated(tmp_path):
    publish(tmp_path, dict.fromkeys(["a.html", "a.docx", "a.pdf"], b"first"), "first")
    kill_a_build(tmp_path, 3, "second")
    assert publish(tmp_path, {}, "second").outdated == ("a.pdf",)


def test_staging_that_cannot_be_removed_blocks_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "rmtree", lambda *_, **__: None)
    for folder in ("out", "stock"):
        append(tmp_path / folder / ".reportgen-staging/new0", "left over")
    for version in (b"first", b"second"):
        publish(tmp_path / "out", {"a.html": version})
    assert visible(tmp_path / "out") == {"a.html": b"second"}
    assert reportgen.load(reportgen.new(tmp_path / "stock", model="index")) and not (tmp_path / "stock/new0").exists()


def test_builds_at_once_take_turns(tmp_path):
    def build(number):
        return publish(tmp_path, {f"{name}.csv": b"%d" % number for name in range(20)})

    with ThreadPoolExecutor(4) as builds:
        assert not any(published.warnings for published in builds.map(build, range(16)))
    assert len(visible(tmp_path)) == 20 and len(set(visible(tmp_path).values())) == 1


def test_a_build_that_waits_in_vain_names_the_other_command(tmp_path, monkeypatch):
    monkeypatch.setattr(staging, "WAIT_SECONDS", 0.1)
    with staging.sole_writer(tmp_path), pytest.raises(reportgen.UserError, match="Another reportgen command"):
        publish(tmp_path, {"a.html": b"new"})
    assert not contents(tmp_path)


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_a_copy_of_an_example_leaves_the_examples_output_alone(here):
    example = reportgen.run("souhachi-index", quick=True).folder
    before = contents(example)
    built = reportgen.run(reportgen.new("mine", source="souhachi-index"))
    assert built.folder == example.with_name(f"{example.name}-mine") and "same id and year" in str(built.warnings[0])
    assert contents(example) == before and reportgen.run("souhachi-index", quick=True).folder == example


def test_each_copy_of_a_folder_keeps_to_its_own_output(small, here):
    stocks = [small, shutil.copytree(small, here / "a/copy"), shutil.copytree(small, here / "b/copy")]
    for _ in range(2):
        names = [reportgen.run(stock).folder.name for stock in stocks]
        assert names == ["small-2025", "small-2025-copy", "small-2025-copy-2"]


def test_a_copy_among_many_stocks_leaves_the_originals_output_alone(small, here):
    before = contents(reportgen.run(small).folder)
    warnings = []
    copy = shutil.copytree(small, here / "copy")
    reportgen.build_many([copy], languages="en", formats="html", quick=True, on_warning=warnings.append)
    assert contents(here / "build/small-2025") == before and "same id and year" in warnings[0].message
    assert 'href="small-2025-copy/' in (here / "build/index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("change", ["moved", "other id", "other year", "output deleted", "asked for"])
def test_an_output_folder_passes_on_when_nothing_is_lost_by_it(small, here, change):
    usual = reportgen.run(small).folder
    copy = shutil.copytree(small, here / "copy")
    match change:
        case "moved":
            shutil.rmtree(small)
        case "other id":
            edit(small / "stock.toml", '"small"', '"large"')
        case "other year":
            edit(small / "stock.toml", "2025", "2026")
        case "output deleted":
            (usual / "results.json").unlink()
        case "asked for":
            reportgen.run(copy, usual)
    assert reportgen.run(copy).folder == usual


def test_a_project_copied_with_its_output_keeps_the_usual_folder(small, tmp_path, monkeypatch):
    shutil.copytree(small, tmp_path / "first/stock")
    monkeypatch.chdir(tmp_path / "first")
    usual = reportgen.run("stock").folder
    monkeypatch.chdir(shutil.copytree(tmp_path / "first", tmp_path / "second"))
    assert reportgen.run("stock").folder == usual


def test_the_output_folder_of_an_earlier_release_is_used(small, here):
    write_as_the_first_releases_did(here / "build/small-2025", {"results.json": b"{}"})
    assert reportgen.run(small).folder.name == "small-2025"
    assert set(visible(here / "build")) == {"small-2025/results.json", f"small-2025/{MANIFEST}"}
