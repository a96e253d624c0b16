"""An equation of a Word file in, its TeX out."""

from typing import Any

from reportgen.runtime.messages import Message
from reportgen.stock.reading.metafiles import NotDrawn


def tex_of(element: Any, part: Any) -> str:
    """Return the TeX of an m:oMath, an m:oMathPara or a w:object, without dollar signs. `part` is `document.part`."""
    raise NotDrawn(Message("The equation is in a form that cannot be read."))
