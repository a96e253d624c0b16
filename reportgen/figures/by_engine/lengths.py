"""Quantities by length class."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from reportgen.figures.kit.marks import (
    bars,
    plain_axis,
    scaled_axis,
    set_off,
    shades,
    small_multiples,
    stacked_bars,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    FIGURES,
    SKY,
    canvas,
    legend,
    line_style,
)
from reportgen.language.edition import Edition, capitalised
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

YEARS_SHOWN = 16


def _by_length(edition: Edition, values: pd.Series) -> pd.Series:
    return pd.Series(values.to_numpy(), edition.results.tables["length_classes"].length.to_numpy())


def _length_heading(edition: Edition) -> str:
    return Scale(edition.locale, noun="mm").heading(edition.settings.data.length_name[edition.language])


def _stacked(edition: Edition, name: str, label: str) -> tuple[Figure, Axes]:
    table = edition.results.tables[name]
    figure, (axes,) = canvas(width=140, height=70 + table.shape[1] // 2)
    stacked_bars(axes, table, (f"{lengths} mm" for lengths in table.columns), shades(table.shape[1]))
    scaled_axis(axes, edition.scale(name), label)
    year_axis(axes, edition)
    return figure, axes


@FIGURES.add("catch_at_length", needs="at_length.caught")
def catch_at_length(edition: Edition) -> Figure:
    """Shows the catch in numbers by year, stacked by length class."""
    return legend(_stacked(edition, "at_length.caught", edition.label("catch_numbers"))[0])


@FIGURES.add("numbers_at_length", needs="at_length.numbers")
def numbers_at_length(edition: Edition) -> Figure:
    """Shows the numbers in the stock by year, stacked by length class, and the recruitment."""
    figure, axes = _stacked(edition, "at_length.numbers", edition.t("Numbers"))
    (line,) = axes.plot(
        edition.results.series["recruitment"],
        "o-",
        color=BLACK,
        markerfacecolor="white",
        label=edition.label("recruitment"),
    )
    set_off(line)  # the largest classes are nearly black
    return legend(figure)


@FIGURES.add("growth_per_moult", needs="length_classes")
def growth_per_moult(edition: Edition) -> Figure:
    """Shows the growth in one moult against length."""
    figure, (axes,) = canvas()
    axes.plot(_by_length(edition, edition.results.tables["length_classes"].growth), "o-", color=BLUE)
    axes.set_xlabel(_length_heading(edition))
    scaled_axis(axes, Scale(edition.locale, noun="mm"), edition.t("Growth per moult"))
    return figure


def _lines(edition: Edition, table: pd.DataFrame, labels: list[str], label: str) -> Figure:
    figure, (axes,) = canvas(width=140, height=62 + table.shape[1])
    for number, (column, name) in enumerate(zip(table, labels, strict=True)):
        style = line_style(number)
        axes.plot(_by_length(edition, table[column]), label=name, linewidth=1, clip_on=False, **style)
    axes.set_xlabel(_length_heading(edition))
    plain_axis(axes, edition, label)
    return legend(figure)


@FIGURES.add("transitions", needs="transitions")
def transitions(edition: Edition) -> Figure:
    """Shows the distribution of length after a moult, with a line for each class before it."""
    table = edition.results.tables["transitions"].T
    return _lines(edition, table, [f"{lengths} mm" for lengths in table.columns], edition.t("Probability"))


@FIGURES.add("moult_models", needs="moult_curves")
def moult_models(edition: Edition) -> Figure:
    """Shows each candidate curve of moult probability against length."""
    table = edition.results.tables["moult_curves"]
    return _lines(
        edition, table, [capitalised(edition.word(shape)) for shape in table.columns], edition.t("Moult probability")
    )


@FIGURES.add("length_fit", needs="at_length.observed")
def length_fit(edition: Edition) -> Figure:
    """Shows the observed and fitted numbers at length, with a panel for each recent year."""
    observed, fitted = (edition.results.tables[f"at_length.{name}"].iloc[1:] for name in ("observed", "numbers"))
    scale = edition.scale("at_length.numbers")
    years = observed.index[-YEARS_SHOWN:]
    figure, panels = small_multiples({year: str(year) for year in years}, scale.heading(edition.t("Numbers")))
    for year, axes in panels.items():
        seen = _by_length(edition, observed.T[year])
        bars(axes, seen, width=0.85 * seen.index.to_series().diff().min(), facecolor=SKY, label=edition.t("Observed"))
        axes.plot(_by_length(edition, fitted.T[year]), "o-", color=BLACK, markersize=2.4, label=edition.t("Fitted"))
        scaled_axis(axes, scale, None)
    figure.supxlabel(_length_heading(edition), fontsize=8.5)
    return legend(figure)
