"""The list, kept in each output folder, of the files that reportgen wrote there."""

import json
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path

from reportgen.runtime.cache import digest

MANIFEST = ".reportgen-files.json"


@dataclass(frozen=True)
class Entry:
    """What is known of one file. The lists of the first releases have only `digest` and `basis`."""

    digest: str  # of the bytes that we wrote
    basis: str  # identifies the data and the settings behind them
    owner: str = ""  # the stock whose output folder this is
    # While a file is being replaced, these describe the one that is going.
    earlier_digest: str = ""
    earlier_basis: str = ""

    def settled(self) -> "Entry":
        """The entry once its file is in place."""
        return replace(self, earlier_digest="", earlier_basis="")


def read_manifest(folder: Path) -> dict[str, Entry]:
    """The entries of the files that are still there, by path. A damaged list vouches for no file."""
    try:
        stored = json.loads((folder / MANIFEST).read_bytes())
        entries = {name: _entry(values) for name, values in stored.items() if _is_file_in(folder, name)}
    except (FileNotFoundError, NotADirectoryError, ValueError, TypeError, AttributeError):
        return {}
    return {name: _as_found(entry, folder / name) for name, entry in entries.items()}


def manifest_bytes(entries: dict[str, Entry]) -> bytes:
    """The content of the list's file. `digest` and `basis` are always there, since every release needs them."""
    stored = {}
    for name, entry in entries.items():
        stored[name] = {key: value for key, value in asdict(entry).items() if value or key == "basis"}
    return json.dumps(stored, indent=0, sort_keys=True).encode()


def _entry(values: dict[str, object]) -> Entry:
    return Entry(**{field.name: str(values[field.name]) for field in fields(Entry) if field.name in values})


def _is_file_in(folder: Path, name: str) -> bool:
    path = folder / name
    return path.is_file() and path.resolve().is_relative_to(folder.resolve())


def _as_found(entry: Entry, path: Path) -> Entry:
    """A build that was killed may or may not have replaced the file. Its bytes tell which."""
    if entry.earlier_digest and digest(path.read_bytes()) == entry.earlier_digest:
        return Entry(entry.earlier_digest, entry.earlier_basis, entry.owner)
    return entry.settled()
