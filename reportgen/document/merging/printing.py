"""The paragraphs that composed blocks print, as marks."""

import re
from collections.abc import Iterable
from html.parser import HTMLParser

from reportgen.document.footnotes import label_of, numbered_footnotes
from reportgen.document.merging.marks import LISTS, NOTE_FORM, Look, Mark, start_of, trimmed, without_ending
from reportgen.document.model import Block, Equation, Exhibit, Footnote, Heading, Prose
from reportgen.document.office.items import BOLD, FOOTNOTE, ITALIC, SUB, SUP

_STYLES = {"b": BOLD, "strong": BOLD, "i": ITALIC, "em": ITALIC, "sub": SUB, "sup": SUP}
_BETWEEN_BLOCKS = re.compile(r"\n(?=</?(?:[uo]l|li|p)\b)|(?<=>)\n")


def paragraphs_of(blocks: Iterable[Block], language: str) -> list[list[Mark]]:
    """Return the paragraphs, in order, and last those of the footnotes."""
    text = list(blocks)
    return _paragraphs_of([*text, *(note for _, note in numbered_footnotes(text).values())], language)


def _paragraphs_of(blocks: Iterable[Block], language: str) -> list[list[Mark]]:
    """A figure, a table and an equation each have one paragraph, which holds a name or TeX."""
    paragraphs = []
    for block in blocks:
        if isinstance(block, Equation):
            paragraphs.append(standing_for("equation", block.tex))
        elif isinstance(block, Heading):
            paragraphs += _read(block.text, f"heading{block.level}")
        elif isinstance(block, Exhibit):
            if block.name:
                paragraphs.append(standing_for(block.kind, block.name))
            paragraphs += [without_ending(caption, language)[0] for caption in _read(block.text, "caption")]
            for note in block.notes:
                paragraphs += _read(note, "note")
            paragraphs += _paragraphs_of(block.comments, language)
        elif isinstance(block, Footnote):
            paragraphs += _read(block.text, NOTE_FORM + label_of(block.key))
        elif isinstance(block, Prose):
            paragraphs += _read(block.text, "body")
    return paragraphs


def standing_for(kind: str, name: str) -> list[Mark]:
    """Return the paragraph that stands for something that is not text."""
    return [start_of(kind), *map(Mark, name)]


def _read(html: str, form: str) -> list[list[Mark]]:
    reader = _HtmlReader(form)
    reader.feed(_BETWEEN_BLOCKS.sub("", html))
    reader.close()
    paragraphs = [[start, *trimmed(marks)] for start, *marks in reader.paragraphs]
    return [paragraph for paragraph in paragraphs if len(paragraph) > 1]


class _HtmlReader(HTMLParser):
    """The parser calls the three `handle_` methods as it reads."""

    def __init__(self, form: str) -> None:
        super().__init__()
        self.paragraphs = [[start_of(form)]]
        self._form = form
        self._open: list[tuple[str, dict[str, str | None]]] = []  # tags with their attributes, the outermost first
        self._live_text = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        lists = [name for name, _ in self._open if name in ("ul", "ol")]
        if tag == "li":
            form = LISTS[0] if lists[-1] == "ul" else LISTS[1]
            self.paragraphs.append([start_of(form, len(lists) - 1)])
        elif tag in ("p", "pre") and not lists:
            self.paragraphs.append([start_of(self._form)])
        elif tag in ("th", "td"):
            self.paragraphs.append([start_of("cell")])
        elif tag == "call":
            look = Look(self._look().style & (BOLD | ITALIC))
            self.paragraphs[-1].append(Mark(FOOTNOTE, look, label_of(dict(attrs)["key"] or "")))
        if tag == "br":
            self.handle_data("\n")
        elif tag != "hr":
            self._open.append((tag, dict(attrs)))

    def handle_endtag(self, tag: str) -> None:
        if not self._open or self._open[-1][0] != tag:
            return
        _, attributes = self._open.pop()
        if tag == "live" and not self._is_live():
            source = bytes.fromhex(attributes["source"] or "").decode()
            self.paragraphs[-1].append(Mark(self._live_text, self._look(), source=source))
            self._live_text = ""

    def handle_data(self, data: str) -> None:
        if self._is_live():
            self._live_text += data
        else:
            look = self._look()
            self.paragraphs[-1] += [Mark(character, look) for character in data]

    def _is_live(self) -> bool:
        return any(tag == "live" for tag, _ in self._open)

    def _look(self) -> Look:
        style, link = 0, ""
        for tag, attributes in self._open:
            style |= _STYLES.get(tag, 0)
            address = attributes.get("href") or ""
            if address and not address.startswith("#"):
                link = address
        return Look(style, link)
