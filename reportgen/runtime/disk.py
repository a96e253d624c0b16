"""Telling the user that a disk is full or cannot be written to."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message


def cannot_write(error: OSError, folder: Path) -> UserError:
    """Return the error to raise when writing into `folder` has failed."""
    message = Message("It cannot be written ({reason}).", reason=error.strerror)
    cure = Message("Check that the disk has room and may be written to.")
    return mistake(message, cure, error.filename2 or folder)


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """Give a new folder among the system's temporary files, and remove it afterwards."""
    try:
        temporary = tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True)
    except OSError as error:
        raise _no_temporary_folder() from error
    with temporary as name:
        yield Path(name)


def _no_temporary_folder() -> UserError:
    message = Message("No temporary file can be written, so the disk is probably full.")
    return mistake(message, Message("Free some room, or set TMPDIR to a folder on another disk, and then try again."))
