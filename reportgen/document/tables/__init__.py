"""One function per table: an `Edition` in, a `Grid` out."""

from reportgen.document.tables import advice, ages, diagnostics, history, scenarios, summary
from reportgen.document.tables.grid import TABLES, Cell, Grid

__all__ = ["TABLES", "Cell", "Grid", "advice", "ages", "diagnostics", "history", "scenarios", "summary"]
