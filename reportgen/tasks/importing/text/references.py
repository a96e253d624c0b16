"""The works that a report lists, and the citations of them in its text."""

from collections.abc import Sequence

from reportgen.runtime.messages import Message


class Works:
    """The works of all the report's reference lists. Add every entry first, then pass the text through."""

    def add(self, entry_text: str, italics: Sequence[str] = ()) -> str | None:
        """Take in one entry of a list, and return its key, or None if it is not understood."""
        return None

    def with_citations(self, markdown: str) -> str:
        """Return a paragraph with a placeholder for each citation of a listed work."""
        return markdown

    def toml(self) -> bytes:
        """Return references.toml. Ask for it last, since the citations show how the names are shortened."""
        return b""

    def notes(self) -> list[Message]:
        """Return what the user must be told: doubtful labels, citations without an entry, and uncited entries."""
        return []
