"""A document's blocks by chapter, with what the summary's page asks of the chapters on and after it."""

from dataclasses import dataclass

from reportgen.document.model import Block, Exhibit, Heading, TitlePage

SUMMARY_PAGE = "summary-exhibits"  # the name of the heading 要約図表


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


def compact_tables(chapters: list[Chapter]) -> set[str]:
    """Return the anchors of the tables that share the summary's page with its figure."""
    blocks = [block for chapter in chapters if chapter.is_compact for block in chapter.blocks]
    return {block.anchor for block in blocks if isinstance(block, Exhibit) and block.kind == "table"}
