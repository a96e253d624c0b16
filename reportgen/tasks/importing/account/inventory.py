"""Every table of a source as its reader would count them, whether it holds numbers, words or a picture.

The ledger knows only blocks of numbers. Here they are gathered under their captions, and each caption, Word table
and sheet that has no such block is added, so that no table goes unmentioned.
"""

import re
from dataclasses import dataclass, field

from reportgen.runtime.messages import Message, joined
from reportgen.stock.cells import normalise
from reportgen.stock.printed.ledger import Ledger, PrintedTable
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.table import with_place
from reportgen.stock.reading.titles import caption_number, is_table_caption, says_continued

LONGEST_NAME = 50
LONGEST_TITLE = 50  # a longer line above a table without a caption is prose
FIGURE_LINES = 4  # the numbers on a figure's axes are at most so many lines above its caption
SHORTEST_PROSE = 30  # a shorter line with a full stop may be the end of a cell
# What follows the number where a PDF's line only happens to start with it, as in 表1）。 or 表1および表2.
_GOES_ON = re.compile(r"[)・~〜。]|と[表図補]|および|及び|参照|より|から")
_FIGURE = re.compile(r"(?:補足|付)?図\d")
_ENDS_A_TABLE = re.compile(r"(?:補足|付)?図\d|補足資料\d|\d+\.[^\d.]{2,12}$|englishtitle|引用文献$")
# The two tables of an official report that have no number.
_UNNUMBERED = re.compile(r"要約表$|データセット基礎情報")


@dataclass(eq=False)
class SourceTable:
    """`title` is its caption, or else the line before it. `rows` are its texts, and `blocks` the numbers among them."""

    title: str
    place: str
    has_caption: bool = False
    blocks: list[PrintedTable] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    pictures: int = 0
    is_stray: bool = False  # it gathers the numbers of a PDF that seem to be in no table

    @property
    def name(self) -> str:
        """Its caption, or else its first words, and where it is."""
        if self.is_stray:
            return Message("Numbers outside the tables")
        words = self.title
        is_titled = self.has_caption or (0 < len(words) <= LONGEST_TITLE and not re.search("[。*※]", words))
        if not is_titled and self.rows:
            words = " | ".join(self.rows[0])
        elif not is_titled and self.blocks:
            return self.blocks[0].name
        words = " ".join(words.split())
        if len(words) > LONGEST_NAME:
            words = words[:LONGEST_NAME] + "…"
        return with_place(words, self.place) if self.place else words


def source_tables(ledger: Ledger) -> list[SourceTable]:
    """Return the tables of a source in its own order. The parts of a continued table are one."""
    tables: list[SourceTable] = []
    for page in ledger.pages:
        blocks = [block for block in ledger.printed_tables if block.rows[0].page is page]
        if page.places:
            _add_from_report(tables, page, blocks)
        else:
            _add_from_sheet(tables, page, blocks)
        for caption, _ in page.pictures:
            _under_caption(tables, caption, page.name.strip()).pictures += 1
    return tables


def _is_caption(line: str) -> bool:
    after_number = normalise(line).removeprefix(caption_number(line))
    return is_table_caption(line) and not _GOES_ON.match(after_number)


def _under_caption(tables: list[SourceTable], caption: str, place: str) -> SourceTable:
    """Return the table that a caption continues or repeats, or else add a new one."""
    for table in reversed(tables):
        has_same_number = table.has_caption and caption_number(table.title) == caption_number(caption)
        if has_same_number and (says_continued(caption) or normalise(table.title) == normalise(caption)):
            return table
    tables.append(SourceTable(caption, place, has_caption=True))
    return tables[-1]


