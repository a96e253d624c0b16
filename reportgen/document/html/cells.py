"""The cells of a table's block as HTML needs them: which headings span, and how each cell is aligned."""

import re
from dataclasses import dataclass

from reportgen.document.tables.headings import count_heading_rows, heading_cells
from reportgen.document.tables.layout import CELL_MARGIN, Block
from reportgen.language.locale import MISSING
from reportgen.runtime.fonts import printed_width

# A number, and what follows its units' digit: decimals, a percent sign, or the mark of a note.
_NUMBER = re.compile(r"[-−+<>]?\d[\d,]*(?P<tail>(?:\.\d+)?[%*†‡]*)")
# report.css has a class for each distance of a cell's text from its right edge: inset-0, inset-1 and so on.
INSET_STEP = 0.25  # ems, which is the width of a decimal point and half that of a digit
MOST_INSET_STEPS = 40
SHORT_TEXT = 9.0  # ems


@dataclass(frozen=True)
class PrintedCell:
    """A cell with its classes in report.css, and the number of columns and rows that it covers."""

    text: str
    classes: str = ""
    columns: int = 1
    rows: int = 1


def heading_rows(block: Block) -> list[list[PrintedCell]]:
    """Return the row of headings, or several rows where some headings stand under others that span them."""
    grid = block.grid
    rows: list[list[PrintedCell]] = [[] for _ in range(count_heading_rows(grid))]
    for cell in heading_cells(grid):
        classes = _place_classes(block, cell.column)
        if cell.is_span:
            classes.append("span")
        elif cell.row == 0 and not grid.boxed and _alignment(block, cell.column) == "left":
            classes.append("left")
        rows[cell.row].append(PrintedCell(cell.text, " ".join(classes), cell.columns, cell.rows))
    return rows


def body_rows(block: Block) -> list[list[PrintedCell]]:
    """Return the rows under the headings, with each cell aligned as suits its column."""
    columns = []
    for column in range(len(block.grid.header)):
        texts = [row[column].text for row in block.grid.rows]
        alignment = _alignment(block, column)
        alignments = [alignment] * len(texts)
        if alignment == "digits":
            alignments = _digit_classes(texts, block.widths[column])
        place = _place_classes(block, column)
        cells = zip(texts, alignments, strict=True)
        columns.append([PrintedCell(text, " ".join([*place, aligned])) for text, aligned in cells])
    return [list(row) for row in zip(*columns, strict=True)]


def _place_classes(block: Block, column: int) -> list[str]:
    """Mark the columns that name the rows, and the first of each further run of a table set in runs side by side."""
    if column < block.grid.stub:
        return ["stub"]
    if block.period and column % block.period == 0:
        return ["again"]
    return []


def _alignment(block: Block, column: int) -> str:
    """Say how a column is aligned: by its "digits", from the "left", or in the "centre"."""
    grid = block.grid
    texts = [row[column].text for row in grid.rows if row[column].text not in ("", MISSING)]
    numbers = [text for text in texts if _NUMBER.fullmatch(text)]
    widest = max(map(printed_width, texts), default=0)
    fits_on_a_line = widest + 2 * CELL_MARGIN <= block.widths[column] + 0.01
    if not fits_on_a_line:
        return "left"
    if 2 * len(numbers) > len(texts):
        return "digits"
    if column < grid.stub:
        return "left"
    is_sentences = grid.prose and widest > SHORT_TEXT
    is_plain_list = grid.prose and not any(character.isdigit() for text in texts for character in text)
    return "left" if is_sentences or is_plain_list else "centre"


def _digit_classes(texts: list[str], column_width: float) -> list[str]:
    """Return the class of each cell that puts the units' digits in line, and the numbers in the column's middle."""
    tails = {}
    for text in texts:
        number = _NUMBER.fullmatch(text)
        if number:
            tails[text] = printed_width(number["tail"])
    longest_tail = max(tails.values())
    longest_whole_part = max(printed_width(text) - tail for text, tail in tails.items())
    spare = column_width - 2 * CELL_MARGIN - longest_whole_part - longest_tail
    steps_to_the_middle = int(max(spare, 0) / 2 / INSET_STEP)
    steps_to_the_middle = min(steps_to_the_middle, MOST_INSET_STEPS // 2)

    classes = []
    for text in texts:
        if text not in tails:
            classes.append("centre")
        elif spare < -INSET_STEP:  # only a column of very unlike numbers has no room to align them
            classes.append("inset-0")
        else:
            steps = steps_to_the_middle + round((longest_tail - tails[text]) / INSET_STEP)
            classes.append(f"inset-{min(steps, MOST_INSET_STEPS)}")
    return classes
