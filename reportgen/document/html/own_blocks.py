"""Suiting a document to a stock's own html/blocks.html, which may be a copy from an earlier release.

Such a copy prints neither the comments of a table nor the headings that span columns, and they must not be lost.
"""

from dataclasses import replace

from reportgen.document.model import Block, Document, Exhibit
from reportgen.document.tables.grid import with_one_row_of_headings


def suited_to(template: str, document: Document) -> Document:
    """Return the document in a form that the blocks.html with this text prints whole. The one given is not changed."""
    blocks = document.blocks
    prints_comments = ".comments" in template
    if not prints_comments:
        blocks = _with_comments_under_tables(blocks)
    prints_spans = "heading_rows" in template or ".spans" in template
    if not prints_spans:
        blocks = [_without_spans(block) for block in blocks]
    return replace(document, blocks=blocks)


def _with_comments_under_tables(blocks: list[Block]) -> list[Block]:
    """Return the blocks, with the comments of each table as paragraphs that follow it."""
    moved: list[Block] = []
    for block in blocks:
        if isinstance(block, Exhibit):
            moved.append(replace(block, comments=[]))
            moved.extend(block.comments)
        else:
            moved.append(block)
    return moved


def _without_spans(block: Block) -> Block:
    """Return a table with one row of headings in each of its parts, and any other block as it is."""
    if not isinstance(block, Exhibit):
        return block
    parts = {name: (heading, with_one_row_of_headings(grid, "\n")) for name, (heading, grid) in block.parts.items()}
    return replace(block, parts=parts)
