"""Quantities by age."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from reportgen.figures.kit.marks import (
    plain_axis,
    quantity_axis,
    scaled_axis,
    second_axis,
    shades,
    stacked_bars,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    FIGURES,
    HALF_WIDTH,
    MARKERS,
    ORANGE,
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


def _canvas_for(by_age: pd.DataFrame) -> tuple[Figure, list[Axes]]:
    """The legend of many ages needs the full width, and so do the bars of many years."""
    years, ages = by_age.shape
    is_small = ages <= 8 and years <= 40
    return canvas(width=HALF_WIDTH if is_small else WIDE, height=(62 if is_small else 68) + ages // 2)


def _age_labels(edition: Edition, table: pd.DataFrame) -> list[str]:
    return [capitalised(edition.locale.age(label)) for label in table.columns]


def _stacked(edition: Edition, name: str, label: str) -> Figure:
    table = edition.results.tables[name]
    figure, (axes,) = _canvas_for(table)
    stacked_bars(axes, table, _age_labels(edition, table), shades(table.shape[1]))
    scaled_axis(axes, edition.scale(name), edition.label(label))
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("catch_at_age", needs="catch_at_age")
def catch_at_age(edition: Edition) -> Figure:
    """Shows the catch in numbers by year, stacked by age."""
    return _stacked(edition, "catch_at_age", "catch_numbers")


@FIGURES.add("catch_weight_at_age", needs="catch_weight_at_age")
def catch_weight_at_age(edition: Edition) -> Figure:
    """Shows the catch in weight by year, stacked by age."""
    return _stacked(edition, "catch_weight_at_age", "catch")


@FIGURES.add("biomass_at_age", needs="biomass_at_age")
def biomass_at_age(edition: Edition) -> Figure:
    """Shows the biomass by year, stacked by age."""
    return _stacked(edition, "biomass_at_age", "biomass")


@FIGURES.add("f_at_age", needs="f_at_age")
def f_at_age(edition: Edition) -> Figure:
    """Shows F by year, with a line for each age."""
    table = edition.results.tables["f_at_age"]
    figure, (axes,) = canvas(width=WIDE, height=72 + table.shape[1] // 2)  # its lines cross too often for less
    labels = _age_labels(edition, table)
    colours = shades(table.shape[1])
    for number, (age, label, colour) in enumerate(zip(table.columns, labels, colours, strict=True)):
        style: Style = {
            "color": colour,
            "marker": MARKERS[number % len(MARKERS)],
            "markeredgecolor": BLACK,
            "markeredgewidth": 0.3,
        }
        axes.plot(table[age], label=label, linewidth=0.9, markersize=2.6, **style)
    quantity_axis(axes, edition, "f")
    year_axis(axes, edition)
    return legend(figure)


def _by_age(edition: Edition, values: pd.Series, scale: Scale, label: str) -> Figure:
    figure, (axes,) = canvas()
    axes.plot(values.to_numpy(), "o-", color=BLUE, clip_on=False)
    step = 1 + len(values) // 16
    axes.set_xticks(range(len(values))[::-step], values.index[::-step])
    axes.set_xlabel(edition.t("Age"))
    scaled_axis(axes, scale, label)
    return figure


def _observed(edition: Edition) -> pd.DataFrame:
    """The table "biology" has the projection's own values, where it states any."""
    tables = edition.results.tables
    return tables.get("recent_biology", tables["biology"])


@FIGURES.add("maturity", needs="biology")
def maturity(edition: Edition) -> Figure:
    """Shows the share of fish that are mature at each age."""
    percent = Scale(edition.locale, noun="%", divisor=0.01)
    return _by_age(edition, _observed(edition)["maturity"], percent, edition.t("Maturity"))


@FIGURES.add("growth", needs="biology")
def growth(edition: Edition) -> Figure:
    """Shows the growth curve where the stock gives one, or else the weight at age."""
    tables = edition.results.tables
    kilograms = Scale(edition.locale, noun="kg")
    if "growth" not in tables:
        weight = _observed(edition)["weight"]
        scale = kilograms if weight.max() >= 1 else Scale(edition.locale, noun="g", divisor=1e-3)
        return _by_age(edition, weight, scale, edition.t("Weight"))
    figure, (left,) = canvas()
    right = second_axis(left)
    length = edition.settings.data.growth.length_name[edition.language]
    left.plot(tables["growth"]["length"], color=BLUE, label=length)
    right.plot(tables["growth"]["weight"], "--", color=ORANGE, label=edition.t("Weight"))
    scaled_axis(left, Scale(edition.locale, noun="cm"), length)
    scaled_axis(right, kilograms, edition.t("Weight"))
    plain_axis(left, edition, edition.t("Age"), "x")
    return legend(figure)
