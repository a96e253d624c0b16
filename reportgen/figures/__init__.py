"""One function per figure: an `Edition` in, a matplotlib Figure out."""

from reportgen.figures import ages, diagnostics, fishery, flow_chart, history, outlook, recruitment, status
from reportgen.figures.style import FIGURES, FORMATS, render

__all__ = [
    "FIGURES",
    "FORMATS",
    "ages",
    "diagnostics",
    "fishery",
    "flow_chart",
    "history",
    "outlook",
    "recruitment",
    "render",
    "status",
]
