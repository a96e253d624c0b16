"""A build leaves the last good output, and the user's own files."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

import reportgen
from reportgen.runtime.output import MANIFEST, publish
from tests.support import append, command, contents


def test_a_failed_build_changes_nothing(small, tmp_path):
    out = tmp_path / "out"
    reportgen.build(small, out, languages="en", formats="html")
    append(small / "text/en/ecology.md", '{{ figure("none") }}')
    before = contents(tmp_path)
    done = command("build", small, "--out", out)
    assert done.returncode == 2 and "ecology.md, line 1" in done.stderr and "Traceback" not in done.stderr
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("method", "code"), [("replace", errno.EACCES), ("write_bytes", errno.ENOSPC)])
def test_an_open_pdf_or_a_full_disk_keeps_the_last_output(tmp_path, monkeypatch, method, code):
    publish(tmp_path, {"a.html": b"old", "a.pdf": b"old"})
    before, original = contents(tmp_path), getattr(Path, method)

    def refuse(path, argument):
        if argument in (tmp_path / "a.pdf", b"pdf"):
            raise OSError(code, "the reason")
        return original(path, argument)

    monkeypatch.setattr(Path, method, refuse)
    with pytest.raises(reportgen.UserError, match="the reason"):
        publish(tmp_path, {"a.html": b"html", "new.csv": b"csv", "a.pdf": b"pdf"})
    assert contents(tmp_path) == before


def test_a_file_of_the_users_is_neither_replaced_nor_removed(tmp_path):
    publish(tmp_path, {"ours": b"1", "edited": b"1"})
    (tmp_path / "edited").write_bytes(b"mine")
    (tmp_path / "theirs").write_bytes(b"mine")
    with pytest.raises(reportgen.UserError, match="reportgen did not write it"):
        publish(tmp_path, {"theirs": b"2"})
    assert publish(tmp_path, {}, obsolete=lambda _: True).removed == ("ours",)
    assert (tmp_path / "edited").read_bytes() == (tmp_path / "theirs").read_bytes() == b"mine"


@pytest.mark.parametrize(
    "arguments",
    [["build", "nowhere"], ["build", "madai", "--lang", "fr"], ["run", "madai", "--document", "x"], ["frob"]],
)
def test_a_mistake_on_the_command_line_exits_with_2(arguments, tmp_path):
    done = command(*arguments, cwd=tmp_path)
    assert done.returncode == 2 and done.stderr and "Traceback" not in done.stderr and not contents(tmp_path)


def test_run_writes_the_same_bytes_with_any_number_of_threads(madai, tmp_path, monkeypatch, two_cores):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "4")
    done = command("run", "madai", "--no-cache", "--out", tmp_path)
    assert "6,720 t" in done.stdout and (tmp_path / "results.json").read_bytes() == madai.to_json()


def test_printing_one_pdf_says_nothing_but_its_progress(small, tmp_path):
    append(small / "stock.toml", '[report]\nomit = ["ecology", "fishery"]')
    done = command("build", small, "--lang", "en", "--out", tmp_path / "out")
    assert done.returncode == 0 and all(line.endswith("...") for line in done.stderr.splitlines())


def test_a_killed_build_leaves_the_last_output_and_the_next_one_tidies_up(tmp_path, two_cores):
    publish(tmp_path, {"a.html": b"old", "a.pdf": b"old"})
    script = (
        "import os, pathlib, sys; from reportgen.runtime.output import publish; write = pathlib.Path.write_bytes\n"
        "pathlib.Path.write_bytes = lambda path, data: os._exit(9) if data == b'pdf' else write(path, data)\n"
        "publish(pathlib.Path(sys.argv[1]), {'a.html': b'html', 'a.pdf': b'pdf'})"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path]).returncode == 9
    assert (tmp_path / "a.html").read_bytes() == (tmp_path / "a.pdf").read_bytes() == b"old"
    publish(tmp_path, {"a.pdf": b"new"})
    assert set(contents(tmp_path)) == {"a.html", "a.pdf", MANIFEST}


def test_the_time_left_does_not_count_the_workers_start(monkeypatch, capsys):
    from reportgen.console import terminal

    log = terminal._Log()
    for done, now in ((0, 0), (1, 22), (2, 23), (21, 42)):
        monkeypatch.setattr(terminal.time, "monotonic", lambda now=now: now)
        log("Figures", done, 66)
    monkeypatch.undo()
    assert capsys.readouterr().err.splitlines()[1:] == ["21 of 66 are done, and about 0 min 45 s are left."]


PRINTING_UNDER_A_BAR = """
from reportgen.console import terminal

with terminal.progress_display() as progress:
    progress("Figures", 1, 2)
    terminal.say("a result")
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_standard_output_stays_there_while_a_bar_is_shown(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = os.openpty()
    done = subprocess.run([sys.executable, "-c", PRINTING_UNDER_A_BAR], stdout=subprocess.PIPE, stderr=terminal)
    shown = os.read(screen, 10_000)
    os.close(terminal)
    os.close(screen)
    assert done.stdout == b"a result\n" and b"1/2" in shown and b"a result" not in shown


def test_standard_output_stays_there_when_errors_go_to_a_nul_that_calls_itself_a_terminal():
    script = "import sys; sys.stderr.isatty = lambda: True" + PRINTING_UNDER_A_BAR
    done = subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert done.stdout.strip() == b"a result"
