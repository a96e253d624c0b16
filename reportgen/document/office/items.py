"""What a reader sees in a Word file, as a row of items: paragraphs, equations, tables, pictures and other objects."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from reportgen.runtime.messages import Message

BOLD = 1
ITALIC = 2
SUB = 4
SUP = 8
FORMULA = "\ufffc"  # stands in the text for an equation within a line
FOOTNOTE = "\ufffb"  # and this for the mark of a footnote

Stretch = tuple[int, int, str]  # the start and the end of some characters of a text, and what they have


@dataclass(frozen=True)
class Picture:
    """A picture's file as the manuscript holds it. `ending` is that of its name, such as "png"."""

    content: bytes = field(repr=False)
    ending: str
    is_cropped: bool = False
    alt: str = ""


@dataclass
class Item:
    """One paragraph, equation, table, picture or object. Struck, hidden and deleted text is no part of it."""

    kind: str  # "text", "equation", "table", "picture", or "object", whose text is its name, such as "chart"
    text: str = ""
    styles: str = ""  # a hexadecimal digit for each character, the sum of BOLD, ITALIC, SUB and SUP
    form: str = "body"  # or "bullet", "number", "caption", "note", "footnote", "title", or "heading" and its level
    # A table's rows; a picture's hash, and how it is cropped or turned; or each formula, written on one line.
    holds: list[Any] = field(default_factory=list)
    passage: str = ""  # the file that the words come from, which only the writer knows
    live: list[Stretch] = field(default_factory=list)  # computed numbers with their placeholders, likewise
    comments: list[str] = field(default_factory=list)  # their ids
    unknown: list[str] = field(default_factory=list)  # the names of the signs that were not understood
    level: int = 0  # the depth in a list
    links: list[Stretch] = field(default_factory=list)  # with their addresses
    references: list[Stretch] = field(default_factory=list)  # to places in the document, with their bookmarks
    label: int = 0  # how many characters at the start are the number of a caption or of a list's item
    formatting: list[tuple[str, str]] = field(default_factory=list)  # what a report cannot have, and on which words
    cell_marks: list[tuple[int, int, str]] = field(default_factory=list)  # a row, a column, and what that cell has
    layout: dict[str, Any] = field(default_factory=dict)  # a table's borders, shading, merged cells and widths
    alt: str = ""  # a picture's alternative text
    size_mm: list[float] = field(default_factory=list)  # a picture's width and height, where they are known
    calls: list[tuple[str, str]] = field(default_factory=list)  # the name and the words of the note at each mark
    note: str = ""  # the name of the footnote that it is a paragraph of
    picture: Picture | None = None  # which a record leaves out

    @property
    def shown(self) -> tuple[str, ...]:
        """The words, their emphasis and what they hold, whatever the kind of paragraph."""
        return self.kind, self.text, self.styles, repr(self.holds)

    @property
    def wording(self) -> tuple[Hashable, ...]:
        """All of the item that a file of text can say."""
        return *self.shown, self.form, self.level, tuple(self.links), *(name for name, _ in self.calls)

    @property
    def seen(self) -> tuple[Hashable, ...]:
        """All that an edit can change, but for sizes and layout. It is the same after the file is merely saved."""
        return *self.wording, tuple(self.formatting), tuple(self.cell_marks), tuple(self.unknown), self.alt


def formatting_name(name: str) -> str:
    """Return what a message calls a kind of formatting or of object, so that the word is translated with the rest."""
    names = {
        "underline": Message("underline"),
        "highlight": Message("highlight"),
        "colour": Message("text colour"),
        "shading": Message("shading"),
        "size": Message("font size"),
        "font": Message("font"),
        "capitals": Message("capitals"),
        "border": Message("border"),
        "effect": Message("text effect"),
        "position": Message("raised or lowered text"),
        "ruby": Message("ruby"),
        "alignment": Message("alignment"),
        "indent": Message("indent"),
        "spacing": Message("line spacing"),
        "style": Message("paragraph style"),
        "page break": Message("page break"),
        "section break": Message("section break"),
        "chart": Message("chart"),
        "diagram": Message("diagram"),
        "shape": Message("shape"),
        "embedded object": Message("embedded object"),
        "linked picture": Message("linked picture"),
    }
    return names.get(name, name)
