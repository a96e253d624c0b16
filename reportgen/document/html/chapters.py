"""A document's blocks by chapter, with what the summary's page asks of the chapters on and after it."""

from dataclasses import dataclass

from reportgen.document.html.text import plain_text
from reportgen.document.model import Block, Exhibit, Heading, TitlePage
from reportgen.document.tables.layout import MM, REDUCED_TYPE, SMALL_TYPE, TEXT_WIDTH, lay_out
from reportgen.document.tables.sheets import LINE, PAGE, count_lines, lines_by_row

SUMMARY_PAGE = "summary-exhibits"  # the name of the heading 要約図表
# In points, as report.css gives them for the summary's page.
COMPACT_LINE = 11.7
RULE = 0.75  # as thick as a browser draws it
AROUND_TABLE = 10.0
SUMMARY_FIGURE = 108 * MM
ROOM_UNDER_THE_FIGURE = PAGE - SUMMARY_FIGURE - 2.5 * LINE  # less the heading, and the figure's caption and margins


@dataclass
class Chapter:
    """A heading of the first level and all that is under it, or what stands before the first such heading."""

    blocks: list[Block]
    starts_a_page: bool = False

    @property
    def is_summary_page(self) -> bool:
        first = self.blocks[0]
        return isinstance(first, Heading) and first.name == SUMMARY_PAGE

    @property
    def is_compact(self) -> bool:
        """Whether this is a summary's page whose tables must leave room for a figure."""
        return self.is_summary_page and any(block.kind == "figure" for block in self.blocks)


def chapters_of(blocks: list[Block]) -> list[Chapter]:
    """Return the blocks in chapters.

    The first numbered chapter starts a new page after a summary's page that has only tables. One with a figure is
    about full, and a break after it could leave the English title on a page by itself.
    """
    chapters: list[Chapter] = []
    break_is_due = False
    for block in blocks:
        is_chapter_heading = isinstance(block, Heading) and block.level == 1
        if is_chapter_heading or isinstance(block, TitlePage) or not chapters:
            chapters.append(Chapter([]))
        chapters[-1].blocks.append(block)
    for chapter in chapters:
        first = chapter.blocks[0]
        if chapter.is_summary_page:
            break_is_due = not chapter.is_compact
        elif isinstance(first, Heading) and first.style == "numbered":
            chapter.starts_a_page = break_is_due
            break_is_due = False
    return chapters


def largest_types(chapters: list[Chapter]) -> dict[str, float]:
    """Return the size of type, by anchor, of each table that shares the summary's page with its figure.

    It is the reduced type, or the small one where the tables would not fit under the figure otherwise.
    """
    sizes = {}
    for chapter in chapters:
        if not chapter.is_compact:
            continue
        tables = [block for block in chapter.blocks if isinstance(block, Exhibit) and block.kind == "table"]
        fits = sum(map(_compact_height, tables)) <= ROOM_UNDER_THE_FIGURE
        for table in tables:
            sizes[table.anchor] = REDUCED_TYPE if fits else SMALL_TYPE
    return sizes


def _compact_height(table: Exhibit) -> float:
    """Return the height in points of a table in the reduced type on the summary's page, with all its words."""
    texts = [table.text, *table.notes, *(comment.text for comment in table.comments)]
    line_width = TEXT_WIDTH / REDUCED_TYPE - 1
    lines = sum(count_lines(plain_text(text).strip(), line_width) for text in texts)
    rules = 0
    for _, grid in table.parts.values():
        for block in lay_out(grid, REDUCED_TYPE):
            lines += sum(lines_by_row(block))
            rules += len(block.grid.rows) + 2
    return AROUND_TABLE + lines * COMPACT_LINE + rules * RULE
