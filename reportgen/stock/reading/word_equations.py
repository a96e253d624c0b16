"""An equation of a Word file in, its TeX out.

Word's present equations are XML (OMML). Those of Equation Editor and MathType are embedded files (MTEF).
"""

import io
import re
import struct
from itertools import groupby
from typing import Any

from reportgen.stock.reading.mtef import tex_of_mtef
from reportgen.stock.reading.tex_writing import (
    bracketed,
    damaged_equation,
    fraction,
    grid,
    scripts,
    signs,
    unknown_part,
    upright,
    words,
)
from reportgen.stock.reading.word_symbols import in_symbol_font
from reportgen.stock.reading.word_xml import OFF, M, W, contents, is_on

MAX_OBJECT_BYTES = 1_000_000

_RELATION_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_ACCENTS = {
    "\u0302": "hat",
    "\u0303": "tilde",
    "\u0304": "bar",
    "\u0305": "bar",
    "\u0307": "dot",
    "\u0308": "ddot",
    "\u20d7": "vec",
    "^": "hat",
    "~": "tilde",
    "¯": "bar",
}
_WRAPPERS = ("oMath", "box", "e", "ins", "moveTo", "sdt", "sdtContent", "smartTag")
_UNSEEN = ("del", "moveFrom", "proofErr", "bookmarkStart", "bookmarkEnd", "commentRangeStart", "commentRangeEnd")


def tex_of(element: Any, part: Any) -> str:
    """Return the TeX of an m:oMath, an m:oMathPara or a w:object, without dollar signs. `part` is `document.part`.

    An equation with any part that is not understood raises `NotDrawn`, so that no formula comes out changed.
    """
    try:
        tex = _tex(element) if element.tag.startswith(M) else tex_of_mtef(_mtef_in(element, part))
    except RecursionError as error:
        raise damaged_equation() from error
    tex = re.sub(r"^(\\ |\s)+|(\\ |\s)+$", "", tex)
    if not tex:
        raise damaged_equation()
    return tex


def _mtef_in(word_object: Any, part: Any) -> bytes:
    """Return the MTEF of an embedded equation."""
    import olefile

    embedded = next(word_object.iter("{*}OLEObject"), None)
    relation = None if embedded is None else part.rels.get(embedded.get(_RELATION_ID))
    if relation is None or relation.is_external or len(relation.target_part.blob) > MAX_OBJECT_BYTES:
        raise damaged_equation()
    try:
        with olefile.OleFileIO(io.BytesIO(relation.target_part.blob)) as container:
            if container.get_size("Equation Native") > MAX_OBJECT_BYTES:
                raise damaged_equation()
            stream = container.openstream("Equation Native").read()
    except (OSError, ValueError, IndexError, TypeError, OverflowError, struct.error) as error:
        raise damaged_equation() from error
    header_size = int.from_bytes(stream[:2], "little")
    return bytes(stream[header_size:])


def _tex(element: Any) -> str:
    """Return the TeX of one element of OMML."""
    name = element.tag.rpartition("}")[2]
    if name.endswith("Pr") or name in _UNSEEN:
        return ""
    if name in _WRAPPERS:
        return _inside(element)
    if element.find(f"{M}{name}Pr/{M}ctrlPr/{W}del") is not None:
        return _parts_alone(element)
    if name in ("oMathPara", "eqArr"):
        return _one_under_another(element)
    if name == "m":
        return grid([[_inside(cell) for cell in row.iterchildren(f"{M}e")] for row in element.iterchildren(f"{M}mr")])
    if name == "d":
        between = signs(_setting(element, "sepChr", "|")).join(map(_inside, element.iterchildren(f"{M}e")))
        return bracketed(_setting(element, "begChr", "("), between, _setting(element, "endChr", ")"))
    if name == "f":
        return _fraction(element)
    return _around_a_base(element, name)


