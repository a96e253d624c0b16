"""A returned Word file in, what it held when it was sent and what it holds now out."""

import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import docx

from reportgen.document.model import Passage
from reportgen.document.office.first_records import completed, first_margins
from reportgen.document.office.items import Item
from reportgen.document.office.likeness import recognise_pictures
from reportgen.document.office.reading_design import PAGE, design_of
from reportgen.document.office.record import VERSION, Export, Record, marked_ids, masked, read_record, record_part
from reportgen.document.office.word_reading import Reader
from reportgen.errors import UserError, mistake
from reportgen.runtime.cache import digest
from reportgen.runtime.messages import Message
from reportgen.stock.files import read_bytes
from reportgen.stock.reading.word_formatting import Styles

__all__ = ["Export", "Manuscript", "WordFile", "masked", "no_record", "read_manuscript", "read_word_file"]


@dataclass
class Manuscript:
    """A returned Word file beside its record. `was` are its items as they were sent, and `now` as they stand."""

    path: Path
    export: Export
    passages: dict[str, Passage]
    was: list[Item]
    now: list[Item] = field(default_factory=list)
    comments: dict[str, tuple[str, str]] = field(default_factory=dict)  # the author and the words of each, by id
    asides: list[str] = field(default_factory=list)  # the words of endnotes, text boxes and footnotes in tables
    version: int = VERSION  # of its record
    id: str = ""  # of the export, which all copies of one sent file share
    results_digest: str = ""
    results_json: bytes | None = None  # the results that it was composed from, if they are at hand
    base: Path | None = None  # where its record was found, if its own had been removed
    margins_were: list[tuple[str, str]] = field(default_factory=list)  # "header" or "footer", and the words
    margins_now: list[tuple[str, str]] = field(default_factory=list)
    design_was: dict[str, str] = field(default_factory=dict)  # of the page and of each style. Version 1 has none.
    design_now: dict[str, str] = field(default_factory=dict)
    content_digest: str = ""  # of the returned file
    saved_by: str = ""  # the name of whoever saved it last, if it says so

    def changed_margins(self) -> list[tuple[str, str, str]]:
        """Return the name, the words as sent and the words as returned of each head or foot that was changed.

        A change to the page's size or to the definition of a style, which is in no one paragraph, is told likewise.
        """
        names = {"header": Message("page header"), "footer": Message("page footer")}
        sent = dict(self.margins_were)
        changes: list[tuple[str, str, str]] = []
        for place, words in self.margins_now:
            if words != sent.get(place, ""):
                changes.append((names[place], sent.get(place, ""), words))
        for name, was in self.design_was.items():
            now = self.design_now.get(name, was)
            if now != was:
                changes.append(
                    (Message("page setup") if name == PAGE else Message('style "{name}"', name=name), was, now)
                )
        return changes


@dataclass
class WordFile:
    """A Word file as it stands. It has no `record` if that was removed, and may then still have the export's id."""

    path: Path
    record: Record | None
    marked_ids: list[str]
    items: list[Item]
    comments: dict[str, tuple[str, str]]
    asides: list[str]
    margins: list[tuple[str, str]]
    design: dict[str, str]
    styles: Styles
    content_digest: str = ""
    saved_by: str = ""

    def against(self, record: Record, report_number: str = "") -> Manuscript:
        """Return the file as an edit of the record's. The report's number is for the page head of version 1."""
        if record.version == 1:
            was, now = completed(record, self.items, self.styles)
            margins = first_margins(record.export, report_number, self.margins)
        else:
            was, now = record.items, self.items
            margins = record.margins
            recognise_pictures(was, now, record.likenesses)
        return Manuscript(
            self.path,
            record.export,
            record.passages,
            was,
            now,
            self.comments,
            self.asides,
            version=record.version,
            id=record.id,
            results_digest=record.results_digest,
            results_json=record.results_json,
            margins_were=margins,
            margins_now=self.margins,
            design_was=record.design,
            design_now=self.design,
            content_digest=self.content_digest,
            saved_by=self.saved_by,
        )


def read_word_file(path: Path) -> WordFile:
    """Read all of a Word file, whether or not it has a record."""
    content = read_bytes(path)
    try:
        part = record_part(content)
        word = docx.Document(io.BytesIO(content))
        reader = Reader(word)
        file = WordFile(
            path,
            None,
            marked_ids(word),
            reader.items(),
            reader.comments(),
            reader.asides(),
            reader.margins(),
            design_of(word),
            Styles(word),
            digest(content),
            _saved_by(word),
        )
    except Exception as error:  # a damaged package fails in many ways
        raise mistake(
            Message("This is not a Word file that can be read."), Message("Save it again as .docx."), path
        ) from error
    if part:
        file.record = read_record(part, path)
    return file


def _saved_by(word: Any) -> str:
    """Return the name of the person who saved a document last, or "" if only a program has left its name."""
    name = word.core_properties.last_modified_by or ""
    return "" if name.startswith(("reportgen", "python-docx")) else name


def read_manuscript(path: Path) -> Manuscript:
    """Read a Word file that has its record. `bases.read_manuscripts` also takes one that has lost it."""
    file = read_word_file(path)
    if file.record is None:
        raise no_record(path)
    return file.against(file.record)


def no_record(path: Path) -> UserError:
    """Return the error for a file whose state as sent is unknown."""
    message = Message("This file has no record of an export by reportgen, so its edits cannot be found.")
    cure = Message(
        "Give the manuscript as it was sent, from reportgen build --format docx, with --sent FILE.docx. "
        "Word's Document Inspector removes the record as custom XML."
    )
    return mistake(message, cure, path)
