"""The table of why the ABC moved from the previous assessment's."""

from dataclasses import replace

from reportgen.document.tables.grid import TABLES, Cell, Grid, number
from reportgen.language.abc_parts import part_label, signed
from reportgen.language.edition import Edition
from reportgen.language.facts.moved import PARTS


@TABLES.add("abc_change", needs=PARTS)
def abc_change(edition: Edition) -> Grid:
    """Shows each part of the change in the ABC, and their sum."""
    scale = edition.scale(PARTS)
    parts = edition.results.tables[PARTS]["change"]

    def row(label: str, tonnes: float) -> list[Cell]:
        text = signed(scale.cell(abs(tonnes)), tonnes)
        return [Cell(label), replace(number(scale, tonnes), text=text)]

    rows = [row(part_label(edition, str(name)), tonnes) for name, tonnes in parts.items()]
    rows.append(row(edition.t("Total"), parts.sum()))
    header = [edition.t("Cause"), scale.heading(edition.t("Change"))]
    return Grid(header, rows, emphasised=len(rows) - 1)
