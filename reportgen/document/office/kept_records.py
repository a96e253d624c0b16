"""Copies of the records of a stock's manuscripts, and of their results, kept in the cache when they are built.

A manuscript may come back without its record, or may not have been allowed to carry its results, and by then a later
build may have replaced it in the output folder.
"""

import re
from contextlib import suppress
from pathlib import Path

from reportgen.document.office.record import read_record, record_part
from reportgen.runtime.cache import FOLDER_NAME_LENGTH, cache_root, digest

KEPT_FILES = 100  # of each kind for each stock, the latest


def keep_records(stock_id: str, manuscripts: list[bytes], results_json: bytes) -> None:
    """Keep the record of each Word file, and the results. A cache that cannot be written is no fault of the build."""
    folder = _folder(stock_id)
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        for manuscript in manuscripts:
            part = record_part(manuscript)
            record = read_record(part, folder) if part else None
            if part and record:
                (folder / f"{record.id}.xml").write_bytes(part)
            if record and record.results_json is None:
                (folder / f"{record.results_digest}.json").write_bytes(results_json)
        for pattern in ("*.xml", "*.json"):
            by_age = sorted(folder.glob(pattern), key=lambda path: path.stat().st_mtime)
            for path in by_age[:-KEPT_FILES]:
                path.unlink()


def kept_records(stock_id: str) -> list[Path]:
    """Return the files of the stock's kept records, each of which is named by its export's id."""
    return sorted(_folder(stock_id).glob("*.xml"))


def kept_results(stock_id: str, results_digest: str) -> bytes | None:
    """Return the results with this digest, if they are still kept whole."""
    if not re.fullmatch("[0-9a-f]+", results_digest):
        return None
    with suppress(OSError):
        content = (_folder(stock_id) / f"{results_digest}.json").read_bytes()
        if digest(content) == results_digest:
            return content
    return None


def _folder(stock_id: str) -> Path:
    return cache_root() / "manuscripts" / digest(stock_id)[:FOLDER_NAME_LENGTH]
