"""A Word file in, its paragraphs and tables out, as one page."""

import io
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import Any

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.reading.pages import MAX_CELLS, Page, too_many_cells
from reportgen.stock.reading.seen import StyledText, seen, unseen
from reportgen.stock.reading.titles import is_caption, is_table_caption, is_unit_line, says_continued
from reportgen.stock.reading.word_formatting import Styles
from reportgen.stock.reading.word_grid import Spot, squared
from reportgen.stock.reading.word_runs import read_pieces
from reportgen.stock.reading.word_symbols import NOT_UNDERSTOOD
from reportgen.stock.reading.word_xml import FALLBACK, W, children, is_on, text_boxes, value_of
from reportgen.stock.reading.workbooks import check_unpacked_size

LONGEST_SUBTITLE = 40
MAX_SPAN = 64  # Word's own limit on columns
# These are matched against normalised text.
_FIGURE_CAPTION = re.compile(r"(?:補足|付)?図\d|(?:appendix|supplementary)?fig(?:ure|\.)?[a-z]?\d")
_OF_A_DIAGRAM = re.compile("流れ|フロー|図|flow")


def is_word(content: bytes) -> bool:
    try:
        return "word/document.xml" in zipfile.ZipFile(io.BytesIO(content)).namelist()
    except zipfile.BadZipFile:
        return False


def open_word(content: bytes, path: Path) -> Any:
    import docx

    try:
        check_unpacked_size(content, path)
        return docx.Document(io.BytesIO(content))
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, SyntaxError) as error:
        raise mistake(Message("This is not a readable Word file."), Message("Save it again as .docx."), path) from error


def text_of(paragraph: Any, styles: Styles) -> str:
    """Return what a paragraph shows, on one line and without its text boxes."""
    return seen(read_pieces(paragraph, styles)).replace("\n", " ").replace("\t", " ")


Grid = list[tuple[int, list[Spot]]]  # each row, with its number in Word
PICTURE = "\0"  # followed by the id of its part


def word_page(content: bytes, path: Path) -> Page:
    """Return a Word file as one page, with a row for each paragraph and for each row of a table."""
    document = open_word(content, path)
    if sum(1 for _ in document.element.iter(f"{W}tc")) > MAX_CELLS:
        raise too_many_cells(path)
    flow = _Flow(Styles(document))
    flow.add(document.element.body)
    page = Page("")
    row = 0
    table_number = 0
    caption = ""  # of a table that has not come yet, and may prove to be a picture
    pictures_read = 0
    for position, block in enumerate(flow.blocks):
        if not isinstance(block, str):
            table_number += 1
            _add_grid(page, row, block, table_number)
            row += len(block) + 1  # an empty row ends the table
            caption = ""
        elif block.startswith(PICTURE):
            picture = _picture(document, block.removeprefix(PICTURE))
            pasted = _pasted_table(picture, pictures_read + 1)
            if pasted:
                pictures_read += 1
                row = _add_pasted_table(page, row, pasted) + 1
            elif caption and (is_table_caption(caption) or not _has_figure_caption(flow.blocks[position:])):
                # The digest tells whether another edition has the same picture.
                page.pictures.append((caption, sha256(picture).hexdigest()[:16]))
            caption = ""
        else:
            page.rows[row] = {0: block}
            page.places[row] = Message("after table {table}", table=table_number)
            row += 1
            if _announces_table(block):
                caption = block
            elif len(block) >= LONGEST_SUBTITLE or _ends_announcement(block, caption):
                caption = ""
    return page


def _announces_table(text: str) -> bool:
    """Say whether a picture under this line may be a table. An appendix of tables often has only its own heading."""
    if is_table_caption(text):
        return True
    words = normalise(text)
    is_heading = is_caption(text) or says_continued(text)
    return is_heading and not _FIGURE_CAPTION.match(words) and not _OF_A_DIAGRAM.search(words) and "。" not in words


def _ends_announcement(text: str, caption: str) -> bool:
    """Say whether a line under an appendix's heading shows that prose, an equation or a figure comes next."""
    if is_table_caption(caption):
        return False
    return "。" in text or bool(NOT_UNDERSTOOD.search(text) or _FIGURE_CAPTION.match(normalise(text)))


