"""What an author wrote in a Word report: its sections, its figures and its references."""

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

from reportgen.stock.cells import normalise
from reportgen.stock.reading.word import open_word, text_of
from reportgen.stock.reading.word_formatting import Styles
from reportgen.stock.reading.word_runs import Span, read_spans
from reportgen.stock.reading.word_xml import W, children

FIGURE = r"図\s*(\d+(?:[-－‐]\d+)?)"
_NUMBERING = re.compile(r"(?:(\d+)\.|\((\d+)\)|\d+\.\d+\.?)\s*")
_CHAPTERS = "生態|漁業の状況|資源の状態|将来予測|資源評価のまとめ|その他|引用文献|データセット|まえがき|補足資料.*"
_SECTIONS = "分布・回遊|年齢・成長|成熟・産卵|被捕食関係|漁業の概要|漁獲量の推移|漁獲努力量"
LONGEST_HEADING = 30


@dataclass(frozen=True)
class Paragraph:
    """`level` is 1 for a chapter's heading, 2 for a section's, and 0 for text. `italics` are its slanted words."""

    text: str
    level: int
    italics: tuple[str, ...] = ()


@dataclass(frozen=True)
class Figure:
    caption: str
    images: list[tuple[str, bytes]]  # the ending of each file's name, and its content


@dataclass
class Prose:
    paragraphs: list[Paragraph] = field(default_factory=list)
    figures: dict[str, Figure] = field(default_factory=dict)  # by number, such as "2-1"

    def section(self, heading: str) -> list[Paragraph]:
        """Under the first such heading, up to the next of its level or above."""
        for start, first in enumerate(self.paragraphs):
            if first.level and normalise(first.text) == heading:
                rest = self.paragraphs[start + 1 :]
                return rest[: next((n for n, each in enumerate(rest) if 0 < each.level <= first.level), len(rest))]
        return []


def read_prose(content: bytes, path: Path) -> Prose:
    document, prose, images = open_word(content, path), Prose(), list[tuple[str, bytes]]()
    styles = Styles(document)
    for block in children(document.element.body, "p", "tbl"):
        for paragraph in block.iter(f"{W}p"):  # figures are often laid out in a table
            if paragraph.getparent().tag != f"{W}txbxContent":
                images += _images(paragraph, document.part)
            text = text_of(paragraph, styles)
            if caption := re.match(rf"{FIGURE}\s*[.．\s]\s*(.+)", text):
                prose.figures.setdefault(figure_number(caption[1]), Figure(caption[2], images))
                images = []
            elif text and paragraph is block:
                prose.paragraphs.append(_paragraph(read_spans(paragraph, styles), text))
                images = [] if len(text) > 100 else images
    return prose


def figure_number(text: str) -> str:
    return re.sub(r"\D", "-", unicodedata.normalize("NFKC", text))


def _paragraph(spans: list[Span], text: str) -> Paragraph:
    plain = unicodedata.normalize("NFKC", text)
    number = _NUMBERING.match(plain)
    words = plain[number.end() :] if number else plain
    if len(words) <= LONGEST_HEADING and not words.endswith("。"):
        if re.fullmatch(_CHAPTERS, normalise(words)) or (number and number[1] and not re.match(r"\d", words)):
            return Paragraph(words, 1)
        if number or re.fullmatch(_SECTIONS, normalise(words)):
            return Paragraph(words, 2)
    return Paragraph(text, 0, _italics(spans))


def _italics(spans: list[Span]) -> tuple[str, ...]:
    """Each stretch of slanted words, whole, although Word may store it in several runs."""
    standing = (span for span in spans if span.is_standing)
    stretches = groupby(standing, key=lambda span: span.emphasis.italic)
    slanted = ("".join(span.text for span in stretch).strip() for is_italic, stretch in stretches if is_italic)
    return tuple(filter(None, slanted))


def _images(paragraph: Any, part: Any) -> list[tuple[str, bytes]]:
    """Those inside the file. A linked one is never fetched."""
    ids = (
        value
        for element in paragraph.iter("{*}blip", "{*}imagedata")
        for key, value in element.attrib.items()
        if key.endswith(("}embed", "}id"))
    )
    related = (part.rels[key] for key in dict.fromkeys(ids) if key in part.rels and not part.rels[key].is_external)
    return [(each.target_part.partname.ext.lower(), each.target_part.blob) for each in related]
