"""The HTML of a document's text as Word's paragraphs, runs, links and equations.

Each paragraph is marked with the file that its words come from, and each computed number with its placeholder. The
manuscript's record is made from those marks.
"""

import re
from dataclasses import dataclass
from html.parser import HTMLParser
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Mm

from reportgen.document.model import Passage
from reportgen.document.office.package import storable, xml_of
from reportgen.document.office.reading_footnotes import NOTE
from reportgen.document.office.word_markup import add_bookmark, add_reference, bookmark_name, element
from reportgen.document.office.word_math import to_omml
from reportgen.document.office.word_reading import LIVE, PASSAGE
from reportgen.document.office.word_styles import FOOTNOTE_COMMA, FOOTNOTE_MARK, LIST_DEPTHS
from reportgen.document.unbroken import unbroken

FIXED = "0:"  # marks what is numbered for the author, and has no placeholder
_FONT_FLAGS = {
    "b": "bold",
    "strong": "bold",
    "th": "bold",
    "i": "italic",
    "em": "italic",
    "sub": "subscript",
    "sup": "superscript",
}
_STARTING_COLUMN_WIDTH = Mm(28)  # Word then fits the columns to their contents
_OTHER_DOCUMENT = "SC "  # before a reference to the assessment, in a document that is bound in front of it


@dataclass(frozen=True)
class ProseStyles:
    """The names of the styles in which paragraphs and the items of lists are set."""

    paragraph: str
    bullet: str = "List Bullet"
    numbered: str = "List"


def add_inline(paragraph: Any, html: str, passage: Passage | None) -> None:
    """Adds the words of a heading, a caption or a note to its paragraph."""
    _write(_Writer(None, paragraph, ProseStyles("Normal"), passage), html)


def add_prose(container: Any, html: str, styles: ProseStyles, passage: Passage | None) -> None:
    """Adds paragraphs, lists and the author's plain tables to the end of a document or of a cell."""
    _write(_Writer(container, None, styles, passage), html)


def _write(writer: "_Writer", html: str) -> None:
    writer.feed(html)
    writer.close()


