"""The state-space model's estimates with their intervals, and its fit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from reportgen.figures.kit.marks import (
    axis_scale,
    band,
    panel_titles,
    quantity_axis,
    scaled_axis,
    small_multiples,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    FIGURES,
    FITTED,
    FULL_WIDTH,
    ORANGE,
    REFERENCE,
    canvas,
    legend,
    wrapped,
)
from reportgen.language.edition import Edition, capitalised

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BUBBLE_AREA = 22  # in square points, of a residual of 1 among 50 years


@FIGURES.add("intervals", needs="standard_error.ssb")
def intervals(edition: Edition) -> Figure:
    """Shows the state-space model's estimates by year with their 90% intervals."""
    results = edition.results
    names = [
        name for name in ("biomass", "ssb", "recruitment", "f", "biomass_over_msy", "f_over_fmsy") if name in results
    ]
    figure, panels = canvas(len(names) // 2, 2, FULL_WIDTH, 12 + 26 * len(names))
    for axes, name in zip(panels, names, strict=True):
        axes.plot(results.series[name], color=BLACK, label=edition.t("Estimate"))
        band(axes, results.intervals[name], BLUE, edition.t("90% interval"), 0.3)
        if "_over_" in name:
            axes.axhline(1, **REFERENCE)
        quantity_axis(axes, edition, name)
        year_axis(axes, edition, 5, label=name in names[-2:])
    return legend(figure)


def _draw_fit(axes: Axes, edition: Edition, observed: pd.Series, fitted: pd.Series) -> None:
    axes.plot(observed, "o", color=BLACK, markerfacecolor="white", markersize=2.8, label=edition.t("Observed"))
    axes.plot(fitted, color=FITTED, label=edition.t("Fitted"))
    year_axis(axes, edition, 3, label=False)


@FIGURES.add("catch_fit", needs="catch_fit")
def catch_fit(edition: Edition) -> Figure:
    """Shows the observed and fitted catch in numbers, with a panel for each age."""
    tables = edition.results.tables
    scale = edition.scale("catch_at_age")
    titles = {age: capitalised(edition.locale.age(age)) for age in tables["catch_fit"].columns}
    figure, panels = small_multiples(titles, scale.heading(edition.label("catch_numbers")))
    for age, axes in panels.items():
        _draw_fit(axes, edition, tables["catch_at_age"][age], tables["catch_fit"][age])
        scaled_axis(axes, scale, None)
    return legend(figure)


@FIGURES.add("index_fit", needs="catch_fit")
def index_fit(edition: Edition) -> Figure:
    """Shows the observed and fitted values, with a panel for each index."""
    series = edition.results.series
    names = [f"index.{index_id}" for index_id in edition.fitted_ids]
    figure, panels = small_multiples({n: capitalised(edition.label(n)) for n in names}, "")
    for name, axes in panels.items():
        _draw_fit(axes, edition, series[name].reindex(series[f"{name}.fitted"].index), series[f"{name}.fitted"])
        scaled_axis(axes, axis_scale(edition, name), edition.t("Abundance index"))
    return legend(figure)


@FIGURES.add("one_step_residuals", needs="one_step.catch")
def one_step_residuals(edition: Edition) -> Figure:
    """Shows the one-step-ahead residuals as bubbles, which are filled if positive and open if negative."""
    results = edition.results
    names = [f"index.{index_id}" for index_id in edition.fitted_ids]
    catch = results.tables["one_step.catch"].rename(columns=lambda age: capitalised(edition.locale.age(age)))
    indices = pd.concat([results.series[f"{name}.residual"] for name in names], axis=1)
    indices.columns = pd.Index([wrapped(capitalised(edition.label(name)), 12) for name in names])
    rows = (catch.shape[1] + 1, indices.shape[1] + 1)
    figure, panels = canvas(2, 1, FULL_WIDTH, 42 + 7 * sum(rows), rows)
    area = BUBBLE_AREA * min(2.0, 50 / len(catch))
    for axes, table in zip(panels, (catch, indices), strict=True):
        row, year = np.meshgrid(np.arange(table.shape[1]), table.index)
        residuals = table.to_numpy()
        for side, colour, face in ((1, BLUE, BLUE), (-1, ORANGE, "none")):
            own = side * residuals > 0
            style = {"facecolors": face, "edgecolors": colour, "linewidths": 0.7, "alpha": 0.8}
            axes.scatter(year[own], row[own], area * np.abs(residuals[own]), **style)  # type: ignore[arg-type]
        axes.set_yticks(range(table.shape[1]), table.columns)
        axes.set(ylim=(table.shape[1] - 0.4, -0.6), xlim=(catch.index[0] - 1, catch.index[-1] + 1))
        year_axis(axes, edition, label=axes is panels[-1])
    for size in (-2, -1, 1, 2):
        colour = BLUE if size > 0 else ORANGE
        key = {
            "color": colour,
            "markerfacecolor": colour if size > 0 else "none",
            "markersize": (area * abs(size)) ** 0.5,
        }
        panels[0].plot([], [], "o", label=f"{size:+}".replace("-", "−"), **key)
    panel_titles(panels, [edition.t("Catch at age"), edition.t("Abundance index")])
    return legend(figure)
