"""A Word file as a row of items, as it stands once its tracked changes are accepted."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from lxml import etree

from reportgen.stock.reading.word_runs import FALLBACK, M, W, children, is_on, text_boxes, value_of

BOLD, ITALIC, SUB, SUP = 1, 2, 4, 8
FORMULA = "\ufffc"  # stands in the text for an equation within a line
# The writer puts these on runs and paragraphs, for the manuscript's record, and takes them off again.
LIVE, PASSAGE = "live", "passage"
_GONE = {f"{W}{name}" for name in ("pPr", "del", "moveFrom", "rt")} | {FALLBACK}
_CHARACTERS = {f"{W}tab": "\t", f"{W}br": "\n", f"{W}cr": "\n", f"{W}noBreakHyphen": "-"}
_EMBED = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}embed"
_BLIP = "{http://schemas.openxmlformats.org/drawingml/2006/main}blip"


@dataclass
class Item:
    """`kind` is "text", "equation", "table" or "picture". `styles` has a hexadecimal digit for each character.

    Text has the `form` "body", "bullet", "number", "caption", "note" or "heading" and its level. `holds` is what else
    tells an item from another: a table's rows, a picture's hash, or the signs in formulas. Only the record of an export
    has the file of the `passage`, and the start, the end and the placeholder of each `live` number.
    """

    kind: str
    text: str = ""
    styles: str = ""
    form: str = "body"
    holds: list[Any] = field(default_factory=list)
    passage: str = ""
    live: list[tuple[int, int, str]] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)  # their ids

    @property
    def shown(self) -> tuple[str, ...]:
        return self.kind, self.text, self.styles, repr(self.holds)


class Reader:
    def __init__(self, word: Any) -> None:
        self._word = word
        self._styles = {style.get(f"{W}styleId"): style for style in word.styles.element.iterchildren(f"{W}style")}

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
            comment.get(f"{W}id"): (comment.get(f"{W}author", ""), _words(comment))
            for comment in self._part("comments").iterchildren(f"{W}comment")
        }

    def asides(self) -> list[str]:
        """Footnotes and text boxes, which a report has no place for."""
        notes = (note for name in ("footnotes", "endnotes") for note in self._part(name))
        return [*filter(None, map(_words, (*notes, *text_boxes(self._word.element.body))))]

    def _part(self, name: str) -> Any:
        parts = (rel.target_part for rel in self._word.part.rels.values() if rel.reltype.endswith(f"/{name}"))
        part = next(parts, None)
        return etree.fromstring(part.blob if part else b"<none/>", etree.XMLParser(resolve_entities=False))

    def _within(self, parent: Any) -> Iterator[Item]:
        item = Item("text")
        for child in children(parent, "p", "tbl"):
            if child.tag == f"{W}p":
                yield from self._pictures(child)
                self._add(item, child)
                if all(child.find(f"{W}pPr/{W}rPr/{W}{name}") is None for name in ("del", "moveFrom")):
                    yield self._finished(item)
                    item = Item("text")
            elif child.find(f".//{_BLIP}") is not None:  # figures abreast
                cells = (cell for row in children(child, "tr") for cell in children(row, "tc"))
                yield from (inner for cell in cells for inner in self._within(cell))
            else:
                kept = (row for row in children(child, "tr") if row.find(f"{W}trPr/{W}del") is None)
                rows = [[_words(cell) for cell in children(row, "tc")] for row in kept]
                yield Item("table", holds=rows, comments=_comments(child))
        yield self._finished(item)

    def _pictures(self, paragraph: Any) -> Iterator[Item]:
        for blip in (blip for run in _parts(paragraph) for blip in run.iter(_BLIP)):
            if part := self._word.part.related_parts.get(blip.get(_EMBED)):
                yield Item("picture", holds=[hashlib.sha256(part.blob).hexdigest()[:16]])

    def _add(self, item: Item, paragraph: Any) -> None:
        if not item.text:
            item.form, item.passage = self._form(paragraph), paragraph.get(PASSAGE, "")
        item.comments += _comments(paragraph)
        last = None
        for part in _parts(paragraph):
            if part.tag == f"{M}oMath":
                item.holds.append(
                    "".join(sorted(re.findall(r"[^\W_]", "".join(t.text or "" for t in part.iter(f"{M}t")))))
                )
            text, start = FORMULA if part.tag == f"{M}oMath" else _text(part), len(item.text)
            item.text, item.styles = item.text + text, item.styles + f"{self._style(part):x}" * len(text)
            if text and (live := part.get(LIVE)):
                start = item.live.pop()[0] if live == last else start
                item.live.append((start, len(item.text), bytes.fromhex(live.partition(":")[2]).decode()))
                last = live

    def _finished(self, item: Item) -> Item:
        is_displayed = item.form == "equation" or re.fullmatch(rf"\s*{FORMULA}\s*(\(\d+\))?\s*", item.text)
        return (
            Item("equation", "".join(item.text.split()), "", "", item.holds, comments=item.comments)
            if is_displayed
            else item
        )

    def _form(self, paragraph: Any) -> str:
        name = value_of(self._styles.get(value_of(paragraph, "pPr/pStyle")), "name").lower()
        if level := re.fullmatch(r"heading (\d)", name):
            return f"heading{level[1]}"
        if name in ("caption", "note", "equation"):
            return name
        if name == "list" or name.startswith("list number"):
            return "number"
        return "bullet" if "bullet" in name or value_of(paragraph, "pPr/numPr/numId") not in ("", "0") else "body"

    def _style(self, run: Any) -> int:
        """Of the run and of its character style. That of its paragraph, such as a heading's bold, is no emphasis."""
        style, named = 0, self._styles.get(value_of(run, "rPr/rStyle"))
        for owner in (owner for owner in (named, run) if owner is not None):
            for flag, name in ((BOLD, "rPr/b"), (ITALIC, "rPr/i")):
                style = (style | flag if is_on(owner, name) else style & ~flag) if value_of(owner, name) else style
            if script := value_of(owner, "rPr/vertAlign"):
                style = style & ~(SUB | SUP) | {"subscript": SUB, "superscript": SUP}.get(script, 0)
        return style


def _parts(parent: Any) -> Iterator[Any]:
    """The runs and the formulas."""
    for child in parent:
        if child.tag in (f"{W}r", f"{M}oMath"):
            yield child
        elif child.tag not in _GONE:
            yield from _parts(child)


def _text(run: Any) -> str:
    shown = (part for part in run if part.get(f"{W}type") not in ("page", "column"))
    based = "".join(_text(base) for base in run.iterfind(f"{W}ruby/{W}rubyBase/{W}r"))
    return based + "".join(part.text or "" if part.tag == f"{W}t" else _CHARACTERS.get(part.tag, "") for part in shown)


def _words(element: Any) -> str:
    lines = ("".join(map(_text, _parts(paragraph))) for paragraph in element.iter(f"{W}p"))
    return " ".join(" ".join(lines).split())


def _comments(element: Any) -> list[str]:
    marks = element.iter(f"{W}commentRangeStart", f"{W}commentReference")
    return [mark.get(f"{W}id") for mark in marks]
