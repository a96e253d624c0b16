"""What was observed: catch, indices and releases."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from reportgen.figures.marks import (
    bars,
    plain_axis,
    quantity_axis,
    scaled_axis,
    second_axis,
    shades,
    stacked_bars,
    year_axis,
)
from reportgen.figures.style import (
    BLUE,
    COLOURS,
    DASHES,
    FIGURES,
    GREY,
    MARKERS,
    PALE,
    SKY,
    Style,
    canvas,
    legend,
)
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def draw_catch(axes: Axes, edition: Edition) -> None:
    results = edition.results
    catch = results.series["catch"].dropna()
    provisional = np.array([edition.is_provisional(year) for year in catch.index])
    if not provisional.all():
        bars(axes, catch[~provisional], facecolor=SKY)
    if provisional.any():
        bars(axes, catch[provisional], facecolor="white", edgecolor=BLUE, linewidth=0.7, label=edition.t("Provisional"))
    scaled_axis(axes, edition.mass, edition.label("catch"))


@FIGURES.add("catch", needs="catch")
def catch(edition: Edition) -> Figure:
    figure, (axes,) = canvas()
    draw_catch(axes, edition)
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("catch_by_fishery", needs="catch_by_fishery")
def catch_by_fishery(edition: Edition) -> Figure:
    figure, (axes,) = canvas()
    table, labels = edition.results.tables["catch_by_fishery"], edition.settings.data.catch_by_fishery.labels
    stacked_bars(axes, table, (labels[name][edition.language] for name in table.columns), shades(table.shape[1])[::-1])
    scaled_axis(axes, edition.mass, edition.label("catch"))
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("catch_history", needs="catch_history")
def catch_history(edition: Edition) -> Figure:
    figure, (axes,) = canvas()
    for number, (name, label) in enumerate(edition.settings.data.catch_history.labels.items()):
        style: Style = {"color": COLOURS[number % 8], "linestyle": DASHES[number % 4], "label": label[edition.language]}
        axes.plot(edition.results.tables["catch_history"][name], **style)
    scaled_axis(axes, edition.mass, edition.label("catch"))
    year_axis(axes, edition, label=False)
    return legend(figure)


@FIGURES.add("index_{}", needs="index.{}.relative")
def index(edition: Edition, index_id: str) -> Figure:
    figure, (axes,) = canvas()
    series = edition.results.series
    nominal = series.get(f"nominal_index.{index_id}.relative")
    if nominal is not None:
        axes.plot(nominal, "^--", color=GREY, markerfacecolor="white", label=edition.t("Nominal"))
    label = None if nominal is None else edition.t("Standardised")
    axes.plot(series[f"index.{index_id}.relative"], "o-", color=BLUE, label=label)
    plain_axis(axes, edition, edition.t("Index relative to its mean"))
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("effort_{}", needs="effort.{}")
def effort(edition: Edition, effort_id: str) -> Figure:
    figure, (left,) = canvas()
    name, setting = f"effort.{effort_id}", next(e for e in edition.definition.data.effort if e.id == effort_id)
    bars(left, edition.results.series[name], facecolor=PALE, label=edition.t("Fishing effort"))
    scaled_axis(left, edition.scale(name), edition.t("Fishing effort"))
    if setting.cpue:
        right = second_axis(left)
        for number, label in enumerate(setting.cpue.values()):
            style: Style = {
                "color": COLOURS[number % 8],
                "marker": MARKERS[number % 8],
                "label": label[edition.language],
            }
            right.plot(edition.results.series[f"{name}.cpue{number + 1}"], **style)
        plain_axis(right, edition, "CPUE")
    year_axis(left, edition)
    return legend(figure)


@FIGURES.add("releases", needs="releases")
def releases(edition: Edition) -> Figure:
    figure, (axes,) = canvas()
    bars(axes, edition.results.series["releases"], facecolor=SKY)
    quantity_axis(axes, edition, "releases")
    year_axis(axes, edition)
    return figure
