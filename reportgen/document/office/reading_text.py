"""A Word paragraph in, its words out, with their emphasis, formulas, links and formatting."""

import re
from itertools import groupby
from typing import Any

from reportgen.document.office.items import BOLD, FOOTNOTE, FORMULA, ITALIC, SUB, SUP, Item, Stretch
from reportgen.document.office.reading_fields import Role, roles_of_runs
from reportgen.document.office.reading_footnotes import Footnotes
from reportgen.document.office.reading_formulas import on_one_line
from reportgen.document.office.reading_paragraphs import Paragraphs
from reportgen.document.unbroken import as_typed
from reportgen.stock.reading.word_formatting import Formatting, Styles
from reportgen.stock.reading.word_runs import PAGE_BREAK, Span, read_spans, unknown_signs
from reportgen.stock.reading.word_xml import M, W

# The writer puts these on runs and paragraphs, for the manuscript's record, and takes them off again.
LIVE = "live"
PASSAGE = "passage"
PAGE_NUMBER = "#"  # stands for the number of the page, which a word processor rewrites whenever it saves
LONGEST_LABEL = 30  # characters, as in "Supplementary Figure A10-12"
_WIDE_SPACE_AFTER_NUMBER = re.compile("^([^.]*[0-9][.])\u3000")
_AFTER_LABEL = re.compile(r"[.:．：]?\s*")
_TYPED_NUMBER = re.compile(r"\d+\.\t")
_DISPLAYED = re.compile(rf"\s*{FORMULA}\s*(\(\d+\))?\s*")


class Text:
    """Collects the words of one item. It has several paragraphs where a tracked change has joined them."""

    def __init__(self, styles: Styles, paragraphs: Paragraphs, part: Any, footnotes: Footnotes) -> None:
        self._footnotes = footnotes
        self._styles = styles
        self._paragraphs = paragraphs
        self._part = part
        self._item = Item("text")
        self._of_paragraph: list[str] = []  # the names of its formatting
        self._formatted: dict[str, list[Stretch]] = {}  # by the name of the formatting
        self._end_of_count = 0  # of a caption's number
        self._last_live = ""
        self.has_page_break = False

    def add(self, paragraph: Any) -> None:
        """Add all that stands on the paragraph's line."""
        item = self._item
        if not item.text:
            item.form, item.level = self._paragraphs.form(paragraph)
            item.passage = paragraph.get(PASSAGE, "")
            self._of_paragraph = self._paragraphs.formatting(paragraph)
        item.comments += comment_ids(paragraph)
        spans = read_spans(paragraph, self._styles)
        item.unknown += unknown_signs([span for span in spans if span.formula is None])
        roles = roles_of_runs(paragraph, self._part)
        marked = self._footnotes.with_marks(paragraph, spans, roles)
        for element, alike in groupby(marked, key=lambda pair: _element_of(pair[0])):
            start = len(item.text)
            if element.tag == f"{M}oMath":
                self._add_formula(element)
            else:
                for span, note in alike:
                    if note:
                        self._add_mark(span, note)
                    else:
                        self._add_span(span, roles.get(element, Role()), paragraph)
            if element.get(LIVE) and len(item.text) > start:
                self._add_live(element.get(LIVE), start)

    def _add_formula(self, formula: Any) -> None:
        line = on_one_line(formula, self._styles)
        if line:
            self._item.holds.append(line)
            self._item.text += FORMULA
            self._item.styles += "0"

    def _add_mark(self, span: Span, note: str) -> None:
        """Add the mark of a footnote. That it is raised is no emphasis."""
        if span.is_standing:
            self._item.calls.append((note, ""))
            self._item.text += FOOTNOTE
            self._item.styles += f"{_style_of(span.emphasis) & (BOLD | ITALIC):x}"

    def _add_span(self, span: Span, role: Role, paragraph: Any) -> None:
        item = self._item
        if not span.is_standing:
            return
        self.has_page_break |= PAGE_BREAK in span.text
        text = span.text.replace(PAGE_BREAK, "").replace(FOOTNOTE, "")
        if role.kind == "page":
            text = "" if item.text.endswith(PAGE_NUMBER) else PAGE_NUMBER
        if not text:
            return
        start = len(item.text)
        item.text += text
        item.styles += f"{_style_of(span.emphasis):x}" * len(text)
        end = len(item.text)
        names = self._paragraphs.formatting_of_span(span, paragraph)
        if role.kind in ("link", "reference"):
            _extend(item.links if role.kind == "link" else item.references, (start, end, role.target))
            names = [name for name in names if name not in ("underline", "colour")]  # as any link looks
        elif role.kind == "count" and start <= LONGEST_LABEL:
            self._end_of_count = end
        for name in names:
            _extend(self._formatted.setdefault(name, []), (start, end, name))
        if span.formatting.white and text.strip() and "white text" not in item.unknown:
            item.unknown.append("white text")  # which cannot be seen, and must not be published as if it could

    def _add_live(self, mark: str, start: int) -> None:
        """The mark is a count, a colon and the placeholder in hexadecimal."""
        item = self._item
        if mark == self._last_live and item.live[-1][1] == start:  # one number in several runs
            start = item.live.pop()[0]
        placeholder = bytes.fromhex(mark.partition(":")[2]).decode()
        item.live.append((start, len(item.text), placeholder))
        self._last_live = mark

    def finished(self, is_equation: bool = False) -> Item:
        """Return the item. It is an equation if it is known to be one, or if it holds nothing but a formula."""
        item = self._item
        item.text = as_typed(item.text)
        if is_equation or item.form == "equation" or _DISPLAYED.fullmatch(item.text):
            text = "".join(item.text.replace(FOOTNOTE, "").split())
            return Item("equation", text, "", "", item.holds, comments=item.comments, unknown=item.unknown)
        if self._end_of_count:
            item.form = "caption"
            after = _AFTER_LABEL.match(item.text, self._end_of_count)
            item.label = after.end() if after else self._end_of_count
        if item.form == "caption":  # its number ends in ". " in either language, whatever the width of the space
            item.text = _WIDE_SPACE_AFTER_NUMBER.sub(r"\1 ", item.text)
        typed_number = _TYPED_NUMBER.match(item.text)
        if item.form == "number" and typed_number:
            item.label = typed_number.end()
        item.formatting = [(name, "") for name in self._of_paragraph]
        for name, stretches in sorted(self._formatted.items()):
            words = [item.text[start:end].strip() for start, end, _ in stretches]
            item.formatting += [(name, each) for each in words if each]
        return item


def comment_ids(element: Any) -> list[str]:
    """Return the ids of the comments that are attached to anything in the element."""
    marks = element.iter(f"{W}commentRangeStart", f"{W}commentReference")
    return [mark.get(f"{W}id") for mark in marks]


def _extend(stretches: list[Stretch], new: Stretch) -> None:
    """Add a stretch, as part of the last one if it goes on from it. Word splits runs wherever it likes."""
    start, end, what = new
    if stretches and stretches[-1][1:] == (start, what):
        start = stretches.pop()[0]
    stretches.append((start, end, what))


def _element_of(span: Span) -> Any:
    """Return the equation that the span is part of, or else its run."""
    return span.run if span.formula is None else span.formula


def _style_of(emphasis: Formatting) -> int:
    style = {"subscript": SUB, "superscript": SUP}.get(emphasis.script, 0)
    if emphasis.bold:
        style |= BOLD
    if emphasis.italic:
        style |= ITALIC
    return style
