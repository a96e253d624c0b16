"""Text that stands at known positions in, a page of rows and columns out.

A table that was pasted as a vector picture holds such text, as a PDF does, and is read by the same code.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.runtime.messages import Message
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.pdf import page_of_lines
from reportgen.stock.reading.pdf_lines import Line, Word, line_of
from reportgen.stock.reading.pdf_rules import Rule, Ruling
from reportgen.stock.reading.pdf_words import Stretch, seen_lines
from reportgen.stock.reading.seen import StyledText

__all__ = ["Drawing", "PlacedText", "Rule", "placed_page"]

USUAL_SIZE = 10.0  # points; every drawing is scaled until most of its type has this size


@dataclass(frozen=True)
class PlacedText:
    """A character, a word or the text of one cell. Any unit of length will do, and `baseline` counts downwards."""

    text: str
    left: float
    right: float
    baseline: float
    size: float


@dataclass(frozen=True)
class Drawing:
    """The texts and the ruling lines of one picture. `name` says in messages which it is."""

    name: str
    texts: Sequence[PlacedText]
    rules: Sequence[Rule] = ()
    caption: str = ""


def placed_page(drawings: Sequence[Drawing]) -> Page:
    """Return the drawings as one page, one under another and each under its caption, for `find_tables` to search."""
    lines = []
    for number, drawing in enumerate(drawings, 1):
        if drawing.caption:
            lines.append(Line([Word(drawing.caption, 0, 0)], drawing.name, [], is_text=True))
        lines.extend(_lines_of(drawing, number))
    return page_of_lines(lines)


def _lines_of(drawing: Drawing, number: int) -> list[Line]:
    """Return the lines of one drawing, from the top down."""
    texts = [text for text in drawing.texts if text.text.strip() and text.size > 0]
    if not texts:
        return []
    sizes = sorted(text.size for text in texts)
    scale = USUAL_SIZE / sizes[len(sizes) // 2]
    stretches = []
    for text in texts:
        piece = StyledText(text.text.strip(), round(text.size * scale, 1))
        height = -text.baseline * scale
        stretches.append(Stretch(piece, text.left * scale, text.right * scale, height, line=height))
    ruling = Ruling(_scaled(rule, scale) for rule in drawing.rules)
    lines = []
    for line_number, line in enumerate(seen_lines(stretches, ruling, number, top=0, height=1), 1):
        place = Message("{name}, line {line}", name=drawing.name, line=line_number)
        lines.append(line_of(line, place))
    return lines


def _scaled(rule: Rule, scale: float) -> Rule:
    left, right = sorted((rule.left * scale, rule.right * scale))
    top, bottom = sorted((rule.top * scale, rule.bottom * scale))
    return Rule(left, top, right, bottom)