def _around_a_base(element: Any, name: str) -> str:
    """Return the TeX of a structure that adds something to one formula, such as a power, a root or a sum."""
    base = _part(element, "e")
    both_scripts = scripts(_part(element, "sub"), _part(element, "sup"))
    if name in ("sSub", "sSup", "sSubSup"):
        is_simple = re.fullmatch(r"\w+|\\[a-zA-Z]+ ?", base) and "_" not in base
        return (base.strip() if is_simple else f"{{{base}}}") + both_scripts
    if name == "sPre":
        return f"{{}}{both_scripts}{base}"
    if name == "nary":
        return f"{signs(_setting(element, 'chr', '∫')).strip()}{both_scripts} {base}"
    if name == "func":
        return f"{_part(element, 'fName')} {base}"
    if name == "rad":
        degree = _part(element, "deg")
        return rf"\sqrt[{degree}]{{{base}}}" if degree else rf"\sqrt{{{base}}}"
    if name == "limLow" and base.strip() in (r"\lim", r"\max", r"\min"):
        return base.strip() + scripts(_part(element, "lim"), "")
    if name in ("limLow", "limUpp"):
        command = "underset" if name == "limLow" else "overset"
        return rf"\{command}{{{_part(element, 'lim')}}}{{{base}}}"
    if name == "bar":
        command = "overline" if _setting(element, "pos", "bot") == "top" else "underline"
        return rf"\{command}{{{base}}}"
    accent = _ACCENTS.get(_setting(element, "chr", "\u0302"))
    if name == "acc" and accent:
        return rf"\{accent}{{{base}}}"
    raise unknown_part(name)


def _fraction(element: Any) -> str:
    """Return the TeX of a fraction, or of two things one over the other."""
    above, below = _part(element, "num"), _part(element, "den")
    if _setting(element, "type", "bar") == "noBar":
        return grid([[above], [below]])
    return fraction(above, below)  # a slanted one too, since a slash would need brackets to mean the same


def _one_under_another(element: Any) -> str:
    # In these lines, & only aligns, and # sets the equation's number apart.
    lines = [_inside(line) for line in element.iterchildren(f"{M}oMath", f"{M}e")]
    if element.tag == f"{M}eqArr":
        lines = [line.replace(r"\&", " ").replace(r"\#", r"\qquad ") for line in lines]
    return lines[0] if len(lines) == 1 else grid([[line] for line in lines])


def _parts_alone(structure: Any) -> str:
    """Return what is left of a structure whose brackets or bar a tracked change has removed."""
    return "".join(_inside(part) for part in contents(structure) if not part.tag.endswith("Pr"))


def _part(structure: Any, name: str) -> str:
    part = structure.find(M + name)
    return "" if part is None else _inside(part)


def _inside(parent: Any) -> str:
    """Return the TeX of an element's contents. Word may cut a name such as exp into several runs of one style."""
    tex = ""
    for style, neighbours in groupby(contents(parent), _style_of):
        if not style:
            tex += "".join(_tex(element) for element in neighbours)
            continue
        text = "".join(_text_of(run) for run in neighbours)
        if style == "text":
            tex += words(text)
        elif style == "p":
            tex += upright(text)
        elif style in ("b", "bi") and text:
            tex += rf"\{'mathbf' if style == 'b' else 'boldsymbol'}{{{signs(text)}}}"
        else:
            tex += signs(text)
    return tex


def _style_of(element: Any) -> str:
    """Return the style of a run: "text", or plain, bold and italic by their initials. Anything else has none."""
    if element.tag not in (f"{M}r", f"{W}r"):
        return ""
    alphabet = _setting(element, "scr", "roman")
    if alphabet != "roman":
        raise unknown_part(alphabet)
    if element.tag == f"{W}r" or _setting(element, "nor", "0") not in OFF:
        return "text"
    return _setting(element, "sty", "i")


def _text_of(run: Any) -> str:
    text = ""
    for piece in run.iter(f"{M}t", f"{W}t", f"{W}sym"):
        holder = piece.getparent()  # in an equation, a change is tracked inside the run
        is_gone = any(is_on(holder, f"rPr/{mark}") for mark in ("vanish", "strike", "dstrike"))
        if is_gone or holder.tag in (f"{W}del", f"{W}moveFrom"):
            continue
        if piece.tag != f"{W}sym":
            text += piece.text or ""
        elif re.fullmatch("[0-9A-Fa-f]{1,4}", piece.get(f"{W}char", "")):
            text += in_symbol_font(chr(int(piece.get(f"{W}char"), 16)), piece.get(f"{W}font", ""))
        else:
            raise damaged_equation()
    return text


def _setting(structure: Any, name: str, usual: str) -> str:
    setting = structure.find(f"{structure.tag}Pr/{M}{name}")
    return usual if setting is None else str(setting.get(f"{M}val", "1"))
