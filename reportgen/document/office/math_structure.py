"""Finding what belongs together in a formula, which TeX leaves to the reader's eye and Word has to be told.

TeX sets signs one after another. Word wants to know what a pair of brackets holds, what a function is applied to and
what a sum runs over. The formula comes in as MathML, and goes out with three more kinds of element:

- `brackets` holds what stands between the signs in its attributes `open` and `close`;
- `function` holds a name, such as exp, and then its argument;
- `series` holds a sum, product or integral sign with its limits, and then what it runs over.
"""

import re
from typing import Any

from lxml import etree

SCRIPTS = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
INTEGRALS = set("∫∬∭∮")
_SERIES_SIGNS = set("∑∏∐⋃⋂⋁⋀⨁⨂") | INTEGRALS
_OPENING = set("([{⟨⌊⌈")
_CLOSING = set(")]}⟩⌋⌉")
_BARS = set("|‖")
_WITHIN_A_TERM = set("/·⋅×∗*!")
_ROWS = ("math", "mrow", "mstyle", "mpadded", "mphantom", "menclose", "msqrt", "mtd")
WIDE_SPACE = 1.0  # ems, from which a space parts one formula from the next


def structured(mathml: str) -> Any:
    """Returns the root of the formula, without namespaces, and with its brackets, functions and series marked."""
    root = etree.fromstring(mathml)
    elements = list(root.iter())
    for each in elements:
        each.tag = etree.QName(each).localname
    for row in reversed(elements):  # the innermost first
        if row.tag in _ROWS:
            row[:] = _with_operands(_with_brackets(list(row)))
    return root


def base_of(item: Any) -> Any:
    """Returns what carries the item's subscripts and limits, or the item itself if it has none."""
    return base_of(item[0]) if item.tag in SCRIPTS else item


def is_name(item: Any) -> bool:
    """Whether it is a word that stands for a function, such as ln. TeX gives other letters one at a time."""
    return item.tag in ("mi", "mo") and bool(re.fullmatch(r"[A-Za-z][A-Za-z\s]+", item.text or ""))


def width_of(space: Any) -> float:
    """Returns the width of a space in ems. One that is negative or in another unit counts as none."""
    ems = re.fullmatch(r"([\d.]+)em", space.get("width", ""))
    return float(ems[1]) if ems else 0.0


def _holding(tag: str, items: list[Any], **attributes: str) -> Any:
    holder = etree.Element(tag, attributes)
    holder.extend(items)
    return holder


def _sign_of(item: Any) -> str:
    """Returns the operator or bracket that the item is, or nothing if it is a letter, a number or a group."""
    base = base_of(item)
    return (base.text or "") if base.tag == "mo" else ""


def _with_brackets(items: list[Any]) -> list[Any]:
    """Puts what stands between two brackets into one item. A bracket without a partner stays a plain sign."""
    if items and items[0].get("form") == "prefix" and items[0].get("fence"):
        return [_between_left_and_right(items)]
    row: list[Any] = []
    unclosed: list[int] = []  # places in the row
    for item in items:
        sign = _sign_of(item)
        if sign in _CLOSING:
            while unclosed and _sign_of(row[unclosed[-1]]) in _BARS:  # as in P(a | b)
                unclosed.pop()
        closes_a_bar = sign in _BARS and bool(unclosed) and _sign_of(row[unclosed[-1]]) == sign
        if closes_a_bar or (sign in _CLOSING and unclosed):
            start = unclosed.pop()
            inside = _with_operands(row[start + 1 :])
            brackets = _holding("brackets", inside, open=_sign_of(row[start]), close=sign)
            row[start:] = [_in_place_of_base(item, brackets)]
            continue
        if item.tag == "mo" and sign in _OPENING | _BARS:
            unclosed.append(len(row))
        row.append(item)
    return row


def _between_left_and_right(items: list[Any]) -> Any:
    r"""Returns the brackets that \left and \right mark. Either may be blank, as on the right of a list of cases."""
    opening, *inside = items
    closing = ""
    if inside and inside[-1].get("form") == "postfix":
        closing = inside.pop().text or ""
    return _holding("brackets", _with_operands(_with_brackets(inside)), open=opening.text or "", close=closing)


def _in_place_of_base(closing: Any, brackets: Any) -> Any:
    """TeX raises only the last bracket of (1 − a)^2, where Word raises all that it closes."""
    if closing.tag not in SCRIPTS:
        return brackets
    base = base_of(closing)
    base.getparent().replace(base, brackets)
    return closing


def _with_operands(items: list[Any]) -> list[Any]:
    """Joins each function to its argument, and each sum to its term. It works from the right, for ln det H."""
    row: list[Any] = []
    for item in reversed(items):
        if _sign_of(item) in _SERIES_SIGNS:
            length = _length_of_term(row)
            row[:length] = [_holding("series", [item, _holding("mrow", row[:length])])]
        elif is_name(base_of(item)) and (length := _length_of_argument(row)):
            row[:length] = [_holding("function", [item, _holding("mrow", row[:length])])]
        else:
            row.insert(0, item)
    return row


def _length_of_term(following: list[Any]) -> int:
    """Counts the items that a sum runs over: those up to the next plus, minus, relation, comma or wide space."""
    for position, item in enumerate(following):
        sign = _sign_of(item)
        if position > 0 and sign and sign not in _WITHIN_A_TERM:
            return position
        if item.tag == "mspace" and width_of(item) >= WIDE_SPACE:
            return position
    return len(following)


def _length_of_argument(following: list[Any]) -> int:
    """Counts the items that a function is applied to: one pair of brackets, or else a product such as 2π."""
    for position, item in enumerate(following):
        if _sign_of(item) or item.tag in ("mspace", "mtext"):
            return position
        if _is_bracketed(item) or item.tag in ("function", "series"):
            return max(position, 1)
    return len(following)


def _is_bracketed(item: Any) -> bool:
    base = base_of(item)
    if base.tag == "mrow" and len(base) == 1:
        return _is_bracketed(base[0])
    return bool(base.tag == "brackets")
