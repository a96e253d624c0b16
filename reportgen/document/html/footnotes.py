"""Footnotes on a page: each mark is a link to its note, and the notes end their chapter and link back.

A browser prints them there too. For WeasyPrint, `pdf/footnotes.py` moves each to the foot of its page.
"""

import re
from collections import Counter
from dataclasses import replace

from reportgen.document.footnotes import CALL, footnotes_of, numbered_footnotes
from reportgen.document.html.chapters import chapters_of
from reportgen.document.html.text import plain_text
from reportgen.document.model import Block, Document, Footnote, Prose
from reportgen.document.tables.layout import REDUCED_TYPE, TEXT_WIDTH
from reportgen.document.tables.sheets import count_lines

# WeasyPrint cannot break a note between pages, so one of more lines than half a page holds stays at its chapter's end.
MOST_LINES_AT_THE_FOOT = 26
_BETWEEN_CALLS = re.compile(r"(?<=</call>)(?=<call )")


def with_notes_after_chapters(document: Document) -> Document:
    """Return the document with the notes that each chapter is the first to call as a last block of that chapter."""
    waiting = numbered_footnotes(document.blocks)
    blocks: list[Block] = []
    for chapter in chapters_of(document.blocks):
        keys = [note.key for block in chapter.blocks for note in footnotes_of(block)]
        notes = [_note(*waiting.pop(key)) for key in keys if key in waiting]
        blocks += chapter.blocks
        if notes:
            blocks.append(Prose("".join(notes), "footnotes"))
    return replace(document, blocks=blocks)


def _note(number: int, note: Footnote) -> str:
    way_back = f'<a class="note-number" role="doc-backlink" href="#call-{number}">{number}</a>'
    words = note.text.replace("<p>", f"<p>{way_back}", 1)
    line_width = TEXT_WIDTH / REDUCED_TYPE - 2  # in ems, beside the number
    paragraphs = note.text.removesuffix("</p>").split("</p>")
    lines = sum(count_lines(plain_text(paragraph), line_width) for paragraph in paragraphs)
    classes = "footnote long" if lines > MOST_LINES_AT_THE_FOOT else "footnote"
    return f'<aside class="{classes}" role="doc-footnote" id="footnote-{number}">{words}</aside>'


def with_marks(page: str, document: Document) -> str:
    """Return the page with a numbered link for each call. A note leads back to the first of its marks."""
    numbered = numbered_footnotes(document.blocks)
    times_called: Counter[int] = Counter()

    def mark(call: re.Match[str]) -> str:
        if call["key"] not in numbered:
            return ""
        number, _ = numbered[call["key"]]
        times_called[number] += 1
        anchor = f"call-{number}" if times_called[number] == 1 else f"call-{number}-{times_called[number]}"
        return f'<sup class="call"><a role="doc-noteref" id="{anchor}" href="#footnote-{number}">{number}</a></sup>'

    # Without a comma, the marks 1 and 2 would read as 12.
    return CALL.sub(mark, _BETWEEN_CALLS.sub('<sup class="call">,</sup>', page))
