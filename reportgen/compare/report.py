"""A comparison as a document."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

from reportgen.compare.changes import Comparison
from reportgen.compare.figures import kobe_steps, overlaid_names, overlay, waterfall
from reportgen.compare.tables import ComparisonTables
from reportgen.document.composing.compose import front_matter
from reportgen.document.composing.numbering import Numbering
from reportgen.document.model import Block, Document, Exhibit, Heading, Prose
from reportgen.figures import render
from reportgen.language.edition import Edition


def _paragraph(sentences: list[str], edition: Edition) -> Prose:
    between = "" if edition.locale.ja else " "
    return Prose(f"<p>{escape(between.join(sentences))}</p>")


def comparison_document(comparison: Comparison, edition: Edition) -> tuple[Document, dict[str, bytes]]:
    """Return the comparison as a document, and its figures as SVG by name."""
    t = edition.t
    tables = ComparisonTables(comparison, edition)
    definition = edition.definition

    remarks = tables.remarks()
    if len({comparison.old.stock_id, comparison.new.stock_id} - {""}) > 1:
        remarks.append(t("These are two different stocks."))
    blocks: list[Block] = [_paragraph([side], edition) for side in tables.sides()]
    blocks.append(_paragraph(remarks, edition))
    drawings: dict[str, Callable[[], Any]] = {}
    # Why the ABC moved is what a meeting asks first.
    for name, title, grid in sorted(tables.all(), key=lambda table: table[0] != "biology"):
        blocks += [
            Heading(1, escape(title), name),
            Exhibit("table", name, "", parts={name: ("", grid)}, numbered=False),
        ]
        if tables.notes(name):
            blocks.append(_paragraph(tables.notes(name), edition))
        if name == "steps" and comparison.explanation and comparison.explanation.steps:
            drawings["waterfall"] = partial(waterfall, tables, comparison.explanation)
            blocks.append(Exhibit("figure", "waterfall", t("From the old value to the new, step by step")))
            for page, draw in enumerate(kobe_steps(tables, comparison.explanation), 1):
                figure = "kobe_steps" if page == 1 else f"kobe_steps_{page}"
                drawings[figure] = draw
                blocks.append(Exhibit("figure", figure, t("The Kobe plot after each step")))
    if overlaid_names(comparison):
        drawings["overlay"] = partial(overlay, comparison, edition)
        blocks += [Heading(1, t("Time series"), "overlay"), Exhibit("figure", "overlay", t("Old and new estimates"))]
    numbering = Numbering(edition.locale, flat=True)
    for block in blocks:
        numbering.number(block)
    names = {"name": definition.name[edition.language], "area": definition.area[edition.language]}
    document = front_matter(edition, t("{name} ({area}): comparison of two assessments", **names))
    return replace(document, blocks=blocks), {name: render(draw, "svg") for name, draw in drawings.items()}
