"""The words that an author has typed and has not confirmed, apart from placeholders, comments and the like.

An author confirms a number by quoting it in a placeholder, as in {{ "4,818 t" }}, which prints it as it is.
A whole paragraph is confirmed by a comment in it, <!-- checked 2025 -->, for the assessment of that year alone.
Whatever lists doubtful numbers looks only at `unconfirmed_prose`, so that these two means settle them all.
"""

import re
import unicodedata
from collections.abc import Iterator

BLANK = "\ufffc"  # stands for each character that is not prose
_NOT_PROSE = re.compile(r"\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}|<!--.*?-->|\$\$.*?\$\$|\]\([^)\n]*\)|https?://[!-~]+", re.S)
# A sentence runs on over a line break, unless a new paragraph, heading, item or row starts there.
_SENTENCE_END = re.compile(r"。|(?<!\bal)(?<!\bca)(?<!approx)\.\s|\n(?=\s*(?:\n|[#|!]|[-*] |\d+\. ))")
_CHECKED = re.compile(r"<!--\s*(?:checked|確認済み?)\s*(\d{4})\s*(?:年度?)?\s*-->", re.IGNORECASE)
_PARAGRAPH = re.compile(r"(?:[^\S\n]*\S.*\n?)+")


def checked(year: int) -> str:
    """Return what an author puts in a paragraph to say that all of it is right for the assessment of this year."""
    return f"<!-- checked {year} -->"


def confirmed(typed: str) -> str:
    """Return what an author writes to say that these words are meant as they are typed."""
    return '{{ "' + typed + '" }}'


def unconfirmed_prose(source: str, year: int | None = None) -> str:
    """Return Markdown with all but its prose blanked, and with full-width digits and letters made ordinary.

    Every character stays in its place, so that what is found here can be quoted from `source`, with its line.
    The paragraphs that are marked as checked for the assessment of `year` are blanked too.
    """
    blanked = _NOT_PROSE.sub(lambda match: BLANK * len(match[0]), source)
    for start, end in checked_paragraphs(source, year):
        blanked = blanked[:start] + re.sub(".", BLANK, blanked[start:end]) + blanked[end:]
    return "".join(_ordinary(character) for character in blanked)


def checked_paragraphs(source: str, year: int | None) -> Iterator[tuple[int, int]]:
    """Give the start and the end of each paragraph that is marked as checked for the assessment of `year`."""
    for paragraph in _PARAGRAPH.finditer(source):
        if any(int(marked) == year for marked in _CHECKED.findall(paragraph[0])):
            yield paragraph.span()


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