def _add_from_report(tables: list[SourceTable], page: Page, blocks: list[PrintedTable]) -> None:
    """Add the tables of a Word file or a PDF, and give each block of numbers to the one that it starts in."""
    owners = _tables_by_row(tables, page, blocks)
    stray = SourceTable("", "", is_stray=True)
    for block in blocks:
        if _first_row(block) in owners:
            owners[_first_row(block)].blocks.append(block)
        elif _looks_like_a_table(page, block):
            tables.append(SourceTable("", "", blocks=[block]))
        else:
            stray.blocks.append(block)
    if stray.blocks:
        tables.append(stray)


def _tables_by_row(tables: list[SourceTable], page: Page, blocks: list[PrintedTable]) -> dict[int, SourceTable]:
    """Add each caption and each Word table, and return which of them each row of the page is in.

    A caption holds until prose, a figure or a heading follows its table.
    """
    rows_with_numbers = {cell.row for block in blocks for row in block.rows for cell in row.cells}
    owners: dict[int, SourceTable] = {}
    captioned: SourceTable | None = None
    uncaptioned: dict[int, SourceTable] = {}  # by their number in Word
    has_met_its_table = False
    line_before = ""
    for number, texts in page.rows.items():
        line = " ".join(texts.values())
        key = normalise(line)
        place = joined(" ", [page.name.strip(), page.places.get(number, "")])
        word_number = page.table_rows[number][0] if number in page.table_rows else None
        may_be_a_caption = len(texts) == 1 or word_number is None
        if may_be_a_caption and (_is_caption(line) or _UNNUMBERED.match(key)):
            captioned = _under_caption(tables, line, "" if page.table_rows else place)
            has_met_its_table = False
        elif word_number is not None:
            if captioned is None and word_number not in uncaptioned:
                uncaptioned[word_number] = SourceTable(line_before, place)
                tables.append(uncaptioned[word_number])
            owners[number] = captioned or uncaptioned[word_number]
            has_met_its_table = True
            line_before = ""
        else:
            if _ENDS_A_TABLE.match(key) or (has_met_its_table and _is_prose(page, number) and "。" in key):
                captioned = None
            elif captioned and (len(texts) > 1 or number in rows_with_numbers):
                owners[number] = captioned
                has_met_its_table = has_met_its_table or not _is_prose(page, number)
            line_before = line
        if number in owners:
            owners[number].rows.append([*texts.values()])
    return owners


def _is_prose(page: Page, row: int) -> bool:
    """Say whether a row is a line of running text. The spaces in a PDF's line may have split it into cells."""
    cells = page.cells(row)
    length = sum(len(cell.key) for cell in cells)
    return length >= SHORTEST_PROSE and sum(cell.is_number for cell in cells) < 2


def _looks_like_a_table(page: Page, block: PrintedTable) -> bool:
    """Say whether numbers under no caption stand in rows, and not in sentences or on the axes of a figure."""
    if any(block.headings):
        return True
    last_row = block.rows[-1].cells[0].row
    lines_below = ["".join(page.row(last_row + step).values()) for step in range(1, FIGURE_LINES + 1)]
    if any(_FIGURE.match(normalise(line)) for line in lines_below):
        return False
    rows_of_numbers = [row for row in block.rows if sum(cell.is_number for cell in row.cells) >= 2]
    return len(rows_of_numbers) >= 2


def _first_row(block: PrintedTable) -> int:
    return block.rows[0].cells[0].row


def _add_from_sheet(tables: list[SourceTable], page: Page, blocks: list[PrintedTable]) -> None:
    """Add the tables of a sheet. They may stand side by side, so each block of numbers counts as one."""
    tables += [SourceTable("", page.name.strip(), blocks=[block]) for block in blocks]
    rows = [[*texts.values()] for texts in page.rows.values()]
    captions = [text for row in rows for text in row if _is_caption(text)]
    if rows and not blocks:
        title = captions[0] if captions else ""
        tables.append(SourceTable(title, page.name.strip(), bool(title), rows=rows))
        captions = captions[1:]
    named = {caption_number(block.name) for block in blocks}
    for caption in captions:
        if caption_number(caption) not in named and not says_continued(caption):
            _under_caption(tables, caption, page.name.strip())
