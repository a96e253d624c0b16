"""The paragraphs that reportgen itself wrote, in a Word file that it made. They are not the author's text."""

import zipfile
from pathlib import Path

from reportgen.document.office.record import read_record, record_part
from reportgen.runtime.messages import Message
from reportgen.stock.reading.word_prose import Paragraph, Prose
from reportgen.tasks.importing.text.account import Account
from reportgen.tasks.importing.text.equations import stands_apart
from reportgen.tasks.importing.text.generated import Generated

NOT_YET_GENERATED = Message("reportgen wrote it, and writes it anew once stock.toml has the settings that it tells of.")


def generated_paragraphs(content: bytes, path: Path, prose: Prose) -> dict[Paragraph, str]:
    """Return each paragraph that still reads as reportgen wrote it, with the name of the generated text.

    They are known from the record that our Word files carry. Any other file has none.
    """
    try:
        part = record_part(content)
    except (ValueError, zipfile.BadZipFile):
        return {}
    record = read_record(part, path) if part else None
    if record is None:
        return {}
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
