"""Reading a user's file as bytes or text, in whatever encoding Excel or Notepad saved it."""

import codecs
import errno
import hashlib
import os
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from reportgen.errors import mistake, suggest
from reportgen.runtime.messages import Message

MAX_BYTES = 50_000_000
MAX_RECORD_BYTES = 500_000_000  # of logbooks and hauls, and of a workbook once unpacked
# The names, in lower case, of what Office, LibreOffice, editors, macOS and Windows leave beside a user's files.
LITTER = (".*", "~*", "*~", "*.tmp", "thumbs.db", "desktop.ini", "__macosx", "__pycache__", "*zone.identifier")
_WINDOWS_LINK_LOOP = 1921  # ERROR_CANT_RESOLVE_FILENAME
_LOG: ContextVar[dict[str, str] | None] = ContextVar("reading_log", default=None)


@dataclass(frozen=True)
class DataFolder:
    """Where a stock's data files are. A folder from someone else must not read this machine's other files unasked."""

    path: Path
    allow_outside: bool = False

    def locate(self, name: str) -> Path:
        if self.allow_outside:
            return self.path / name.replace("\\", "/")
        return inside(self.path, name, Message("Copy it into the stock folder, or add --allow-outside."))


def inside(folder: Path, name: str, cure: str = Message("Copy it into the stock folder.")) -> Path:
    """The path of a file that a stock names, which must lie in the stock's folder."""
    path = folder / name.replace("\\", "/")
    # The first test keeps Windows from even looking up a network path.
    if name.startswith(("//", "\\\\")) or "\0" in name or not resolved(path).is_relative_to(resolved(folder)):
        raise mistake(Message("This file is outside the stock folder."), cure, name)
    return path


def resolved(path: Path) -> Path:
    """The absolute path with every link followed. Links that lead back to themselves are refused by name."""
    try:
        path.stat()
    except OSError as error:  # any other error is for whoever goes on to read or write the file
        if error.errno == errno.ELOOP or getattr(error, "winerror", None) == _WINDOWS_LINK_LOOP:
            cure = Message("Delete the link, and put the file or folder itself there.")
            raise mistake(Message("This path leads into a loop of links."), cure, path) from error
    return Path(os.path.realpath(path))


def is_litter(name: str) -> bool:
    """Whether a file of this name is a program's own, as ~$catch.xlsx is while Excel has catch.xlsx open."""
    return any(fnmatch(name.lower(), pattern) for pattern in LITTER)


def listed(folder: Path, pattern: str = "*") -> list[Path]:
    """What the user keeps in a folder under names that match the pattern, in order, without lock files and the like."""
    if not resolved(folder).is_dir():
        return []
    found = sorted(folder.glob(pattern))
    return [path for path in found if not any(is_litter(part) for part in path.relative_to(folder).parts)]


def read_bytes(path: Path, limit: int | None = MAX_BYTES) -> bytes:
    if (log := _LOG.get()) is not None:
        log[str(path.absolute())] = ""  # by its own name, since a link may be pointed elsewhere
    resolved(path)  # refuses a loop of links
    try:
        if path.exists() and not path.is_file():
            raise mistake(Message("This is not a file."), Message("Check the path."), path)
        if limit and path.stat().st_size > limit:
            raise mistake(
                Message("The file is over {limit} MB.", limit=limit // 10**6),
                Message("Keep only what the report needs."),
                path,
            )
        content = path.read_bytes()
    except FileNotFoundError:
        siblings = [other.name for other in listed(path.parent) if other.is_file()]
        cure = suggest(path.name, siblings) if siblings else Message("Check the path.")
        raise mistake(Message("The file does not exist."), cure, path) from None
    except OSError as error:
        raise mistake(
            Message("The file cannot be read ({reason}).", reason=error.strerror),
            Message("Check its path and access."),
            path,
        ) from error
    if log is not None:
        log[str(path.absolute())] = hashlib.sha256(content).hexdigest()
    return content


@contextmanager
def reading_log() -> Iterator[dict[str, str]]:
    """The hash of every file read meanwhile, by path. It is empty for one that could not be read."""
    log: dict[str, str] = {}
    token = _LOG.set(log)
    try:
        yield log
    finally:
        _LOG.reset(token)


def unchanged(log: dict[str, str]) -> bool:
    try:
        return all(hashlib.sha256(Path(path).read_bytes()).hexdigest() == old for path, old in log.items())
    except OSError:
        return False


def decode(content: bytes, path: Path) -> str:
    return content.decode(encoding_of(content, path)).replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(content: bytes, path: Path) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif content.count(0) > len(content) / 20:  # a stray one is damage
        encodings = ["utf-16-be" if content[::2].count(0) > content[1::2].count(0) else "utf-16-le"]
    else:
        # EUC-JP also reads as Shift_JIS, in half-width katakana, but Shift_JIS never gives these words as EUC-JP.
        euc = re.search("[年歳齢漁尾ぁ-んァ-ン]", content.decode("euc_jp", "ignore"))
        encodings = ["utf-8-sig", "euc_jp", "cp932"] if euc else ["utf-8-sig", "cp932"]
    for encoding in encodings:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return encoding
    raise mistake(
        Message("This is not text in UTF-8, UTF-16, Shift_JIS or EUC-JP."), Message("Save it again as UTF-8."), path
    )


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cure = Message('Put text in straight "quotes", write paths with /, and give each key once.')
        raise mistake(Message("This is not valid TOML: {error}.", error=error), cure, path) from error
