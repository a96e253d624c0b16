"""A finished document, as every writer sees it. Text is inline HTML."""

from dataclasses import dataclass, field
from typing import ClassVar, Literal

from reportgen.document.tables import Grid
from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.stock.authored import Image


@dataclass(frozen=True)
class Passage:
    """Words that one file holds, or could hold: a section of the author's, or a paragraph of ours by its `name`.

    `source` is what is printed, with its placeholders. `generated` is our wording in that form, and `wording` the same
    without its numbers. `state` is "own", "generated", "replaced", "unguarded" or "stale".
    """

    name: str
    file: str
    state: str
    source: str
    generated: str = ""
    wording: str = ""


@dataclass
class Heading:
    kind: ClassVar[str] = "heading"
    level: int
    text: str
    name: str = ""
    style: str = "numbered"  # or "plain", or "appendix"
    number: str = ""
    anchor: str = ""
    passage: Passage | None = None
    footnotes: list["Footnote"] = field(default_factory=list)  # those that it calls


@dataclass
class Prose:
    """Paragraphs and lists."""

    kind: ClassVar[str] = "prose"
    text: str
    style: str = ""
    passage: Passage | None = None
    footnotes: list["Footnote"] = field(default_factory=list)  # those that it calls


@dataclass
class Footnote(Prose):
    """The paragraphs of a note. Its marks in the text hold its `key`, as `footnotes.py` explains."""

    key: str = ""
    is_doubled: bool = False  # whether its file gave another note the same label


@dataclass
class Equation:
    kind: ClassVar[str] = "equation"
    tex: str
    name: str = ""
    number: str = ""
    anchor: str = ""


@dataclass
class Exhibit:
    """A figure, or a table with its `parts` under their subheadings. An author's `own` figure has an `image`.

    `text` is the caption. One that is not `numbered` stays where the template puts it. A table's `comments` are printed
    in a last row across all its columns, under the word コメント.
    """

    kind: str
    name: str
    text: str
    notes: list[str] = field(default_factory=list)
    image: Image | None = None
    parts: dict[str, tuple[str, Grid]] = field(default_factory=dict)
    numbered: bool = True
    own: bool = False
    stands_for: tuple[str, ...] = ()  # other names by which the text may refer to it
    source: str = ""  # the name of its file
    number: str = ""
    anchor: str = ""
    passage: Passage | None = None
    note_passages: list[Passage | None] = field(default_factory=list)  # one for each note
    comments: list[Prose] = field(default_factory=list)
    footnotes: list[Footnote] = field(default_factory=list)  # those that it calls


@dataclass(frozen=True)
class BylineEntry:
    """One paragraph under the title, in plain text. Its `role` tells a writer how to indent it.

    The "institute" starts at the margin and has no `label`. The "authors" are indented, and their label is their
    centre, if they name one. The label of the "participants" is 参画機関：, and their further lines hang. Nothing is
    to be put between the label and the `text`.
    """

    role: Literal["institute", "authors", "participants"]
    label: str
    text: str

    @property
    def printed(self) -> str:
        """The whole paragraph as it is read."""
        return self.label + self.text

    def __str__(self) -> str:
        """A stock's own page.html may print the entry as it is."""
        return self.printed


@dataclass
class TitlePage:
    """Where a second document starts."""

    kind: ClassVar[str] = "title"
    text: str
    byline: list[BylineEntry]


Block = Heading | Prose | Equation | Exhibit | TitlePage


@dataclass
class Document:
    """A whole document. Each page is headed by the `running_head`, which is the stock's name, and by the `number`."""

    language: str
    title: str
    number: str
    byline: list[BylineEntry]
    authors: list[str]
    notices: list[str]
    draft: str
    blocks: list[Block]
    warnings: list[Problem] = field(default_factory=list)
    passages: dict[str, Passage] = field(default_factory=dict)  # by file
    what_if: str = field(default="", kw_only=True)  # what --set changed, which every page says
    running_head: str = ""
    top_levels: dict[str, int] = field(default_factory=dict)  # of the highest headings in each of the author's files

    @property
    def exhibits(self) -> list[Exhibit]:
        return [block for block in self.blocks if isinstance(block, Exhibit)]


def kind_name(kind: str) -> str:
    """Gives what a message calls a kind of numbered block, so that the word is translated with the rest."""
    names = {
        "figure": Message("figure"),
        "table": Message("table"),
        "equation": Message("equation"),
        "section": Message("section"),
        "appendix": Message("appendix"),
    }
    return names.get(kind, kind)
