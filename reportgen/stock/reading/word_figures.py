"""A Word document in, its figures out, each with its caption and one image."""

from dataclasses import dataclass, field
from typing import Any

from reportgen.runtime.messages import Message


@dataclass
class WordFigure:
    """A figure of a Word file, or a picture that is none."""

    label: str  # such as 図3-1 or 補足図2-1; it is empty if the picture has no figure's caption
    caption: str  # plain text, without the label
    block: int  # the place of its first picture among the children of the document's body
    kind: str = "figure"  # or "table" for a picture under a table's caption, or "uncaptioned"
    notes: list[str] = field(default_factory=list)  # the further paragraphs of the caption
    image: tuple[str, bytes] | None = None  # the ending, "png" or "jpeg", and the content
    reason: Message | None = None  # why there is no image
    doubt: Message | None = None  # what the author should check in the image
    paragraphs: list[Any] = field(default_factory=list)  # the w:p whose text is in the caption, notes or image


def read_figures(document: Any) -> list[WordFigure]:
    """Return the figures of a python-docx document, in the order of the text. Equations are not among them."""
    return []
