"""The figures of a comparison: both sides overlaid, and the waterfall of an explanation."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from textwrap import fill
from typing import TYPE_CHECKING, Any

import pandas as pd

from reportgen.compare.changes import Comparison, Explanation
from reportgen.compare.explain import kobe_path
from reportgen.compare.tables import ComparisonTables
from reportgen.figures.assessed.status import kobe_panels
from reportgen.figures.kit.marks import band, quantity_axis, year_axis
from reportgen.figures.kit.style import BLACK, BLUE, GREY, ORANGE, canvas, legend
from reportgen.language.edition import Edition
from reportgen.results import FORECAST

if TYPE_CHECKING:
    from matplotlib.figure import Figure

OVERLAID = (
    "ssb", "biomass", "recruitment", "catch", "exploitation_rate", "f_over_fmsy", "index.relative_biomass",
    "index_level", "catch_level",
)  # fmt: skip
FORECAST_YEARS = 3
LABEL_WIDTH = 40  # Latin letters on a line
PANELS = 6  # Kobe plots on a page
TALLEST = 210  # mm, which leaves room for the caption on a page


def overlaid_names(comparison: Comparison) -> list[str]:
    old = comparison.old.series
    new = comparison.new.series
    return [name for name in OVERLAID if name in old and name in new] or [
        name for name in old if name in new and "." not in name
    ][:6]


def overlay(comparison: Comparison, edition: Edition) -> Figure:
    names = overlaid_names(comparison)
    old = comparison.old
    rows = -(-len(names) // 2)
    figure, panels = canvas(rows, min(2, len(names)), 160, 10 + 50 * rows)
    for axes, name in zip(panels, names, strict=False):
        axes.plot(comparison.new.series[name], color=BLACK, label=edition.t("New"))
        axes.plot(old.series[name], "--", color=ORANGE, label=edition.t("Old"))
        if FORECAST + name in old.intervals:
            band(axes, old.intervals[FORECAST + name].iloc[:FORECAST_YEARS], ORANGE)
            forecast = old.series[FORECAST + name].iloc[:FORECAST_YEARS]
            axes.plot(forecast, "o", color=ORANGE, markerfacecolor="white", label=edition.t("Old forecast"))
        quantity_axis(axes, edition, name)
        year_axis(axes, edition, 5, label=False)
    for axes in panels[len(names) :]:
        axes.set_visible(False)
    return legend(figure)


def waterfall(tables: ComparisonTables, explanation: Explanation) -> Figure:
    """Draw the old value, each step and the new value as bars from top to bottom, so that long names can be read."""
    edition = tables.edition
    name = explanation.name
    steps = explanation.steps
    scale = edition.scale(name)
    width = LABEL_WIDTH // 2 if edition.locale.ja else LABEL_WIDTH
    labels = [edition.t("Old"), *(fill(tables.step_label(step), width) for step in steps), edition.t("New")]
    lines = max(label.count("\n") + 1 for label in labels)
    height = min(TALLEST, 18 + len(labels) * (4 + 4 * lines))
    figure, (axes,) = canvas(width=160, height=height)

    def bar(position: int, start: float, end: float, colour: Any) -> None:
        axes.fill_betweenx([position - 0.3, position + 0.3], start, end, color=colour, linewidth=0)

    bar(0, 0, explanation.start, GREY)
    bar(len(steps) + 1, 0, explanation.end, GREY)
    for position, step in enumerate(steps, 1):
        start = step.value - step.change
        bar(position, start, step.value, BLUE if step.change > 0 else ORANGE)
        end = (max(start, step.value), position)
        axes.annotate(tables.signed(name, step.change), end, (3, 0), textcoords="offset points", va="center")
    levels = [explanation.start, *(step.value for step in steps)]
    for position, level in enumerate(levels):
        axes.plot([level] * 2, [position - 0.3, position + 1.3], color=BLACK, linewidth=0.5)
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.set_xlim(0, 1.25 * max(levels) or 1)
    axes.xaxis.set_major_formatter(lambda value, _: f"{value / scale.divisor:,.10g}")
    axes.set_xlabel(scale.heading(edition.label(name)))
    return figure


def kobe_steps(tables: ComparisonTables, explanation: Explanation) -> list[Callable[[], Figure]]:
    """Return what draws the Kobe plot after each step, as one figure for each page that the panels need."""
    edition = tables.edition
    paths = [(edition.t("Old"), kobe_path(tables.comparison.old))]
    for step in explanation.steps:
        if step.kobe != paths[-1][1]:  # a step that leaves the plot as it was needs no panel
            paths.append((tables.step_label(step), step.kobe))
    paths = [(title, path) for title, path in paths if path]
    return [
        partial(kobe_panels, edition, [(title, pd.DataFrame(path).T) for title, path in paths[first : first + PANELS]])
        for first in range(0, len(paths), PANELS)
    ]
