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
        """The arguments that the function was called with, where it kept them."""
        arguments = self.content.get("input")
        return arguments if isinstance(arguments, dict) else {}


def read_objects(content: bytes, path: Path) -> list[Saved]:
    """Return every result of frasyr in a file of save() or saveRDS(). A file without any is refused."""
    content = _unpacked(content, path)
    if not content.startswith((b"RDX", b"RDA", b"X\n", b"A\n", b"A\r")):
        raise mistake(Message("This is not a file that R saved."), Message("Save the fit with saveRDS()."), path)
    try:
        saved = read_stream(content)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, StopIteration) as error:
        raise mistake(
            Message("This R file is damaged or cut short."), Message("Save the fit with saveRDS()."), path
        ) from error
    is_workspace = content.startswith(b"RD")  # whose objects have names of their own
    name = "" if is_workspace else path.stem
    found = list(_results(saved, name, holder="", depth=DEEPEST))
    if not found:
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
    """Yield an R object if it is a result of frasyr, and then the results in it, down to `depth` lists deep."""
    if isinstance(saved, list):
        saved = {str(number): part for number, part in enumerate(saved, 1)}
    if not isinstance(saved, dict):
        return
    kind = _kind_of(saved)
    if kind:
        yield Saved(kind, name, saved, holder)
    if depth == 0 or kind == "vpa":
        return
    for key, part in saved.items():
        yield from _results(part, f"{name}${key}".lstrip("$"), holder or kind, depth - 1)


def _kind_of(saved: dict[str, Any]) -> str:
    """Return the function of frasyr that made a named list, or "" if none did."""
    arguments = set(Saved("", "", saved).input)
    for kind, (needed_parts, needed_arguments) in KINDS.items():
        if needed_parts <= set(saved) and needed_arguments <= arguments:
            is_another_summary = kind == "future_vpa" and "SSB" not in getattr(saved["summary"], "columns", ())
            return "" if is_another_summary else kind
    return ""
