"""All that an author put in a Word report, in the order of reading: paragraphs, tables, figures and footnotes."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from reportgen.stock.reading.word import MAX_SPAN, open_word, text_of
from reportgen.stock.reading.word_figures import WordFigure, read_figures
from reportgen.stock.reading.word_formatting import Styles
from reportgen.stock.reading.word_grid import Spot, squared
from reportgen.stock.reading.word_numbering import BULLET, Numbering
from reportgen.stock.reading.word_runs import PAGE_BREAK, Span, read_spans, runs_on, standing_runs
from reportgen.stock.reading.word_xml import W, children, related_part, text_boxes, value_of

NOTE_KINDS = ("footnote", "endnote")
_FORMULAS = ("{*}oMath", f"{W}object")


@dataclass(frozen=True)
class Piece:
    """Characters that look alike, or one equation (`formula`), or the mark of one footnote (`note`)."""

    text: str
    italic: bool = False
    bold: bool = False
    script: str = ""  # "superscript", "subscript" or nothing
    formula: Any = None  # the m:oMath or the w:object
    note: str = ""  # the note's key in `Prose.notes`

    @property
    def is_text(self) -> bool:
        return self.formula is None and not self.note


@dataclass(eq=False)
class Paragraph:
    """`heading_level` is that of its style, or 0. A number that Word counts for it is among its pieces."""

    pieces: list[Piece]
    heading_level: int = 0
    is_bulleted: bool = False
    is_counted: bool = False  # whether Word numbers it
    depth: int = 0  # in its list
    is_in_box: bool = False

    @property
    def text(self) -> str:
        return words_of(self.pieces)


@dataclass(eq=False)
class Table:
    """The lines of a cell are divided by line breaks."""

    rows: list[list[Spot]]
    has_formulas: bool = False

    @property
    def text(self) -> str:
        return "\n".join(" | ".join(" ".join(spot.text.split()) for spot in row) for row in self.rows)


@dataclass(eq=False)
class Figure:
    """`lettering` is the text that is drawn in the figure."""

    found: WordFigure
    lettering: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        lines = [f"{self.found.label} {self.found.caption}".strip(), *self.found.notes, *self.lettering]
        return "\n".join(filter(None, lines))


Part = Paragraph | Table | Figure


@dataclass
class Prose:
    """`document` is the python-docx document. `notes` are the footnotes and endnotes."""

    document: Any
    parts: list[Part] = field(default_factory=list)
    notes: dict[str, Paragraph] = field(default_factory=dict)

    @property
    def paragraphs(self) -> list[Paragraph]:
        return [part for part in self.parts if isinstance(part, Paragraph)]


def words_of(pieces: list[Piece]) -> str:
    """Return pieces as plain text, without the space around them."""
    return "".join(piece.text for piece in pieces).strip()


def cut(pieces: list[Piece], start: int, end: int | None = None) -> list[Piece]:
    """Return the pieces between two places of their joined text. A footnote's mark stays with what precedes it."""
    kept = []
    place = 0
    last = sum(len(piece.text) for piece in pieces) if end is None else end
    for piece in pieces:
        if piece.is_text:
            text = piece.text[max(0, start - place) : max(0, last - place)]
            if text:
                kept.append(replace(piece, text=text))
        elif piece.text:  # an equation, which is never cut
            if start <= place < last:
                kept.append(piece)
        elif start < place <= last or place == start == 0:  # a footnote's mark, which has no characters
            kept.append(piece)
        place += len(piece.text)
    return kept


def read_prose(content: bytes, path: Path) -> Prose:
    """Return all the parts of a Word file, as they stand once its tracked changes are accepted."""
    document = open_word(content, path)
    reader = _Reader(Prose(document), Styles(document), Numbering(document))
    reader.read_body()
    reader.read_notes()
    return reader.prose


