"""Keeping the ledger of a report's text, so that no part can be left out of it."""

from dataclasses import dataclass, field

from reportgen.runtime.messages import Message
from reportgen.stock.reading.word_prose import Figure, Part, Table
from reportgen.tasks.importing.text.entries import Kind, TextEntry, TextFate

NO_PLACE = Message("No place was found for it. Copy it from here if it is wanted.")


@dataclass
class Account:
    """`places` has every part of the report, in order, with the headings that it stands under.

    A part has several entries where its sentences fared differently. One that nobody enters is listed.
    """

    places: dict[Part, str]
    _entries: dict[Part, list[TextEntry]] = field(default_factory=dict)

    def copied(self, part: Part, where: str, why: str = "", kind: Kind | None = None, words: str = "") -> None:
        self._enter(part, TextFate.COPIED, where, why, kind, words)

    def replaced(self, part: Part, where: str, why: str = "", kind: Kind | None = None, words: str = "") -> None:
        self._enter(part, TextFate.REPLACED, where, why, kind, words)

    def listed(self, part: Part, why: str, kind: Kind | None = None, words: str = "") -> None:
        self._enter(part, TextFate.LISTED, "", why, kind, words)

    def has(self, part: Part) -> bool:
        return part in self._entries

    def entries(self) -> list[TextEntry]:
        """Return the whole ledger, in the order of the report."""
        for part in self.places:
            if not self.has(part):
                self.listed(part, NO_PLACE)
        return [entry for part in self.places for entry in self._entries[part]]

    def _enter(self, part: Part, fate: TextFate, where: str, why: str, kind: Kind | None, words: str) -> None:
        entry = TextEntry(kind or _kind_of(part), self.places[part], words or part.text, fate, where, why)
        self._entries.setdefault(part, []).append(entry)


def _kind_of(part: Part) -> Kind:
    if isinstance(part, Table):
        return Kind.TABLE
    if isinstance(part, Figure):
        return Kind.TABLE if part.found.kind == "table" else Kind.FIGURE
    return Kind.PARAGRAPH
