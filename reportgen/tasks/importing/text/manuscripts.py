"""What reportgen itself wrote and drew, in a Word file that it made. That is not the author's to be copied."""

import re
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.document.office.record import Record, read_record, record_part
from reportgen.runtime.messages import Message
from reportgen.stock.reading.word_prose import Paragraph, Prose
from reportgen.tasks.importing.text.account import Account
from reportgen.tasks.importing.text.equations import stands_apart
from reportgen.tasks.importing.text.exhibits import Exhibit
from reportgen.tasks.importing.text.generated import Generated

NOT_YET_GENERATED = Message("reportgen wrote it, and writes it anew once stock.toml has the settings that it tells of.")


@dataclass
class WrittenByUs:
    """The names of what reportgen generated and nobody has edited since."""

    paragraphs: dict[Paragraph, str] = field(default_factory=dict)
    exhibits: dict[str, tuple[str, str]] = field(default_factory=dict)  # the kind and the name, by a caption's letters

    def kind_and_name(self, exhibit: Exhibit) -> tuple[str, str] | None:
        """Return such as ("figure", "catch") for one of our figures or tables, and None for the author's."""
        return self.exhibits.get(_letters(exhibit.label + exhibit.caption))


def what_we_wrote(content: bytes, path: Path, prose: Prose) -> WrittenByUs:
    """Return what is generated in a Word file, from the record that ours carry. Any other file has nothing."""
    try:
        part = record_part(content)
    except (ValueError, zipfile.BadZipFile):
        return WrittenByUs()
    record = read_record(part, path) if part else None
    if record is None:
        return WrittenByUs()
    return WrittenByUs(_paragraphs(record, prose), _exhibits(record))


def _exhibits(record: Record) -> dict[str, tuple[str, str]]:
    """Return the kind and the name of each numbered figure and table of ours, by the letters of its caption."""
    exhibits = {}
    for item in record.items:
        passage = record.passages.get(item.passage)
        named = re.fullmatch(r"(figure|table)\.(.+)\.caption", passage.name) if passage else None
        if named and item.label:
            exhibits[_letters(item.text)] = (named[1], named[2])
    return exhibits


def _paragraphs(record: Record, prose: Prose) -> dict[Paragraph, str]:
    """Return each paragraph that still reads as reportgen wrote it, with the name of the generated text."""
    name_by_words = {}
    for item in record.items:
        passage = record.passages.get(item.passage)
        is_running_text = item.kind == "text" and item.form in ("body", "bullet", "number")
        if is_running_text and passage and passage.state == "generated":
            name_by_words[_letters(item.text[item.label :])] = passage.name
    name_by_words.pop("", None)

    names = {}
    name = ""
    for paragraph in prose.paragraphs:
        # An equation belongs to the paragraph that leads up to it.
        if not stands_apart(paragraph.pieces):
            words = "".join(piece.text for piece in paragraph.pieces if piece.is_text)
            name = name_by_words.get(_letters(words), "")
        if name:
            names[paragraph] = name
    return names


def enter_generated(names: dict[Paragraph, str], generated: Generated, account: Account) -> None:
    """Enter each such paragraph as replaced by this year's, or list it if the new stock does not print that yet."""
    for paragraph, name in names.items():
        if account.has(paragraph):
            continue
        if name in generated.paragraphs:
            account.replaced(paragraph, name)
        else:
            account.listed(paragraph, NOT_YET_GENERATED)


def _letters(text: str) -> str:
    """Return a text's letters and digits alone, so that it is known however it was spaced."""
    return "".join(filter(str.isalnum, text))
