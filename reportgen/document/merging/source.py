"""A text file as a row of tokens, and the conditions and loops that each stands in."""

import re
from dataclasses import dataclass, field
from html import unescape

from reportgen.document.composing.markdown import MATH
from reportgen.document.composing.templating import PLACEHOLDER, TAG, expression_in
from reportgen.document.merging.marks import placeholder_key

_LINE_START = r"(?<![^\n])"
# The kinds of token, in the order in which they are tried.
_KINDS = {
    "comment": r"<!--.*?-->|\{#.*?#\}",
    "emphasis": r"\{%\s*filter\s+(?:bold|italic|sub|sup)\s*%\}|\{%\s*endfilter\s*%\}",
    "tag": TAG,
    "live": PLACEHOLDER,
    # An equation, a row of a table, the line under a heading, and the two ends of a picture's line.
    "layout": rf"\$\$.*?\$\$(?: *\([\w-]+\))?|{_LINE_START}(?:\|[^\n]*|(?:=+|--+)(?![^\n])|!\[(?=[^\n]*\]\())",
    "footnote": rf"{_LINE_START}[ \t]*\[\^[^\] \n]+\]: *",  # which opens a note, as an "opening" does a heading
    "call": r"\[\^[^\] \n]+\]",
    "address": r"\]\((?:<[^>\n]*>|(?:[^()\n]|\([^()\n]*\))*)\)",
    "math": r"(?<!\d)\$(?=\S)[^$\n]*(?<=\S)\$(?!\d)",
    "opening": rf"{_LINE_START}[ \t]*(?:#{{1,6}}|[-+*]|\d+[.)]|>) +",
    "space": r"\\\n|\s",
    "escaped": r"\\[!-/:-@\[-`{-~]",
    "entity": r"&#?\w+;",
    "text": r".",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()), re.S)
_TAG_NAME = re.compile(r"\{%[-+]?\s*(\w+)")
_OPENS_A_STRUCTURE = ("if", "for", "call", "macro", "with", "block")
_MARKDOWN_SIGNS = "*_[]<>`"


@dataclass(slots=True)
class Token:
    """The smallest part of a file that an edit can keep or remove: a character, a placeholder, a tag or the like."""

    raw: str  # as the file has it
    kind: str  # one of _KINDS
    key: str = ""  # the key of the mark that it would print, if any
    branch: tuple[int, ...] = ()  # the position of the tag that opens each branch that it is in, the outermost first

    @property
    def may_be_markup(self) -> bool:
        """Whether it marks emphasis, code or a link, unless it is printed."""
        return self.kind in ("emphasis", "address") or (self.kind == "text" and self.raw in _MARKDOWN_SIGNS)


@dataclass
class Structure:
    """One of Jinja's control structures, such as an `if` or a `for`. `tags` are the positions of all its tags."""

    name: str
    tags: list[int] = field(default_factory=list)

    @property
    def extent(self) -> range:
        return range(self.tags[0], self.tags[-1] + 1)

    @property
    def is_choice(self) -> bool:
        """Whether the results decide what it prints."""
        return self.name in ("if", "for")


def tokens_of(source: str) -> tuple[list[Token], dict[int, Structure]]:
    """Return the tokens, which together are the whole text, and the structures by the positions of their tags."""
    tokens: list[Token] = []
    structures: dict[int, Structure] = {}
    branch: tuple[int, ...] = ()
    for at, match in enumerate(_TOKEN.finditer(source)):
        kind, raw = str(match.lastgroup), match[0]
        if kind == "footnote":
            kind = "opening"
        tag = _TAG_NAME.match(raw) if kind == "tag" else None
        name = tag[1] if tag else ""
        if name in _OPENS_A_STRUCTURE:
            structures[at] = Structure(name)
        elif branch and name in ("elif", "else", "end" + structures[branch[-1]].name):
            structures[at] = structures[branch[-1]]
            branch = branch[:-1]
        tokens.append(Token(raw, kind, _key(kind, raw), branch))
        if at in structures:
            structures[at].tags.append(at)
            if not name.startswith("end"):
                branch = (*branch, at)
    return tokens, structures


def _key(kind: str, raw: str) -> str:
    """Return the `Mark.key` of what a token prints, or "" if it prints no word."""
    if kind == "live":
        return placeholder_key(expression_in(raw))
    if kind == "math":
        return placeholder_key(MATH)
    if kind == "escaped":
        return raw[1:]
    if kind == "entity":
        return unescape(raw).strip()
    return raw if kind in ("text", "call") else ""
