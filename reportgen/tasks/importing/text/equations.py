"""The equations of a Word report as TeX, or as pictures where their TeX cannot be had."""

import re
from dataclasses import dataclass
from typing import Any

from reportgen.runtime.messages import Message
from reportgen.stock.reading.metafiles import NotDrawn, drawn
from reportgen.stock.reading.word_equations import tex_of
from reportgen.stock.reading.word_prose import Piece, cut, words_of
from reportgen.tasks.importing.text.mentions import label_of

LONGEST_LEAD = 4  # a word such as 最小 before an equation is part of it
_NUMBER = r"[\s.…・･,，、]*[(（]\s*式?\s*(\d{1,3}(?:[-－‐]\d{1,3})?)\s*[)）]\s*"
_TYPED_EQUATION = re.compile(rf"([^ぁ-ん。]*[=＝][^ぁ-ん。]*?)\s{_NUMBER}")
# Only a wide gap or dots tell an equation's number from a bracket such as that of N(1).
_NUMBER_IN_TEX = re.compile(
    r"(?:\\q?quad\s*|\\[cl]?dots\s*|(?:\\ \s*){2})(?:\\q?quad\s*|\\[cl]?dots\s*|\\ \s*)*"
    r"(?:\\left)?\(\s*(?P<number>\d{1,3}(?:-\d{1,3})?)\s*(?:\\right)?\)\s*$"
)
_TEX_SIGNS = {"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim ", **{sign: f"\\{sign}" for sign in "{}%#&_$"}}


@dataclass(frozen=True)
class Displayed:
    """An equation on a line of its own. Its `pieces` are one formula, or characters that were typed as one."""

    pieces: list[Piece]
    number: str = ""
    lead: str = ""


@dataclass(frozen=True)
class Formula:
    """It has its TeX, or else a picture, or else neither. `reason` says why there is no TeX."""

    tex: str = ""
    picture: tuple[str, bytes] | None = None
    reason: str = ""


def split_at_equations(pieces: list[Piece]) -> list[list[Piece] | Displayed]:
    """Return a paragraph as its stretches of text and the equations that stand apart: those numbered or alone."""
    if all(piece.is_text for piece in pieces):
        typed = _TYPED_EQUATION.fullmatch("".join(piece.text for piece in pieces))
        if typed is None:
            return [pieces]
        return [Displayed(cut(pieces, 0, typed.end(1)), label_of("", typed[2]))]
    is_alone = not re.search(r"\w", "".join(piece.text for piece in pieces if piece.is_text))
    stretches: list[list[Piece] | Displayed] = []
    text: list[Piece] = []
    waiting = list(pieces)
    while waiting:
        piece = waiting.pop(0)
        number = re.match(_NUMBER, "".join(later.text for later in waiting))
        if piece.formula is None or not (number or is_alone):
            text.append(piece)
            continue
        lead = words_of(text)
        if len(lead) > LONGEST_LEAD or not all(earlier.is_text for earlier in text):
            stretches.append(text)
            lead = ""
        stretches.append(Displayed([piece], label_of("", number[1]) if number else "", lead))
        text = []
        if number:
            waiting = cut(waiting, number.end())
    if re.search(r"\w", words_of(text)) or not all(piece.is_text for piece in text):
        stretches.append(text)
    return stretches


def stands_apart(pieces: list[Piece]) -> bool:
    """Say whether a paragraph is nothing but equations on lines of their own."""
    return all(isinstance(stretch, Displayed) for stretch in split_at_equations(pieces))


def without_own_number(tex: str) -> tuple[str, str]:
    """Return an equation's TeX without the number that was typed inside it, as in Word's "x=1#(3)", and the number."""
    number = _NUMBER_IN_TEX.search(tex)
    if number is None:
        return tex, ""
    return tex[: number.start()], label_of("", number["number"])


def formula_of(pieces: list[Piece], document: Any) -> Formula:
    """Return what can be printed of one equation."""
    element = pieces[0].formula
    if element is None:
        return Formula(_harmless("".join(map(_typed_tex, pieces))))
    try:
        return Formula(_harmless(tex_of(element, document.part)))
    except NotDrawn as error:
        return Formula(picture=_picture(element, document), reason=error.reason)


def words_in_tex(words: str) -> str:
    """Return words as they are written to stand before an equation."""
    letters = "".join(filter(str.isalnum, words))
    return rf"\text{{{letters}}}\quad " if letters else ""


def as_picture(reason: str) -> Message:
    """Return the ledger's remark on an equation that has no TeX."""
    return Message("It is copied as a picture. {reason}", reason=reason)


def _typed_tex(piece: Piece) -> str:
    """Return the TeX of characters that were typed as an equation, with their subscript or superscript."""
    tex = "".join(_TEX_SIGNS.get(character, character) for character in piece.text)
    tex = re.sub(r"(?<![A-Za-z\\])(exp|ln|log)(?![a-z])", r"\\\1 ", tex)
    tex = re.sub("[ァ-ー一-龥]+", r"\\text{\g<0>}", tex)
    if piece.script == "subscript":
        return f"_{{{tex}}}"
    if piece.script == "superscript":
        return f"^{{{tex}}}"
    return tex


def _harmless(tex: str) -> str:
    """Return TeX on one line, with a space wherever two of its signs would open a placeholder or a comment."""
    return re.sub(r"(?<=\{)(?=[{%#])|(?<=[}%#])(?=\})|(?<=<)(?=!)", " ", " ".join(tex.split()))


def _picture(element: Any, document: Any) -> tuple[str, bytes] | None:
    """Return the picture that Word keeps of an equation. A linked one is never fetched."""
    for image in element.iter("{*}imagedata", "{*}blip"):
        for key, part_id in image.items():
            part = document.part.related_parts.get(part_id) if key.endswith(("}id", "}embed")) else None
            if part is not None:
                try:
                    return drawn(part.partname.ext, part.blob)
                except NotDrawn:
                    return None
    return None
