"""TeX as one of Word's own equations, which a co-author can edit.

The TeX is read as MathML, `math_structure.py` finds what belongs together, and each element is then written in Word's
language for equations, OMML. Every writer below takes one element and returns the elements that stand for it.
"""

import re
from collections.abc import Callable
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from lxml import etree

from reportgen.document.html.equations import checked_mathml
from reportgen.document.office.math_structure import INTEGRALS, WIDE_SPACE, base_of, is_name, structured, width_of
from reportgen.document.office.word_markup import element
from reportgen.errors import mistake
from reportgen.runtime.messages import Message

MATH_FONT = "Cambria Math"
# Word draws an accent from the combining form of its sign.
_ACCENTS = {
    "^": "\u0302",
    "~": "\u0303",
    "¯": "\u0305",
    "˘": "\u0306",
    "˙": "\u0307",
    "¨": "\u0308",
    "˚": "\u030a",
    "ˇ": "\u030c",
    "´": "\u0301",
    "`": "\u0300",
    "←": "\u20d6",
    "→": "\u20d7",
    "↔": "\u20e1",
}
_RULE = "―"  # of \overline and \underline
_BRACES = ("⏞", "⏟", "⏜", "⏝")
_PROPER_SIGNS = {"~": "∼", "*": "∗", "∣": "|"}
# LibreOffice reads a formula in a language of its own, where these are commands unless they are marked as text.
_COMMANDS_IN_LIBREOFFICE = set('|‖∗^_#&%"()[]{}')
_ONE_ROMAN_LETTER = re.compile(r"\\mathrm\{\s*([A-Za-z])\s*\}")  # the reader of TeX forgets that it is upright
_LEADING_SIGNS = ("−", "+", "±", "∓")
_LETTER_STYLES = {"bold": "b", "bold-italic": "bi"}
_STRIKES = {"horizontalstrike": "strikeH", "updiagonalstrike": "strikeBLTR", "downdiagonalstrike": "strikeTLBR"}
_NOTHING = "\u200b"  # a space without width, for a part in which Word would show a dotted box
_THIN_SPACE = "\u2009"
_EM_SPACE = "\u2003"


class _NotUnderstood(Exception):
    """The formula holds something for which there is no writer."""


def to_omml(tex: str) -> Any:
    """Returns the equation as it stands within a line of text."""
    mathml = checked_mathml(_ONE_ROMAN_LETTER.sub(r"\\text{\1}", tex))
    try:
        return _part("oMath", *_row(structured(mathml)))
    except (_NotUnderstood, etree.XMLSyntaxError, ValueError, IndexError) as error:  # the last two, for a missing part
        raise mistake(
            Message("The formula {tex} cannot be put into Word.", tex=tex), Message("Write it with simpler commands.")
        ) from error


def to_displayed_omml(tex: str) -> Any:
    """Returns the equation as it stands alone, with full-sized fractions. Its paragraph must hold nothing else."""
    return _part("oMathPara", _properties("oMathPara", jc="center"), to_omml(tex))


def _part(name: str, *children: Any) -> Any:
    part = OxmlElement(f"m:{name}")
    part.extend(children)
    return part


def _properties(owner: str, **settings: str) -> Any:
    """Returns the settings of a part. They must be given in the order of Word's schema."""
    children = [OxmlElement(f"m:{name}", {qn("m:val"): value}) for name, value in settings.items()]
    return _part(f"{owner}Pr", *children)


def _argument(name: str, item: Any) -> Any:
    """Returns a part such as a numerator or a subscript, with the item in it."""
    return _filled(name, _row([item]))


def _filled(name: str, contents: list[Any]) -> Any:
    return _part(name, *(contents or [_run(_NOTHING, as_text=True)]))


