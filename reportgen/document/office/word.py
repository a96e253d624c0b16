"""A document as a Word file, for co-authors to comment on."""

import io
import re
from collections.abc import Iterator, Mapping
from itertools import groupby, zip_longest
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.image import Image as Bitmap
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Length, Mm, Pt
from lxml import etree
from markupsafe import escape

from reportgen.document.html.page import plain_text
from reportgen.document.model import Document, Equation, Exhibit, Heading, Prose
from reportgen.document.office.manuscript import Export, add_record
from reportgen.document.office.package import storable, undated, xml_of
from reportgen.document.office.word_numbering import HeadingNumbers
from reportgen.document.office.word_reading import LIVE, PASSAGE
from reportgen.document.office.word_styles import TEXT_WIDTH_MM, blank_document
from reportgen.document.office.word_text import add_caption_number, add_html, add_math, bookmark, element
from reportgen.document.tables.layout import Block, lay_out
from reportgen.errors import mistake
from reportgen.runtime.fonts import font_file
from reportgen.runtime.messages import Message
from reportgen.stock.authored import Image

PROSE_STYLES = {"references": "Bibliography", "note": "Note", "missing": "Note"}
MAX_IMAGE_HEIGHT_MM = 220
KEPT_TOGETHER = 45  # rows


def to_docx(document: Document, figures: Mapping[str, bytes], export: Export | None = None) -> bytes:
    """`figures` are PNG, by name. With `export`, and a traced document, its edits can be merged."""
    word = blank_document(document)
    numbers = HeadingNumbers(word, document.language)
    _title(word, document.title, document.byline)
    for notice in document.notices:
        word.add_paragraph(storable(notice), "Note")
    for block in _paired(document.blocks, figures):
        if isinstance(block, tuple):
            _abreast(word, block, figures)
        elif isinstance(block, Prose):
            add_html(word, block.text, style=PROSE_STYLES.get(block.style, "Body Text"), passage=block.passage)
        elif isinstance(block, Heading):
            paragraph = word.add_heading("", min(block.level, 6))
            numbers.apply(paragraph, block)
            paragraph.paragraph_format.page_break_before = block.style == "appendix"
            bookmark(paragraph, block.anchor)
            add_html(word, block.text, paragraph, passage=block.passage)
        elif isinstance(block, Equation):
            paragraph = word.add_paragraph("\t", "Equation")
            add_math(paragraph, block.tex)
            paragraph.add_run(f"\t{block.number}")
            if block.anchor:
                bookmark(paragraph, block.anchor)
        elif isinstance(block, Exhibit):
            _exhibit(word, block, figures)
        else:
            _title(word, block.text, block.byline).paragraph_format.page_break_before = True
            numbers.restart()
    if export:
        add_record(word, export, document.passages)
    etree.strip_attributes(word.element.body, LIVE, PASSAGE)
    buffer = io.BytesIO()
    word.save(buffer)
    return undated(buffer.getvalue())


def _title(word: Any, title: str, byline: list[Any]) -> Any:
    paragraph = word.add_paragraph(storable(title), "Title")
    for line in byline:
        word.add_paragraph(storable(line.printed)).alignment = WD_ALIGN_PARAGRAPH.RIGHT
    return paragraph


def _paired(blocks: list[Any], figures: Mapping[str, bytes]) -> Iterator[Any]:
    """Two small figures in a row come as a pair."""

    def is_half(block: Any) -> bool:
        if not (isinstance(block, Exhibit) and block.kind == "figure") or block.image:
            return False
        return bool(Bitmap.from_blob(figures[block.source]).width < Mm(TEXT_WIDTH_MM / 2))

    for half, run in groupby(blocks, is_half):
        waiting = [*run]
        while half and len(waiting) > 1:
            yield waiting.pop(0), waiting.pop(0)
        yield from waiting


def _abreast(word: Any, pair: tuple[Exhibit, ...], figures: Mapping[str, bytes]) -> None:
    table = word.add_table(1, 2)
    table.autofit = False
    margins = element("w:tblCellMar")
    margins.extend(element(f"w:{side}", w=20, type="dxa") for side in ("left", "right"))
    xml_of(table).tblPr.insert_element_before(margins, "w:tblLook")
    xml_of(table.rows[0]).get_or_add_trPr().append(element("w:cantSplit"))
    for cell, exhibit in zip(table.rows[0].cells, pair, strict=True):
        _exhibit(cell, exhibit, figures)
        xml_of(cell).remove(xml_of(cell.paragraphs[0]))
        for paragraph in cell.paragraphs:  # the row cannot split, and need not stay with what follows it
            paragraph.paragraph_format.keep_with_next = False
    _spacer(word)


def _spacer(word: Any, keep: bool = False) -> None:
    """Or Word joins two tables."""
    spacing = word.add_paragraph(style="Table Text").paragraph_format
    spacing.line_spacing = Pt(5)
    spacing.keep_with_next = keep


def _exhibit(word: Any, exhibit: Exhibit, figures: Mapping[str, bytes]) -> None:
    if exhibit.kind == "figure":
        _picture(word, _bitmap(exhibit.image) if exhibit.image else figures[exhibit.source], exhibit)
    if exhibit.text or exhibit.number:
        caption = word.add_paragraph(style="Caption")
        if exhibit.number:
            add_caption_number(caption, exhibit.number, exhibit.anchor)
        add_html(word, exhibit.text, caption, passage=exhibit.passage)
        caption.paragraph_format.keep_with_next = exhibit.kind == "table" or bool(exhibit.notes)
        caption.alignment = WD_ALIGN_PARAGRAPH.CENTER if exhibit.kind == "figure" else None
    for number, (heading, grid) in enumerate(exhibit.parts.values(), 1):
        if heading:
            word.add_paragraph(storable(heading), "Note").paragraph_format.keep_with_next = True
        for block in (blocks := lay_out(grid)):
            before_notes = bool(exhibit.notes) and number == len(exhibit.parts) and block is blocks[-1]
            _table(word, block, before_notes)
            _spacer(word, before_notes)
    for number, (note, passage) in enumerate(zip_longest(exhibit.notes, exhibit.note_passages), 1):
        paragraph = word.add_paragraph(style="Note")
        paragraph.paragraph_format.keep_together = True
        paragraph.paragraph_format.keep_with_next = number < len(exhibit.notes)
        add_html(word, note, paragraph, passage=passage)


