"""One of Word's equations in, the same written on one line out, such as W=0.012L^{3}, so that two can be compared.

Word processors store one formula in different ways. The line keeps every sign and where it stands, and leaves out what
they disagree on: spaces, fonts, and whether a bracket or a function is an object or mere characters.
"""

import re
import unicodedata
from typing import Any

from reportgen.stock.reading.word_formatting import Formatting, Styles
from reportgen.stock.reading.word_xml import M, W, contents

_WITHOUT_WIDTH = re.compile(r"[\s\u200b-\u200d\u2060-\u2064]")
_STYLED_LETTER = re.compile("[\U0001d400-\U0001d7ffℎ]")  # such as the italic x that has a code of its own
_SAME_SIGNS = str.maketrans(
    {"−": "-", "∗": "*", "∼": "~", "∣": "|", "⋅": "·", "∙": "·", "′": "'", "⩽": "≤", "⩾": "≥", "∥": "‖", "µ": "μ"}
)
_ACCENTS = {
    "hat": "\u0302^ˆ",
    "tilde": "\u0303~˜",
    "bar": "\u0304\u0305¯‾―",
    "dot": "\u0307˙",
    "ddot": "\u0308¨",
    "vec": "\u20d7→",
}
# How each part of a structure is written. The others, such as the base of a power, are written as they are.
_PARTS = {"sub": "_{%s}", "sup": "^{%s}", "num": "{%s}/", "den": "{%s}", "deg": "[%s]", "mr": "[%s]"}


def on_one_line(formula: Any, styles: Styles) -> str:
    """Return the equation without what is deleted, struck or hidden in it. It is empty if nothing is left."""
    return _Line(styles).of_contents(formula)


class _Line:
    def __init__(self, styles: Styles) -> None:
        self._styles = styles

    def of_contents(self, parent: Any) -> str:
        return "".join(self._of(child) for child in contents(parent))

    def _of(self, element: Any) -> str:
        name = element.tag.rpartition("}")[2]
        if name.endswith("Pr") or name in ("del", "moveFrom"):
            return ""
        if name == "r":
            return self._of_run(element)
        if name == "mr":
            return _PARTS[name] % self._of_each(element, ";")
        inside = self.of_contents(element)
        if not inside or _is_deleted(element, name):
            return inside
        if name in _PARTS:
            return _PARTS[name] % inside
        return self._of_structure(element, name, inside)

    def _of_structure(self, element: Any, name: str, inside: str) -> str:
        if name == "d":
            between = self._of_each(element, _setting(element, "sepChr", "|"))
            return _setting(element, "begChr", "(") + between + _setting(element, "endChr", ")")
        if name == "nary":
            return _setting(element, "chr", "∫") + inside
        if name == "rad":
            return f"√{{{inside}}}"
        if name == "f" and _setting(element, "type", "bar") == "noBar":
            return "".join(f"[{self.of_contents(part)}]" for part in element.iterchildren(f"{M}num", f"{M}den"))
        if name == "f" and _setting(element, "type", "bar") == "lin":  # as LibreOffice saves a slash
            return "/".join(self.of_contents(part) for part in element.iterchildren(f"{M}num", f"{M}den"))
        if name == "eqArr":
            return "[" + self._of_each(element, "][") + "]"
        if name in ("limUpp", "limLow"):
            return self._with_limit(element, is_above=name == "limUpp")
        if name == "bar":
            is_above = _setting(element, "pos", "bot") == "top"
            return f"bar{{{inside}}}" if is_above else f"underbar{{{inside}}}"
        if name in ("acc", "groupChr"):
            sign = _setting(element, "chr", "\u0302" if name == "acc" else "⏟")
            return f"{_accent_named(sign) or sign}{{{inside}}}"
        if name == "borderBox":
            return f"box{{{inside}}}"
        return inside

    def _with_limit(self, element: Any, is_above: bool) -> str:
        """An accent too may be stored as a small formula above or below its letter."""
        base = self._of_each(element, "")
        limit = "".join(self.of_contents(part) for part in element.iterchildren(f"{M}lim"))
        accent = _accent_named(limit)
        if accent and is_above:
            return f"{accent}{{{base}}}"
        if accent == "bar":
            return f"underbar{{{base}}}"
        return base + _PARTS["sup" if is_above else "sub"] % limit

    def _of_each(self, parent: Any, separator: str) -> str:
        return separator.join(self.of_contents(part) for part in parent.iterchildren(f"{M}e"))

    def _of_run(self, run: Any) -> str:
        text = ""
        for part in run.iter(f"{M}t", f"{W}t", f"{W}sym"):
            holder = part.getparent()  # in an equation, a change is tracked inside the run
            formatting = Formatting(**self._styles.of_run(holder))
            is_gone = formatting.hidden or formatting.struck or formatting.struck_twice
            if not is_gone and holder.tag not in (f"{W}del", f"{W}moveFrom"):
                text += part.text or part.get(f"{W}char", "")
        return _plain(text)


def _accent_named(sign: str) -> str:
    """Return the name of the accent that this sign is, or nothing if it is none."""
    return next((accent for accent, signs in _ACCENTS.items() if sign in list(signs)), "")


def _plain(text: str) -> str:
    """Return the characters with one form for each sign that has several, and without spaces."""
    text = _STYLED_LETTER.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text)
    return _WITHOUT_WIDTH.sub("", text).translate(_SAME_SIGNS)


def _setting(structure: Any, name: str, usual: str) -> str:
    setting = structure.find(f"{structure.tag}Pr/{M}{name}")
    return usual if setting is None else _plain(setting.get(f"{M}val", ""))


def _is_deleted(structure: Any, name: str) -> bool:
    """Whether a tracked change has removed the brackets or the bar of a structure, which may keep its contents."""
    return structure.find(f"{M}{name}Pr/{M}ctrlPr/{W}del") is not None
