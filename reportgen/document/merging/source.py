"""A text file as a row of pieces, each of which a printed character or number can be traced to."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from html import unescape
from itertools import pairwise

from reportgen.document.composing.markdown import MATH
from reportgen.document.composing.templating import NONCHARACTERS, PLACEHOLDER, TAG, expression_in
from reportgen.document.merging.edits import PARAGRAPH, Mark
from reportgen.document.office.word_reading import BOLD, FORMULA, ITALIC, SUB, SUP

_PIECE = re.compile(
    rf"(?P<hidden><!--.*?-->|\$\$.*?\$\$|\]\([^)\n]*\)|{TAG})|(?P<live>{PLACEHOLDER})"
    r"|(?P<math>\$(?=\S)[^$\n]*(?<=\S)\$)|(?P<escaped>\\[!-/:-@\[-`{-~])|(?P<entity>&#?\w+;)"
    r"|(?P<opening>(?<![^\n])[ \t]*(?:#{1,6}|[-+*]|\d+[.)]|>) +)|.",
    re.S,
)
_EMPHASIS = re.compile(r"[*_]|\{%\s*(?:filter\s+(?:bold|italic|sub|sup)|endfilter)\s*%\}")
_FILTERS = {BOLD: "bold", ITALIC: "italic", SUB: "sub", SUP: "sup"}


@dataclass
class Piece:
    """`key` is the character that it prints, or its placeholder. `added` are pieces to write after it."""

    raw: str
    key: str = ""
    style: int = 0
    is_opening: bool = False  # the mark of a heading or of an item in a list
    is_new: bool = False
    is_deleted: bool = False
    added: list["Piece"] = field(default_factory=list)

    @property
    def is_emphasis(self) -> bool:
        return bool(_EMPHASIS.fullmatch(self.raw))


def pieces(source: str) -> list[Piece]:
    found = []
    for match in _PIECE.finditer(source):
        keys = {"live": "{" + expression_in(match[0]), "math": "{" + MATH, "escaped": match[0][1:], None: match[0]}
        key = unescape(match[0]) if match.lastgroup == "entity" else keys.get(match.lastgroup, "")
        found.append(Piece(match[0], key, is_opening=match.lastgroup == "opening"))
    return found


def key_of(mark: Mark) -> str:
    return mark.text if mark.source is None else "{" + " ".join(mark.source.split())


def locate(source: list[Piece], marks: list[Mark], skip: int = 0) -> dict[int, list[int]]:
    """The pieces behind each mark of one paragraph. `skip` passes over so many that read the same."""
    shown = [n for n, mark in enumerate(marks) if not mark.text.isspace()]
    matcher, options = SequenceMatcher(None, b=[key_of(marks[n]) for n in shown], autojunk=False), []
    for chunk in _chunks(source):
        matcher.set_seq1([source[n].key for n in chunk])
        pairs = {shown[j + k]: [chunk[i + k]] for i, j, size in matcher.get_matching_blocks() for k in range(size)}
        options.append(((len(pairs), -len(chunk)), pairs))
    best = max((score for score, _ in options), default=None)
    equal = [pairs for score, pairs in options if score == best] or [{}]
    found = equal[min(skip, len(equal) - 1)]
    for before, after in pairwise(shown):
        if after > before + 1 and before in found and after in found:
            between = range(found[before][0] + 1, found[after][0])
            found[before + 1] = [n for n in between if source[n].key.isspace()]
    return found


def _chunks(source: list[Piece]) -> Iterator[list[int]]:
    """The printing pieces of each paragraph, heading and item of a list."""
    chunk: list[int] = []
    breaks = 0
    for n, piece in enumerate(source):
        breaks = breaks + (piece.raw == "\n") if piece.raw.isspace() else 0
        is_image = piece.raw == "!" and n and source[n - 1].raw == "\n"
        if chunk and (breaks > 1 or piece.is_opening or is_image or re.match(r"\{%-?\s*(end)?call", piece.raw)):
            yield chunk
            chunk = []
        if piece.key.strip():
            chunk.append(n)
    yield chunk


def typed(mark: Mark, math: str = "") -> Piece:
    """What is typed in Word prints as it was typed, and runs nothing. `math` is the formula, where it is one."""
    if mark.source is not None:
        raw = math if mark.source == MATH else f"{{{{ {mark.source} }}}}" * bool(mark.source)
    elif mark.text in (FORMULA, PARAGRAPH) or NONCHARACTERS.match(mark.text):
        raw = ""
    else:
        raw = {"{": "&#123;", "\n": "\\\n", "\t": " "}.get(mark.text) or re.sub(
            r"[\\`*_\[\]<&$|#]", r"\\\g<0>", mark.text
        )
    return Piece(raw, key_of(mark), mark.style, is_new=True)


def written(source: list[Piece]) -> str:
    """With the marks of emphasis around the pieces that have a style."""
    row = [piece for piece in source if piece.raw]
    for n, piece in enumerate(row):
        before = "".join(other.raw for other in row[max(0, n - 5) : n])
        if piece.key == piece.raw and _is_active(before if n > 5 else "\n" + before, piece, row[n + 1 : n + 2]):
            piece.raw = "\\" + piece.raw
    text, start = "", 0
    while start < len(row):
        end = next((n for n in range(start, len(row)) if row[n].style != row[start].style), len(row))
        run = "".join(piece.raw for piece in row[start:end])
        text += _styled(run, row[start].style, text[-1:], row[end] if end < len(row) else Piece("\n"))
        start = end
    return text


def _is_active(before: str, piece: Piece, after: list[Piece]) -> bool:
    """Whether a plain character has come to stand where it would start a list, a quotation, a comment or a tag."""
    if piece.raw in "%!" and before.endswith(("{", "<")):
        return True
    if piece.raw in "-+=>~" and re.search(r"\n *\Z", before):
        return piece.is_new or (bool(after) and after[0].raw == " ")
    return piece.raw in ".)" and bool(re.search(r"\n *\d+\Z", before)) and (not after or after[0].raw.isspace())


def _styled(run: str, style: int, before: str, after: Piece) -> str:
    inner = run.strip()
    if not style or not inner:
        return run
    lead, trail = run[: len(run) - len(run.lstrip())], run[len(run.rstrip()) :]
    # Markdown takes a * for emphasis only beside a letter, or with a space on its other side.
    opens = (inner[0].isalnum() and before != "*") or bool(lead) or not before.strip()
    closes = (inner[-1].isalnum() and not after.style) or bool(trail) or not after.raw.strip()
    if style in (BOLD, ITALIC) and opens and closes:
        stars = "**" if style == BOLD else "*"
        return lead + stars + inner + stars + trail
    for name in (name for flag, name in _FILTERS.items() if style & flag):
        inner = f"{{% filter {name} %}}{inner}{{% endfilter %}}"
    return lead + inner + trail