def _bitmap(image: Image) -> bytes:
    if image.media_type != "image/svg+xml":
        return image.content
    import resvg_py

    # The renderer would open any file that the image names.
    svg = re.sub(
        r"""href\s*=\s*(["'])(?!#|data:image/(?:png|jpeg))[^"']*\1""", 'href=""', image.content.decode(errors="replace")
    )
    family = dict.fromkeys(("font_family", "serif_family", "sans_serif_family"), "Noto Sans JP")
    options: dict[str, Any] = {"skip_system_fonts": True, "font_files": [str(font_file("sans"))], **family}
    try:
        return bytes(resvg_py.svg_to_bytes(svg, width=1600, dpi=96, **options))
    except ValueError as error:
        raise mistake(Message("An SVG image cannot be put into Word."), Message("Save it as PNG.")) from error


def _picture(word: Any, content: bytes, exhibit: Exhibit) -> None:
    paragraph = word.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    paragraph.paragraph_format.keep_with_next = True
    try:
        picture = paragraph.add_run().add_picture(io.BytesIO(content))
    except Exception as error:  # python-docx fails in many ways on a picture with odd metadata
        raise mistake(
            Message('The image "{name}" cannot be put into Word.', name=exhibit.name), Message("Save it as PNG.")
        ) from error
    shrink = min(1, Mm(TEXT_WIDTH_MM) / picture.width, Mm(120 if exhibit.own else MAX_IMAGE_HEIGHT_MM) / picture.height)
    picture.width = int(picture.width * shrink)
    picture.height = int(picture.height * shrink)
    xml_of(picture).docPr.set("descr", storable(plain_text(exhibit.text)))


def _table(word: Any, block: Block, before_notes: bool) -> None:
    """Rows are written as XML, which is fifty times faster than python-docx's cells."""
    grid = block.grid
    table = word.add_table(0, len(grid.header))
    measured: list[Length] = [Pt(width * (8 if block.small else 9)) for width in block.widths]
    widths = measured or [Mm(TEXT_WIDTH_MM / len(grid.header))] * len(grid.header)
    table.autofit = not block.widths
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    borders = element("w:tblBorders")
    margins = element("w:tblCellMar")
    borders.extend(element(f"w:{side}", val="single", sz=8) for side in ("top", "bottom"))
    margins.extend(element(f"w:{side}", w=50, type="dxa") for side in ("left", "right"))
    xml_of(table).tblPr.insert_element_before(borders, "w:tblLayout", "w:tblLook")
    xml_of(table).tblPr.insert_element_before(margins, "w:tblLook")
    xml_of(table).append(_table_row(block, widths, None, keep_with_next=_keeps_with_next(block, 0, before_notes)))
    for row in range(len(grid.rows)):
        keep_with_next = _keeps_with_next(block, row + 1, before_notes)
        xml_of(table).append(_table_row(block, widths, row, keep_with_next))


def _keeps_with_next(block: Block, rows_written: int, before_notes: bool) -> bool:
    """A short table stays on one page, and the last row of any table stays with its notes."""
    if rows_written == len(block.grid.rows):
        return before_notes
    return len(block.grid.rows) <= KEPT_TOGETHER


def _table_row(block: Block, widths: list[Length], row: int | None, keep_with_next: bool) -> Any:
    """Returns the XML of one row of the block, or of its header where `row` is None."""
    grid = block.grid
    is_header = row is None
    is_emphasised = not is_header and row == grid.emphasised
    texts = grid.header if row is None else [cell.text for cell in grid.rows[row]]
    bold = "<w:rPr><w:b/></w:rPr>" if is_emphasised else ""
    keep = "<w:keepNext/>" if keep_with_next else ""
    cells = []
    for column, (text, width) in enumerate(zip(texts, widths, strict=True)):
        opens_another_run = block.period > 0 and column > 0 and column % block.period == 0
        borders = ""
        if opens_another_run:
            borders += '<w:left w:val="single" w:sz="4"/>'
        if is_header:
            borders += '<w:bottom w:val="single" w:sz="4"/>'
        properties = f"<w:tcBorders>{borders}</w:tcBorders>" if borders else ""
        if is_header:
            properties += '<w:vAlign w:val="bottom"/>'
        side = "left" if grid.prose or column < grid.stub or opens_another_run else "right"
        lines = "<w:br/>".join(f"<w:t>{escape(storable(line))}</w:t>" for line in text.split("\n"))
        cells.append(
            f'<w:tc><w:tcPr><w:tcW w:w="{width.twips}" w:type="dxa"/>{properties}</w:tcPr><w:p><w:pPr>'
            f'<w:pStyle w:val="TableText"/>{keep}<w:jc w:val="{side}"/></w:pPr>'
            f"<w:r>{bold}{lines}</w:r></w:p></w:tc>"
        )
    repeat = "<w:tblHeader/>" if is_header else ""
    return parse_xml(f"<w:tr {nsdecls('w')}><w:trPr><w:cantSplit/>{repeat}</w:trPr>{''.join(cells)}</w:tr>")
