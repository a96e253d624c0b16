"""The words that an author has typed and has not confirmed, apart from placeholders, comments and the like.

An author confirms a number by quoting it in a placeholder, as in {{ "4,818 t" }}, which prints it as it is.
Whatever lists doubtful numbers looks only at `unconfirmed_prose`, so that this one means settles them all.
"""

import re
import unicodedata
from collections.abc import Iterator

BLANK = "\ufffc"  # stands for each character that is not prose
_NOT_PROSE = re.compile(r"\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}|<!--.*?-->|\$\$.*?\$\$|\]\([^)\n]*\)|https?://[!-~]+", re.S)
# A sentence runs on over a line break, unless a new paragraph, heading, item or row starts there.
_SENTENCE_END = re.compile(r"。|(?<!\bal)(?<!\bca)(?<!approx)\.\s|\n(?=\s*(?:\n|[#|!]|[-*] |\d+\. ))")


def confirmed(typed: str) -> str:
    """Return what an author writes to say that these words are meant as they are typed."""
    return '{{ "' + typed + '" }}'


def unconfirmed_prose(source: str) -> str:
    """Return Markdown with all but its prose blanked, and with full-width digits and letters made ordinary.

    Every character stays in its place, so that what is found here can be quoted from `source`, with its line.
    """
    blanked = _NOT_PROSE.sub(lambda match: BLANK * len(match[0]), source)
    return "".join(_ordinary(character) for character in blanked)


def sentences_of(prose: str) -> Iterator[tuple[int, str]]:
    """Give each sentence, after the position at which it starts."""
    start = 0
    for end in _SENTENCE_END.finditer(prose):
        yield start, prose[start : end.start()]
        start = end.end()
    yield start, prose[start:]


def _ordinary(character: str) -> str:
    ordinary = unicodedata.normalize("NFKC", character)
    return ordinary if len(ordinary) == 1 else character
