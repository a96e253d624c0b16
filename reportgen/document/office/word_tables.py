"""A table in Word: boxed or with horizontal rules, under heading rows that are repeated on each page.

Its type, its widths and the alignment of its cells are the PDF's. Rows are written as XML, which is fifty times faster
than python-docx's cells.
"""

from dataclasses import dataclass
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Length, Pt
from markupsafe import escape

from reportgen.document.html.cells import INSET_STEP, PrintedCell, body_rows, heading_rows
from reportgen.document.model import Prose
from reportgen.document.office.package import storable, xml_of
from reportgen.document.office.word_markup import element
from reportgen.document.office.word_reading import COMMENT_LABELS
from reportgen.document.office.word_styles import GREY, THIN_RULE, in_type_of, rules, style_id, twips
from reportgen.document.office.word_text import ProseStyles, add_prose
from reportgen.document.tables import Grid
from reportgen.document.tables.headings import heading_cells
from reportgen.document.tables.layout import TEXT_WIDTH, Block
from reportgen.runtime.fonts import printed_width

WIDER_FONT = 1.3  # the digits of DejaVu Serif, a common stand-in, are 1.27 times as wide as those of Times
NARROWEST_MARGIN = 2.0  # of a cell in any style of table, in points


@dataclass(frozen=True)
class _Cell:
    """A cell that starts in `column`. `merge` is "restart" where it goes on in the row below, and there "continue"."""

    printed: PrintedCell
    column: int
    merge: str = ""


@dataclass(frozen=True)
class _Row:
    cells: list[_Cell]
    is_heading: bool = False
    is_emphasised: bool = False
    keep_with_next: bool = True


def add_empty_table(word: Any, style: str, widths: list[Length]) -> Any:
    """Adds a centred table without rows, whose columns keep these widths."""
    table = word.add_table(0, len(widths), style)
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    whole_width = xml_of(table).tblPr.find(qn("w:tblW"))
    whole_width.set(qn("w:type"), "dxa")
    whole_width.set(qn("w:w"), str(sum(width.twips for width in widths)))
    whole_width.addnext(element("w:jc", val="center"))  # LibreOffice does not take this from the style
    return table


def add_unbroken_row(table: Any) -> Any:
    """Adds a row that stays on one page, and returns it."""
    row = table.add_row()
    xml_of(row).get_or_add_trPr().append(element("w:cantSplit"))
    return row


def add_table(word: Any, block: Block, is_followed: bool) -> Any:
    """Adds one block of a table, to stay on one page, and returns it. If it `is_followed`, what follows stays too."""
    widths: list[Length] = [Pt(width * block.size) for width in block.widths]
    table = add_empty_table(word, _table_style(block.grid), widths)
    if block.short_by:
        _align_with_blocks_above(table, block)
    rows = [*_heading_rows(block), *_body_rows(block, is_followed)]
    shifts = _shifts_to_the_right(block, rows)
    for row in rows:
        xml_of(table).append(_written_row(block, widths, row, shifts))
    return table


def add_comments(table: Any, size: float, label: str, comments: list[Prose]) -> None:
    """Ends the table with one cell across all its columns. Its paragraphs can be edited and merged like any other."""
    styles = ProseStyles(
        paragraph=in_type_of(size, "Table Comment"),
        bullet=in_type_of(size, "Table Comment Bullet"),
        numbered=in_type_of(size, "Table Comment List"),
    )
    cells = table.add_row().cells
    cell = cells[0].merge(cells[-1])
    label_paragraph = cell.paragraphs[0]
    label_paragraph.style = styles.paragraph
    label_run = label_paragraph.add_run(label)
    for comment in comments:
        add_prose(cell, comment.text, styles, comment.passage)

    # The label runs in with the first paragraph, as in the PDF, if a merge will know it from the author's words.
    if label not in COMMENT_LABELS or len(cell.paragraphs) == 1:
        return
    first = cell.paragraphs[1]
    if first.style.name == styles.paragraph and xml_of(label_paragraph).getnext() is xml_of(first):
        xml_of(first).pPr.addnext(xml_of(label_run))
        xml_of(cell).remove(xml_of(label_paragraph))


def _align_with_blocks_above(table: Any, block: Block) -> None:
    """The last block of a table that is cut between columns starts where the wider ones above it do."""
    full_width = block.width + block.short_by * block.size
    placing = xml_of(table).tblPr.find(qn("w:jc"))
    placing.set(qn("w:val"), "left")
    placing.addnext(element("w:tblInd", w=twips((TEXT_WIDTH - full_width) / 2), type="dxa"))


def _table_style(grid: Grid) -> str:
    if grid.boxed:
        return "Boxed Table"
    return "Prose Table" if grid.prose else "Number Table"


def _heading_rows(block: Block) -> list[_Row]:
    """Returns the rows of headings. Word needs an empty cell in each further row that a heading fills."""
    printed_rows = heading_rows(block)
    printed_cells = [printed for row in printed_rows for printed in row]
    rows: list[list[_Cell]] = [[] for _ in printed_rows]
    for place, printed in zip(heading_cells(block.grid), printed_cells, strict=True):
        if place.rows == 1:
            rows[place.row].append(_Cell(printed, place.column))
            continue
        rows[place.row].append(_Cell(printed, place.column, "restart"))
        empty = PrintedCell("", printed.classes, printed.columns)
        for row in range(place.row + 1, place.row + place.rows):
            rows[row].append(_Cell(empty, place.column, "continue"))
    return [_Row(sorted(cells, key=lambda cell: cell.column), is_heading=True) for cells in rows]


