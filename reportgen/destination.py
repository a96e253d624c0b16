"""Which output folder is a stock's own, so that a copy of a stock does not write over the original's reports.

A what-if has a folder of its own too, and its output never shares one with the assessment's.
"""

import os
import re
import tomllib
from pathlib import Path

from reportgen.errors import Problem, UserError, mistake
from reportgen.results import FILE_NAME, Results
from reportgen.runtime.cache import digest
from reportgen.runtime.manifest import read_manifest
from reportgen.runtime.messages import Message
from reportgen.runtime.shipped import EXAMPLES
from reportgen.stock.files import read_text, resolved
from reportgen.stock.folder import Stock

_EXAMPLE = "example:"
WHAT_IF_BASIS = "what-if:"  # starts the basis of each file of a what-if, in the folder's list of files
_MAX_CHANGES_IN_NAME = 40  # characters, since Windows limits the length of a path


def default_folder(stock: Stock) -> str:
    """The usual name of the stock's output folder."""
    name = f"{stock.definition.id}-{stock.definition.year}"
    if not stock.what_if:
        return name
    # The name tells the changes as far as it can, and a few digits keep apart those that it tells alike.
    changes = [str(change) for change in stock.what_if.changes]
    told = "-".join(change.split(".", 1)[-1] for change in changes).replace("*=", "-x")
    told = re.sub(r"[^\w.]+", "-", told)[:_MAX_CHANGES_IN_NAME].strip("-.")
    return f"{name}-what-if-{told}-{digest(*changes)[:4]}"


def check_kept_apart(stock: Stock, folder: Path) -> None:
    """Refuse to write a what-if where the assessment's output is or belongs, and the assessment where a what-if is."""
    kinds = _kinds_of_output(folder)
    if stock.what_if:
        is_the_usual_folder = folder.resolve().name.casefold() == default_folder(stock.what_if.base).casefold()
        if "assessment" in kinds or is_the_usual_folder:
            message = Message("This folder is for the assessment's own output, which a what-if never replaces.")
            raise mistake(message, Message("Leave out --out, or choose another folder."), folder)
    elif "what-if" in kinds:
        message = Message("This folder holds the output of a what-if, which must not be mixed with the assessment's.")
        raise mistake(message, Message("Remove the folder, or choose another with --out."), folder)


def _kinds_of_output(folder: Path) -> set[str]:
    """Say whose files the folder holds: "assessment", "what-if", or neither."""
    try:
        are_what_ifs = [entry.basis.startswith(WHAT_IF_BASIS) for entry in read_manifest(folder).values()]
        if not are_what_ifs:  # a folder that was copied may have lost its hidden list
            are_what_ifs = [bool(Results.from_json((folder / FILE_NAME).read_bytes()).what_if)]
    except (OSError, UserError):
        return set()
    return {"what-if" if is_what_if else "assessment" for is_what_if in are_what_ifs}


def own_folder(stock: Stock, parent: Path) -> tuple[Path, list[Problem]]:
    """The stock's output folder in `parent`, with a warning if that is not the usual one.

    The usual one is <id>-<year>. Where that holds another stock folder's output, this folder's name is added to it.
    """
    usual = parent / default_folder(stock)
    other = _other_owner(stock, usual)
    if other is None:
        return usual, []
    name = f"{usual.name}-{stock.folder.resolve().name}"
    folder = parent / name
    number = 1
    while _other_owner(stock, folder):
        number += 1
        folder = parent / f"{name}-{number}"
    message = Message(
        "{usual} holds the output of {other}, which has the same id and year, so this went to {folder}.",
        usual=usual,
        other=other,
        folder=folder,
    )
    return folder, [
        Problem(message, Message("Give this stock an id of its own, or choose a folder with --out."), stock.path)
    ]


def claim(stock: Stock, folder: Path) -> str:
    """Returns the name under which this stock is recorded as the owner of the output folder.

    It is a relative path, which stays true when the stock and its output are moved or copied together. A folder that
    is not named after the stock gets no owner, since a build goes there only when it is told to.
    """
    if not folder.absolute().name.casefold().startswith(default_folder(stock).casefold()):
        return ""
    definition = stock.folder.resolve() / stock.path.name
    if definition.is_relative_to(EXAMPLES.resolve()):
        return _EXAMPLE + definition.relative_to(EXAMPLES.resolve()).as_posix()
    try:
        return Path(os.path.relpath(definition, resolved(folder))).as_posix()
    except ValueError:  # on Windows, no relative path leads to another drive
        return definition.as_posix()


def _other_owner(stock: Stock, folder: Path) -> Path | None:
    """The other stock folder whose output is in `folder`.

    One that has since been moved, renamed, or given another id or year has no claim left.
    """
    try:
        owners = {entry.owner for entry in read_manifest(folder).values() if entry.owner}
    except OSError:  # writing to the folder will fail too, and say why
        return None
    for owner in sorted(owners):
        if owner.startswith(_EXAMPLE):
            definition = EXAMPLES / owner.removeprefix(_EXAMPLE)
        else:
            definition = Path(os.path.normpath(folder.resolve() / owner))
        if _is_a_twin(definition, stock):
            return definition.parent
    return None


def _is_a_twin(definition: Path, stock: Stock) -> bool:
    """Whether this stock.toml is in another folder than the stock, and has the same id and year."""
    try:
        if not definition.is_file() or definition.parent.samefile(stock.folder):
            return False
        header = tomllib.loads(read_text(definition))
    except (OSError, UserError, tomllib.TOMLDecodeError):
        return True  # it may be in the middle of an edit, so its output is left alone
    same_id = str(header.get("id")).casefold() == stock.definition.id.casefold()
    return same_id and header.get("year") == stock.definition.year
