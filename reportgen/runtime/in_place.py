"""Giving several of a user's files new content, all or none, while each keeps its permissions, owner and hard links."""

import os
import shutil
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from reportgen.runtime.staging import make_folder, staging_folder


@dataclass(frozen=True)
class NewContent:
    """What the file at `path`, which is no symbolic link, is to hold, and the file whose permissions it is to have."""

    path: Path
    content: bytes
    permissions_of: Path | None = None


def change_all(folder: Path, changes: Sequence[NewContent]) -> None:
    """Make the changes in their order. If one fails, those before it are undone, and the error is raised.

    Everything is first written aside in `folder`, where a full disk harms nothing.
    """
    with staging_folder(folder) as staging, ExitStack() as undo:
        for number, change in enumerate(changes):
            _write_aside(staging / f"new{number}", change.content, change.permissions_of)
            if change.path.exists():
                _write_aside(staging / f"old{number}", change.path.read_bytes(), change.path)
        for number, change in enumerate(changes):
            _put_in_place(change.path, staging / f"new{number}", staging / f"old{number}", undo)
        undo.pop_all()  # all went well, so nothing is to be undone


def _write_aside(path: Path, content: bytes, permissions_of: Path | None) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # a network drive may say only now that it is full
    if permissions_of:
        with suppress(OSError):  # some drives, such as memory sticks, have no permissions
            shutil.copystat(permissions_of, path)
            os.utime(path)


def _put_in_place(path: Path, new: Path, old: Path, undo: ExitStack) -> None:
    """Give `path` the content of `new`, and add to `undo` the step that takes this back."""
    if not old.exists():
        make_folder(path.parent, undo)
        new.replace(path)
        undo.callback(path.unlink)
    elif _can_be_swapped(path, new):
        new.replace(path)
        undo.callback(old.replace, path)
    else:
        undo.callback(_overwrite, path, old.read_bytes())
        content = new.read_bytes()
        new.unlink()  # which frees the room that the file may need to grow
        _overwrite(path, content)


def _can_be_swapped(path: Path, new: Path) -> bool:
    """A rename cannot be left half done, but it would part the file from its hard links, or change its owner."""
    present, coming = path.stat(), new.stat()
    same_owner = (present.st_uid, present.st_gid) == (coming.st_uid, coming.st_gid)
    return present.st_nlink <= 1 and same_owner


def _overwrite(path: Path, content: bytes) -> None:
    """Write over a file without emptying it first, so that it never gives up the room that its old text needs."""
    with path.open("r+b") as file:
        file.write(content)
        file.truncate()
        file.flush()
        os.fsync(file.fileno())
