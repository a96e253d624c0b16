"""A document as a Word file on the official page, for co-authors to edit and comment on.

This file takes the blocks in order. The page is set in `word_page.py`, and all that decides how a paragraph looks is in
`word_styles.py`.
"""

import io
from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.shared import Emu, Mm, Pt
from lxml import etree

from reportgen.document.footnotes import numbered_footnotes
from reportgen.document.html.chapters import Chapter, chapters_of, largest_types
from reportgen.document.model import Block, BylineEntry, Document, Equation, Exhibit, Heading, Prose, TitlePage
from reportgen.document.office.package import storable, undated, xml_of
from reportgen.document.office.reading_footnotes import NOTE
from reportgen.document.office.record import WHAT_IF_ENDING, Export, add_record
from reportgen.document.office.word_exhibits import ExhibitWriter
from reportgen.document.office.word_footnotes import add_footnotes
from reportgen.document.office.word_markup import add_bookmark
from reportgen.document.office.word_math import to_displayed_omml
from reportgen.document.office.word_numbering import LEVELS, HeadingNumbers, add_bullets
from reportgen.document.office.word_page import TEXT_WIDTH, blank_document
from reportgen.document.office.word_pictures import is_half_width
from reportgen.document.office.word_reading import LIVE, PASSAGE
from reportgen.document.office.word_tables import add_empty_table, add_unbroken_row
from reportgen.document.office.word_text import ProseStyles, add_inline, add_prose
from reportgen.document.tables.sheets import LINE
from reportgen.language.locale import Locale

PROSE_STYLES = {"references": "Bibliography", "note": "Note in Text", "missing": "Note Missing"}
STYLES_OF_NAMED_HEADINGS = {
    "summary": "Heading 1 Centred",
    "summary-exhibits": "Heading 1 Centred New Page",
}
EQUATION_NUMBER_WIDTH = Mm(10)


def to_docx(
    document: Document,
    figures: Mapping[str, bytes],
    export: Export | None = None,
    results_json: bytes = b"",
    carry_results: bool = False,
) -> bytes:
    """`figures` are PNG, by name. With `export`, and a traced document, its edits can be merged.

    The record names the results that the document was composed from, and holds them too if it may carry them.
    """
    word = blank_document(document)
    add_bullets(word, document.language)
    _add_opening(word, document)
    chapters = chapters_of(document.blocks)
    exhibits = ExhibitWriter(word, figures, Locale(document.language), largest_types(chapters))
    writer = _ChapterWriter(word, HeadingNumbers(word, document.language), exhibits)
    for chapter in chapters:
        writer.add(chapter)
    footnotes = add_footnotes(word, numbered_footnotes(document.blocks))
    if export and document.what_if:
        export = replace(export, stock=export.stock + WHAT_IF_ENDING)
    if export:
        add_record(word, export, document.passages, results_json, carry_results)
    for text in (word.element.body, footnotes):
        etree.strip_attributes(text, LIVE, PASSAGE, NOTE)
    buffer = io.BytesIO()
    word.save(buffer)
    return undated(buffer.getvalue())


def _add_opening(word: Any, document: Document) -> None:
    """Adds the title, the byline and the notices."""
    _add_title(word, document.title, document.byline, "Title")
    for number, notice in enumerate(document.notices):
        paragraph = word.add_paragraph(storable(notice), "Note Red")
        if number == 0 and document.byline:  # a blank line sets it off from the names
            paragraph.paragraph_format.space_before = Pt(LINE)


def _add_title(word: Any, title: str, byline: list[BylineEntry], style: str) -> None:
    # A long Japanese title breaks before the name of the document.
    word.add_paragraph(storable(title).replace("管理基準値等", "\n管理基準値等", 1).lstrip(), style)
    for entry in byline:
        word.add_paragraph(storable(entry.printed), f"Byline {entry.role.capitalize()}")


class _ChapterWriter:
    """Adds chapters to the end of a Word document."""

    def __init__(self, word: Any, numbers: HeadingNumbers, exhibits: ExhibitWriter) -> None:
        self._word = word
        self._numbers = numbers
        self._exhibits = exhibits

    def add(self, chapter: Chapter) -> None:
        """Blocks of one kind are taken together: equations share a table, and small figures stand in pairs."""
        for kind, alike in groupby(chapter.blocks, self._kind_of):
            blocks: list[Any] = list(alike)
            if kind == "heading":
                self._add_headings(blocks, chapter)
            elif kind == "equation":
                _add_equations(self._word, blocks)
            elif kind == "small figure":
                self._add_in_pairs(blocks, chapter)
            else:
                for block in blocks:
                    self._add_block(block, chapter)

    def _kind_of(self, block: Block) -> str:
        if isinstance(block, Exhibit) and is_half_width(block, self._exhibits.figures):
            return "small figure"
        return block.kind

    def _add_in_pairs(self, figures: list[Exhibit], chapter: Chapter) -> None:
        for left, right in zip(figures[::2], figures[1::2], strict=False):
            self._exhibits.add_abreast(left, right)
        if len(figures) % 2 == 1:
            self._add_block(figures[-1], chapter)

    def _add_block(self, block: Block, chapter: Chapter) -> None:
        if isinstance(block, Prose):
            styles = ProseStyles(PROSE_STYLES.get(block.style, "Body Text"))
            add_prose(self._word, block.text, styles, block.passage)
        elif isinstance(block, Exhibit):
            self._exhibits.add(block, chapter.is_compact)
        elif isinstance(block, TitlePage):
            _add_title(self._word, block.text, block.byline, "Title New Page")
            self._numbers.restart()

    def _add_headings(self, headings: list[Heading], chapter: Chapter) -> None:
        """Adds headings that follow each other, as a chapter's and its first section's do, with no blank line."""
        for heading in headings:
            paragraph = self._word.add_paragraph(style=_heading_style(heading, chapter))
            self._numbers.apply(paragraph, heading)
            add_bookmark(paragraph, heading.anchor)
            add_inline(paragraph, heading.text, heading.passage)
            if heading is not headings[0]:
                paragraph.paragraph_format.space_before = 0


def _heading_style(heading: Heading, chapter: Chapter) -> str:
    if heading.style == "appendix":
        return "Heading 1 Appendix"
    if heading.level == 1 and chapter.starts_a_page:
        return "Heading 1 New Page"
    if heading.level == 1 and heading.style == "plain":
        return STYLES_OF_NAMED_HEADINGS.get(heading.name, "Heading 1")
    if heading.level == 2 and heading.style == "plain":
        return "Heading 2 Unnumbered"
    return f"Heading {min(heading.level, LEVELS)}"


def _add_equations(word: Any, equations: list[Equation]) -> None:
    """Each has a row of a table without rules, with its number in a cell at the right margin.

    Word displays an equation only if it is alone in its paragraph. Beside a number it would be set small, as in a line.
    """
    word.paragraphs[-1].paragraph_format.keep_with_next = True  # the sentence that leads to them
    widths = [Emu(TEXT_WIDTH - EQUATION_NUMBER_WIDTH), EQUATION_NUMBER_WIDTH]
    table = add_empty_table(word, "Layout Table", widths)
    for equation in equations:
        formula_cell, number_cell = add_unbroken_row(table).cells
        formula = formula_cell.paragraphs[0]
        formula.style = "Equation"
        xml_of(formula).append(to_displayed_omml(equation.tex))
        number = number_cell.paragraphs[0]
        number.style = "Equation Number"
        if equation.anchor:
            add_bookmark(number, equation.anchor)
        number.add_run(equation.number)
        number_cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
    word.add_paragraph(style="Table Gap")  # or Word would join it to a table that follows
