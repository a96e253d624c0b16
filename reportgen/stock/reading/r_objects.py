"""A file that R saved in, the result of frasyr's vpa() in it out. Nothing in the file is run."""

import bz2
import gzip
import io
import lzma
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from reportgen.errors import mistake
from reportgen.stock.files import MAX_RECORD_BYTES
from reportgen.stock.reading.r_stream import read_stream

SUFFIXES = (".rds", ".rda", ".rdata")
_UNPACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}


def read_fit(content: bytes, path: Path) -> dict[str, Any]:
    content = _unpacked(content, path)
    if not content.startswith((b"RDX", b"RDA", b"X\n", b"A\n", b"A\r")):
        raise mistake("This is not a file that R saved.", "Save the fit with saveRDS().", path)
    try:
        saved = read_stream(content)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, StopIteration) as error:
        raise mistake("This R file is damaged or cut short.", "Save the fit with saveRDS().", path) from error
    fits = dict(_fits(saved, path.stem, depth=2))
    if len(fits) != 1:
        message = (
            f"The file holds several fits: {', '.join(fits)}."
            if fits
            else "The file holds no result of frasyr's vpa()."
        )
        raise mistake(message, "Save the fit with saveRDS().", path)
    return next(iter(fits.values()))


def _unpacked(content: bytes, path: Path) -> bytes:
    unpack = next((opener for start, opener in _UNPACKERS.items() if content.startswith(start)), None)
    try:
        unpacked = bytes(unpack(io.BytesIO(content)).read(MAX_RECORD_BYTES + 1)) if unpack else content
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise mistake("This is not a file that R saved.", "Save the fit with saveRDS().", path) from error
    if len(unpacked) > MAX_RECORD_BYTES:
        raise mistake(f"The file is over {MAX_RECORD_BYTES // 10**6} MB.", "Keep only what the report needs.", path)
    return unpacked


def _fits(saved: Any, name: str, depth: int) -> Iterator[tuple[str, dict[str, Any]]]:
    if not isinstance(saved, dict):
        return
    if (
        {"input", "naa", "faa"} <= set(saved)
        and isinstance(saved["input"], dict)
        and isinstance(saved["input"].get("dat"), dict)
    ):
        yield name, saved
    elif depth:
        for key, part in saved.items():
            yield from _fits(part, str(key), depth - 1)