def _run(text: str, as_text: bool = False, style: str = "") -> Any:
    """Returns some characters. Word slants letters and spaces operators, unless they are set `as_text`."""
    run = _part("r")
    if as_text:
        run.append(_properties("r", nor="1"))
    elif style:
        run.append(_properties("r", sty=style))
    formatting = element("w:rPr")
    formatting.append(element("w:rFonts", ascii=MATH_FONT, hAnsi=MATH_FONT))
    characters = OxmlElement("m:t", {qn("xml:space"): "preserve"})
    characters.text = text
    run.extend([formatting, characters])
    return run


def _row(parent: Any) -> list[Any]:
    """Writes items that stand one after another."""
    items = list(parent)
    written = []
    for position, item in enumerate(items):
        before = items[position - 1] if position > 0 else None
        after = items[position + 1] if position + 1 < len(items) else None
        if item.tag == "mspace":
            written += _space(item, before, after)
        elif item.tag == "mo":
            lacks_an_operand = after is None or (before is None and item.text not in _LEADING_SIGNS)
            written += _token(item, as_text=lacks_an_operand)
        elif item.tag in _WRITERS:
            written += _WRITERS[item.tag](item)
        else:
            raise _NotUnderstood(item.tag)
    return written


def _space(space: Any, before: Any, after: Any) -> list[Any]:
    """A thin space is left out beside an operator or a function, where Word puts its own."""
    width = width_of(space)
    if width >= WIDE_SPACE:
        return [_run(_EM_SPACE * round(width), as_text=True)]
    neighbours = [item for item in (before, after) if item is not None]
    is_spaced_by_word = any(item.tag in ("mo", "function", "series") and item.text != "," for item in neighbours)
    if width == 0 or is_spaced_by_word:
        return []
    return [_run(_THIN_SPACE, as_text=True)]


def _token(token: Any, as_text: bool = False) -> list[Any]:
    """Writes a letter, a number, a sign or some words."""
    text = token.text or ""
    variant = token.get("mathvariant", "")
    if not text:
        return [_run(_NOTHING, as_text=True)]
    if token.tag == "mtext":
        return [_run(text, as_text=True)]
    text = _PROPER_SIGNS.get(text, text)
    if as_text or is_name(token) or variant == "normal" or text in _COMMANDS_IN_LIBREOFFICE:
        return [_run(text, as_text=True)]
    is_greek_capital = "Α" <= text <= "Ω"
    usual_style = "p" if is_greek_capital else ""  # upright, as TeX sets them
    return [_run(text, style=_LETTER_STYLES.get(variant, usual_style))]


def _fraction(fraction: Any) -> list[Any]:
    numerator, denominator = fraction
    kind = "noBar" if fraction.get("linethickness") == "0" else "bar"
    return [_part("f", _properties("f", type=kind), _argument("num", numerator), _argument("den", denominator))]


def _square_root(root: Any) -> list[Any]:
    return [_part("rad", _properties("rad", degHide="1"), _part("deg"), _filled("e", _row(root)))]


def _root(root: Any) -> list[Any]:
    radicand, degree = root
    return [_part("rad", _argument("deg", degree), _argument("e", radicand))]


def _limits_of(item: Any) -> tuple[Any, Any]:
    """Returns what stands below or at the foot of an item, and what stands above or at its head. Either may be None."""
    if item.tag in ("msub", "munder"):
        return item[1], None
    if item.tag in ("msup", "mover"):
        return None, item[1]
    if item.tag in ("msubsup", "munderover"):
        return item[1], item[2]
    return None, None


def _scripts(item: Any) -> list[Any]:
    lower, upper = _limits_of(item)
    base = _argument("e", item[0])
    if lower is None:
        return [_part("sSup", base, _argument("sup", upper))]
    if upper is not None:
        return [_part("sSubSup", base, _argument("sub", lower), _argument("sup", upper))]
    if item[0].text in ("max", "min", "lim", "sup", "inf"):
        return [_part("limLow", base, _argument("lim", lower))]
    return [_part("sSub", base, _argument("sub", lower))]


