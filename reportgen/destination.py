"""Which output folder is a stock's own, so that a copy of a stock does not write over the original's reports."""

import os
import tomllib
from pathlib import Path

from reportgen.errors import Problem, UserError
from reportgen.runtime.manifest import read_manifest
from reportgen.runtime.messages import Message
from reportgen.runtime.shipped import EXAMPLES
from reportgen.stock.files import read_text, resolved
from reportgen.stock.folder import Stock

_EXAMPLE = "example:"


def default_folder(stock: Stock) -> str:
    """The usual name of the stock's output folder."""
    return f"{stock.definition.id}-{stock.definition.year}"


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
