"""The inline HTML of a document as Word's runs, links and equations."""

import re
import zlib
from html.parser import HTMLParser
from string import digits
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from reportgen.document.model import Passage
from reportgen.document.office.package import storable, xml_of
from reportgen.document.office.word_math import to_omml
from reportgen.document.office.word_reading import LIVE, PASSAGE

_FONT_FLAGS = {
    "b": "bold",
    "strong": "bold",
    "th": "bold",
    "i": "italic",
    "em": "italic",
    "sub": "subscript",
    "sup": "superscript",
}


FIXED = "0:"  # marks what is numbered for the author, and has no placeholder


def element(tag: str, **attributes: Any) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def _bookmark_name(anchor: str) -> str:
    """Word allows 40 letters and digits, and hides a name that starts with an underscore."""
    return f"_Ref{zlib.crc32(anchor.encode())}"


def bookmark(paragraph: Any, anchor: str) -> Any:
    """Returns its end, which may be moved."""
    number = zlib.crc32(anchor.encode()) % 2**31
    xml_of(paragraph).append(element("w:bookmarkStart", id=number, name=_bookmark_name(anchor)))
    xml_of(paragraph).append(end := element("w:bookmarkEnd", id=number))
    return end


def add_field(paragraph: Any, code: str, shown: str) -> Any:
    """Word shows the text until the field is updated. Returns the run that holds it."""
    instruction = element("w:instrText")
    instruction.text = f" {code} "
    instruction.set(qn("xml:space"), "preserve")
    for part in (element("w:fldChar", fldCharType="begin"), instruction, element("w:fldChar", fldCharType="separate")):
        xml_of(paragraph.add_run()).append(part)
    run = paragraph.add_run(shown)
    xml_of(paragraph.add_run()).append(element("w:fldChar", fldCharType="end"))
    return run


def add_caption_number(paragraph: Any, number: str, anchor: str) -> None:
    """Such as 図 4-2, whose last count is a sequence field, inside the bookmark that references show."""
    before = number.rstrip(digits)
    # A sequence for each chapter, since LibreOffice ignores the switch that restarts one at a heading.
    sequence = re.sub(r"\W+", "_", before).strip("_")
    if anchor.startswith("front-"):
        sequence += "_front"
    end = bookmark(paragraph, anchor)
    paragraph.add_run(before)
    add_field(paragraph, rf"SEQ {sequence} \* ARABIC", number.removeprefix(before))
    xml_of(paragraph).append(end)
    paragraph.add_run(". ")
    for run in paragraph.runs:
        run.bold = True
        xml_of(run).set(LIVE, FIXED)


def add_math(paragraph: Any, tex: str) -> Any:
    xml_of(paragraph).append(formula := to_omml(tex))
    return formula


def add_html(
    body: Any, html: str, paragraph: Any = None, style: str = "Body Text", passage: Passage | None = None
) -> None:
    """Inline HTML goes into `paragraph`; paragraphs, lists and tables are added to `body`."""
    _Writer(body, paragraph, style, passage.file if passage else "").feed(html + "<end>")


class _Writer(HTMLParser):
    def __init__(self, body: Any, paragraph: Any, style: str, file: str) -> None:
        super().__init__()
        self._body = body
        self._paragraph = paragraph
        self._style = style
        self._open: list[tuple[str, dict[str, Any]]] = []
        self._items: list[int] = []
        self._table: Any = None
        self._column = 0
        self._file = file
        self._numbers = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        within = [name for name, _ in self._open]
        if tag in ("ul", "ol"):
            self._items.append(int(dict(attrs).get("start") or 1) if tag == "ol" else 0)
        elif tag == "li":
            self._paragraph = self._body.add_paragraph(style="List" if self._items[-1] else "List Bullet")
            if self._items[-1]:  # typed, since Word's own numbering would run on from the list before
                self._paragraph.add_run(f"{self._items[-1]}.\t")._r.set(LIVE, FIXED)
                self._items[-1] += 1
        elif tag in ("p", "pre") and "li" not in within:
            self._paragraph = self._body.add_paragraph(style=self._style)
            if anchor := dict(attrs).get("id"):
                bookmark(self._paragraph, anchor)
        elif tag == "table":
            self._table = self._body.add_table(0, 0, "Table Grid")
        elif tag == "tr":
            self._table.add_row()
            self._column = 0
        elif tag in ("th", "td"):
            if self._column == len(self._table.columns):
                self._table.add_column(1_000_000)
            self._paragraph = self._table.rows[-1].cells[self._column].paragraphs[0]
            self._column = self._column + 1
        elif tag == "br":
            self._paragraph.add_run().add_break()
        elif tag == "live":
            self._numbers += 1
        if tag not in ("br", "hr"):
            self._open.append((tag, dict(attrs)))

    def handle_endtag(self, tag: str) -> None:
        if self._open and self._open[-1][0] == tag:
            self._open.pop()
        if tag in ("ul", "ol"):
            self._items.pop()

    def handle_data(self, data: str) -> None:
        tags = dict(self._open)
        if self._paragraph is None or ("\n" in data and not data.strip()):
            return
        xml_of(self._paragraph).set(PASSAGE, self._file)
        written = add_math(self._paragraph, data) if "tex" in tags else self._add_text(data.strip("\n"), tags)
        if "live" in tags:
            written.set(LIVE, f"{self._numbers}:{tags['live']['source']}")
        elif "a" in tags and tags["a"].get("class") == "mention":
            written.set(LIVE, FIXED)

    def _add_text(self, data: str, tags: dict[str, dict[str, Any]]) -> Any:
        target = tags.get("a", {}).get("href", "")
        if re.match("#(front-)?(figure|table)-", target):
            self._paragraph.add_run("SC " if data.startswith("SC ") else "")
            code = rf"REF {_bookmark_name(target[1:])} \h \* MERGEFORMAT"
            run = add_field(self._paragraph, code, data.removeprefix("SC "))
            target = ""
        else:
            run = self._paragraph.add_run(storable(data))
        for tag in tags.keys() & _FONT_FLAGS.keys():
            setattr(run.font, _FONT_FLAGS[tag], True)
        if target.startswith("#"):
            link = element("w:hyperlink", anchor=_bookmark_name(target[1:]))
            xml_of(run).addprevious(link)
            link.append(xml_of(run))
        return xml_of(run)