def _body_rows(block: Block, is_followed: bool) -> list[_Row]:
    rows = []
    for number, printed in enumerate(body_rows(block)):
        is_last = number == len(block.grid.rows) - 1
        is_emphasised = number == block.grid.emphasised
        rows.append(_Row(_in_columns(printed), is_emphasised=is_emphasised, keep_with_next=is_followed or not is_last))
    return rows


def _in_columns(printed_cells: list[PrintedCell]) -> list[_Cell]:
    return [_Cell(printed, column) for column, printed in enumerate(printed_cells)]


def _shifts_to_the_right(block: Block, rows: list[_Row]) -> list[float]:
    """Returns the ems by which each column's numbers move right, so that they would still fit in a wider font.

    Word breaks a number that is too long for its line. All of a column move together, so the digits stay in line.
    """
    margin = NARROWEST_MARGIN / block.size
    shifts = []
    for column, width in enumerate(block.widths):
        shortfalls = [0.0]
        insets = []
        for row in rows:
            if row.is_heading:
                continue
            printed = row.cells[column].printed
            style, inset = _alignment_of(printed)
            if style == "Table Number":
                needed = WIDER_FONT * printed_width(printed.text, bold=row.is_emphasised)
                shortfalls.append(needed + inset + 2 * margin - width)
                insets.append(inset)
        as_far_as_the_edge = min(insets, default=0) + margin
        shifts.append(min(max(shortfalls), as_far_as_the_edge))
    return shifts


def _written_row(block: Block, widths: list[Length], row: _Row, shifts: list[float]) -> Any:
    repeated = "<w:tblHeader/>" if row.is_heading else ""
    cells = ""
    for cell in row.cells:
        properties = _cell_properties(block.grid, widths, row, cell)
        paragraph = _cell_paragraph(block.size, row, cell.printed, shifts[cell.column])
        cells += f"<w:tc><w:tcPr>{properties}</w:tcPr>{paragraph}</w:tc>"
    return parse_xml(f"<w:tr {nsdecls('w')}><w:trPr><w:cantSplit/>{repeated}</w:trPr>{cells}</w:tr>")


def _cell_properties(grid: Grid, widths: list[Length], row: _Row, cell: _Cell) -> str:
    """Returns what the table's style cannot say of a cell, in the order of Word's schema."""
    columns = cell.printed.columns
    width = sum(width.twips for width in widths[cell.column : cell.column + columns])
    properties = f'<w:tcW w:w="{width}" w:type="dxa"/>'
    if columns > 1:
        properties += f'<w:gridSpan w:val="{columns}"/>'
    if cell.merge:
        properties += f'<w:vMerge w:val="{cell.merge}"/>'
    is_in_two_heading_rows = row.is_heading and bool(grid.spans)  # a style knows of the first row only
    borders = {}
    if "again" in cell.printed.classes.split():  # it opens another run of a long table that is set side by side
        borders["left"] = THIN_RULE
    if is_in_two_heading_rows:
        borders["bottom"] = THIN_RULE
    if borders:
        properties += f"<w:tcBorders>{rules(borders)}</w:tcBorders>"
    if row.is_emphasised or (is_in_two_heading_rows and grid.boxed):
        properties += f'<w:shd w:val="clear" w:color="auto" w:fill="{GREY}"/>'
    if row.is_heading or grid.boxed:
        properties += '<w:vAlign w:val="center"/>'
    return properties


def _cell_paragraph(size: float, row: _Row, printed: PrintedCell, shift: float) -> str:
    style, inset = _alignment_of(printed)
    properties = f'<w:pStyle w:val="{style_id(in_type_of(size, style))}"/>'
    if row.keep_with_next:
        properties += "<w:keepNext/>"
    if style == "Table Number":
        # Its line starts before the cell does, so that even a number that fills the cell is not broken.
        properties += f'<w:ind w:left="{twips(-size)}" w:right="{twips((inset - shift) * size)}"/>'
    elif style == "Table Centred":
        properties += f'<w:ind w:left="{twips(-NARROWEST_MARGIN)}" w:right="{twips(-NARROWEST_MARGIN)}"/>'
    strong = '<w:rPr><w:rStyle w:val="Strong"/></w:rPr>' if row.is_emphasised else ""
    lines = [f'<w:t xml:space="preserve">{escape(storable(line))}</w:t>' for line in printed.text.split("\n")]
    text = "<w:br/>".join(lines)
    return f"<w:p><w:pPr>{properties}</w:pPr><w:r>{strong}{text}</w:r></w:p>"


def _alignment_of(printed: PrintedCell) -> tuple[str, float]:
    """Returns the cell's style, and for a number the distance in ems from the right that puts its digits in line."""
    for name in printed.classes.split():
        if name == "left":
            return "Table Text", 0
        if name.startswith("inset-"):
            return "Table Number", INSET_STEP * int(name.removeprefix("inset-"))
    return "Table Centred", 0
