"""Putting finished files into the output folder: all of them or none, and never at the cost of the user's work."""

import os
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from reportgen.errors import Problem, UserError, mistake
from reportgen.runtime.cache import digest
from reportgen.runtime.manifest import MANIFEST, Entry, manifest_bytes, read_manifest
from reportgen.runtime.messages import Message
from reportgen.runtime.staging import replace_all, sole_writer


@dataclass(frozen=True)
class Published:
    """Paths are relative to the folder. `outdated` files are still there from other data or settings.

    `warnings` say where each file that the user had edited now is. A caller must pass them on.
    """

    changed: tuple[str, ...]
    removed: tuple[str, ...]
    outdated: tuple[str, ...]
    warnings: tuple[Problem, ...]


@dataclass(frozen=True)
class _Plan:
    """What a build will do to the folder, decided before anything in it is touched. Files are by their path."""

    changed: dict[str, bytes]  # the files that are new, or that differ from those in the folder
    kept_as: dict[str, str]  # the name under which each edited file is kept
    copies: dict[str, bytes]  # the edited files, under those names
    manifest: dict[str, Entry]  # the list of our files, with both versions of each that changes
    before: dict[str, bytes | None]  # what each path holds now, to put back if writing fails


def nothing_is_obsolete(_path: str) -> bool:
    """Keep all earlier output. This is the rule for a command that makes only a part of it."""
    return False


def publish(
    folder: Path,
    files: Mapping[str, bytes] | Callable[[], Mapping[str, bytes]],
    basis: str = "",
    obsolete: Callable[[str], bool] = nothing_is_obsolete,
    owner: str = "",
) -> Published:
    """Write `files` into the folder, and remove the earlier output that is `obsolete`.

    `basis` identifies the data and settings behind the files. `owner`, if given, is recorded as the stock whose
    folder this is. A file that was edited since we wrote it is kept under another name.

    Files that are made from what the folder holds are given as a function. It is called once no other command can
    write there.
    """
    try:
        with sole_writer(folder):
            if callable(files):
                files = files()
            plan = _plan(folder, files, basis, owner)
            _write(folder, plan)
            unwanted = [name for name in plan.manifest if name not in files and obsolete(name)]
            manifest, removed, left = _tidy(folder, plan, unwanted)
    except OSError as error:
        cure = Message("Close any program that has it open, and check that the disk has room and may be written to.")
        message = Message("It cannot be written ({reason}), so the last output was kept.", reason=error.strerror)
        raise mistake(message, cure, error.filename2 or error.filename or folder) from error
    outdated = [name for name, entry in manifest.items() if basis and entry.basis not in ("", basis)]
    return Published(tuple(plan.changed), tuple(removed), tuple(outdated), _whereabouts(folder, plan.kept_as, left))


def _plan(folder: Path, files: Mapping[str, bytes], basis: str, owner: str) -> _Plan:
    """Decide what to write and what to keep a copy of. A file in the way that we did not write is an error."""
    manifest = read_manifest(folder)
    before = {name: _content(folder / name) for name in files}
    changed = {name: content for name, content in files.items() if content != before[name]}
    replaced = {name: old for name, old in before.items() if name in changed and old is not None}
    _refuse_foreign_files(folder, [name for name in replaced if name not in manifest])

    kept_as = {}
    copies = {}
    for name, old in replaced.items():
        was_edited = digest(old) != manifest[name].digest
        if was_edited:
            copy_name = _name_to_keep(folder, name)
            kept_as[name] = copy_name
            copies[copy_name] = old
            before[copy_name] = None
    before[MANIFEST] = _content(folder / MANIFEST)
    return _Plan(changed, kept_as, copies, _listing(manifest, files, basis, owner), before)


def _write(folder: Path, plan: _Plan) -> None:
    """Write all that the plan holds, or else nothing.

    The list goes first and knows both versions of each file, so that after a build is killed half way, neither looks
    edited. The copies go before the files that they save are replaced.
    """
    in_order = {MANIFEST: manifest_bytes(plan.manifest), **plan.copies, **plan.changed}
    replace_all(folder, in_order, plan.before)


def _tidy(folder: Path, plan: _Plan, unwanted: list[str]) -> tuple[dict[str, Entry], list[str], list[str]]:
    """Remove the unwanted files, and rewrite the list without them and without the earlier versions.

    It returns that list, the files that were removed, and those that were left because the user has edited them.
    """
    removed, left = _remove_unless_edited(folder, plan.manifest, unwanted)
    no_longer_ours = {*removed, *left}
    manifest = {name: entry.settled() for name, entry in plan.manifest.items() if name not in no_longer_ours}
    with suppress(OSError):  # the list that is there serves as well
        replace_all(folder, {MANIFEST: manifest_bytes(manifest)}, {MANIFEST: plan.before[MANIFEST]})
    return manifest, removed, left


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _refuse_foreign_files(folder: Path, names: list[str]) -> None:
    if names:
        message = Message("This file is in the way, and reportgen did not write it.")
        raise UserError(
            *(Problem(message, Message("Move it, or choose another --out."), folder / name) for name in names[:5])
        )


def _name_to_keep(folder: Path, name: str) -> str:
    """Return the first of assessment.ja.edited-1.docx, assessment.ja.edited-2.docx and so on that is free."""
    path = PurePosixPath(name)
    number = 1
    while True:
        kept = path.with_stem(f"{path.stem}.edited-{number}")
        if not os.path.lexists(folder / kept):
            return str(kept)
        number += 1


def _listing(manifest: dict[str, Entry], files: Mapping[str, bytes], basis: str, owner: str) -> dict[str, Entry]:
    """Return the list with `files` added. Each new entry remembers the one that it replaces."""
    listed = dict(manifest)
    for name, content in files.items():
        entry = Entry(digest(content), basis)
        earlier = manifest.get(name)
        if earlier and earlier.digest != entry.digest:
            entry = replace(entry, earlier_digest=earlier.digest, earlier_basis=earlier.basis)
        listed[name] = entry
    owner = owner or next((entry.owner for entry in manifest.values() if entry.owner), "")
    return {name: replace(entry, owner=owner) for name, entry in listed.items()}


def _remove_unless_edited(folder: Path, manifest: dict[str, Entry], names: list[str]) -> tuple[list[str], list[str]]:
    """Return the files that were removed, and those that stay because the user has edited them."""
    removed = []
    edited = []
    for name in names:
        with suppress(OSError):  # a file that is open stays on the list, for the next build to remove
            if digest((folder / name).read_bytes()) == manifest[name].digest:
                (folder / name).unlink()
                removed.append(name)
            else:
                edited.append(name)
    return removed, edited


def _whereabouts(folder: Path, kept_as: dict[str, str], left: Collection[str]) -> tuple[Problem, ...]:
    """Warn of each edited file. Documents come before figures and tables, since a long list is cut short."""
    warnings = []
    for name in sorted([*kept_as, *left], key=lambda name: "/" in name):
        if name in kept_as:
            path = folder / kept_as[name]
            message = Message("This file had been edited, so your version was kept as {path}.", path=path)
        else:
            path = folder / name
            message = Message(
                "The stock no longer makes this file, but it had been edited, so it was left where it is."
            )
        if path.suffix == ".docx":
            cure = Message('To take its edits into the text, run reportgen merge STOCK "{path}".', path=path)
        else:
            cure = Message(
                "Make the change in the stock folder, since reportgen merge takes edits back only from Word."
            )
        warnings.append(Problem(message, cure, folder / name))
    return tuple(warnings)