def _has_figure_caption(blocks: list[str | Grid]) -> bool:
    """Say whether the first thing after the pictures that these blocks begin with is the caption of a figure."""
    for block in blocks:
        if not isinstance(block, str):
            return False
        if not block.startswith(PICTURE):
            return bool(_FIGURE_CAPTION.match(normalise(block)))
    return False


def _picture(document: Any, part_id: str) -> bytes:
    """Return the file of a picture, which is empty if the document only links to it."""
    part = document.part.related_parts.get(part_id)
    return part.blob if part else b""


def _pasted_table(picture: bytes, number: int) -> Page | None:
    """Return the rows of the table that a picture shows in text, or None if it shows none."""
    from reportgen.stock.reading.metafile_tables import table_texts
    from reportgen.stock.reading.placed import Drawing, placed_page

    texts = table_texts(picture)
    if not texts:
        return None
    return placed_page([Drawing(Message("pasted table {number}", number=number), texts)])


def _add_pasted_table(page: Page, first_row: int, pasted: Page) -> int:
    """Put the rows of a pasted table on the page, and return the row after its last."""
    row = first_row
    for own_row, texts in pasted.rows.items():
        cells = pasted.cells(own_row)
        # An age without values, in years when the plus group was younger, would pass for the heading of a section.
        is_unused_age = len(cells) == 1 and cells[0].age is not None and not cells[0].is_number
        if not is_unused_age:
            page.rows[row] = texts
            page.places[row] = pasted.places[own_row]
            row += 1
    return row


def _add_grid(page: Page, first_row: int, grid: Grid, table_number: int) -> None:
    """Put a table on the page, and note where Word has each of its rows."""
    for row, (number_in_word, spots) in enumerate(grid, first_row):
        _add_row(page, row, spots)
        page.places[row] = Message("table {table}, row {row}", table=table_number, row=number_in_word)
        page.table_rows[row] = (table_number, number_in_word)


