"""Putting finished files into the output folder: all of them or none, and never over a file of the user's."""

import json
import shutil
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from reportgen.errors import Problem, UserError, mistake
from reportgen.runtime.cache import digest

MANIFEST = ".reportgen-files.json"
STAGING = ".reportgen-staging"


@dataclass(frozen=True)
class Published:
    """Paths are relative to the folder. `outdated` files are still there from other data or settings."""

    changed: tuple[str, ...]
    removed: tuple[str, ...]
    outdated: tuple[str, ...]


def publish(
    folder: Path, files: Mapping[str, bytes], basis: str = "", obsolete: Callable[[str], bool] = lambda _: False
) -> Published:
    """`basis` identifies the data and settings behind `files`. Earlier output that is `obsolete` is removed."""
    try:
        manifest, before = _read_manifest(folder), {name: _content(folder / name) for name in files}
        changed = {name: content for name, content in files.items() if content != before[name]}
        if foreign := [name for name in changed if before[name] is not None and name not in manifest]:
            message, cure = (
                "This file is in the way, and reportgen did not write it.",
                "Move it, or choose another --out.",
            )
            raise UserError(*(Problem(message, cure, folder / name) for name in foreign[:5]))
        manifest = {name: entry for name, entry in manifest.items() if (folder / name).is_file()}
        manifest |= {name: {"digest": digest(content), "basis": basis} for name, content in files.items()}
        # The list goes first, so that a build killed half way still knows its own files.
        before[MANIFEST] = _content(folder / MANIFEST)
        replace_all(folder, {MANIFEST: _manifest_bytes(manifest), **changed}, before)
    except OSError as error:
        cure = "Close any program that has it open, and check that the disk has room and may be written to."
        message = f"It cannot be written ({error.strerror}), so the last output was kept."
        raise mistake(message, cure, error.filename2 or error.filename or folder) from error
    removed = _remove(folder, manifest, [name for name in manifest if name not in files and obsolete(name)])
    outdated = (name for name, entry in manifest.items() if basis and entry["basis"] not in ("", basis))
    return Published(tuple(changed), removed, tuple(outdated))


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _manifest_bytes(manifest: dict[str, dict[str, str]]) -> bytes:
    return json.dumps(manifest, indent=0, sort_keys=True).encode()


def _read_manifest(folder: Path) -> dict[str, dict[str, str]]:
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        return {
            name: {"digest": entry["digest"], "basis": entry["basis"]}
            for name, entry in json.loads((folder / MANIFEST).read_bytes()).items()
            if (folder / name).resolve().is_relative_to(folder.resolve())
        }
    return {}


def replace_all(folder: Path, files: dict[str, bytes], before: dict[str, bytes | None]) -> None:
    """Everything is written aside first, where a full disk harms nothing, and then renamed into place."""
    staging, placed = folder / STAGING, []
    shutil.rmtree(staging, ignore_errors=True)
    try:
        staging.mkdir(parents=True)
        for number, (name, content) in enumerate(files.items()):
            (staging / f"new{number}").write_bytes(content)
            if (old := before[name]) is not None:
                (staging / f"old{number}").write_bytes(old)
        for number, name in enumerate(files):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (staging / f"new{number}").replace(folder / name)
            placed.append(name)
    except BaseException:
        for number, name in enumerate(placed):
            (folder / name).unlink() if before[name] is None else (staging / f"old{number}").replace(folder / name)
        raise
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _remove(folder: Path, manifest: dict[str, dict[str, str]], names: list[str]) -> tuple[str, ...]:
    """A file that the user has edited since is theirs now, and stays."""
    removed = []
    for name in names:
        with suppress(OSError):
            if digest((folder / name).read_bytes()) == manifest[name]["digest"]:
                (folder / name).unlink()
                removed.append(name)
            del manifest[name]
    if names:
        with suppress(OSError):
            replace_all(folder, {MANIFEST: _manifest_bytes(manifest)}, {MANIFEST: None})
    return tuple(removed)
