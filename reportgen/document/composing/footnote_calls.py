"""Giving each block of a document the footnotes that it calls."""

from collections.abc import Iterator, Mapping

from reportgen.document.composing import footnote_syntax
from reportgen.document.footnotes import key_of, keys_called_in, label_of
from reportgen.document.model import Block, Equation, Footnote, Passage, TitlePage
from reportgen.errors import Problem
from reportgen.runtime.messages import Message


def with_notes_attached(blocks: list[Block]) -> list[Block]:
    """Return the blocks less the footnotes among them, which go into the `footnotes` of each block that calls them.

    A note whose only mark is under a condition that does not hold is left out along with that mark.
    """
    notes = {block.key: block for block in blocks if isinstance(block, Footnote)}
    others: list[Block] = [block for block in blocks if not isinstance(block, Footnote)]
    for block in others:
        if not isinstance(block, Equation | TitlePage):
            block.footnotes = [notes[key] for key in dict.fromkeys(keys_called_in(block)) if key in notes]
    return others


def unpaired(blocks: list[Block], passages: Mapping[str, Passage]) -> Iterator[Problem]:
    """Find the marks that have no note, or two, once the conditions and loops of the text have been run."""
    notes = [block for block in blocks if isinstance(block, Footnote)]
    keys = {note.key for note in notes}
    for note in notes:
        if note.is_doubled:
            yield footnote_syntax.doubled_label(label_of(note.key), *_origin(note.key, passages))
    for block in blocks:
        for key in keys_called_in(block):
            if isinstance(block, Footnote):
                yield footnote_syntax.mark_in_a_note(label_of(key), *_origin(key, passages))
            elif key not in keys:
                yield footnote_syntax.mark_without_note(label_of(key), *_origin(key, passages))


def _origin(key: str, passages: Mapping[str, Passage]) -> tuple[str, str]:
    """Return the file of a note, and the line on which its label is first typed."""
    label = label_of(key)
    for file, passage in passages.items():
        if key_of(file, label) == key:
            before, found, _ = passage.source.partition(f"[^{label}]")
            # The source of a replacement lacks the comment at the top of its file, so its lines count differently.
            knows_line = found and passage.state == "own"
            return file, Message("line {line}", line=before.count("\n") + 1) if knows_line else ""
    return "templates", ""
