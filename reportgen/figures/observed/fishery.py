"""What was observed: catch, indices and releases."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from reportgen.figures.kit.marks import (
    bars,
    plain_axis,
    quantity_axis,
    scaled_axis,
    second_axis,
    shades,
    small_multiples,
    stacked_bars,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLUE,
    COLOURS,
    DASHES,
    FIGURES,
    GREY,
    MARKERS,
    PALE,
    SKY,
    WIDE,
    Style,
    canvas,
    legend,
)
from reportgen.language.edition import Edition, capitalised
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def draw_catch(axes: Axes, edition: Edition) -> None:
    """Draws the catch by year as bars, which are open in provisional years."""
    results = edition.results
    catch = results.series["catch"].dropna()
    provisional = np.array([edition.is_provisional(year) for year in catch.index])
    if not provisional.all():
        bars(axes, catch[~provisional], facecolor=SKY, label=edition.label("catch"))
    if provisional.any():
        bars(axes, catch[provisional], facecolor="white", edgecolor=BLUE, linewidth=0.7, label=edition.t("Provisional"))
    scaled_axis(axes, edition.mass, edition.label("catch"))


@FIGURES.add("catch", needs="catch")
def catch(edition: Edition) -> Figure:
    """Shows the total catch by year."""
    figure, (axes,) = canvas()
    draw_catch(axes, edition)
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("catch_by_fishery", needs="catch_by_area")
@FIGURES.add("catch_by_fishery", needs="catch_by_fishery")
def catch_by_fishery(edition: Edition) -> Figure:
    """Shows the catch by year as stacked bars, with a panel for each way that it is broken down."""
    names = [name for name in ("catch_by_fishery", "catch_by_area") if name in edition.results]
    figure, panels = canvas(len(names), width=140, height=66 if len(names) == 1 else 104)
    for axes, name in zip(panels, names, strict=True):
        table = edition.results.tables[name]
        setting = getattr(edition.definition.data, name)
        labels = (setting.labels[column][edition.language] for column in table.columns)
        stacked_bars(axes, table, labels, shades(table.shape[1])[::-1])
        scaled_axis(axes, edition.mass, edition.label("catch"))
        year_axis(axes, edition, label=axes is panels[-1])
        if len(names) > 1:
            axes.legend(title=capitalised(setting.by[edition.language]), loc="upper left", bbox_to_anchor=(1, 1))
    return figure if len(names) > 1 else legend(figure)


@FIGURES.add("catch_history", needs="catch_history")
def catch_history(edition: Edition) -> Figure:
    """Shows each series of the catch history as a line."""
    figure, (axes,) = canvas()
    for number, (name, label) in enumerate(edition.settings.data.catch_history.labels.items()):
        style: Style = {
            "color": COLOURS[number % len(COLOURS)],
            "linestyle": DASHES[number % len(DASHES)],
            "label": label[edition.language],
        }
        axes.plot(edition.results.tables["catch_history"][name], **style)
    scaled_axis(axes, edition.mass, edition.label("catch"))
    year_axis(axes, edition, label=False)
    return legend(figure)


def _draw_index(axes: Axes, edition: Edition, index_id: str) -> None:
    series = edition.results.series
    nominal = series.get(f"nominal_index.{index_id}.relative")
    if nominal is not None:
        axes.plot(nominal, "^--", color=GREY, markerfacecolor="white", label=edition.t("Nominal"))
    label = None if nominal is None else edition.t("Standardised")
    axes.plot(series[f"index.{index_id}.relative"], "o-", color=BLUE, label=label)


@FIGURES.add("index_{}", needs="index.{}.relative")
def index(edition: Edition, index_id: str) -> Figure:
    """Shows one abundance index relative to its mean, with the nominal index if there is one."""
    figure, (axes,) = canvas()
    _draw_index(axes, edition, index_id)
    plain_axis(axes, edition, edition.t("Index relative to its mean"))
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("indices", needs="catch", when=lambda edition: len(edition.definition.data.index) > 1)
def indices(edition: Edition) -> Figure:
    """Shows every abundance index relative to its mean, each in its own panel."""
    titles = {index.id: capitalised(edition.label(f"index.{index.id}")) for index in edition.definition.data.index}
    figure, panels = small_multiples(titles, edition.t("Index relative to its mean"))
    for index_id, axes in panels.items():
        _draw_index(axes, edition, index_id)
        scaled_axis(axes, Scale(edition.locale), None)
        year_axis(axes, edition, 4, label=False)
    return legend(figure)


def _shared_unit(labels: list[str]) -> str:
    """Returns the unit in brackets that ends every label, as in "Nominal CPUE (kg per haul)", or "" if none does."""
    units = set()
    for label in labels:
        in_brackets = re.search(r"[(（]([^()（）]*(?:/|／| per )[^()（）]*)[)）]$", label)
        units.add(in_brackets[1] if in_brackets else "")
    return units.pop() if len(units) == 1 else ""


@FIGURES.add("effort_{}", needs="effort.{}")
def effort(edition: Edition, effort_id: str) -> Figure:
    """Shows one fishery's effort as bars, and its CPUE as lines on a second axis."""
    figure, (left,) = canvas(width=WIDE, height=68)
    name = f"effort.{effort_id}"
    setting = next(e for e in edition.definition.data.effort if e.id == effort_id)
    bars(left, edition.results.series[name], facecolor=PALE, label=edition.t("Fishing effort"))
    scaled_axis(left, edition.scale(name), edition.t("Fishing effort"))
    if setting.cpue:
        right = second_axis(left)
        for number, label in enumerate(setting.cpue.values()):
            style: Style = {
                "color": COLOURS[number % len(COLOURS)],
                "marker": MARKERS[number % len(MARKERS)],
                "label": label[edition.language],
            }
            right.plot(edition.results.series[f"{name}.cpue{number + 1}"], **style)
        unit = _shared_unit([label[edition.language] for label in setting.cpue.values()])
        scaled_axis(right, Scale(edition.locale, noun=unit), "CPUE")
    year_axis(left, edition)
    return legend(figure)


@FIGURES.add("releases", needs="releases")
def releases(edition: Edition) -> Figure:
    """Shows the number of hatchery fish released by year."""
    figure, (axes,) = canvas()
    bars(axes, edition.results.series["releases"], facecolor=SKY)
    quantity_axis(axes, edition, "releases")
    year_axis(axes, edition)
    return figure
