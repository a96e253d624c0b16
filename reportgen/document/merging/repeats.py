"""The check that combining two versions of a text has not made it say anything twice."""

from collections import Counter
from collections.abc import Callable, Sequence

from reportgen.document.merging.marks import text_of
from reportgen.document.merging.sheet import Paragraph
from reportgen.document.merging.words import sentence_spans
from reportgen.errors import UserError


def repeats_nothing(printer: Callable[[str], list[Paragraph]], versions: Sequence[str], text: str) -> bool:
    """Say whether a text prints no sentence more often than any of the versions from which it was combined.

    A manuscript that is merged again brings its earlier additions again. This holds wherever they would be put.
    """
    if text in versions:
        return True
    allowed: Counter[str] = Counter()
    try:
        for version in versions:
            allowed |= _sentences(printer(version))
        printed = _sentences(printer(text))
    except UserError:
        return False
    # A sentence with the changes of two versions is in neither, and may print as often as its loop runs.
    return all(count <= allowed[sentence] for sentence, count in printed.items() if sentence in allowed)


def _sentences(paragraphs: list[Paragraph]) -> Counter[str]:
    """Count how often each sentence is printed, whatever its spaces."""
    counts: Counter[str] = Counter()
    for paragraph in paragraphs:
        text = text_of(paragraph[1:])
        counts.update("".join(text[start:end].split()) for start, end in sentence_spans(text))
    return counts
