"""The figure of the summary page: four panels, each with its own key."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reportgen.figures.assessed.status import crowded_years, draw_kobe
from reportgen.figures.kit.keys import panel_key
from reportgen.figures.kit.marks import band, bars, close_up, level_lines, quantity_axis, second_axis, year_axis
from reportgen.figures.kit.style import BLACK, FIGURES, FULL_WIDTH, PALE, REFERENCE, SKY, empty_canvas
from reportgen.figures.observed.fishery import draw_catch
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

HEIGHT = 107  # mm, which leaves the rest of the page to the two summary tables
NARROW_KEY = 50  # mm
WIDE_KEY = 77


@FIGURES.add("summary", needs="biomass")
def summary(edition: Edition) -> Figure:
    """Shows the catch, the stock, the fishing pressure, and the Kobe plot or else the recruitment."""
    has_kobe_plot = "biomass_over_msy" in edition.results
    has_close_up = has_kobe_plot and _latest_year_is_crowded(edition)
    figure = empty_canvas(FULL_WIDTH, HEIGHT)
    (caught, stock), (pressure, *last) = _rows_of_panels(figure, has_kobe_plot, has_close_up)
    draw_catch(caught, edition)
    year_axis(caught, edition, 4, label=False)
    panel_key(caught, NARROW_KEY)
    draw_stock(stock, edition)
    year_axis(stock, edition, 6, label=False)
    panel_key(stock, WIDE_KEY if has_kobe_plot else NARROW_KEY)
    _draw_pressure(pressure, edition)
    if has_close_up:
        _draw_kobe_with_close_up(last[0], last[1], edition)
    elif has_kobe_plot:
        draw_kobe(last[0], edition, turns=True)
        panel_key(last[0], WIDE_KEY)
    else:
        _draw_recruitment(last[0], edition)
    return figure


def _rows_of_panels(figure: Figure, has_kobe_plot: bool, has_close_up: bool) -> tuple[list[Axes], list[Axes]]:
    """Returns the upper and the lower panels. The Kobe plot takes all the room that the others can spare."""
    if not has_kobe_plot:
        upper_panels, lower_panels = figure.subplots(2, 2)
        return list(upper_panels), list(lower_panels)
    rows = figure.add_gridspec(2, 1, height_ratios=(1, 1.15))
    widths = (3.2, 1.7, 5.3) if has_close_up else (1, 2)
    upper = rows[0].subgridspec(1, 2, width_ratios=(2, 3))
    lower = rows[1].subgridspec(1, len(widths), width_ratios=widths, wspace=0.05)
    return list(upper.subplots(squeeze=False)[0]), list(lower.subplots(squeeze=False)[0])


def _latest_year_is_crowded(edition: Edition) -> bool:
    """The summary is about the present, so a clump of earlier years gets no close-up here."""
    return edition.results.series["biomass_over_msy"].index[-1] in crowded_years(edition)


def draw_stock(axes: Axes, edition: Edition) -> None:
    """Draws the quantity that the reference points are set on, and nothing else that they could be read against."""
    results = edition.results
    name = edition.measure
    has_interval = edition.has_standard_errors or (name == "biomass" and name in results.intervals)
    # The axis names the line too, so it gives up its place in the key to the interval.
    label = f"_{edition.label(name)}" if has_interval else edition.label(name)
    axes.plot(results.series[name], color=BLACK, linewidth=1.6, label=label)
    if has_interval:
        band(axes, results.intervals[name], BLACK, edition.t("90% interval"), 0.15)
    level_lines(axes, edition)
    quantity_axis(axes, edition, name)


def _draw_pressure(axes: Axes, edition: Edition) -> None:
    """Draws the fishing pressure. Where the panel of the stock shows spawners, the whole biomass stands behind it."""
    results = edition.results
    name = edition.pressure
    rate = axes
    if edition.measure == "ssb":
        bars(axes, results.series["biomass"], width=1, facecolor=PALE, label=edition.label("biomass"))
        quantity_axis(axes, edition, "biomass")
        rate = second_axis(axes)
    rate.plot(results.series[name], color=BLACK, linewidth=1.1, label=edition.label(name))
    if rate is axes and name in results.intervals:
        band(rate, results.intervals[name], BLACK, edition.t("90% interval"), 0.15)
    if name == "f" and "fmsy" in results.values:
        rate.axhline(results.values["fmsy"], label=edition.symbol("fmsy"), **REFERENCE)
    quantity_axis(rate, edition, name)
    year_axis(axes, edition, 3, label=False)
    panel_key(axes, NARROW_KEY - 8, rate)


def _draw_recruitment(axes: Axes, edition: Edition) -> None:
    bars(axes, edition.results.series["recruitment"], facecolor=SKY, label=edition.label("recruitment"))
    quantity_axis(axes, edition, "recruitment")
    year_axis(axes, edition, 5, label=False)
    panel_key(axes, NARROW_KEY)


def _draw_kobe_with_close_up(whole: Axes, part: Axes, edition: Edition) -> None:
    """Gives most of the room to the years, beside a narrow plot that shows where they lie among the quadrants."""
    series = edition.results.series
    draw_kobe(whole, edition, recent=0)
    draw_kobe(part, edition, turns=True)
    years = crowded_years(edition)
    close_up(whole, part, series["biomass_over_msy"][years], series["f_over_fmsy"][years])
    part.set_ylabel("")
    part.set_xlabel(edition.t("{quantity} (close-up of the frame)", quantity=part.get_xlabel()))
    panel_key(whole, WIDE_KEY)
