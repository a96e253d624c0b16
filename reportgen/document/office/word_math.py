"""TeX as one of Word's own equations."""

import re
from typing import Any

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from lxml import etree

from reportgen.document.html.equations import checked_mathml
from reportgen.errors import mistake
from reportgen.runtime.messages import Message

# mathml2omml closes the properties of a bar with the wrong tag.
_MISCLOSED = re.compile(r"(<m:groupChrPr>(?:<m:\w+ [^>]*/>)*)</m:groupChr>")
_SIGNS = {"|": "|", "∣": "|", "~": "∼", "*": "∗", "^": "^"}


def to_omml(tex: str) -> Any:
    import mathml2omml

    mathml = _with_whole_bases(checked_mathml(tex))
    try:
        omml = mathml2omml.convert(mathml).replace("<m:oMath", f"<m:oMath {nsdecls('m')}", 1)
        equation = parse_xml(_MISCLOSED.sub(r"\1</m:groupChrPr>", omml))
    except Exception as error:  # the converter has no common exception class
        raise mistake(
            Message("The formula {tex} cannot be put into Word.", tex=tex), Message("Write it with simpler commands.")
        ) from error
    _hide_empty_parts(equation)
    _for_libreoffice(equation)
    return equation


def _with_whole_bases(mathml: str) -> str:
    """TeX raises only the last bracket of (1 − a)^2, where Word raises all that it closes. A space is text."""
    root = etree.fromstring(mathml)
    for script in [*root.iter("{*}msup", "{*}msub", "{*}msubsup")]:
        inside = list[Any]()
        depth = 1 if script[0].text == ")" else 0
        for before in script.itersiblings(preceding=True) if depth else ():
            inside.insert(0, before)
            depth += {")": 1, "(": -1}.get(before.text, 0)
            if not depth:
                row = etree.Element(root.tag.replace("}math", "}mrow"))
                row.extend([*inside, script[0]])
                script.insert(0, row)
                break
    for space in root.iter("{*}mspace"):
        if space.get("width", "").startswith(("1", "2")):
            space.tag = space.tag.replace("mspace", "mtext")
            space.text = "\u2003"
    return str(etree.tostring(root, encoding="unicode"))


def _for_libreoffice(equation: Any) -> None:
    """It reads a formula in a language of its own, where some signs are commands. Word prints these forms alike."""
    for text in equation.iter(qn("m:t")):
        if text.text in _SIGNS:
            text.text = _SIGNS[text.text]
            run = text.getparent()
            run[:-1] = [OxmlElement("m:rPr")]
            run[0].append(OxmlElement("m:nor"))
    for group in [*equation.iter(qn("m:groupChr"))]:
        if group[0][0].get(qn("m:val")) == "¯":
            group.tag = qn("m:bar")
            group[0].tag = qn("m:barPr")
            del group[0][0]


def _hide_empty_parts(equation: Any) -> None:
    """Word requires a root's degree and a sum's limits, and shows an empty box for each that is not hidden."""
    for root in [*equation.iter(qn("m:rad"))]:
        if root.find(qn("m:deg")) is None:
            root[:0] = [OxmlElement("m:radPr"), OxmlElement("m:deg")]
            root[0].append(OxmlElement("m:degHide", {qn("m:val"): "1"}))
    for operator in [*equation.iter(qn("m:nary"))]:
        for limit in ("sub", "sup"):
            if not len(operator.find(qn(f"m:{limit}"))):
                operator[0].append(OxmlElement(f"m:{limit}Hide", {qn("m:val"): "1"}))
