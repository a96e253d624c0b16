"""The computed numbers in a document's text, each with the results that it comes from.

In a document that is composed `with_results`, such a number stands in a <quoted> element, which holds its basis.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace

from reportgen.document.footnotes import footnotes_of
from reportgen.document.html.text import plain_text
from reportgen.document.model import Block, Document, Equation, Exhibit, Passage, TitlePage
from reportgen.language.basis import Basis, Reading
from reportgen.results import PROPOSAL, Results

OPENING = r'<quoted basis="[0-9a-f]*">'
CLOSING = "</quoted>"
QUOTED = re.compile(r'<quoted basis="(?P<basis>[0-9a-f]*)">(?P<printed>.*?)</quoted>', re.S)


@dataclass(frozen=True)
class Quotation:
    """One number as it is `printed`, with its `basis`, in the plain `text` of a paragraph, a caption or a note.

    It begins at `start` in that text. A number in a note or a footnote has the `block` that the note belongs to.
    """

    printed: str
    basis: Basis
    text: str
    start: int
    block: Block
    passage: Passage | None


def quotations(document: Document) -> list[Quotation]:
    """Return every computed number in the text of a document that was composed `with_results`, in order."""
    found = []
    for block, html, passage in _texts(document):
        text = plain_text(html)
        for match in QUOTED.finditer(html):
            start = len(plain_text(html[: match.start()]))
            found.append(Quotation(plain_text(match["printed"]), basis_in(match), text, start, block, passage))
    return found


def _texts(document: Document) -> Iterator[tuple[Block, str, Passage | None]]:
    """Yield each piece of a document's text, with its block and its passage. A footnote comes once."""
    notes_seen = set()
    for block in document.blocks:
        if isinstance(block, Equation | TitlePage):
            continue
        yield block, block.text, block.passage
        if isinstance(block, Exhibit):
            passages = block.note_passages or [None for _ in block.notes]
            for note, passage in zip(block.notes, passages, strict=True):
                yield block, note, passage
            for comment in block.comments:
                yield block, comment.text, comment.passage
        for footnote in footnotes_of(block):
            if footnote.key not in notes_seen:
                notes_seen.add(footnote.key)
                yield block, footnote.text, footnote.passage


def as_text(basis: Basis) -> str:
    """Return a basis as JSON, in which form it travels with its number through the Markdown."""
    return json.dumps(astuple(basis), separators=(",", ":"))


def from_text(text: str) -> Basis:
    """Return the basis that `as_text` wrote."""
    rows, calculated = json.loads(text)
    readings = [Reading(name, tuple(values), *place) for name, values, *place in rows]
    return Basis(tuple(readings), calculated)


def as_element(basis: Basis, printed: str, results: Results) -> str:
    """Return the element for a number, in which each result has the name that it has in these whole results."""
    readings = []
    for reading in basis.readings:
        # The proposal's results are stored apart only where they differ from the assessment's.
        own_name = f"{PROPOSAL}.{reading.name}"
        is_stored_apart = reading.of_proposal and own_name in results
        readings.append(replace(reading, name=own_name) if is_stored_apart else reading)
    stored = as_text(replace(basis, readings=tuple(readings)))
    return f'<quoted basis="{stored.encode().hex()}">{printed}{CLOSING}'


def basis_in(element: re.Match[str]) -> Basis:
    """Return the basis of a match of `QUOTED`."""
    return from_text(bytes.fromhex(element["basis"]).decode())
