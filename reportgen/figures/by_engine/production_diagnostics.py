"""What moved the biomass in a production model, and how its estimates depend on the priors."""

from __future__ import annotations

from math import ceil
from typing import TYPE_CHECKING

import numpy as np

from reportgen.figures.by_engine.production import variant_styles
from reportgen.figures.kit.marks import bars, log_axis, panel_titles, plain_axis, quantity_axis, scaled_axis, year_axis
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    FIGURES,
    FULL_WIDTH,
    GREY,
    ORANGE,
    PALE,
    REFERENCE,
    SKY,
    canvas,
    legend,
)
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_IN_ONE_COLUMN = 4  # panels


@FIGURES.add("change", needs="variants")
def change(edition: Edition) -> Figure:
    """Shows each year's change in biomass, split into surplus production, fishing and process error."""
    variants = edition.variants
    t = edition.t
    columns = 1 if len(variants) <= MOST_IN_ONE_COLUMN else 2
    rows = ceil(len(variants) / columns)
    figure, panels = canvas(rows, columns, FULL_WIDTH, 16 + 48 * rows)
    for spare in panels[len(variants) :]:
        spare.remove()
    labels = {"production": t("Surplus production"), "catch": t("Fishing"), "process": t("Process error")}
    for axes, variant in zip(panels, variants, strict=False):
        table = edition.results.tables[f"{variant}.change"]
        up = table.clip(lower=0)
        down = table.clip(upper=0)
        below = np.where(table > 0, up.cumsum(axis=1) - up, down.cumsum(axis=1) - down)
        for (name, label), bottom, colour in zip(labels.items(), below.T, (SKY, PALE, ORANGE), strict=True):
            bars(axes, table[name], bottom, facecolor=colour, label=label)
        axes.plot(table.sum(axis=1), "o-", color=BLACK, linewidth=0.7, markersize=2.4, label=t("Net change"))
        scaled_axis(axes, edition.mass, t("Change"), from_zero=False)
        year_axis(axes, edition, label=axes is panels[-1])
    panel_titles(panels, variants.values())
    return legend(figure)


@FIGURES.add("priors", needs="{}.priors")
def priors(edition: Edition, _: str) -> Figure:
    """Shows each parameter's estimate and interval over its prior, relative to the prior's median."""
    tables = {name: edition.results.tables.get(f"{variant}.priors") for variant, name in edition.variants.items()}
    shown = {name: table for name, table in tables.items() if table is not None}
    rows = [max(7, len(table) + 1) for table in shown.values()]
    figure, panels = canvas(len(shown), 1, 140, 18 + 11 * len(rows) + 5.5 * sum(rows), heights=rows)
    for axes, table in zip(panels, shown.values(), strict=True):
        relative = table.div(table.prior, axis=0)
        positions = np.arange(len(table))
        axes.hlines(positions, relative.prior_lower, relative.prior_upper, PALE, linewidth=7, label=edition.t("Prior"))
        axes.hlines(positions, relative.lower, relative.upper, BLUE)
        axes.plot(relative.estimate, positions, "o", color=BLUE, label=edition.t("Estimate"))
        axes.axvline(1, color=GREY, linewidth=0.5)
        axes.set_yticks(positions, [edition.parameter(name) for name in table.index])
        axes.set_ylim(len(table) - 0.4, -0.6)
        log_axis(axes, "x")
    panels[-1].set_xlabel(edition.t("Relative to the median of the prior"))
    panel_titles(panels, shown)
    return legend(figure)


@FIGURES.add("sweep_{}", needs="sweep.{}")
def sweep(edition: Edition, number: str) -> Figure:
    """Shows how the estimates move as the median or the SD of one prior is varied."""
    figure, panels = canvas(2, 2, FULL_WIDTH, 110)
    for order, (variant, marker, style) in enumerate(variant_styles(edition)):
        table = edition.results.tables[f"sweep.{number}.{variant}"]
        positions = np.arange(len(table)) + 0.15 * (order - (len(edition.variants) - 1) / 2)
        for axes, name in zip(panels, table.columns[::3], strict=True):
            axes.vlines(positions, table[f"{name}.lower"], table[f"{name}.upper"], style["color"], linewidth=0.8)
            axes.plot(positions, table[name], marker, color=style["color"], label=style["label"])
    varied = edition.settings.model.sweep[int(number) - 1].vary
    for axes, name in zip(panels, table.columns[::3], strict=True):
        labels = [edition.locale.plain(value) for value in table.index]
        axes.set_xticks(range(len(table)), labels, rotation=90 if len(table) > 8 else 0)
        axes.set_xlabel(edition.t("SD of the prior") if varied == "sd" else edition.t("Median of the prior"))
        if name.endswith("msy"):
            axes.axhline(1, **REFERENCE)
        if axes is panels[0]:
            plain_axis(axes, edition, edition.parameter(name))
        else:
            quantity_axis(axes, edition, name)
    return legend(figure)
