"""Styled characters in, the text that a reader sees on the line out.

Every reader of a format feeds this, and none decides for itself. What is off the line comes out as Unicode's raised or
lowered characters, which is also how a CSV file holds it. `cells.normalise` keeps those out of any number.
"""

from collections.abc import Iterable
from dataclasses import dataclass

_RAISED = str.maketrans("0123456789+-()abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_NARROW = str.maketrans("０１２３４５６７８９（）", "0123456789()")
SMALL = 0.8  # of the size of the digit before it
OFF_THE_LINE = 0.15  # of that size


@dataclass(frozen=True)
class StyledText:
    """Characters of one style. `rise` is how far they are above the line, in the unit of `size`."""

    text: str
    size: float = 10.0
    rise: float = 0.0
    script: str = ""  # "superscript" or "subscript", as the formats name them
    struck: bool = False
    hidden: bool = False  # or deleted, or covered
    white: bool = False


def seen(pieces: Iterable[StyledText]) -> str:
    shown = [piece for piece in pieces if piece.text and not piece.hidden and not piece.struck]
    if any(piece.text.strip() and not piece.white for piece in shown):  # all in white is on a dark ground
        shown = [piece for piece in shown if not piece.white]
    line = max(shown, key=lambda p: (not p.script, bool(p.text.strip()), p.size, len(p.text)), default=None)
    text, marking = "", False
    for piece in shown:
        rise = (piece.rise - line.rise) / line.size if line and line.size else 0
        is_small = bool(line and piece.size < SMALL * line.size) and (marking or text[-1:].isdecimal())
        marking = piece.script == "superscript" or rise > OFF_THE_LINE
        if marking or (is_small and not piece.script and piece.text[0].isdecimal()):
            # A true minus is raised only as the sign of a power. At the start it is the sign of the number itself.
            raised = piece.text.replace("−", "-") if text.strip() else piece.text
            text += raised.translate(_NARROW).translate(_RAISED)
        elif (piece.script == "subscript" or rise < -OFF_THE_LINE) and text[-1:].isdecimal():
            text += piece.text.translate(_NARROW).translate(_LOWERED)
        else:
            text += piece.text
    return "\n".join(filter(None, (each.strip() for each in text.splitlines())))


def unseen(pieces: Iterable[StyledText]) -> str:
    """What is struck out or hidden."""
    return "".join(piece.text for piece in pieces if piece.hidden or piece.struck).strip()