@dataclass
class _Reader:
    """Goes once through a Word file, and adds each part that it meets to `prose`."""

    prose: Prose
    styles: Styles
    numbering: Numbering
    _figure_of: dict[Any, Figure] = field(default_factory=dict)  # by the w:p that it has used up
    _captions: str = ""  # of all the figures
    _unfinished: list[Piece] = field(default_factory=list)  # of a paragraph whose end a tracked change has removed

    def read_body(self) -> None:
        """Add the paragraphs, tables and figures. The figures are found first, since they use up their captions."""
        figures = [Figure(found) for found in read_figures(self.prose.document)]
        self._figure_of = {paragraph: figure for figure in figures for paragraph in figure.found.paragraphs}
        self._captions = _squeezed("".join(figure.text for figure in figures))
        for number, block in enumerate(self.prose.document.element.body):
            self._read_blocks([block])
            self.prose.parts += [figure for figure in figures if figure.found.block == number]
        self._add_line(Paragraph(self._unfinished))

    def read_notes(self) -> None:
        """Add each footnote and endnote as one paragraph."""
        for kind in NOTE_KINDS:
            for note in related_part(self.prose.document, f"{kind}s").iterchildren(f"{W}{kind}"):
                pieces = []
                for paragraph in note.iter(f"{W}p"):
                    pieces += [*self._pieces(paragraph), Piece(" ")]
                if words_of(pieces):
                    self.prose.notes[f"{kind}{note.get(f'{W}id')}"] = Paragraph(pieces)

    def _read_blocks(self, parent: Any, is_in_box: bool = False) -> None:
        for block in children(parent, "p", "tbl"):
            if block.tag == f"{W}tbl":
                self._read_table(block, is_in_box)
            else:
                self._read_paragraph(block, is_in_box)

    def _read_paragraph(self, element: Any, is_in_box: bool) -> None:
        """Add a paragraph, after the text boxes that are anchored in it."""
        for box in text_boxes(element):
            self._read_blocks(box, is_in_box=True)
        pieces = [*self._unfinished, *self._pieces(element)]
        self._unfinished = []
        if runs_on(element):
            self._unfinished = pieces
            return
        if element in self._figure_of:
            # One line may hold parts of the captions of two figures that stand side by side.
            for text in re.split(r"\s{2,}|\t", words_of(pieces)):
                if _squeezed(text) not in self._captions:
                    self._figure_of[element].lettering.append(text)
            return
        mark, depth = self.numbering.next_mark(element)
        is_counted = mark not in ("", BULLET)
        if is_counted and words_of(pieces):
            pieces.insert(0, Piece(f"{mark} "))
        level = self.numbering.heading_level(element)
        # What follows a page break is a paragraph of its own to a reader, and often the heading of an appendix.
        start = 0
        for line in "".join(piece.text for piece in pieces).split(PAGE_BREAK):
            on_page = cut(pieces, start, start + len(line))
            self._add_line(Paragraph(on_page, level, mark == BULLET, is_counted, depth, is_in_box))
            start += len(line) + 1

    def _add_line(self, paragraph: Paragraph) -> None:
        if paragraph.text or not all(piece.is_text for piece in paragraph.pieces):
            self.prose.parts.append(paragraph)

    def _pieces(self, paragraph: Any) -> list[Piece]:
        """Return what stands on a paragraph's line. Neighbouring characters that look alike are one piece."""
        pieces: list[Piece] = []
        for piece in self._pieces_as_stored(paragraph):
            if pieces and _look_alike(pieces[-1], piece):
                pieces[-1] = replace(piece, text=pieces[-1].text + piece.text)
            elif piece.text or piece.note:
                pieces.append(piece)
        return pieces

    def _pieces_as_stored(self, paragraph: Any) -> list[Piece]:
        """Return the characters, the equations and the footnotes' marks, in the order of their places in the XML."""
        position = {element: number for number, element in enumerate(paragraph.iter())}
        placed: dict[tuple[int, int], Piece] = {}
        for count, span in enumerate(read_spans(paragraph, self.styles)):
            if not span.is_standing:
                continue
            formula = _formula_of(span)
            if formula is None:
                look = span.emphasis
                placed[position[span.run], count] = Piece(span.text, look.italic, look.bold, span.formatting.script)
            else:
                so_far = placed.get((position[formula], 0), Piece(""))
                placed[position[formula], 0] = Piece(so_far.text + span.text, formula=formula)
        for run in standing_runs(paragraph):
            for kind in NOTE_KINDS:
                for mark in run.iterchildren(f"{W}{kind}Reference"):
                    placed[position[mark], 0] = Piece("", note=f"{kind}{mark.get(f'{W}id')}")
        return [placed[place] for place in sorted(placed)]

    def _read_table(self, table: Any, is_in_box: bool) -> None:
        """Add a table. One that only lays out figures, equations or other tables gives up what it holds."""
        kept_rows = [row for row in children(table, "tr") if row.find(f"{W}trPr/{W}del") is None]
        cells = [list(children(row, "tc")) for row in kept_rows]
        every_cell = [cell for row in cells for cell in row]
        if len(every_cell) == 1 or any(self._lays_out(cell) for cell in every_cell):
            for cell in every_cell:
                self._read_blocks(cell, is_in_box)
        elif cells and all(_has_formula(row) and len(row) <= 3 for row in cells):
            for row in cells:  # an equation, and its number beside it
                paragraphs = [paragraph for cell in row for paragraph in cell.iter(f"{W}p")]
                self._add_line(Paragraph([piece for paragraph in paragraphs for piece in self._pieces(paragraph)]))
        else:
            rows = [self._spots(row, its_cells) for row, its_cells in zip(kept_rows, cells, strict=True)]
            rows = [row for row in rows if any(spot.text for spot in row)]
            stated = [column.get(f"{W}w", "") for column in table.iterfind(f"{W}tblGrid/{W}gridCol")]
            widths = [float(width) if width.isdigit() else 1.0 for width in stated]
            if rows:
                self.prose.parts.append(Table(squared(rows, widths), _has_formula(every_cell)))

    def _lays_out(self, cell: Any) -> bool:
        """Say whether a cell holds a table or a part of a figure."""
        holds_table = next(cell.iter(f"{W}tbl"), None) is not None
        return holds_table or any(paragraph in self._figure_of for paragraph in cell.iter(f"{W}p"))

    def _spots(self, row: Any, cells: list[Any]) -> list[Spot]:
        """Return a row's cells, each with the columns that it spans."""
        start = _columns(row, "trPr/gridBefore")
        spots = []
        for cell in cells:
            end = start + max(1, _columns(cell, "tcPr/gridSpan"))
            paragraphs = list(children(cell, "p"))
            paragraphs += [paragraph for box in text_boxes(cell) for paragraph in children(box, "p")]
            lines = [text_of(paragraph, self.styles).strip() for paragraph in paragraphs]
            continues = value_of(cell, "tcPr/vMerge") not in ("", "restart")
            spots.append(Spot(start, end, "\n".join(filter(None, lines)), continues=continues))
            start = end
        return spots


def _look_alike(first: Piece, second: Piece) -> bool:
    """Say whether two pieces are text that differs only in its characters."""
    return second.is_text and replace(first, text="") == replace(second, text="")


def _formula_of(span: Span) -> Any:
    """Return the equation that characters belong to, or None."""
    if span.formula is None and span.unknown == "Equation":
        return next(span.run.iter(f"{W}object"), None)
    return span.formula


def _has_formula(cells: list[Any]) -> bool:
    return any(next(cell.iter(*_FORMULAS), None) is not None for cell in cells)


def _columns(element: Any, setting: str) -> int:
    """Return the number of columns that a setting of a row or a cell states, or 0."""
    stated = value_of(element, setting)
    return min(MAX_SPAN, int(stated)) if stated.isdecimal() else 0


def _squeezed(text: str) -> str:
    """Return a text's letters and digits alone, so that a caption is known however it was spaced."""
    return "".join(filter(str.isalnum, text))
