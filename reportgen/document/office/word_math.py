"""TeX as one of Word's own equations."""

import re
from typing import Any

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn

from reportgen.document.html.equations import checked_mathml
from reportgen.errors import mistake

# mathml2omml closes the properties of a bar with the wrong tag.
_MISCLOSED = re.compile(r"(<m:groupChrPr>(?:<m:\w+ [^>]*/>)*)</m:groupChr>")


def to_omml(tex: str) -> Any:
    import mathml2omml

    mathml = checked_mathml(tex)
    try:
        omml = mathml2omml.convert(mathml).replace("<m:oMath", f"<m:oMath {nsdecls('m')}", 1)
        equation = parse_xml(_MISCLOSED.sub(r"\1</m:groupChrPr>", omml))
    except Exception as error:  # the converter has no common exception class
        raise mistake(f"The formula {tex} cannot be put into Word.", "Write it with simpler commands.") from error
    _hide_empty_parts(equation)
    return equation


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
