"""A composed document in, the items that its Word file would be read as out, without drawing any figure.

Each block is written by the real writer and read by the real reader, so the two cannot drift apart. The items of each
block are remembered, since a merge composes a document many times with few changes.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from reportgen.document.html.chapters import Chapter, chapters_of, largest_types
from reportgen.document.html.page import plain_text
from reportgen.document.model import Block, Document, Exhibit
from reportgen.document.office.items import Item
from reportgen.document.office.reading_drawings import picture_hash
from reportgen.document.office.word import ChapterWriter, add_opening
from reportgen.document.office.word_exhibits import ExhibitWriter
from reportgen.document.office.word_numbering import HeadingNumbers, add_bullets
from reportgen.document.office.word_page import blank_document
from reportgen.document.office.word_reading import Reader
from reportgen.document.tables.layout import BODY_TYPE
from reportgen.language.locale import Locale
from reportgen.runtime.cache import digest

REMEMBERED_BLOCKS = 5000


def items_of(document: Document, blocks: Sequence[Block] | None = None, *, tables: bool = False) -> list[Item]:
    """Return the items of a traced document, or of some of its blocks. They are shared, and must not be changed.

    A figure of ours holds no hash, since it is not drawn. Without `tables`, each table of results is one item with
    all its rows, instead of being laid out and cut into sheets, which is slow.
    """
    page = _scratch_page(document.language)
    items = []
    if blocks is None:
        items += page.items_of_opening(document)
        blocks = document.blocks
    sizes = largest_types(chapters_of(document.blocks)) if tables else {}
    for block in blocks:
        if isinstance(block, Exhibit):
            items += page.items_of_exhibit(block, sizes.get(block.anchor, BODY_TYPE) if tables else None)
        else:
            items += page.items_of_block(block)
    return items


class _ScratchPage:
    """An empty Word document, on which one block at a time is written, read and rubbed out."""

    def __init__(self, language: str) -> None:
        self._locale = Locale(language)
        self._word: Any = blank_document(Document(language, "", "", [], [], [], "", []))
        add_bullets(self._word, language)
        # python-docx goes through all the styles for each paragraph, and most are Word's own styles of tables.
        for unused in self._word.styles.element.xpath("w:style[@w:type='table'][not(@w:customStyle or @w:default)]"):
            unused.getparent().remove(unused)
        self._exhibits = ExhibitWriter(self._word, {}, self._locale, {})
        self._writer = ChapterWriter(self._word, HeadingNumbers(self._word, language), self._exhibits)
        self._reader = Reader(self._word)
        self._remembered: dict[str, list[Item]] = {}

    def items_of_opening(self, document: Document) -> list[Item]:
        self._clear()
        add_opening(self._word, document)
        return self._reader.items()

    def items_of_block(self, block: Block) -> list[Item]:
        key = _key(block)
        if key not in self._remembered:
            self._clear()
            self._writer.add(Chapter([block]))
            self._remembered[key] = self._reader.items()
        return self._remembered[key]

    def items_of_exhibit(self, exhibit: Exhibit, type_size: float | None) -> list[Item]:
        """A table is laid out only if the size of its type is given."""
        if exhibit.kind == "table" and type_size:
            key = digest(_key(exhibit), str(type_size))
            if key not in self._remembered:
                self._clear()
                replace(self._exhibits, largest_types={exhibit.anchor: type_size}).add(exhibit, compact=False)
                self._remembered[key] = self._reader.items()
            return self._remembered[key]
        words = replace(exhibit, image=None, parts={})
        key = digest(_key(words), "words")
        if key not in self._remembered:
            self._clear()
            self._exhibits.add_words(words)
            self._remembered[key] = self._reader.items()
        items = self._remembered[key]
        if exhibit.kind == "figure":
            return [_picture(exhibit), *items]
        return [_with_rows(item, exhibit) for item in items]

    def _clear(self) -> None:
        body = self._word.element.body
        del body[:-1]  # the last child describes the page
        self._word.add_paragraph()  # an equation keeps with the paragraph before it
        if len(self._remembered) > REMEMBERED_BLOCKS:
            self._remembered.clear()


@cache
def _scratch_page(language: str) -> _ScratchPage:
    return _ScratchPage(language)


def _key(block: Block) -> str:
    """Of its passage, only the file shows in a block's items. An edit elsewhere in that file leaves them alone."""
    passage = getattr(block, "passage", None)
    fields = {name: value for name, value in vars(block).items() if name != "passage"}
    return digest(block.kind, repr(fields), passage.file if passage else "")


def _picture(figure: Exhibit) -> Item:
    holds = [picture_hash(figure.image.content)] if figure.image else []
    return Item("picture", holds=holds, alt=" ".join(plain_text(figure.text).split()), exhibit=figure.name)


def _with_rows(item: Item, table: Exhibit) -> Item:
    """Return the item, with all the table's rows if it is the one that stands for them."""
    if item.kind != "table" or item.holds != [[""]]:
        return item
    rows = []
    for _, grid in table.parts.values():
        rows.append(list(grid.header))
        rows += [[cell.text for cell in row] for row in grid.rows]
    return Item("table", holds=[[" ".join(text.split()) for text in row] for row in rows])
