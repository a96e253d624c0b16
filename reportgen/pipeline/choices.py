"""Checking the languages, formats, documents or figures that a user has asked for."""

from collections.abc import Sequence

from reportgen.errors import mistake, suggest
from reportgen.language.locale import LANGUAGES
from reportgen.runtime.messages import Message

Names = str | Sequence[str]


class _StocksOwn(tuple[str, ...]):
    """The default for `languages`. It reads as both, and stands for those that a stock has in `report.languages`."""


OWN_LANGUAGES = _StocksOwn(LANGUAGES)


def chosen_languages(asked_for: Names, own: Sequence[str]) -> list[str]:
    """Return the languages that were asked for, or else a stock's `own`."""
    names = own if isinstance(asked_for, _StocksOwn) else asked_for
    return chosen(names, LANGUAGES, Message("language"))


def chosen(names: Names, known: Sequence[str], what: str) -> list[str]:
    """Return the names that were asked for, each once, and refuse any that is not `known`.

    They may come as a list, or as text with commas such as "ja,en". `what` says in the error what a name should be.
    """
    texts = [names] if isinstance(names, str) else names
    parts: list[str] = []
    for text in texts:
        parts.extend(part.strip() for part in text.split(","))
    if not parts:
        parts = [""]  # An empty list is refused like an empty name.
    for part in parts:
        if part not in known:
            raise mistake(Message('"{part}" is not a {kind}.', part=part, kind=what), suggest(part, known))
    return list(dict.fromkeys(parts))