class _Writer(HTMLParser):
    """The parser calls the three `handle_` methods as it reads."""

    def __init__(self, container: Any, paragraph: Any, styles: ProseStyles, passage: Passage | None) -> None:
        super().__init__()
        self._container = container
        self._paragraph = paragraph
        self._styles = styles
        self._file = passage.file if passage else ""
        self._open: list[tuple[str, dict[str, Any]]] = []  # tags with their attributes, the outermost first
        self._next_items: list[int | None] = []  # for each open list the number of its next item, or None for bullets
        self._table: Any = None
        self._column = 0
        self._live_numbers = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag == "ul":
            self._next_items.append(None)
        elif tag == "ol":
            self._next_items.append(int(attributes.get("start") or 1))
        elif tag == "li":
            self._start_item()
        elif tag in ("p", "pre") and "li" not in dict(self._open):
            self._start_paragraph(attributes.get("id"))
        elif tag == "table":
            self._table = self._container.add_table(0, 0, "Boxed Table")
        elif tag == "tr":
            self._table.add_row()
            self._column = 0
        elif tag in ("th", "td"):
            self._start_cell()
        elif tag == "br":
            self._paragraph.add_run().add_break()
        elif tag == "live":
            self._live_numbers += 1
        elif tag == "call":
            self._add_call(attributes["key"] or "")
        if tag not in ("br", "hr"):
            self._open.append((tag, attributes))

    def handle_endtag(self, tag: str) -> None:
        if self._open and self._open[-1][0] == tag:
            self._open.pop()
        if tag in ("ul", "ol"):
            self._next_items.pop()
        elif tag == "table":
            self._container.add_paragraph(style="Table Gap")  # or Word would join it to a table that follows

    def handle_data(self, data: str) -> None:
        is_between_tags = "\n" in data and not data.strip()
        if self._paragraph is None or is_between_tags:
            return
        tags = dict(self._open)
        xml_of(self._paragraph).set(PASSAGE, self._file)
        written = self._add_formula(data) if "tex" in tags else self._add_text(data.strip("\n"), tags)
        if "live" in tags:
            written.set(LIVE, f"{self._live_numbers}:{tags['live']['source']}")
        elif tags.get("a", {}).get("class") == "mention":
            written.set(LIVE, FIXED)

    def _start_paragraph(self, anchor: str | None) -> None:
        self._paragraph = self._container.add_paragraph(style=self._styles.paragraph)
        if anchor:
            add_bookmark(self._paragraph, anchor)

    def _start_item(self) -> None:
        number = self._next_items[-1]
        if number is None:
            self._paragraph = self._container.add_paragraph(style=self._at_this_depth(self._styles.bullet))
            return
        self._paragraph = self._container.add_paragraph(style=self._at_this_depth(self._styles.numbered))
        # The number is typed, since Word's own numbering would run on from the list before.
        xml_of(self._paragraph.add_run(f"{number}.\t")).set(LIVE, FIXED)
        self._next_items[-1] = number + 1

    def _at_this_depth(self, style: str) -> str:
        """Returns the style for a list within a list. The comments of a table have no room to indent one."""
        depth = min(len(self._next_items), LIST_DEPTHS)
        nested = {"List": f"List Level {depth}", "List Bullet": f"List Bullet {depth}"}
        return nested.get(style, style) if depth > 1 else style

    def _start_cell(self) -> None:
        if self._column == len(self._table.columns):
            self._table.add_column(_STARTING_COLUMN_WIDTH)
        self._paragraph = self._table.rows[-1].cells[self._column].paragraphs[0]
        self._paragraph.style = "Table Text"
        self._column += 1

    def _add_call(self, key: str) -> None:
        """Adds an empty run for the mark of a footnote, which `word_footnotes.py` fills."""
        paragraph = xml_of(self._paragraph)
        paragraph.set(PASSAGE, self._file)
        if len(paragraph) and paragraph[-1].get(NOTE):  # the marks 1 and 2 would read as 12
            self._paragraph.add_run(",", FOOTNOTE_COMMA)
        run = self._paragraph.add_run(style=FOOTNOTE_MARK)
        xml_of(run).set(NOTE, key)
        for tag in dict(self._open).keys() & {"b", "strong", "i", "em"}:
            setattr(run.font, _FONT_FLAGS[tag], True)

    def _add_formula(self, tex: str) -> Any:
        formula = to_omml(tex)
        xml_of(self._paragraph).append(formula)
        if self._paragraph.style.name == "Body Text":
            self._paragraph.style = "Body Text with Formula"
        return formula

    def _add_text(self, text: str, tags: dict[str, dict[str, Any]]) -> Any:
        """Adds a run, and returns its XML. A reference to a figure or a table is a field, and any other a link."""
        target = tags.get("a", {}).get("href", "")
        if re.match("#(front-)?(figure|table)-", target):
            run = self._add_reference(text, target.removeprefix("#"))
        else:
            run = self._paragraph.add_run(unbroken(storable(text)))
            if target:
                link = self._link_to(target)
                xml_of(run).addprevious(link)
                link.append(xml_of(run))
        for tag in tags.keys() & _FONT_FLAGS.keys():
            setattr(run.font, _FONT_FLAGS[tag], True)
        return xml_of(run)

    def _link_to(self, target: str) -> Any:
        """Returns an empty link to a place in the document or to an address."""
        if target.startswith("#"):
            return element("w:hyperlink", anchor=bookmark_name(target.removeprefix("#")))
        link = element("w:hyperlink")
        relation = self._paragraph.part.relate_to(storable(target), RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        link.set(qn("r:id"), relation)
        return link

    def _add_reference(self, text: str, anchor: str) -> Any:
        if text.startswith(_OTHER_DOCUMENT):  # which the caption does not have
            self._paragraph.add_run(_OTHER_DOCUMENT)
        return add_reference(self._paragraph, anchor, text.removeprefix(_OTHER_DOCUMENT))
