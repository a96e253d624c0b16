"""The footnotes of a finished document, and the calls that stand for their marks in its text.

A *call* is an empty element that holds the key of its note. It has no number, since that depends on all that is printed
before it, so each writer takes the numbers from `numbered_footnotes`.
"""

import re
from collections.abc import Iterable

from reportgen.document.model import Block, Equation, Exhibit, Footnote, TitlePage

CALL = re.compile(r'<call key="(?P<key>[\w-]+)"></call>')


def key_of(file: str, label: str) -> str:
    """Return what tells a note from every other in a document, in characters that HTML leaves alone."""
    return f"{file.encode().hex()}-{label.encode().hex()}"


def label_of(key: str) -> str:
    """Return the label that the author gave a note, such as the 1 of [^1]."""
    return bytes.fromhex(key.rpartition("-")[2]).decode()


def call_to(key: str) -> str:
    """Return the HTML that stands for a mark of this note."""
    return f'<call key="{key}"></call>'


def keys_called_in(block: Block) -> list[str]:
    """Return the key at each mark of a block, in the order of print."""
    if isinstance(block, Equation):
        return []
    texts = [block.text]
    if isinstance(block, Exhibit):
        texts += [comment.text for comment in block.comments]
        texts += block.notes
    return CALL.findall("".join(texts))


def footnotes_of(block: Block) -> list[Footnote]:
    """Return the notes that a block calls, each once, in the order of print."""
    if isinstance(block, Equation | TitlePage):
        return []
    notes = {note.key: note for note in block.footnotes}
    if isinstance(block, Exhibit):
        notes |= {note.key: note for comment in block.comments for note in comment.footnotes}
    return [notes[key] for key in dict.fromkeys(keys_called_in(block)) if key in notes]


def footnote_texts(block: Block) -> list[str]:
    """Return the HTML of a block's notes, each ending in a line to spare, so that a long table can leave them room."""
    return [note.text.replace("</p>", "</p>\n") for note in footnotes_of(block)]


def numbered_footnotes(blocks: Iterable[Block]) -> dict[str, tuple[int, Footnote]]:
    """Return the number and the note for each key. Notes count from 1, in the order of their first marks."""
    numbered: dict[str, tuple[int, Footnote]] = {}
    for block in blocks:
        for note in footnotes_of(block):
            numbered.setdefault(note.key, (len(numbered) + 1, note))
    return numbered
