"""The コメント row that ends a boxed table of the summary: our own notes, and then the author's comment.md."""

from dataclasses import replace
from functools import partial
from html import escape
from pathlib import PurePosixPath
from typing import TypeGuard

from reportgen.document import quotations
from reportgen.document.composing import tracing
from reportgen.document.model import Block, Exhibit, Prose
from reportgen.language.edition import Edition
from reportgen.language.notes import comment
from reportgen.results import Results

AUTHORS_FILE = "comment.md"


def with_comments_in_tables(blocks: list[Block]) -> list[Block]:
    """Return the blocks, with the comments moved into the `comments` of the table that they belong to.

    The author's paragraphs and lists go into the boxed table that they follow. A cell cannot hold a heading, a figure,
    a table or a displayed equation, so the first of those stays under the table with all that comes after it.
    """
    kept: list[Block] = []
    for block in blocks:
        if isinstance(block, Exhibit):
            _lift_our_notes(block)
        previous = kept[-1] if kept else None
        if _takes_comments(previous) and _is_authors_comment(block):
            previous.comments.append(block)
        else:
            kept.append(block)
    return kept


def _lift_our_notes(exhibit: Exhibit) -> None:
    """Take the row of our notes out of the exhibit's grids, and make it the first of its comments."""
    for name, (heading, grid) in exhibit.parts.items():
        if grid.ends_in_comments:
            *rows, last_row = grid.rows
            exhibit.parts[name] = (heading, replace(grid, rows=rows, ends_in_comments=False))
            exhibit.comments.append(Prose(f"<p>{escape(last_row[-1].text, quote=False)}</p>"))


def quote_results_in_our_notes(exhibits: list[Exhibit], edition: Edition, results: Results) -> None:
    """Put each number of our notes into a <quoted> element. A table gave the notes, as plain text."""
    ours = [prose for exhibit in exhibits for prose in exhibit.comments if prose.passage is None]
    if not ours:
        return
    marked = escape(comment(edition, tracing.with_basis_marked), quote=False)
    elements = tracing.with_bases_as(marked, partial(quotations.as_element, results=results))
    html = f"<p>{edition.locale.spaced(elements)}</p>"
    for prose in ours:
        if prose.text == quotations.QUOTED.sub(r"\g<printed>", html):
            prose.text = html


def _is_authors_comment(block: Block) -> TypeGuard[Prose]:
    """Say whether a block is a paragraph or a list from the author's comment.md."""
    if not isinstance(block, Prose) or block.passage is None or block.passage.state != "own":
        return False
    return PurePosixPath(block.passage.file).name == AUTHORS_FILE and "<table" not in block.text


def _takes_comments(block: Block | None) -> TypeGuard[Exhibit]:
    """Say whether a block is one of the summary's boxed tables, which have no number."""
    if not isinstance(block, Exhibit) or block.numbered:
        return False
    return any(grid.boxed for _, grid in block.parts.values())
