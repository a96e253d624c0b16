"""What each merge took from each returned copy of a manuscript, kept in the cache beside the manuscripts' records.

A copy that lacks an edit looks just like one in which the edit was never made. Only this tells the two apart.
"""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from reportgen.runtime.cache import FOLDER_NAME_LENGTH, cache_root, digest


@dataclass(frozen=True)
class TakenEdit:
    """The sentences that an edit took out of a `file` and put into it, at the items from `start` to `stop` as sent."""

    file: str
    start: int
    stop: int
    gone: list[str]
    came: list[str]


@dataclass(frozen=True)
class MergedCopy:
    """A returned Word file. `saved_by` is the name of whoever saved it last, if it says so."""

    path: str
    content_digest: str
    saved_by: str
    edits: list[TakenEdit]

    @property
    def name(self) -> str:
        """The file's name, without its folder."""
        return Path(self.path).name


def merged_copies(stock_folder: Path, export_id: str) -> list[MergedCopy]:
    """Return the copies of one manuscript that were merged into this folder, in order, as far as the cache knows."""
    copies = []
    with suppress(OSError, ValueError, KeyError, TypeError):
        for stored in json.loads(_file(stock_folder, export_id).read_bytes()):
            stored["edits"] = [TakenEdit(**edit) for edit in stored["edits"]]
            copies.append(MergedCopy(**stored))
    return copies


def keep_merged_copy(stock_folder: Path, export_id: str, copy: MergedCopy) -> None:
    """Note that a copy was merged. A cache that cannot be written is no fault of the merge."""
    copies = merged_copies(stock_folder, export_id)
    if copy in copies:
        return
    path = _file(stock_folder, export_id)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps([asdict(each) for each in [*copies, copy]]), encoding="ascii")


def _file(stock_folder: Path, export_id: str) -> Path:
    name = digest(json.dumps([str(stock_folder.resolve()), export_id]))[:FOLDER_NAME_LENGTH]
    return cache_root() / "manuscripts" / "merged" / f"{name}.json"
