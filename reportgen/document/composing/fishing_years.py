"""Saying "fishing year" once in an English paragraph, with bare years after it.

This is done as the text is printed, and only to what placeholders give. A paragraph that the author has taken over
therefore prints as the generated one does, its guard is untouched, and typed words stay as they were typed.
"""

import re

from reportgen.document.composing import tracing

_WORDS = re.compile(r"fishing\s+year", re.IGNORECASE)
_YEAR_IN_FULL = re.compile(r"\b[Tt]he (\d{4}(?:–\d{4})?) fishing years?\b")
_BETWEEN_PARAGRAPHS = re.compile(r"(\n\s*\n)")


def said_once(markdown: str) -> str:
    """Return the Markdown with "the 2021 fishing year" cut to "2021" wherever its paragraph has said so already."""
    return "".join(_said_once_in(paragraph) for paragraph in _BETWEEN_PARAGRAPHS.split(markdown))


def _said_once_in(paragraph: str) -> str:
    first = _WORDS.search(paragraph)
    if not first:
        return paragraph
    # The first mention may be inside a span, whose later years are shortened too.
    pieces = []
    position = 0
    for start, end in tracing.places_of_spans(paragraph):
        start = max(start, first.end())
        if start < end:
            pieces.append(paragraph[position:start])
            pieces.append(_YEAR_IN_FULL.sub(r"\1", paragraph[start:end]))
            position = end
    return "".join(pieces) + paragraph[position:]
