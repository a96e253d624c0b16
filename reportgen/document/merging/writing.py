"""Writing a file's tokens out again, with some removed and others put in. Typed words print as they were typed."""

import re
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple
from urllib.parse import quote

from reportgen.document.merging.marks import PLAIN, Look
from reportgen.document.merging.sheet import Sheet
from reportgen.document.office.items import BOLD, ITALIC, SUB, SUP

# Noncharacters, which no text holds. They ask for a line end or a blank line, and show where something was removed.
NEW_LINE, NEW_PARAGRAPH, _GONE = "\ufde0", "\ufde1", "\ufde2"
_FILTERS = {BOLD: "bold", ITALIC: "italic", SUB: "sub", SUP: "sup"}
_STARS = {BOLD: "**", ITALIC: "*"}
_SPELT = {"{": "&#123;", "<": "&lt;", "\n": "\\\n", "\t": " "}
_LINE_START = rf"(?:\A|[\n{NEW_LINE}{NEW_PARAGRAPH}])(?:[ {_GONE}]|[-+*] |\d+\. )*"
_BREAKS = re.compile(rf"[ \t\n{_GONE}]*[{NEW_LINE}{NEW_PARAGRAPH}](?:[ \t{_GONE}]*[\n{NEW_LINE}{NEW_PARAGRAPH}])*")


class Piece(NamedTuple):
    """Text for a file. One that `is_typed` is a single character, which has yet to be made harmless."""

    text: str
    look: Look = PLAIN
    is_typed: bool = False


@dataclass
class Patch:
    """The tokens that an edit removes, the pieces that it puts before others, and the looks that it writes afresh."""

    removed: set[int] = field(default_factory=set)
    inserted: list[tuple[int, Piece]] = field(default_factory=list)
    looks: dict[int, Look] = field(default_factory=dict)

    def insert(self, before: int, pieces: list[Piece]) -> None:
        """Put pieces before the token at this position."""
        self.inserted += [(before, piece) for piece in pieces]


def patched(sheet: Sheet, patches: list[Patch], extent: range | None = None) -> str:
    """Return the file's text with the patches, or only that of a stretch of its tokens."""
    removed = {at for patch in patches for at in patch.removed}
    looks = {at: look for patch in patches for at, look in patch.looks.items()}
    inserted: dict[int, list[Piece]] = {}
    for patch in patches:
        for before, piece in patch.inserted:
            inserted.setdefault(before, []).append(piece)
    removed |= _emptied_conditions(sheet, removed, set(inserted))
    tokens = extent or range(len(sheet.tokens))
    pieces = []
    for at in tokens:
        pieces += inserted.get(at, [])
        if at in removed:
            pieces.append(Piece(_GONE))
        else:
            pieces.append(Piece(sheet.tokens[at].raw, looks.get(at, PLAIN)))
    pieces += inserted.get(tokens.stop, [])
    text = _tidied(written(pieces))
    if extent is None and text.strip():
        return text.strip("\n") + sheet.source[len(sheet.source.rstrip("\n")) :]
    return text.strip()


def _emptied_conditions(sheet: Sheet, removed: set[int], inserted: set[int]) -> set[int]:
    """Return the tokens of each condition whose printed words have all gone, so that no `else` is left behind."""
    emptied = set()
    for tag, structure in sheet.structures.items():
        shown = sheet.shown_in(structure.extent) if tag == structure.tags[0] and structure.is_choice else []
        if shown and removed.issuperset(shown) and inserted.isdisjoint(structure.extent[1:]):
            emptied |= {at for at in structure.extent if sheet.tokens[at].kind != "comment"}
    return emptied


def written(pieces: list[Piece]) -> str:
    """Return the pieces as Markdown, with the signs of emphasis and links round those that have a look."""
    pieces = _harmless(pieces)
    runs = [(look, "".join(piece.text for piece in run)) for look, run in groupby(pieces, lambda piece: piece.look)]
    texts = []
    for link, linked in groupby(range(len(runs)), lambda at: runs[at][0].link):
        text = ""
        for at in linked:
            before = runs[at - 1] if at else (PLAIN, " ")
            after = runs[at + 1] if at + 1 < len(runs) else (PLAIN, " ")
            text += _emphasised(runs[at], before, after)
        texts.append(_wrapped("[", text, f"]({quote(link, safe=':/?#@!&=+,;%~')})") if link else text)
    return "".join(texts)


def _harmless(pieces: list[Piece]) -> list[Piece]:
    """Escape the typed characters. What was removed takes the look of its neighbour, so that it parts no run."""
    made: list[Piece] = []
    for piece in pieces:
        if piece.is_typed:
            before = "".join(other.text for other in made[-12:]) if piece.text in "-+=>~.)" else ""
            made.append(Piece(_escaped(piece.text, before), piece.look))
        elif piece.text != _GONE:
            made.append(piece)
        elif not made or made[-1].text != _GONE:
            made.append(Piece(_GONE, made[-1].look if made else PLAIN))
    return made


def _escaped(character: str, before: str) -> str:
    """Return a typed character so written that neither Markdown nor Jinja acts on it, given what precedes it."""
    if character in "\\`*_[]&$|#":
        return "\\" + character
    starts_a_block = character in "-+=>~" and re.search(rf"{_LINE_START}\Z", before)
    starts_a_list = character in ".)" and re.search(rf"{_LINE_START}\d+\Z", before)
    if starts_a_block or starts_a_list:
        return "\\" + character
    return _SPELT.get(character, character)


def _wrapped(opening: str, text: str, closing: str) -> str:
    """Put signs round a text, inside the spaces at its ends."""
    inner = text.strip(" \n\xa0\u3000" + _GONE)
    return text.replace(inner, opening + inner + closing, 1) if inner else text


def _emphasised(run: tuple[Look, str], before: tuple[Look, str], after: tuple[Look, str]) -> str:
    """Return a run with its emphasis: in stars where Markdown would obey them, and otherwise in a filter."""
    look, text = run
    if not look.style:
        return text
    if look.style in _STARS and not before[0].style and not after[0].style:
        shown = text.replace(_GONE, "")
        opens = _star_works(shown[:1], before[1].replace(_GONE, "")[-1:])
        closes = _star_works(shown[-1:], after[1].replace(_GONE, "")[:1])
        if opens and closes:
            return _wrapped(_STARS[look.style], text, _STARS[look.style])
    for flag, name in _FILTERS.items():
        if look.style & flag:
            text = _wrapped(f"{{% filter {name} %}}", text, "{% endfilter %}")
    return text


def _star_works(inside: str, outside: str) -> bool:
    """Markdown takes a * for emphasis only beside a letter, or with a space on its other side."""
    if outside in ("*", "{", "}"):
        return False
    return inside.isalnum() or inside.isspace() or not outside.strip(" \n" + NEW_LINE + NEW_PARAGRAPH)


def _tidied(text: str) -> str:
    """Write the line ends that were asked for, and drop each line that was emptied, which would end its paragraph."""
    lines: list[str] = []
    is_after_emptied = False
    for line in text.split("\n"):
        if _GONE in line and not line.replace(_GONE, "").strip():
            is_after_emptied = True
            continue
        is_second_blank = is_after_emptied and not line.strip() and not (lines and lines[-1].strip())
        if not is_second_blank:
            lines.append(line)
        is_after_emptied = False

    def line_ends(asked: re.Match[str]) -> str:
        return "\n\n" if NEW_PARAGRAPH in asked[0] or asked[0].count("\n") > 1 else "\n"

    return _BREAKS.sub(line_ends, "\n".join(lines)).replace(_GONE, "")
