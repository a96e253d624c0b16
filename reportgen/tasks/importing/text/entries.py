"""The ledger of a Word report's text: what became of each paragraph, figure, equation and table."""

from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    HEADING = "heading"
    PARAGRAPH = "paragraph"
    FIGURE = "figure"
    EQUATION = "equation"
    TABLE = "table"
    FOOTNOTE = "footnote"
    REFERENCE = "reference"


class TextFate(StrEnum):
    COPIED = "copied"
    REPLACED = "replaced"
    LISTED = "listed"


@dataclass(frozen=True)
class TextEntry:
    """One part of a report, with its fate.

    `place` is the headings that it stands under, and `words` is all of its text. A table has a line for each row.
    `where` is the file or setting that a copied part went to, or the name of the computed part that replaces it.
    `why` is a sentence: the reason that a part is listed, or a remark on one that is copied or replaced.
    """

    kind: Kind
    place: str
    words: str
    fate: TextFate
    where: str = ""
    why: str = ""
