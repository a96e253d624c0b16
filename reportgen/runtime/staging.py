"""Changing several files of a folder together: all of them or none, and one command at a time."""

import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from reportgen.errors import mistake
from reportgen.runtime.messages import Message

STAGING = ".reportgen-staging"
LOCK = ".reportgen-lock"
WAIT_SECONDS = 60


def is_scaffolding(path: Path) -> bool:
    """Whether this is a lock or a staging folder, which are ours and hold nothing that anyone needs."""
    return path.name == LOCK or path.name.startswith(STAGING)


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    """Makes the folder, waits until no other command is writing to it, and keeps the others out meanwhile.

    The system releases the lock of a process that is killed, so a lock file that is left behind stops nobody.
    """
    with ExitStack() as undo:
        make_folder(folder, undo)
        with _locked(folder):
            yield
        undo.pop_all()  # the folder goes again only if writing has failed


def make_folder(folder: Path, undo: ExitStack) -> None:
    """Makes a folder and those above it, and adds to `undo` the steps that remove the new ones if they are empty."""
    missing = [path for path in (folder, *folder.parents) if not path.exists()]
    for path in reversed(missing):
        undo.callback(_remove_if_empty, path)
    folder.mkdir(parents=True, exist_ok=True)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(folder / LOCK)
    try:
        lock.acquire(timeout=WAIT_SECONDS)
    except Timeout as error:
        message = Message("Another reportgen command is writing to this folder.")
        raise mistake(message, Message("Let it finish, and then try again."), folder) from error
    except OSError:
        _remove_lock_file(folder)
        raise
    try:
        # With the lock held, any staging folder is a leftover. One that cannot be removed is in nobody's way.
        for leftover in folder.glob(f"{STAGING}*"):
            shutil.rmtree(leftover, ignore_errors=True)
        yield
    finally:
        if sys.platform == "win32":  # which cannot remove a file that is open
            lock.release()
            _remove_lock_file(folder)
        else:  # once it is released, the file could be the next holder's
            _remove_lock_file(folder)
            lock.release()


def _remove_lock_file(folder: Path) -> None:
    with suppress(OSError):
        (folder / LOCK).unlink()


@contextmanager
def staging_folder(folder: Path) -> Iterator[Path]:
    """Gives a new, empty folder inside `folder`, from which files can be renamed into place."""
    # Not a temporary directory: on Windows, what is made in one stays closed to all but its owner.
    staging = folder / f"{STAGING}-{secrets.token_hex(4)}"
    staging.mkdir(parents=True)
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def replace_all(folder: Path, files: dict[str, bytes], before: dict[str, bytes | None]) -> None:
    """Puts `files` into the folder in their order. On a failure, each gets back the content that `before` gives.

    Everything is written aside first, where a full disk harms nothing, and then renamed into place.
    """
    with staging_folder(folder) as staging, ExitStack() as undo:
        for number, (name, content) in enumerate(files.items()):
            (staging / f"new{number}").write_bytes(content)
            old_content = before[name]
            if old_content is not None:
                (staging / f"old{number}").write_bytes(old_content)
        # The last is undone first, so that a copy is removed only once its original is in place again.
        for number, name in enumerate(files):
            path = folder / name
            make_folder(path.parent, undo)
            (staging / f"new{number}").replace(path)
            if before[name] is None:
                undo.callback(path.unlink)
            else:
                undo.callback((staging / f"old{number}").replace, path)
        undo.pop_all()