def _stacked(item: Any) -> list[Any]:
    lower, upper = _limits_of(item)
    written = _row([item[0]])
    if lower is not None:
        written = [_marked(_filled("e", written), lower, "bot")]
    if upper is not None:
        written = [_marked(_filled("e", written), upper, "top")]
    return written


def _marked(base: Any, mark: Any, side: str) -> Any:
    """Returns the base with an accent, a rule, a brace or a small formula at its "top" or its "bot"."""
    sign = mark.text if mark.tag == "mo" else ""
    if sign == _RULE:
        return _part("bar", _properties("bar", pos=side), base)
    if sign in _ACCENTS and side == "top":
        return _part("acc", _properties("acc", chr=_ACCENTS[sign]), base)
    if sign in _BRACES:
        other_side = "bot" if side == "top" else "top"
        return _part("groupChr", _properties("groupChr", chr=sign, pos=side, vertJc=other_side), base)
    return _part("limUpp" if side == "top" else "limLow", base, _argument("lim", mark))


def _brackets(brackets: Any) -> list[Any]:
    """Word stretches these to the height of what they hold."""
    signs = _properties("d", begChr=brackets.get("open"), endChr=brackets.get("close"))
    return [_part("d", signs, _filled("e", _row(brackets)))]


def _function(function: Any) -> list[Any]:
    name, argument = function
    return [_part("func", _argument("fName", name), _argument("e", argument))]


def _series(series: Any) -> list[Any]:
    """Word requires both limits, and shows an empty box for one that is not hidden."""
    operator, term = series
    sign = base_of(operator).text
    settings = {"chr": sign, "limLoc": "subSup" if sign in INTEGRALS else "undOvr"}
    limits = []
    for name, limit in zip(("sub", "sup"), _limits_of(operator), strict=True):
        if limit is None:
            settings[f"{name}Hide"] = "1"
            limits.append(_part(name))
        else:
            limits.append(_argument(name, limit))
    return [_part("nary", _properties("nary", **settings), *limits, _argument("e", term))]


def _matrix(table: Any) -> list[Any]:
    """Writes a matrix, a list of cases, or lines that are aligned with each other."""
    longest_row = max(table, key=len)
    columns = _part("mcs")
    for cell in longest_row:
        columns.append(_part("mc", _properties("mc", count="1", mcJc=cell.get("columnalign", "center"))))
    matrix = _part("m", _part("mPr", columns))
    for row in table:
        cells = [_filled("e", _row(cell)) for cell in row]
        while len(cells) < len(longest_row):
            cells.append(_filled("e", []))
        matrix.append(_part("mr", *cells))
    return [matrix]


def _phantom(phantom: Any) -> list[Any]:
    return [_part("phant", _properties("phant", show="0"), _filled("e", _row(phantom)))]


def _enclosed(enclosure: Any) -> list[Any]:
    """Writes a formula in a box, or one that is struck through."""
    notations = set(enclosure.get("notation", "").split())
    if not notations <= {"box", *_STRIKES}:
        raise _NotUnderstood(notations)
    settings = {}
    if "box" not in notations:
        settings = dict.fromkeys(("hideTop", "hideBot", "hideLeft", "hideRight"), "1")
    for notation, strike in _STRIKES.items():
        if notation in notations:
            settings[strike] = "1"
    return [_part("borderBox", _properties("borderBox", **settings), _filled("e", _row(enclosure)))]


_WRITERS: dict[str, Callable[[Any], list[Any]]] = {
    "mi": _token,
    "mn": _token,
    "mtext": _token,
    "mrow": _row,
    "mstyle": _row,
    "mpadded": _row,
    "mfrac": _fraction,
    "msqrt": _square_root,
    "mroot": _root,
    "msub": _scripts,
    "msup": _scripts,
    "msubsup": _scripts,
    "munder": _stacked,
    "mover": _stacked,
    "munderover": _stacked,
    "mtable": _matrix,
    "mphantom": _phantom,
    "menclose": _enclosed,
    "brackets": _brackets,
    "function": _function,
    "series": _series,
}
