"""A Word file in, its paragraphs and tables out, as one page."""

import io
import zipfile
import zlib
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import Any

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.reading.pages import MAX_CELLS, Page, too_many_cells
from reportgen.stock.reading.seen import seen, unseen
from reportgen.stock.reading.titles import is_caption, is_table_caption, is_unit_line
from reportgen.stock.reading.word_formatting import Styles
from reportgen.stock.reading.word_grid import Spot, squared
from reportgen.stock.reading.word_runs import read_pieces
from reportgen.stock.reading.word_xml import W, children, is_on, text_boxes, value_of
from reportgen.stock.reading.workbooks import check_unpacked_size

LONGEST_SUBTITLE = 40
MAX_SPAN = 64  # Word's own limit on columns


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
    """On one line, without its text boxes."""
    return seen(read_pieces(paragraph, styles)).replace("\n", " ").replace("\t", " ")


Grid = list[tuple[int, list[Spot]]]  # each row, with its number in Word
PICTURE = "\0"  # followed by the id of its part


def word_page(content: bytes, path: Path) -> Page:
    document = open_word(content, path)
    if sum(1 for _ in document.element.iter(f"{W}tc")) > MAX_CELLS:
        raise too_many_cells(path)
    flow = _Flow(Styles(document))
    flow.add(document.element.body)
    page, row, tables, caption = Page(""), 0, 0, ""
    for block in flow.blocks:
        if isinstance(block, str) and block.startswith(PICTURE):
            part = document.part.related_parts.get(block[1:])
            page.pictures.extend([(caption, sha256(part.blob if part else b"").hexdigest()[:16])] * bool(caption))
            caption = ""
        elif isinstance(block, str):
            page.rows[row], page.places[row] = {0: block}, Message("after table {table}", table=tables)
            row, caption = row + 1, block if is_table_caption(block) else caption * (len(block) < LONGEST_SUBTITLE)
        else:
            tables, caption = tables + 1, ""
            for number, spots in block:
                _add_row(page, row, spots)
                page.places[row] = Message("table {table}, row {row}", table=tables, row=number)
                page.table_rows[row] = (tables, number)
                row += 1
            row += 1
    return page


@dataclass
class _Flow:
    """Paragraphs and tables in the order of reading, wherever they are nested."""

    styles: Styles
    blocks: list[str | Grid] = field(default_factory=list)

    def add(self, parent: Any) -> None:
        for block in children(parent, "p", "tbl"):
            if block.tag == f"{W}tbl":
                self._add_table(block)
                continue
            text, boxes = text_of(block, self.styles), [*text_boxes(block)]
            self.blocks += [text] * bool(text)
            for box in boxes:
                start = len(self.blocks)
                self.add(box)
                if self._floats_over_the_last_table(block, start):
                    self.blocks[start - 1 :] = [*self.blocks[start:], self.blocks[start - 1]]
            if not boxes and (picture := next(block.iter("{*}blip", "{*}imagedata"), None)) is not None:
                self.blocks.append(PICTURE + "".join(v for k, v in picture.items() if k.endswith(("}embed", "}id"))))

    def _floats_over_the_last_table(self, anchor: Any, start: int) -> bool:
        """A caption's box is anchored in the paragraph after a table that has none, and before no other table."""
        before, box = self.blocks[max(0, start - 2) : start], self.blocks[start:]
        if not before or isinstance(before[-1], str) or not box or not all(isinstance(each, str) for each in box):
            return False
        following = anchor.getnext()
        has_own = len(before) > 1 and isinstance(before[0], str) and is_caption(before[0])
        return is_caption(str(box[0])) and not has_own and (following is None or following.tag != f"{W}tbl")

    def _add_table(self, table: Any) -> None:
        widths = [
            float(w) if (w := c.get(f"{W}w", "")).isdigit() else 1 for c in table.iterfind(f"{W}tblGrid/{W}gridCol")
        ]
        rows: dict[int, list[Spot]] = {}

        def finish() -> None:
            if any(spot.text for row in rows.values() for spot in row):
                self.blocks.append([*zip(rows, squared([*rows.values()], widths), strict=True)])
            rows.clear()

        kept = (row for row in children(table, "tr") if row.find(f"{W}trPr/{W}del") is None)
        for number, row in enumerate(kept, 1):
            cells = [cell for cell in children(row, "tc") if cell.find(f"{W}tcPr/{W}cellDel") is None]
            if any(_holds_table(cell) for cell in cells):  # the outer table only lays out the page
                finish()
                for cell in cells:
                    self.add(cell)
                continue
            spots = self._spots(row, cells)
            if any(spot.text or spot.lost for spot in spots) or next(row.iter(f"{W}delText"), None) is None:
                rows[number] = spots
        finish()

    def _spots(self, row: Any, cells: list[Any]) -> list[Spot]:
        spots, start, folded = [], _count(row, "trPr/gridBefore", 0), is_on(row, "trPr/hidden")
        for cell in cells:
            boxes = [*text_boxes(cell)]
            own = (
                p
                for p in cell.iter(f"{W}p")
                if next(p.iterancestors(f"{W}txbxContent"), None) is next(cell.iterancestors(f"{W}txbxContent"), None)
            )
            pieces = [piece for paragraph in own for piece in read_pieces(paragraph, self.styles)]
            for paragraph in (paragraph for box in boxes for paragraph in box.iter(f"{W}p")):
                if is_caption(text := text_of(paragraph, self.styles)) or is_unit_line(text):
                    self.blocks.append(text)  # it floats above the table
                else:
                    pieces += read_pieces(paragraph, self.styles)
            text, end = seen(pieces), start + max(1, _count(cell, "tcPr/gridSpan", 1))
            continues = value_of(cell, "tcPr/vMerge") not in ("", "restart")
            spots.append(
                Spot(start, end, "" if folded or continues else text, text if folded else unseen(pieces), continues)
            )
            start = end
        return spots


def _holds_table(cell: Any) -> bool:
    """Of more than one cell."""
    return any(len([*table.iter(f"{W}tc")]) > 1 for table in cell.iter(f"{W}tbl"))


def _count(element: Any, setting: str, usual: int) -> int:
    return min(MAX_SPAN, int(value)) if (value := value_of(element, setting)).isdecimal() else usual


def _add_row(page: Page, row: int, spots: list[Spot]) -> None:
    for spot in spots:
        above = (row - 1, spot.start)
        first = page.merged.get(above, above) if spot.continues and row else (row, spot.start)
        page.merged.update({(row, column): first for column in range(spot.start, spot.end) if (row, column) != first})
        if spot.text:
            page.rows.setdefault(row, {})[spot.start] = spot.text
        elif spot.lost:
            page.struck[row, spot.start] = spot.lost
