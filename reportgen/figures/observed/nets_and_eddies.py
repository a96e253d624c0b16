"""Two studies beside a survey: a new net against the old, and the area of warm eddies."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from reportgen.figures.kit.marks import band, panel_titles, plain_axis, year_axis
from reportgen.figures.kit.style import BLACK, BLUE, FIGURES, FULL_WIDTH, GREY, ORANGE, RED, REFERENCE, canvas, legend
from reportgen.figures.observed.maps import draw_base
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@FIGURES.add("net_efficiency", needs="made.net_efficiency.curve")
def net_efficiency(edition: Edition) -> Figure:
    """Shows the efficiency of the new net relative to the old against carapace width."""
    figure, (axes,) = canvas(width=140, height=84)
    tables = edition.results.tables
    t = edition.t
    settings = edition.settings.data.net_efficiency
    curve = tables["made.net_efficiency.curve"]
    ratios = tables["made.net_efficiency.ratios"]
    band(axes, curve, BLUE, t("90% interval"))
    axes.plot(curve.ratio, color=BLUE, label=t("Estimate"))
    axes.plot(
        tables["made.net_efficiency.observed"].ratio, "o", color=GREY, markerfacecolor="white", label=t("Observed")
    )
    check = tables.get("made.net_efficiency.cross_check")
    if check is not None:
        axes.plot(ratios.width[check.index], check.ratio, "^", color=ORANGE, markersize=6, label=t("From the survey"))
    for name, adopted in settings.adopted.items():
        ends = np.clip(settings.classes[name], curve.index[0], curve.index[-1])
        axes.plot(ends, [adopted] * 2, color=BLACK, linewidth=1.8, label=t("Adopted"))
    axes.axhline(1, **REFERENCE)
    axes.set_xlabel(t("Carapace width"))
    plain_axis(axes, edition, t("New net over old net"))
    return legend(figure)


@FIGURES.add("eddy_area", needs="made.eddy.monthly")
def eddy_area(edition: Edition) -> Figure:
    """Shows a map of the latest year's warm eddies, and their area by month."""
    figure, (chart, course) = canvas(2, 1, FULL_WIDTH, 170, (3, 2))
    results = edition.results
    t = edition.t
    settings = next(series.eddy for series in edition.definition.data.environment if series.eddy)
    field, cells, monthly = (results.tables[f"made.eddy.{name}"] for name in ("temperature", "cells", "monthly"))
    chart.contourf(cells.columns, cells.index, cells, [0.5, 1.5], colors=[ORANGE], alpha=0.6)
    chart.fill([], [], color=ORANGE, alpha=0.6, linewidth=0, label=t("Warm eddy"))
    lines = chart.contour(field.columns, field.index, field, 7, colors=GREY, linewidths=0.6)
    chart.clabel(lines, fmt="%g", fontsize=8)
    corners = np.array(
        [(longitude % 360, latitude) for longitude, latitude in (*settings.polygon, settings.polygon[0])]
    )
    chart.plot(*corners.T, "--", color=BLACK, linewidth=0.9, label=t("Region counted"))
    draw_base(chart, np.array([[field.columns[0], field.index[0]], [field.columns[-1], field.index[-1]]]))
    course.plot(monthly.area, ".-", markersize=2, color=GREY, linewidth=0.6, label=t("Monthly"))
    course.plot(monthly["mean"], color=RED, linewidth=1.6, label=t("13-month mean"))
    plain_axis(course, edition, t("Area (km²)"))
    year_axis(course, edition, label=False)
    mapped = t(
        "Temperature (°C) in {month} {year}",
        month=edition.locale.month(settings.calendar_month),
        year=results.series["made.eddy.area"].index[-1],
    )
    panel_titles([chart, course], [mapped, t("Area of warm eddies")])
    return legend(figure)
