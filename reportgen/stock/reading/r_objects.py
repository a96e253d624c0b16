"""A file that R saved in, the results of frasyr in it out. Nothing in the file is run."""

import bz2
import gzip
import io
import lzma
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.files import MAX_RECORD_BYTES
from reportgen.stock.reading.r_stream import read_stream

SUFFIXES = (".rds", ".rda", ".rdata")
_UNPACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
# By function: what its result holds, and what its `input` does.
KINDS = {
    "vpa": ({"naa", "faa"}, {"dat"}),
    "fit.SRregime": ({"regime_pars"}, {"regime.year"}),
    "fit.SR": ({"pars"}, {"SRdata"}),
    "est_MSYRP": ({"summary", "Fvector"}, set()),
    "make_future_data": (set(), {"start_ABC_year_name", "res_SR"}),
    "future_vpa": ({"summary"}, set()),
}
DEEPEST = 4


@dataclass(frozen=True)
class Saved:
    """The result of one function. `name` is its path in R, and `holder` the kind of result that it is a part of."""

    kind: str
    name: str
    content: dict[str, Any]
    holder: str = ""

    @property
    def input(self) -> dict[str, Any]:
        return own if isinstance(own := self.content.get("input"), dict) else {}


def read_objects(content: bytes, path: Path) -> list[Saved]:
    content = _unpacked(content, path)
    if not content.startswith((b"RDX", b"RDA", b"X\n", b"A\n", b"A\r")):
        raise mistake(Message("This is not a file that R saved."), Message("Save the fit with saveRDS()."), path)
    try:
        saved = read_stream(content)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, StopIteration) as error:
        raise mistake(
            Message("This R file is damaged or cut short."), Message("Save the fit with saveRDS()."), path
        ) from error
    if not (found := [*_results(saved, "" if content.startswith(b"RD") else path.stem, "", DEEPEST)]):
        raise mistake(
            Message("The file holds no result of frasyr's vpa()."), Message("Save the fit with saveRDS()."), path
        )
    return found


def _unpacked(content: bytes, path: Path) -> bytes:
    unpack = next((opener for start, opener in _UNPACKERS.items() if content.startswith(start)), None)
    try:
        unpacked = bytes(unpack(io.BytesIO(content)).read(MAX_RECORD_BYTES + 1)) if unpack else content
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise mistake(
            Message("This is not a file that R saved."), Message("Save the fit with saveRDS()."), path
        ) from error
    if len(unpacked) > MAX_RECORD_BYTES:
        raise mistake(
            Message("The file is over {max_record_bytes} MB.", max_record_bytes=MAX_RECORD_BYTES // 10**6),
            Message("Keep only what the report needs."),
            path,
        )
    return unpacked


def _results(saved: Any, name: str, holder: str, depth: int) -> Iterator[Saved]:
    if isinstance(saved, list):
        saved = {str(number): part for number, part in enumerate(saved, 1)}
    if not isinstance(saved, dict):
        return
    given = set(Saved("", name, saved).input)
    kind = next((kind for kind, (own, stated) in KINDS.items() if own <= set(saved) and stated <= given), "")
    if kind == "future_vpa" and "SSB" not in getattr(saved["summary"], "columns", ()):
        kind = ""
    if kind:
        yield Saved(kind, name, saved, holder)
    for key, part in saved.items() if depth and kind != "vpa" else ():
        yield from _results(part, f"{name}${key}".lstrip("$"), holder or kind, depth - 1)
