"""Errors, warnings and progress in the user's language.

A message is written in English where it arises, and is cached and stored so. It is translated only as it is shown,
a sentence at a time, by the pattern in templates/<language>/problems.po that it matches. There {0}, {1}… stand for
the parts that vary, and {0:t} for a part that is itself translated.
"""

import locale
import os
import re
import sys
from collections.abc import Sequence
from functools import cache

from reportgen.runtime.shipped import TRANSLATIONS

_FIELD = re.compile(r"\{(\d+)\}")
SENTENCE_END = re.compile(r"(?<=[.?]) ")
_SUBJECT = re.compile(r"[\w.-]+: ")
_LOCATED = re.compile(r"([^:]+?\.\w+), ((?:cell|row|page|table) [^:]+): ")
MAX_LENGTH = 2000


def user_language() -> str:
    """From REPORTGEN_LANG, or else the system's setting."""
    stated = next(filter(None, map(os.environ.get, ("REPORTGEN_LANG", "LC_ALL", "LC_MESSAGES", "LANG"))), "")
    if not stated and sys.platform == "win32":
        import ctypes

        stated = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return "ja" if stated.lower().startswith("ja") else "en"


@cache
def patterns(language: str) -> dict[str, str]:
    """The most specific first."""
    from babel.messages.pofile import read_po

    with (TRANSLATIONS / language / "problems.po").open("rb") as file:
        found = {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}
    return dict(sorted(found.items(), key=lambda pair: -len(_FIELD.sub("", pair[0]))))


@cache
def _expression(pattern: str) -> re.Pattern[str]:
    return re.compile("(.*?)".join(map(re.escape, _FIELD.split(pattern)[::2])), re.DOTALL)


def translate(text: str, language: str) -> str:
    """What matches no pattern stays as it is."""
    if language == "en" or not text or len(text) > MAX_LENGTH:
        return text
    if located := _LOCATED.match(text):
        return f"{located[1]}, {translate(located[2], language)}: {translate(text[located.end() :], language)}"
    ends = [*(match.start() for match in SENTENCE_END.finditer(text)), len(text)]
    for end in ends:  # a part that varies may hold a full stop of its own
        for pattern, translated in patterns(language).items():
            if match := _expression(pattern).fullmatch(text[:end]):
                return _filled(translated, match.groups(), language) + translate(text[end + 1 :], language)
        if subject := _SUBJECT.match(text):
            return subject[0] + translate(text[subject.end() :], language)
    return text[: ends[0] + 1] + translate(text[ends[0] + 1 :], language)


def _filled(translated: str, parts: Sequence[str], language: str) -> str:
    def part(field: re.Match[str]) -> str:
        text = parts[int(field[1])]
        return "、".join(translate(item, language) for item in text.split(", ")) if field[2] else text

    return re.sub(r"\{(\d+)(:t)?\}", part, translated)
