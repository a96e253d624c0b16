"""A Word file as a row of items, as it stands once its tracked changes are accepted.

Text that is struck out or hidden is not part of it.
"""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

from reportgen.document.unbroken import as_typed
from reportgen.stock.reading.word_formatting import Formatting, Styles
from reportgen.stock.reading.word_runs import PAGE_BREAK, Span, read_spans, runs_on, standing_runs, unknown_signs
from reportgen.stock.reading.word_xml import M, W, children, related_part, text_boxes, value_of

BOLD = 1
ITALIC = 2
SUB = 4
SUP = 8
FORMULA = "\ufffc"  # stands in the text for an equation within a line
# The writer puts these on runs and paragraphs, for the manuscript's record, and takes them off again.
LIVE = "live"
PASSAGE = "passage"
COMMENT_LABELS = ("コメント：", "Comments: ")  # which open the last row of a table, and are no part of its text
_WIDE_SPACE_AFTER_NUMBER = re.compile("^([^.]*[0-9][.])\u3000")
_EMBED = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}embed"
_BLIP = "{http://schemas.openxmlformats.org/drawingml/2006/main}blip"


@dataclass
class Item:
    """`kind` is "text", "equation", "table" or "picture". `styles` has a hexadecimal digit for each character.

    Text has the `form` "body", "bullet", "number", "caption", "note" or "heading" and its level. `holds` is what else
    tells an item from another: a table's rows, a picture's hash, or the signs in formulas. Only the record of an export
    has the file of the `passage`, and the start, the end and the placeholder of each `live` number. `unknown` names the
    signs in the text that were not understood.
    """

    kind: str
    text: str = ""
    styles: str = ""
    form: str = "body"
    holds: list[Any] = field(default_factory=list)
    passage: str = ""
    live: list[tuple[int, int, str]] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)  # their ids
    unknown: list[str] = field(default_factory=list)

    @property
    def shown(self) -> tuple[str, ...]:
        return self.kind, self.text, self.styles, repr(self.holds)


