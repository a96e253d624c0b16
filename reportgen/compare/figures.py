"""The figures of a comparison: both sides overlaid, and the waterfall of an explanation."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from reportgen.compare.changes import Comparison, Explanation
from reportgen.compare.explain import kobe_path
from reportgen.compare.tables import ComparisonTables
from reportgen.figures.assessed.status import kobe_panels
from reportgen.figures.kit.marks import band, bars, quantity_axis, scaled_axis, year_axis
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
    edition = tables.edition
    name = explanation.name
    steps = explanation.steps
    figure, (axes,) = canvas(width=160, height=80)
    bars(axes, pd.Series([explanation.start, explanation.end], [0, len(steps) + 1]), width=0.6, facecolor=GREY)
    for position, step in enumerate(steps, 1):
        start = step.value - step.change
        bars(axes, pd.Series([step.change], [position]), start, 0.6, facecolor=BLUE if step.change > 0 else ORANGE)
        top = (position, max(start, step.value))
        axes.annotate(tables.signed(name, step.change), top, (0, 2), textcoords="offset points", ha="center")
    for position, level in enumerate([explanation.start, *(step.value for step in steps)]):
        axes.plot([position - 0.3, position + 1.3], [level] * 2, color=BLACK, linewidth=0.5)
    labels = [edition.t("Old"), *map(tables.step_label, steps), edition.t("New")]
    axes.set_xticks(
        range(len(labels)), labels, rotation=25 if len(steps) > 3 else 0, ha="right" if len(steps) > 3 else "center"
    )
    scaled_axis(axes, edition.scale(name), edition.label(name))
    axes.set_ylim(top=1.05 * axes.get_ylim()[1])
    return figure


def kobe_steps(tables: ComparisonTables, explanation: Explanation) -> Figure:
    edition = tables.edition
    paths = [(edition.t("Old"), kobe_path(tables.comparison.old))]
    paths += [(tables.step_label(step), step.kobe) for step in explanation.steps]
    return kobe_panels(edition, [(title, pd.DataFrame(path).T) for title, path in paths if path])
