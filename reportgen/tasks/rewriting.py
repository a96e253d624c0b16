"""Changing an author's own files: all of them or none, and nothing about them but their words."""

import os
import stat
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from reportgen.errors import Problem, Problems, mistake
from reportgen.runtime.disk import cannot_write
from reportgen.runtime.in_place import NewContent, change_all
from reportgen.runtime.messages import Message
from reportgen.runtime.shipped import EXAMPLES
from reportgen.runtime.staging import sole_writer
from reportgen.stock.files import inside, read_bytes, resolved
from reportgen.stock.text_form import in_form_of, with_line_ends_of

BEFORE = ".before-merge"


@dataclass(frozen=True)
class Rewritten:
    """`kept` is the folder that holds the earlier files, if any was replaced. A caller must pass `notices` on."""

    kept: Path | None = None
    notices: tuple[Problem, ...] = ()


def rewrite(folder: Path, files: Mapping[str, str | bytes]) -> Rewritten:
    """Write texts and pictures into a stock's folder. `files` are by their path in it, such as text/ja/ecology.md.

    A text takes the encoding and the line ends of the file that it replaces, and bytes are written as they are.
    Permissions and links stay, and the earlier files are copied to a new folder under .before-merge.
    If any file cannot be written, a `UserError` says why, and none is changed.
    """
    if not files:
        return Rewritten()
    _refuse_shipped_example(folder)
    try:
        with sole_writer(folder):
            return _rewrite(folder, files)
    except OSError as error:
        raise cannot_write(error, folder) from error


def _rewrite(folder: Path, files: Mapping[str, str | bytes]) -> Rewritten:
    kept = _next_folder_for_copies(folder)
    copies = []
    changes: dict[str, NewContent] = {}
    notices: list[Problem] = []
    refusals = Problems()
    for name, wanted in files.items():
        with refusals.collect():
            path = inside(folder, name)
            target = resolved(path)  # a link stays, and the file that it leads to is changed
            if not target.exists():
                changes[name] = NewContent(target, wanted.encode() if isinstance(wanted, str) else wanted)
                continue
            earlier = read_bytes(path, limit=None)
            content = _encoded(wanted, earlier, path, notices) if isinstance(wanted, str) else wanted
            if content != earlier:
                _refuse_read_only(path)
                copies.append(NewContent(kept / name, earlier, permissions_of=target))
                changes[name] = NewContent(target, content, permissions_of=target)
    refusals.raise_any()
    # The copies go first, so that they are there even if the power fails half way.
    change_all(folder, [*copies, *_one_for_each_file(folder, changes)])
    return Rewritten(kept if copies else None, tuple(notices))


def _encoded(text: str, earlier: bytes, path: Path, notices: list[Problem]) -> bytes:
    """Return the text in the file's own encoding, or else in UTF-8, which is then added to `notices`."""
    content = in_form_of(earlier, text, path)
    if content is not None:
        return content
    message = Message("The file's encoding cannot hold the new text, so it was saved as UTF-8.")
    notices.append(Problem(message, Message("Open it as UTF-8 from now on."), path))
    return with_line_ends_of(earlier, text, path).encode()


def _next_folder_for_copies(folder: Path) -> Path:
    """Return the first of .before-merge/1, .before-merge/2 and so on that is free."""
    parent = inside(folder, BEFORE, Message("Delete the link, and put the file or folder itself there."))
    number = 1
    while os.path.lexists(parent / str(number)):
        number += 1
    return parent / str(number)


def _one_for_each_file(folder: Path, changes: dict[str, NewContent]) -> list[NewContent]:
    """Links can give one file two names. It is then written once, and both must be meant to hold the same."""
    distinct: dict[str, NewContent] = {}
    for name, change in changes.items():
        twin = next((other for other in distinct if _is_same_file(distinct[other].path, change.path)), None)
        if twin is None:
            distinct[name] = change
        elif distinct[twin].content != change.content:
            message = Message("This is the same file as {other}, and the two would get different texts.", other=twin)
            raise mistake(message, Message("Replace the link by a copy of the file."), folder / name)
    return list(distinct.values())


def _is_same_file(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    return one == other


def _refuse_read_only(path: Path) -> None:
    # An administrator has access to every file, but a file that is marked read-only is still meant to stay.
    is_marked_writable = path.stat().st_mode & stat.S_IWUSR
    if not is_marked_writable or not os.access(path, os.W_OK):
        cure = Message("Clear Read-only in its properties, or use chmod u+w, and then try again.")
        raise mistake(Message("This file is read-only, so nothing was changed."), cure, path)


def _refuse_shipped_example(folder: Path) -> None:
    is_example = folder.resolve().is_relative_to(EXAMPLES.resolve())
    works_in_the_source = Path.cwd().is_relative_to(EXAMPLES.resolve().parent)
    if is_example and not works_in_the_source:
        cure = Message("Copy it with reportgen new DIR --from NAME.")
        raise mistake(Message("A shipped example cannot be edited."), cure, folder)
