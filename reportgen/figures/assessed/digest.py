"""The one figure of the digest: a panel for each thing that the stock has."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil
from typing import TYPE_CHECKING

import pandas as pd

from reportgen.figures.assessed.status import crowded_years, draw_kobe
from reportgen.figures.assessed.summary import draw_stock
from reportgen.figures.kit.keys import panel_key
from reportgen.figures.kit.marks import band, level_lines, panel_titles, scaled_axis, year_axis
from reportgen.figures.kit.style import BLACK, FIGURES, FULL_WIDTH, RULE, canvas
from reportgen.figures.observed.fishery import draw_catch
from reportgen.figures.observed.maps import draw_distribution
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

YEARS_BEFORE_OUTLOOK = 15
KEY_WIDTH = 59  # mm


def _draw_outlook(axes: Axes, edition: Edition, name: str) -> None:
    results = edition.results
    projected = f"projection.rule.{name}"
    shown = slice(None, results.years["goal"])
    axes.plot(results.series[name].iloc[-YEARS_BEFORE_OUTLOOK:], color=BLACK, linewidth=1.6)
    band(axes, results.intervals[projected].loc[shown], RULE, edition.t("90% interval"))
    onwards = pd.concat([results.series[name].iloc[-1:], results.series[projected].loc[shown]])
    axes.plot(onwards, color=RULE, label=edition.t("Forecast"))
    if name != "catch":
        level_lines(axes, edition)
    scaled_axis(axes, edition.mass, edition.label(name))


@FIGURES.add("digest", needs="catch", when=lambda edition: "digest" in edition.results.provenance.get("documents", ()))
def digest(edition: Edition) -> Figure:
    """Shows the distribution, catch, stock, Kobe plot and outlook, as far as the stock has them."""
    results = edition.results
    t = edition.t
    measure = edition.measure
    projected = edition.advises and "projection.rule.catch" in results
    is_clump = "biomass_over_msy" in results and not crowded_years(edition).empty
    possible: list[tuple[object, str, Callable[[Axes, Edition], None]]] = [
        (edition.definition.report.map, t("Distribution"), lambda axes, own: draw_distribution(axes, own, False)),
        (True, edition.label("catch"), draw_catch),
        (True, edition.label(measure), draw_stock),
        ("biomass_over_msy" in results, t("Kobe plot"), lambda axes, own: draw_kobe(axes, own, turns=not is_clump)),
        (projected, t("Outlook for the stock"), lambda axes, own: _draw_outlook(axes, own, measure)),
        (projected, t("Outlook for the catch"), lambda axes, own: _draw_outlook(axes, own, "catch")),
    ]
    wanted = [(title, draw) for has, title, draw in possible if has]
    rows = ceil(len(wanted) / 2)
    figure, panels = canvas(rows, 2, FULL_WIDTH, 16 + 68 * rows)
    for axes, (title, draw) in zip(panels, wanted, strict=False):
        draw(axes, edition)
        if title not in (t("Distribution"), t("Kobe plot")):
            year_axis(axes, edition, 5, label=False)
    panel_titles(panels, (title for title, _ in wanted))
    for axes in panels[len(wanted) :]:
        axes.remove()
    for axes in panels[: len(wanted)]:
        panel_key(axes, KEY_WIDTH)
    return figure
