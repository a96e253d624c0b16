"""Figures and tables in Word, each with its caption and its notes, which stay on its page."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest
from string import digits
from typing import Any

from docx.shared import Emu

from reportgen.document.footnotes import footnote_texts
from reportgen.document.html.page import plain_text
from reportgen.document.model import Exhibit
from reportgen.document.office.package import storable, xml_of
from reportgen.document.office.word_markup import add_bookmark, add_field, add_reference
from reportgen.document.office.word_page import TEXT_WIDTH
from reportgen.document.office.word_pictures import add_picture
from reportgen.document.office.word_reading import LIVE
from reportgen.document.office.word_tables import add_comments, add_empty_table, add_table, add_unbroken_row
from reportgen.document.office.word_text import FIXED, add_inline
from reportgen.document.tables.layout import BODY_TYPE
from reportgen.document.tables.sheets import SheetEntry, sheets
from reportgen.language.locale import Locale


@dataclass(frozen=True)
class ExhibitStyles:
    """The names of the styles of an exhibit's paragraphs."""

    caption: str
    note: str
    picture: str = "Figure"


FIGURE_STYLES = ExhibitStyles("Caption", "Note")
TABLE_STYLES = ExhibitStyles("Caption", "Note of Table")
COMPACT_STYLES = ExhibitStyles("Caption Compact", "Note Compact", "Figure Compact")


@dataclass
class ExhibitWriter:
    """Adds exhibits to the end of a Word document. `figures` are PNG, by name."""

    word: Any
    figures: Mapping[str, bytes]
    locale: Locale
    largest_types: Mapping[str, float]  # in points, by anchor, of the tables that may not have the body's type

    def add(self, exhibit: Exhibit, compact: bool) -> None:
        """Adds a figure above its caption, or a table below it. The summary's are `compact`, to share one page."""
        if exhibit.kind == "figure":
            self._add_figure(self.word, exhibit, COMPACT_STYLES if compact else FIGURE_STYLES)
        else:
            self._add_table(exhibit, compact)

    def add_abreast(self, left: Exhibit, right: Exhibit) -> None:
        """Adds two small figures side by side, in a table without rules."""
        half = Emu(TEXT_WIDTH // 2)
        table = add_empty_table(self.word, "Layout Table", [half, half])
        for cell, exhibit in zip(add_unbroken_row(table).cells, (left, right), strict=True):
            self._add_figure(cell, exhibit, FIGURE_STYLES)
            xml_of(cell).remove(xml_of(cell.paragraphs[0]))  # the empty one that a new cell has
            for paragraph in cell.paragraphs:  # the row cannot split, and need not stay with what follows it
                paragraph.paragraph_format.keep_with_next = False
        self._add_gap(keep_with_next=False)

    def _add_figure(self, container: Any, exhibit: Exhibit, styles: ExhibitStyles) -> None:
        add_picture(container, exhibit, self.figures, styles.picture)
        self._add_caption(container, exhibit, styles.caption)
        _add_notes(container, exhibit, styles.note)

    def _add_caption(self, container: Any, exhibit: Exhibit, style: str) -> None:
        if not exhibit.text and not exhibit.number:
            return
        caption = container.add_paragraph(style=style)
        if exhibit.number:
            self._add_number(caption, exhibit)
        add_inline(caption, exhibit.text, exhibit.passage)
        if exhibit.kind == "table" or exhibit.notes:
            caption.paragraph_format.keep_with_next = True

    def _add_number(self, caption: Any, exhibit: Exhibit) -> None:
        """Such as 図 4-2, whose last count is a sequence field, inside the bookmark that references show."""
        before_count = exhibit.number.rstrip(digits)
        # There is a sequence for each chapter, since LibreOffice ignores the switch that restarts one at a heading.
        sequence = re.sub(r"\W+", "_", before_count).strip("_")
        if exhibit.anchor.startswith("front-"):
            sequence += "_front"
        bookmark_end = add_bookmark(caption, exhibit.anchor)
        caption.add_run(before_count)
        add_field(caption, rf"SEQ {sequence} \* ARABIC", exhibit.number.removeprefix(before_count))
        xml_of(caption).append(bookmark_end)
        caption.add_run(self._after_number)
        for run in caption.runs:
            xml_of(run).set(LIVE, FIXED)

    @property
    def _after_number(self) -> str:
        return ".\u3000" if self.locale.ja else ". "

    def _add_table(self, exhibit: Exhibit, compact: bool) -> None:
        """A table that is taller than a page is cut where the PDF cuts it, and each later sheet says so."""
        styles = COMPACT_STYLES if compact else TABLE_STYLES
        texts_below = [*exhibit.notes, *(comment.text for comment in exhibit.comments), *footnote_texts(exhibit)]
        caption = exhibit.number + self._after_number + plain_text(exhibit.text)
        largest_type = self.largest_types.get(exhibit.anchor, BODY_TYPE)
        pages = sheets(exhibit.parts, map(plain_text, texts_below), caption, largest_type)
        self._add_caption(self.word, exhibit, styles.caption)
        for page in pages:
            if page is not pages[0]:
                self._add_continued_caption(exhibit)
            for entry in page:
                self._add_block(exhibit, entry, is_last=entry is pages[-1][-1])
        _add_notes(self.word, exhibit, styles.note)

    def _add_continued_caption(self, exhibit: Exhibit) -> None:
        caption = self.word.add_paragraph(style="Caption Continued")
        if exhibit.number:
            add_reference(caption, exhibit.anchor, exhibit.number)
            caption.add_run(self._after_number)
        caption.add_run(self.locale.t("(continued)"))

    def _add_block(self, exhibit: Exhibit, entry: SheetEntry, is_last: bool) -> None:
        if entry.heading:
            self.word.add_paragraph(storable(entry.heading), "Table Part")
        table = add_table(self.word, entry.block, is_followed=is_last and bool(exhibit.notes or exhibit.comments))
        if is_last and exhibit.comments:
            label = self.locale.t("Comments") + ("：" if self.locale.ja else ": ")
            add_comments(table, entry.block.size, label, exhibit.comments)
        self._add_gap(keep_with_next=is_last and bool(exhibit.notes))

    def _add_gap(self, keep_with_next: bool) -> None:
        """Word joins two tables that have no paragraph between them."""
        gap = self.word.add_paragraph(style="Table Gap")
        if keep_with_next:
            gap.paragraph_format.keep_with_next = True


def _add_notes(container: Any, exhibit: Exhibit, style: str) -> None:
    for number, (note, passage) in enumerate(zip_longest(exhibit.notes, exhibit.note_passages), 1):
        paragraph = container.add_paragraph(style=style)
        add_inline(paragraph, note, passage)
        if number < len(exhibit.notes):
            paragraph.paragraph_format.keep_with_next = True
