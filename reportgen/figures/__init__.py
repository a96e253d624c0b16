"""One function per figure: an `Edition` in, a matplotlib Figure out."""

from reportgen.figures.kit.registry import import_all
from reportgen.figures.kit.style import FIGURES, FORMATS, render

__all__ = ["FIGURES", "FORMATS", "render"]
import_all(__name__)