class Reader:
    def __init__(self, word: Any) -> None:
        self._word = word
        self._styles = Styles(word)

    def items(self) -> list[Item]:
        found: list[Item] = []
        for item in self._within(self._word.element.body):
            if item.text.strip() or item.holds:
                found.append(item)
            elif found:
                found[-1].comments += item.comments
        return found

    def comments(self) -> dict[str, tuple[str, str]]:
        """The author and the words of each, by id."""
        return {
            comment.get(f"{W}id"): (comment.get(f"{W}author", ""), self._words(comment))
            for comment in related_part(self._word, "comments").iterchildren(f"{W}comment")
        }

    def asides(self) -> list[str]:
        """Footnotes and text boxes, which a report has no place for."""
        notes = (note for name in ("footnotes", "endnotes") for note in related_part(self._word, name))
        return [*filter(None, map(self._words, (*notes, *text_boxes(self._word.element.body))))]

    def _within(self, parent: Any) -> Iterator[Item]:
        item = Item("text")
        for child in children(parent, "p", "tbl"):
            if child.tag == f"{W}p":
                yield from self._pictures(child)
                self._add(item, child)
                if not runs_on(child):
                    yield self._finished(item)
                    item = Item("text")
            else:
                yield from self._table(child)
        yield self._finished(item)

    def _table(self, table: Any) -> Iterator[Item]:
        """A table may only hold figures abreast, or equations and their numbers. Its comments row is text."""
        rows = [row for row in children(table, "tr") if row.find(f"{W}trPr/{W}del") is None]
        if table.find(f".//{_BLIP}") is not None:
            yield from self._within_cells(rows)
        elif self._has_style(table, "equation number"):
            yield from map(self._numbered_equation, rows)
        else:
            comment_rows = [row for row in rows if self._has_style(row, "table comment")]
            other_rows = [row for row in rows if row not in comment_rows]
            cells = [[self._words(cell) for cell in children(row, "tc")] for row in other_rows]
            yield Item("table", holds=cells, comments=[key for row in other_rows for key in _comments(row)])
            yield from map(_without_label, self._within_cells(comment_rows))

    def _within_cells(self, rows: list[Any]) -> Iterator[Item]:
        for row in rows:
            for cell in children(row, "tc"):
                yield from self._within(cell)

    def _numbered_equation(self, row: Any) -> Item:
        item = Item("text")
        for paragraph in row.iter(f"{W}p"):
            self._add(item, paragraph)
        item.form = "equation"
        return self._finished(item)

    def _has_style(self, element: Any, start_of_name: str) -> bool:
        """Whether any paragraph in a table or a row has such a style."""
        return any(self._styles.name_of(paragraph).startswith(start_of_name) for paragraph in element.iter(f"{W}p"))

    def _pictures(self, paragraph: Any) -> Iterator[Item]:
        for blip in (blip for run in standing_runs(paragraph) for blip in run.iter(_BLIP)):
            if part := self._word.part.related_parts.get(blip.get(_EMBED)):
                yield Item("picture", holds=[hashlib.sha256(part.blob).hexdigest()[:16]])

    def _add(self, item: Item, paragraph: Any) -> None:
        if not item.text:
            item.form = self._form(paragraph)
            item.passage = paragraph.get(PASSAGE, "")
        item.comments += _comments(paragraph)
        spans = read_spans(paragraph, self._styles)
        item.unknown += unknown_signs([span for span in spans if span.formula is None])
        last = None
        for element, alike in groupby(spans, key=_element_of):
            start = len(item.text)
            if element.tag == f"{M}oMath":
                item.holds.append(_signs_of(element))
                item.text += FORMULA
                item.styles += "0"
            else:
                for span in alike:
                    text = _text_of(span)
                    item.text += text
                    item.styles += f"{_style_of(span.emphasis):x}" * len(text)
            live = element.get(LIVE)
            if live and len(item.text) > start:
                if live == last:  # one number in several runs
                    start = item.live.pop()[0]
                item.live.append((start, len(item.text), bytes.fromhex(live.partition(":")[2]).decode()))
                last = live

    def _words(self, element: Any) -> str:
        """The text of a cell, a comment or a note, on one line and without its equations."""
        lines = []
        for paragraph in element.iter(f"{W}p"):
            spans = read_spans(paragraph, self._styles)
            lines.append("".join(_text_of(span) for span in spans if span.formula is None))
        return " ".join(" ".join(lines).split())

    def _finished(self, item: Item) -> Item:
        item.text = as_typed(item.text)
        is_displayed = item.form == "equation" or re.fullmatch(rf"\s*{FORMULA}\s*(\(\d+\))?\s*", item.text)
        if is_displayed:
            return Item("equation", "".join(item.text.split()), "", "", item.holds, comments=item.comments)
        if item.form == "caption":  # its number ends in ". " in either language, whatever the width of the space
            item.text = _WIDE_SPACE_AFTER_NUMBER.sub(r"\1 ", item.text)
        return item

    def _form(self, paragraph: Any) -> str:
        """The first words of a style's name say what kind of paragraph it is for."""
        name = self._styles.name_of(paragraph)
        if level := re.match(r"heading (\d)\b", name):
            return f"heading{level[1]}"
        first_word = name.partition(" ")[0]
        if first_word in ("caption", "note", "equation"):
            return first_word
        if name == "list" or name.startswith(("list number", "table comment list")):
            return "number"
        return "bullet" if "bullet" in name or value_of(paragraph, "pPr/numPr/numId") not in ("", "0") else "body"


def _without_label(item: Item) -> Item:
    """A paragraph of the comments row, less the label that runs in with it. A label on its own line is left alone."""
    for label in COMMENT_LABELS:
        if item.text.startswith(label) and item.text != label:
            length = len(label)
            live = [(start - length, end - length, placeholder) for start, end, placeholder in item.live]
            return replace(item, text=item.text[length:], styles=item.styles[length:], live=live)
    return item


def _element_of(span: Span) -> Any:
    """The equation that the span is part of, or else its run."""
    return span.run if span.formula is None else span.formula


def _text_of(span: Span) -> str:
    """Where a page ends is no part of the words."""
    return span.text.replace(PAGE_BREAK, "") if span.is_standing else ""


def _style_of(emphasis: Formatting) -> int:
    style = {"subscript": SUB, "superscript": SUP}.get(emphasis.script, 0)
    if emphasis.bold:
        style |= BOLD
    if emphasis.italic:
        style |= ITALIC
    return style


def _signs_of(formula: Any) -> str:
    """The letters and digits of an equation, sorted, since a word processor may store them in another order."""
    text = "".join(part.text or "" for part in formula.iter(f"{M}t"))
    return "".join(sorted(re.findall(r"[^\W_]", text)))


def _comments(element: Any) -> list[str]:
    marks = element.iter(f"{W}commentRangeStart", f"{W}commentReference")
    return [mark.get(f"{W}id") for mark in marks]
