"""One function per table: an `Edition` in, a `Grid` out."""

from reportgen.document.tables.grid import TABLES, Cell, Grid
from reportgen.figures.kit.registry import import_all

__all__ = ["TABLES", "Cell", "Grid"]
import_all(__name__)
