"""Telling the user that a disk is full or cannot be written to."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)  # on the disk, in the user's quota, and under a limit on files
TRIAL_BYTES = 1_000_000


def cannot_write(error: OSError, folder: Path) -> UserError:
    """Return the error to raise when writing into `folder` has failed."""
    message = Message("It cannot be written ({reason}).", reason=error.strerror)
    cure = Message("Check that the disk has room and may be written to.")
    return mistake(message, cure, error.filename2 or folder)


@contextmanager
def full_disk_explained() -> Iterator[None]:
    """Turn any failure that comes of a full disk into a `UserError`. It also serves as a decorator.

    Libraries write caches and temporary files of their own, and each fails in its own way when there is no room.
    """
    try:
        yield
    except UserError:
        raise
    except Exception as error:
        cause = _lack_of_room_behind(error)
        if cause:
            message = Message("The disk is full ({reason}).", reason=cause.strerror)
            raise mistake(message, Message("Free some room, and then try again."), cause.filename or "") from error
        if not _can_write_temporary_file():
            raise _no_temporary_folder() from error
        raise


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """Give a new folder among the system's temporary files, and remove it afterwards."""
    try:
        temporary = tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True)
    except OSError as error:
        raise _no_temporary_folder() from error
    with temporary as name:
        yield Path(name)


def _lack_of_room_behind(error: BaseException | None) -> OSError | None:
    """Return the system's own report of a full disk, if this error is one or was raised because of one."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in NO_ROOM:
            return error
        error = error.__context__
    return None


def _can_write_temporary_file() -> bool:
    try:
        with tempfile.TemporaryFile() as file:
            file.write(os.urandom(TRIAL_BYTES))  # zeros would take no room on a disk that compresses
    except OSError:
        return False
    return True


def _no_temporary_folder() -> UserError:
    message = Message("No temporary file can be written, so the disk is probably full.")
    return mistake(message, Message("Free some room, or set TMPDIR to a folder on another disk, and then try again."))
