"""The last few versions of each figure in the cache, and finding the one that today's results would draw again."""

import json
from dataclasses import dataclass

from reportgen.figures.keeping.reads import Answers, Read
from reportgen.language.edition import Edition
from reportgen.runtime.cache import Cache, cache_root, digest

KEPT_VERSIONS = 6  # of one figure, so that a few what-ifs do not push out the base case
_LIST_KEY = "versions"


@dataclass(frozen=True)
class _Version:
    """One drawing of a figure. `key` covers how it was drawn and what it read, and `place` numbers its file."""

    reads: list[Read]
    key: str
    place: int


class KeptFigures:
    """The figures that were drawn for a stock, or for any copy of it, as far as they hold for one edition.

    A `slot` names a figure's file, and a `recipe` is all that decides the figure besides what it reads.
    """

    def __init__(self, edition: Edition, cache: Cache) -> None:
        self._answers = Answers(edition)
        self._cache = cache
        if cache.folder:
            # The folder follows from the stock's id and year and not from where it lies, so that copies share it.
            results = edition.results
            # The cache keeps its kind, since that of a what-if never writes over the base case.
            self._cache = type(cache).of(cache_root() / f"figures of {results.stock_id} {results.year}")

    def find(self, slot: str, recipe: str) -> bytes | None:
        """Return a kept figure whose reads all have the same answers today, or None if it must be drawn."""
        versions = self._versions(slot)
        for version in versions:
            if version.key != self._key(recipe, version.reads):
                continue
            content = self._cache.get(f"{slot}.{version.place}", version.key)
            if content is not None and version is not versions[0]:
                self._put_first(slot, version, versions)
            return content
        return None

    def keep(self, slot: str, recipe: str, reads: list[Read], content: bytes) -> None:
        """Keep a figure that was just drawn. If there is no room, it takes the place of the one longest unused."""
        key = self._key(recipe, reads)
        others = [version for version in self._versions(slot) if version.key != key]
        others = others[: KEPT_VERSIONS - 1]
        free_places = set(range(KEPT_VERSIONS)) - {version.place for version in others}
        version = _Version(reads, key, min(free_places))
        self._cache.put(f"{slot}.{version.place}", key, content)
        self._put_first(slot, version, others)

    def _key(self, recipe: str, reads: list[Read]) -> str:
        return digest(recipe, self._answers.fingerprint(reads))

    def _versions(self, slot: str) -> list[_Version]:
        """Return the versions of a figure, from the one that was last used.

        Two builds at once may leave this list wrong. That only costs a drawing, as each file is sealed with its key.
        """
        stored = self._cache.get(f"{slot}.versions", _LIST_KEY) or b"[]"
        versions = []
        for entry in json.loads(stored):
            reads = [tuple(read) for read in entry["reads"]]
            versions.append(_Version(reads, entry["key"], entry["place"]))
        return versions

    def _put_first(self, slot: str, first: _Version, versions: list[_Version]) -> None:
        in_order = [first, *(version for version in versions if version is not first)]
        listed = json.dumps([vars(version) for version in in_order])
        self._cache.put(f"{slot}.versions", _LIST_KEY, listed.encode())
