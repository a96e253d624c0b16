"""Finding the sentences that state a verdict.

A template mostly words a verdict through conditions, and leaves no mark in the text. So the document is composed again
with the verdict turned round, and the words that then change are those that rest on it.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher

from reportgen.catalogue.lookup import find
from reportgen.document.composing.compose import compose
from reportgen.document.html.text import plain_text
from reportgen.document.model import Document, Passage, Prose
from reportgen.errors import UserError
from reportgen.language.edition import Edition
from reportgen.runtime.cache import Cache
from reportgen.stock.folder import Stock

# English is compared word by word, and Japanese character by character.
_PIECE = re.compile(r"[A-Za-z0-9]+|\S")
MOST_PIECES = 12  # of a change that are pointed at, which may be whole sentences


def stating(
    verdict: str, composed: Document, edition: Edition, stock: Stock, document: str
) -> Iterator[tuple[Prose, int, int]]:
    """Yield each paragraph of a composed document that rests on a verdict, and where those words start and end."""
    results = edition.results
    found = find(verdict)
    others = [value for value in (found.result.values if found else ()) if value != results.verdicts[verdict]]
    if not others:
        return
    turned = replace(results, verdicts=results.verdicts | {verdict: others[0]})
    try:
        otherwise = compose(replace(edition, results=turned), stock.folder, document, Cache.of(stock.path))
    except UserError:  # the text may need results that only the other verdict would have brought
        return
    texts_otherwise: dict[str, list[str]] = {}
    for block, passage in _paragraphs(otherwise):
        texts_otherwise.setdefault(passage.name, []).append(plain_text(block.text))
    for block, passage in _paragraphs(composed):
        text = plain_text(block.text)
        rivals = texts_otherwise.get(passage.name, [""])
        if text not in rivals:
            likest = max(rivals, key=lambda rival: SequenceMatcher(None, text, rival).quick_ratio())
            for start, end in _first_change(text, likest):
                yield block, start, end


def _paragraphs(document: Document) -> Iterator[tuple[Prose, Passage]]:
    for block in document.blocks:
        if isinstance(block, Prose) and block.passage:
            yield block, block.passage


def _first_change(text: str, other: str) -> Iterator[tuple[int, int]]:
    """Yield where the first words of a text stand that the other lacks, if there are any but renumbered tables."""
    pieces = list(_PIECE.finditer(text))
    matcher = SequenceMatcher(None, [piece[0] for piece in pieces], _PIECE.findall(other), autojunk=False)
    for change, first, last, _, _ in matcher.get_opcodes():
        changed = pieces[first:last][:MOST_PIECES]
        if change != "equal" and any(piece[0].isalpha() for piece in changed):
            yield changed[0].start(), changed[-1].end()
            return
