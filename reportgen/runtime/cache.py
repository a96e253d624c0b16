"""Results of slow stages, kept by the content of what they read."""

import hashlib
import os
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from reportgen.runtime.shipped import EXAMPLES, PACKAGE, TEMPLATES

LIBRARIES = (
    "numpy", "scipy", "pandas", "matplotlib", "weasyprint", "ziamath", "numba", "nutpie", "glum", "pydyf", "pillow",
    "pikepdf", "babel", "arviz-stats",
)  # fmt: skip
KEPT_DAYS = 60
SECONDS_PER_DAY = 86_400
FOLDER_NAME_LENGTH = 16  # hexadecimal digits
SEAL_LENGTH = 64  # of the digest with which an entry starts


def digest(*parts: bytes | str) -> str:
    """Return a fingerprint of the parts, which changes if any of them does."""
    hasher = hashlib.sha256()
    for part in parts:
        hasher.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return hasher.hexdigest()


def cache_root() -> Path:
    return Path(os.environ.get("REPORTGEN_CACHE") or user_cache_path("reportgen", appauthor=False))


@cache
def code_version() -> str:
    """Digest the source itself and the libraries' versions, so that an edited checkout is a new version too."""
    files = []
    for ending in ("py", "npz", "csv"):
        paths = sorted(PACKAGE.rglob(f"*.{ending}"))
        files += [path for path in paths if not path.is_relative_to(EXAMPLES)]
    files += sorted(TEMPLATES.rglob("*.po"))
    contents = [path.read_bytes() for path in files]
    library_versions = [version(library) for library in LIBRARIES]
    return digest(*contents, *library_versions, sys.version)


def _seal(key: str, content: bytes) -> bytes:
    """Return the digest that ties an entry's content to its key and to the code that made it."""
    return digest(code_version(), key, content).encode()


@dataclass(frozen=True)
class Cache:
    """A slot holds one entry, so the cache does not grow with each edit. With no folder, it lasts one run.

    An entry starts with a digest of its key and its content together: a stale or damaged one is simply a miss.
    """

    folder: Path | None = None
    _made: dict[tuple[str, str], bytes] = field(default_factory=dict, compare=False)  # within one run

    @classmethod
    def of(cls, definition: Path) -> "Cache":
        """Open the cache of the stock with this stock.toml, and remove those of stocks that are long unused."""
        root = cache_root() / "stages"
        folder = root / digest(os.fsencode(definition.resolve()))[:FOLDER_NAME_LENGTH]
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            os.utime(folder)
            for other in root.glob("[0-9a-f]" * FOLDER_NAME_LENGTH):
                seconds_unused = time.time() - other.stat().st_mtime
                if seconds_unused > KEPT_DAYS * SECONDS_PER_DAY:
                    shutil.rmtree(other, ignore_errors=True)
        return cls(folder)

    def common(self) -> "Cache":
        """Return the cache for what is the same in every stock."""
        if not self.folder:
            return self
        with suppress(OSError):
            (self.folder.parent / "common").mkdir(exist_ok=True)
        return Cache(self.folder.parent / "common", self._made)

    def get(self, slot: str, key: str) -> bytes | None:
        if self.folder:
            with suppress(OSError):
                stored = (self.folder / slot).read_bytes()
                content = stored[SEAL_LENGTH:]
                if stored[:SEAL_LENGTH] == _seal(key, content):
                    return content
        return self._made.get((slot, key))

    def put(self, slot: str, key: str, content: bytes) -> None:
        self._made[slot, key] = content
        if self.folder:
            try:
                (self.folder / slot).write_bytes(_seal(key, content) + content)
            except OSError:  # a cache that cannot be written only costs time
                with suppress(OSError):
                    (self.folder / slot).unlink()  # half an entry would take the last room on a full disk

    def through(self, slot: str, key: str, make: Callable[[], bytes]) -> bytes:
        """Return the stored content, or else make it and store it."""
        content = self._made.get((slot, key)) or self.get(slot, key)
        if content is None:
            content = make()
            self.put(slot, key, content)
        return content
