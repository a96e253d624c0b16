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
    """Return the text that a reader sees, without empty lines. A raised 1 after 1653 gives 1653¹, and never 16531."""
    shown = _shown(pieces)
    if not shown:
        return ""
    body = max(shown, key=_claim_to_be_the_body)
    text = ""
    follows_a_mark = False
    for piece in shown:
        rise = (piece.rise - body.rise) / body.size if body.size else 0
        is_raised = piece.script == "superscript" or rise > OFF_THE_LINE
        is_lowered = piece.script == "subscript" or rise < -OFF_THE_LINE
        follows_a_digit = text[-1:].isdecimal()
        is_small_digit = piece.size < SMALL * body.size and not piece.script and piece.text[0].isdecimal()
        if is_raised or (is_small_digit and (follows_a_digit or follows_a_mark)):
            # A true minus is raised only as the sign of a power. At the start it is the sign of the number itself.
            raised = piece.text.replace("−", "-") if text.strip() else piece.text
            text += raised.translate(_NARROW).translate(_RAISED)
        elif is_lowered and follows_a_digit:
            text += piece.text.translate(_NARROW).translate(_LOWERED)
        else:
            text += piece.text
        follows_a_mark = is_raised
    lines = [line.strip() for line in text.splitlines()]
    return "\n".join(line for line in lines if line)


def _shown(pieces: Iterable[StyledText]) -> list[StyledText]:
    """Return the pieces that are not hidden, struck out or white. Text that is all white is on a dark ground."""
    shown = [piece for piece in pieces if piece.text and not piece.hidden and not piece.struck]
    if any(piece.text.strip() and not piece.white for piece in shown):
        return [piece for piece in shown if not piece.white]
    return shown


def _claim_to_be_the_body(piece: StyledText) -> tuple[bool, bool, float, int]:
    """The piece that sets the line is no script and no blank, and of those the largest and then the longest."""
    return not piece.script, bool(piece.text.strip()), piece.size, len(piece.text)


def unseen(pieces: Iterable[StyledText]) -> str:
    """Return the text that is struck out or hidden, so that a warning can quote it."""
    return "".join(piece.text for piece in pieces if piece.hidden or piece.struck).strip()
