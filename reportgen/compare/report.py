"""A comparison as a document."""

from dataclasses import replace
from functools import partial
from html import escape

from reportgen.compare.changes import Comparison
from reportgen.compare.figures import kobe_steps, overlaid_names, overlay, waterfall
from reportgen.compare.tables import ComparisonTables
from reportgen.document.composing.compose import front_matter
from reportgen.document.composing.numbering import Numbering
from reportgen.document.model import Block, Document, Exhibit, Heading, Prose
from reportgen.figures import render
from reportgen.language.edition import Edition
from reportgen.results import Results


def comparison_document(comparison: Comparison, edition: Edition) -> tuple[Document, dict[str, bytes]]:
    """Return the comparison as a document, and its figures as SVG by name."""
    t = edition.t
    tables = ComparisonTables(comparison, edition)
    definition = edition.definition

    def side(results: Results) -> str:
        if not results.stock_id:
            return t("the numbers printed in a report")
        return t("{name} ({symbol})", name=results.stock_id, symbol=edition.locale.fiscal_year(results.year))

    sides = t('"Old" is {old}, and "new" is {new}.', old=side(comparison.old), new=side(comparison.new))
    remarks = [sides, *tables.remarks()]
    if len({comparison.old.stock_id, comparison.new.stock_id} - {""}) > 1:
        remarks.append(t("These are two different stocks."))
    blocks: list[Block] = [Prose(f"<p>{escape(('' if edition.locale.ja else ' ').join(remarks))}</p>")]
    drawings = {}
    for name, title, grid in tables.all():
        blocks += [
            Heading(1, escape(title), name),
            Exhibit("table", name, "", parts={name: ("", grid)}, numbered=False),
        ]
        if name == "steps" and comparison.explanation:
            drawings["waterfall"] = partial(waterfall, tables, comparison.explanation)
            note = t("Each step keeps the ones before it, so the shares depend on their order.")
            blocks.append(Exhibit("figure", "waterfall", t("From the old value to the new, step by step"), [note]))
            if any(step.kobe for step in comparison.explanation.steps):
                drawings["kobe_steps"] = partial(kobe_steps, tables, comparison.explanation)
                blocks.append(Exhibit("figure", "kobe_steps", t("The Kobe plot after each step")))
    if overlaid_names(comparison):
        drawings["overlay"] = partial(overlay, comparison, edition)
        blocks += [Heading(1, t("Time series"), "overlay"), Exhibit("figure", "overlay", t("Old and new estimates"))]
    numbering = Numbering(edition.locale, flat=True)
    for block in blocks:
        numbering.number(block)
    names = {"name": definition.name[edition.language], "area": definition.area[edition.language]}
    document = front_matter(edition, t("{name} ({area}): comparison of two assessments", **names))
    return replace(document, blocks=blocks), {name: render(draw, "svg") for name, draw in drawings.items()}
