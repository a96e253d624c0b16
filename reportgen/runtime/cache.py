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

LIBRARIES = ("numpy", "scipy", "pandas", "matplotlib", "weasyprint", "ziamath", "numba", "nutpie", "glum", "pydyf")
KEPT_DAYS = 60


def digest(*parts: bytes | str) -> str:
    hasher = hashlib.sha256()
    for part in parts:
        hasher.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return hasher.hexdigest()


def cache_root() -> Path:
    return Path(os.environ.get("REPORTGEN_CACHE") or user_cache_path("reportgen", appauthor=False))


@cache
def code_version() -> str:
    """The source itself, so that an edited checkout is a new version too."""
    own = (path for ending in ("py", "npz", "csv") for path in sorted(PACKAGE.rglob(f"*.{ending}")))
    files = [*(path for path in own if not path.is_relative_to(EXAMPLES)), *sorted(TEMPLATES.rglob("*.po"))]
    return digest(*(path.read_bytes() for path in files), *map(version, LIBRARIES), sys.version)


@dataclass(frozen=True)
class Cache:
    """A slot holds one entry, so the cache does not grow with each edit. With no folder, it lasts one run.

    An entry starts with a digest of its key and its content together: a stale or damaged one is simply a miss.
    """

    folder: Path | None = None
    _made: dict[tuple[str, str], bytes] = field(default_factory=dict, compare=False)  # within one run

    @classmethod
    def of(cls, definition: Path) -> "Cache":
        root = cache_root() / "stages"
        folder = root / digest(os.fsencode(definition.resolve()))[:16]
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            os.utime(folder)
            for other in root.glob("[0-9a-f]" * 16):
                if time.time() - other.stat().st_mtime > KEPT_DAYS * 86_400:
                    shutil.rmtree(other, ignore_errors=True)
        return cls(folder)

    def common(self) -> "Cache":
        """For what is the same in every stock."""
        if not self.folder:
            return self
        with suppress(OSError):
            (self.folder.parent / "common").mkdir(exist_ok=True)
        return Cache(self.folder.parent / "common", self._made)

    def lent(self) -> "Cache":
        """For a worker, without what this run holds in memory."""
        return Cache(self.folder)

    def get(self, slot: str, key: str) -> bytes | None:
        if self.folder:
            with suppress(OSError):
                stored = (self.folder / slot).read_bytes()
                if stored[:64] == digest(code_version(), key, stored[64:]).encode():
                    return stored[64:]
        return self._made.get((slot, key))

    def put(self, slot: str, key: str, content: bytes) -> None:
        self._made[slot, key] = content
        if self.folder:
            with suppress(OSError):  # a cache that cannot be written only costs time
                (self.folder / slot).write_bytes(digest(code_version(), key, content).encode() + content)

    def through(self, slot: str, key: str, make: Callable[[], bytes]) -> bytes:
        content = self._made.get((slot, key)) or self.get(slot, key)
        if content is None:
            self.put(slot, key, content := make())
        return content