@dataclass
class _Flow:
    """Paragraphs and tables in the order of reading, wherever they are nested."""

    styles: Styles
    blocks: list[str | Grid] = field(default_factory=list)

    def add(self, parent: Any) -> None:
        """Add the paragraphs and tables of the document's body, a cell or a text box."""
        for block in children(parent, "p", "tbl"):
            if block.tag == f"{W}tbl":
                self._add_table(block)
            else:
                self._add_paragraph(block)

    def _add_paragraph(self, paragraph: Any) -> None:
        """Add a paragraph's text, and then its text boxes or else its pictures."""
        text = text_of(paragraph, self.styles)
        if text:
            self.blocks.append(text)
        boxes = list(text_boxes(paragraph))
        for box in boxes:
            start = len(self.blocks)
            self.add(box)
            if self._floats_over_the_last_table(paragraph, start):
                table = self.blocks.pop(start - 1)
                self.blocks.append(table)
        if not boxes:
            self._add_pictures(paragraph)

    def _add_pictures(self, element: Any) -> None:
        """Add the pictures within an element, without those that were deleted or only stand in for another."""
        for picture in element.iter("{*}blip", "{*}imagedata"):
            if next(picture.iterancestors(FALLBACK, f"{W}del", f"{W}moveFrom"), None) is None:
                part_id = "".join(value for name, value in picture.items() if name.endswith(("}embed", "}id")))
                self.blocks.append(PICTURE + part_id)

    def _floats_over_the_last_table(self, anchor: Any, start: int) -> bool:
        """Say whether the text box whose blocks begin at `start` is the caption of the table before it.

        Such a box is anchored in the paragraph after a table that has no caption, and before no other table.
        """
        box = self.blocks[start:]
        follows_a_table = start > 0 and not isinstance(self.blocks[start - 1], str)
        is_only_text = bool(box) and all(isinstance(block, str) for block in box)
        if not follows_a_table or not is_only_text:
            return False
        above_table = self.blocks[start - 2] if start > 1 else ""
        has_own_caption = isinstance(above_table, str) and is_caption(above_table)
        following = anchor.getnext()
        precedes_a_table = following is not None and following.tag == f"{W}tbl"
        return is_caption(str(box[0])) and not has_own_caption and not precedes_a_table

    def _add_table(self, table: Any) -> None:
        """Add a table without its deleted rows and cells. One that only lays out the page gives up what it holds."""
        widths = [_width(column) for column in table.iterfind(f"{W}tblGrid/{W}gridCol")]
        kept_rows = [row for row in children(table, "tr") if row.find(f"{W}trPr/{W}del") is None]
        rows: dict[int, list[Spot]] = {}
        for number, row in enumerate(kept_rows, 1):
            cells = [cell for cell in children(row, "tc") if cell.find(f"{W}tcPr/{W}cellDel") is None]
            if any(_holds_table(cell) or self._numbers_an_equation(cell) for cell in cells):
                self._add_rows(rows, widths)
                rows = {}
                for cell in cells:
                    self.add(cell)
                continue
            spots = self._spots(row, cells)
            is_empty = not any(spot.text or spot.lost for spot in spots)
            was_emptied = is_empty and next(row.iter(f"{W}delText"), None) is not None
            if is_empty and not rows:
                self._add_pictures(row)
            if not was_emptied:
                rows[number] = spots
        self._add_rows(rows, widths)

    def _numbers_an_equation(self, cell: Any) -> bool:
        """Say whether the cell holds the number of an equation, which our own Word files set beside it in a table."""
        return any(self.styles.name_of(paragraph) == "equation number" for paragraph in children(cell, "p"))

    def _add_rows(self, rows: dict[int, list[Spot]], widths: list[float]) -> None:
        """Add rows, which are given by their numbers in Word, as one table, unless they hold no text."""
        if any(spot.text for row in rows.values() for spot in row):
            squared_rows = squared(list(rows.values()), widths)
            self.blocks.append(list(zip(rows, squared_rows, strict=True)))

    def _spots(self, row: Any, cells: list[Any]) -> list[Spot]:
        """Return the cells of a row on Word's own grid."""
        is_hidden = is_on(row, "trPr/hidden")
        start = _count(row, "trPr/gridBefore", 0)
        spots = []
        for cell in cells:
            pieces = self._pieces_in(cell)
            end = start + max(1, _count(cell, "tcPr/gridSpan", 1))
            continues = value_of(cell, "tcPr/vMerge") not in ("", "restart")
            text = "" if is_hidden or continues else seen(pieces)
            lost = seen(pieces) if is_hidden else unseen(pieces)
            spots.append(Spot(start, end, text, lost, continues))
            start = end
        return spots

    def _pieces_in(self, cell: Any) -> list[StyledText]:
        """Return the text of a cell and of its text boxes. A caption or a unit in a box is added above the table."""
        pieces: list[StyledText] = []
        for paragraph in cell.iter(f"{W}p"):
            if _box_around(paragraph) is _box_around(cell):
                pieces += read_pieces(paragraph, self.styles)
        for box in text_boxes(cell):
            for paragraph in box.iter(f"{W}p"):
                text = text_of(paragraph, self.styles)
                if is_caption(text) or is_unit_line(text):
                    self.blocks.append(text)
                else:
                    pieces += read_pieces(paragraph, self.styles)
        return pieces


def _box_around(element: Any) -> Any:
    """Return the nearest text box that an element is in, or None."""
    return next(element.iterancestors(f"{W}txbxContent"), None)


def _width(grid_column: Any) -> float:
    stated = grid_column.get(f"{W}w", "")
    return float(stated) if stated.isdigit() else 1


def _holds_table(cell: Any) -> bool:
    """Say whether a cell holds a table of more than one cell."""
    return any(len(list(table.iter(f"{W}tc"))) > 1 for table in cell.iter(f"{W}tbl"))


def _count(element: Any, setting: str, usual: int) -> int:
    """Return the number of columns that a setting gives, or `usual` if it gives none."""
    value = value_of(element, setting)
    return min(MAX_SPAN, int(value)) if value.isdecimal() else usual


def _add_row(page: Page, row: int, spots: list[Spot]) -> None:
    """Put a row's cells on the page, with their merges and what is struck out in them."""
    for spot in spots:
        first = (row, spot.start)
        if spot.continues and row > 0:
            above = (row - 1, spot.start)
            first = page.merged.get(above, above)
        for column in range(spot.start, spot.end):
            if (row, column) != first:
                page.merged[row, column] = first
        if spot.text:
            page.rows.setdefault(row, {})[spot.start] = spot.text
        elif spot.lost:
            page.struck[row, spot.start] = spot.lost
