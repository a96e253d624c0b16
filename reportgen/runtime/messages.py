"""Errors, warnings and progress in the user's language.

A message is written in English where it arises, as an id with named arguments:

    Message("The catch of {year} is {catch:.1f} t.", year=year, catch=catch)

It is translated only as it is shown, by looking its id up in templates/translations/<language>/problems.po.
"""

import locale
import os
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from string import Formatter
from typing import TYPE_CHECKING, Any, Self

from reportgen.runtime.shipped import TRANSLATIONS

if TYPE_CHECKING:
    from babel.messages.catalog import Catalog

_FORMATTER = Formatter()


class Message(str):
    """The English text of a message, which remembers its id and arguments so that it can be translated later.

    An argument that is itself a message is translated too. Any other is written out once, in the format that the id
    gives it, and reads the same in every language. A translation therefore says {catch} for {catch:.1f}.

    An f-string, `+` and `str.join` give plain text, which stays English. To build on a message, make it an argument
    of another, or use `sentences`, `listing` or `joined`.
    """

    id: str
    arguments: dict[str, str]

    def __new__(cls, message_id: str, /, **arguments: object) -> Self:
        written: dict[str, str] = {}
        for _, name, number_format, conversion in _FORMATTER.parse(message_id):
            if name is None:
                continue
            value = _FORMATTER.convert_field(arguments[name], conversion)
            written[name] = value if isinstance(value, Message) else _written(value, number_format or "")
        return cls.of_written(message_id, written)

    @classmethod
    def of_written(cls, message_id: str, arguments: dict[str, str]) -> Self:
        """Makes a message whose arguments are already text, as they are in a stored message."""
        message = str.__new__(cls, _filled(message_id, arguments))
        message.id = message_id
        message.arguments = arguments
        return message

    def __str__(self) -> str:
        """Gives the message itself, so that `str(error)` of an exception raised with one can still be translated."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """Lets a message be copied, and sent to and from a worker."""
        return Message.of_written, (self.id, self.arguments)


def _written(value: object, number_format: str) -> str:
    return format(value, number_format) if number_format else str(value)


def _filled(wording: str, arguments: Mapping[str, str]) -> str:
    """Puts each argument in the place of its name, in an id or in its translation."""
    pieces = []
    for words, name, _, _ in _FORMATTER.parse(wording):
        pieces.append(words)
        if name is not None:
            pieces.append(arguments[name])
    return "".join(pieces)


def joined(separator: str, parts: Iterable[str]) -> Message:
    """Joins like `str.join`, but the messages among the parts can still be translated. Empty parts are left out."""
    numbered = {f"part{number}": part for number, part in enumerate(parts) if part}
    message_id = "{separator}".join("{" + name + "}" for name in numbered)
    return Message.of_written(message_id, {"separator": separator, **numbered})


def sentences(*parts: str) -> Message:
    """Puts whole sentences one after another."""
    return joined(" ", parts)


def listing(items: Iterable[str]) -> Message:
    """Lists the items with the comma of the reader's language."""
    return joined(Message(", "), items)


def about(subject: object, message: str) -> Message:
    """Starts a message with what it concerns, such as a file or a run."""
    return Message("{subject}: {message}", subject=subject, message=message)


def to_stored(text: str) -> Any:
    """Gives a message in a form that JSON can hold. Plain text stays as it is."""
    if not isinstance(text, Message):
        return text
    return {"id": text.id, "arguments": {name: to_stored(value) for name, value in text.arguments.items()}}


def from_stored(stored: Any) -> str:
    """Gives back the message or the plain text that `to_stored` was given."""
    if isinstance(stored, str):
        return stored
    arguments = {name: from_stored(value) for name, value in stored["arguments"].items()}
    return Message.of_written(stored["id"], arguments)


def user_language() -> str:
    """From REPORTGEN_LANG, or else the system's setting."""
    stated = next(filter(None, map(os.environ.get, ("REPORTGEN_LANG", "LC_ALL", "LC_MESSAGES", "LANG"))), "")
    if not stated and sys.platform == "win32":
        import ctypes

        stated = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return "ja" if stated.lower().startswith("ja") else "en"


@cache
def catalogue(language: str) -> "Catalog":
    """Reads the translations of the messages into a language."""
    from babel.messages.pofile import read_po

    with (TRANSLATIONS / language / "problems.po").open("rb") as file:
        return read_po(file)


def translate(text: str, language: str) -> str:
    """Gives a message in a language. Plain text, such as the user's own words, stays as it is."""
    if language == "en" or not text or not isinstance(text, Message):
        return text
    entry = catalogue(language).get(text.id)
    wording = str(entry.string) if entry and entry.string else text.id
    arguments = {name: translate(value, language) for name, value in text.arguments.items()}
    # Japanese has no space between sentences.
    return _filled(wording, arguments).replace("。 ", "。")
