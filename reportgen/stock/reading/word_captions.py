"""The paragraphs of a Word file in, the captions of its figures out, each with its notes and its place."""

import re
from dataclasses import dataclass, field, replace
from typing import Any
from unicodedata import normalize

from reportgen.stock.reading.titles import is_caption
from reportgen.stock.reading.word_layout import Area, Line, typed_width
from reportgen.stock.reading.word_xml import W

MAX_NOTES = 4

_NUMBER = r"[A-Z]?\d+(?:\s?[-‐‑−－–.]\d{1,2})*[a-z]?"
_NAME = r"(?:補足|付録?|参考|補助)?図|(?:Supplementary |Appendix )?Fig(?:ure|\.)"
# A stop or a space follows the number. Without one, as in 図1に示す, a sentence is beginning.
_SENTENCE = "[にはのをでとがもへ、～]|および|及び|から|より"
_LABEL = rf"({_NAME})\s*({_NUMBER})(?:\s*[.．:：]\s*|\s+(?!\s|{_SENTENCE})|\s*$|(?=[（(]続き))"
_FIRST_LABEL = re.compile(rf"\s*{_LABEL}")
_FURTHER_LABEL = re.compile(rf"(?:\s\s|[\t\u3000]){_LABEL}")
_GAP = re.compile(r"\t\s*|\s{3,}")
_HEADING = re.compile(r"補足資料|引用文献|参考文献|謝辞|[(（]?\d+[.．)）]\s*\D")
_PLAIN_NOTE = re.compile(r"[(（※*＊]|注")


@dataclass(eq=False)
class Caption:
    label: str
    text: str
    area: Area
    block: int
    paragraphs: list[Any]
    notes: list[str] = field(default_factory=list)
    is_certain: bool = True  # that its second line is its own, and not its neighbour's


def captions_in(lines: list[Line]) -> list[Caption]:
    """Return the captions of the figures, in the order of the file."""
    line_of = {line.paragraph: line for line in lines}
    captions = []
    for line in lines:
        side_by_side = _captions_on(line)
        if not side_by_side:
            continue
        for further in _lines_under(line, line_of):
            if len(side_by_side) == 1:
                _add_to(side_by_side[0], further)
            else:
                _share_out(further, side_by_side)
        captions += side_by_side
    return captions


def _captions_on(line: Line) -> list[Caption]:
    """Return the captions that a paragraph holds. Several share its width equally."""
    first = _FIRST_LABEL.match(line.text)
    if not first:
        return []
    labels = [first, *_FURTHER_LABEL.finditer(line.text, first.end())]
    ends = [label.start() for label in labels[1:]] + [len(line.text)]
    width = line.area.width / len(labels)
    captions = []
    for column, (label, end) in enumerate(zip(labels, ends, strict=True)):
        number = re.sub(r"\s?[‐‑−–-]", "-", normalize("NFKC", label[2]))
        area = replace(line.area, left=line.area.left + column * width, width=width)
        captions.append(
            Caption(label[1] + number, _tidy(line.text[label.end() : end]), area, line.block, [line.paragraph])
        )
    return captions


def _lines_under(caption: Line, line_of: dict[Any, Line]) -> list[Line]:
    """Return the paragraphs that go on from a caption.

    They are those before the next gap, picture or heading. Where many follow without a gap they are the report's
    running text, and only those that look like notes are taken.
    """
    following = []
    for sibling in caption.paragraph.itersiblings(f"{W}p", f"{W}tbl"):
        line = line_of.get(sibling)
        if line is None or sibling.tag == f"{W}tbl" or line.has_drawing or line.text.strip() in ("", "…"):
            break
        text = line.text.strip()
        if _FIRST_LABEL.match(text) or is_caption(text) or _HEADING.match(text):
            break
        following.append(line)
    is_in_body = caption.paragraph.getparent().tag == f"{W}body"
    is_brief = len(following) <= MAX_NOTES and not any(_begins_like_prose(line) for line in following)
    if is_brief or not is_in_body:
        return following
    notes = []
    for line in following:
        if not _PLAIN_NOTE.match(line.text.strip()):
            break
        notes.append(line)
    return notes


def _begins_like_prose(line: Line) -> bool:
    """Say whether a paragraph runs over several lines with only the first indented, as running text does."""
    indent = line.paragraph.find(f"{W}pPr/{W}ind")
    settings = {} if indent is None else indent.attrib
    is_set_in = settings.get(f"{W}left", "0") != "0"
    is_first_set_in = settings.get(f"{W}firstLine", "0") != "0" or bool(re.match("\u3000\\S", line.text))
    return is_first_set_in and not is_set_in and typed_width(line.text) > 2 * line.area.width


def _add_to(caption: Caption, line: Line) -> None:
    """Add a paragraph to a caption: as the rest of its sentence if that was broken off, and else as a note."""
    text = _tidy(line.text)
    caption.paragraphs.append(line.paragraph)
    if caption.notes and not caption.notes[-1].endswith(("。", ".", "）", ")", "．")):
        caption.notes[-1] = _joined(caption.notes[-1], text)
    elif not caption.notes and (_is_broken_off(caption.text) or re.match("[のとをにお（(]", text)):
        caption.text = _joined(caption.text, text)
    else:
        caption.notes.append(text)


def _share_out(line: Line, captions: list[Caption]) -> None:
    """Give the parts of a line to the captions that stand side by side above it."""
    parts = _GAP.split(line.text.strip())
    broken_off = [caption for caption in captions if _is_broken_off(caption.text)]
    if len(parts) == len(captions):
        owners = captions
    elif len(parts) == len(broken_off):
        owners = broken_off
    else:
        parts = [line.text]
        start = line.area.left + _indent(line)
        owners = [min(captions, key=lambda caption: abs(caption.area.left - start))]
        owners[0].is_certain = False
    for caption, part in zip(owners, parts, strict=True):
        caption.text = _joined(caption.text, _tidy(part))
        caption.paragraphs.append(line.paragraph)


def _indent(line: Line) -> float:
    """Return how far from the left a line's first character stands, in points."""
    spaces = line.text[: len(line.text) - len(line.text.lstrip())]
    indent = line.paragraph.find(f"{W}pPr/{W}ind")
    stated = [] if indent is None else [indent.get(W + name, "") for name in ("left", "firstLine")]
    twips = sum(int(value) for value in stated if value.isdecimal())
    return twips / 20 + typed_width(spaces.replace("\t", "\u3000\u3000\u3000\u3000"))


def _is_broken_off(text: str) -> bool:
    plain = normalize("NFKC", text)
    return not plain or plain.count("(") > plain.count(")") or plain.endswith(("の", "と", "、", "および", "る"))


def _tidy(text: str) -> str:
    """Return a text on one line, without the breaks and spaces that only aligned it."""
    whole = ""
    for line in text.split("\n"):
        whole = _joined(whole, re.sub(r"\s{2,}|\t", " ", line.strip()))
    return whole


def _joined(start: str, rest: str) -> str:
    needs_space = bool(start and rest) and start[-1].isascii() and rest[0].isascii()
    return f"{start} {rest}" if needs_space else start + rest
