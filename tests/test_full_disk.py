"""A full disk ends any command with a message and exit code 2, and leaves every folder as it was."""

import errno
import os
import subprocess
import sys

import pytest

import reportgen
from reportgen.runtime.disk import full_disk_explained

resource = pytest.importorskip("resource", reason="a limit on the size of files stands in for the full disk")


def everything_in(folder):
    return {path: path.read_bytes() if path.is_file() else None for path in folder.rglob("*")}


def run_with_room_for(size, folder, *arguments, stdout=subprocess.PIPE):
    return subprocess.run(
        [sys.executable, "-B", "-m", "reportgen", *arguments],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "command"),
    [(0, "new a/b --model index"), (500, "next-year stock next"), (0, "build stock --format html --lang en")],
)
def test_a_command_says_so_and_leaves_nothing(tmp_path, size, command):
    reportgen.new(tmp_path / "stock", model="index")
    before = everything_in(tmp_path)
    done = run_with_room_for(size, tmp_path, *command.split())
    assert done.returncode == 2
    assert "disk" in done.stderr and "Traceback" not in done.stderr
    assert everything_in(tmp_path) == before


def test_a_log_on_the_full_disk_does_not_change_the_exit_code(tmp_path):
    with (tmp_path / "log").open("w") as log:
        done = run_with_room_for(0, tmp_path, "--version", stdout=log)
    assert done.returncode == 2
    assert "The disk is full" in done.stderr and "Exception" not in done.stderr


def test_a_library_may_hide_the_cause_but_other_faults_are_not_blamed_on_the_disk():
    with pytest.raises(reportgen.UserError, match="The disk is full"), full_disk_explained():
        try:
            raise OSError(errno.ENOSPC, "No space left on device")
        except OSError:
            raise RuntimeError("cannot save") from None
    with pytest.raises(KeyError), full_disk_explained():
        raise KeyError("abc")
