"""The stock-recruit relationship and its diagnostics."""

from __future__ import annotations

from functools import partial
from math import ceil, floor, log10
from typing import TYPE_CHECKING

import pandas as pd

from reportgen.figures.assessed.diagnostics import draw_residual_checks, residual_titles
from reportgen.figures.kit.marks import (
    Side,
    close_up,
    is_crowded,
    log_axis,
    panel_titles,
    plain_axis,
    quantity_axis,
    scaled_axis,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    COLOURS,
    DASHES,
    FIGURES,
    FULL_WIDTH,
    GREY,
    HATCHERY,
    LATEST,
    MARKERS,
    RED,
    REFERENCE,
    TALLEST,
    Style,
    canvas,
    legend,
)
from reportgen.figures.kit.year_labels import RECENT_YEARS, label_years
from reportgen.language.edition import Edition, capitalised

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


PLOT_HEIGHT = 90  # mm
PROFILE_FLOOR = -8  # the lowest relative log likelihood that is drawn
PROFILE_DROP = 1.92  # half the 95% point of chi-squared with one degree of freedom
CORNER = 0.1  # of each axis, from the origin
FEWEST_IN_A_CLUMP = 10  # years


def crowded_years(parents: pd.Series, recruits: pd.Series, right: float) -> pd.Index:
    """Returns the years that would be one clump on a plot that reaches `right`, and so need a close-up.

    They are all the years, or else the many that a few years of plenty press into the corner. There may be none.
    """
    if is_crowded(parents, right):
        return parents.index
    is_in_corner = (parents < CORNER * parents.max()) & (recruits < CORNER * recruits.max())
    if is_in_corner.sum() < FEWEST_IN_A_CLUMP:
        return parents.index[:0]
    return parents.index[is_in_corner]


@FIGURES.add("stock_recruit", needs="sr.curve")
def stock_recruit(edition: Edition) -> Figure:
    """Shows recruitment against spawning biomass with the curve, and a close-up if the points are crowded."""
    parents, recruits = (edition.results.series[name] for name in ("sr.parents", "sr.recruits"))
    crowded = crowded_years(parents, recruits, edition.results.tables["sr.curve"].ssb.max())
    if crowded.empty:
        figure, (axes,) = canvas(width=FULL_WIDTH, height=116, main_height=PLOT_HEIGHT)
        _draw_stock_recruit(axes, edition, labelled=True)
        return legend(figure)
    figure, (whole, part) = canvas(2, 1, FULL_WIDTH, TALLEST, (9, 7.5), PLOT_HEIGHT)
    _draw_stock_recruit(whole, edition, labelled=len(crowded) < len(parents))
    _draw_stock_recruit(part, edition, labelled=True)
    with_hatchery_fish = edition.results.series["recruitment"][crowded]
    close_up(whole, part, parents[crowded], pd.concat([recruits[crowded], with_hatchery_fish]))
    panel_titles([whole, part], [edition.t("Whole range"), edition.t("Close-up of the framed part")])
    return legend(figure)


def _mark_left_out(axes: Axes, edition: Edition) -> None:
    years = edition.left_out_of_the_curve
    if years:
        points = (edition.results.series[name][years] for name in ("sr.parents", "sr.recruits"))
        axes.plot(*points, "x", color=BLACK, markersize=7, label=edition.t("Left out of the fit"))


def _draw_stock_recruit(axes: Axes, edition: Edition, labelled: bool) -> None:
    series = edition.results.series
    curve = edition.results.tables["sr.curve"]
    parents = series["sr.parents"]
    recruits = series["sr.recruits"]
    axes.plot(curve.ssb, curve.recruits, color=BLUE, label=edition.t("Stock-recruitment relationship"))
    axes.plot(curve.ssb, curve.lower, ":", color=BLUE, linewidth=0.9, label=edition.t("90% of recruitments"))
    axes.plot(curve.ssb, curve.upper, ":", color=BLUE, linewidth=0.9)
    stocked = "wild_recruitment" in series
    if stocked:
        total = series["recruitment"][parents.index]
        axes.plot(parents, total, "+", color=HATCHERY, label=edition.t("With hatchery fish"))
    label = edition.label("wild_recruitment" if stocked else "recruitment")
    axes.plot(parents, recruits, "o", color=BLACK, markerfacecolor="white", markersize=3.8, label=label)
    recent = parents.index[-RECENT_YEARS:]
    label = f"{recent[0]}{edition.locale.dash}{recent[-1]}"
    axes.plot(parents[recent], recruits[recent], "o", color=LATEST, markeredgecolor=BLACK, markersize=4.2, label=label)
    _mark_left_out(axes, edition)
    if labelled:
        label_years(axes, parents, recruits, recent[::-1], others=True)
    quantity_axis(axes, edition, "ssb", "x")
    quantity_axis(axes, edition, "recruitment")


@FIGURES.add("stock_recruit_candidates", needs="sr.sensitivity")
def stock_recruit_candidates(edition: Edition) -> Figure:
    """Shows each shape of stock-recruit curve over the estimates that it was fitted to."""
    figure, (axes,) = canvas(width=FULL_WIDTH, height=112, main_height=PLOT_HEIGHT)
    results = edition.results
    for (shape, recruits), colour, dash in zip(results.tables["sr.curves"].items(), COLOURS, DASHES, strict=False):
        label = capitalised(edition.word(str(shape)))
        axes.plot(results.tables["sr.curve"].ssb, recruits, dash, color=colour, label=label)
    axes.plot(results.series["sr.parents"], results.series["sr.recruits"], "o", color=BLACK, markerfacecolor="white")
    _mark_left_out(axes, edition)
    quantity_axis(axes, edition, "ssb", "x")
    quantity_axis(axes, edition, "recruitment")
    return legend(figure)


@FIGURES.add("stock_recruit_regimes", needs="sr.regimes")
def stock_recruit_regimes(edition: Edition) -> Figure:
    """Shows each regime's stock-recruit curve and points, and the residuals by year."""
    figure, (curves, by_year) = canvas(2, 1, FULL_WIDTH, 172, (9, 4.5), PLOT_HEIGHT)
    series = edition.results.series
    tables = edition.results.tables
    for number, regime in enumerate(tables["sr.regimes"].index):
        years = series["sr.regime"].index[series["sr.regime"] == number + 1]
        curve = tables[f"sr.regime_curve.{regime}"]
        style: Style = {
            "color": COLOURS[number % len(COLOURS)],
            "marker": MARKERS[number % len(MARKERS)],
            "linestyle": "",
        }
        style["markerfacecolor"] = "white" if number % 2 == 0 else style["color"]
        curves.plot(
            series["sr.parents"][years],
            series["sr.recruits"][years],
            label=capitalised(edition.regime(regime)),
            **style,
        )
        curves.plot(curve.ssb, curve.recruits, DASHES[number % len(DASHES)], color=style["color"])
        by_year.plot(series["sr.deviation"].reindex(years), **style)
    label_years(curves, series["sr.parents"], series["sr.recruits"], series["sr.parents"].index[::-1][:RECENT_YEARS])
    _mark_left_out(curves, edition)
    by_year.axhline(0, **REFERENCE)
    quantity_axis(curves, edition, "ssb", "x")
    quantity_axis(curves, edition, "recruitment")
    plain_axis(by_year, edition, edition.t("Log residual"), from_zero=False)
    year_axis(by_year, edition, 5)
    panel_titles(figure.axes, [edition.t("Stock-recruitment relationship"), edition.t("Residuals")])
    return legend(figure)


def _residuals(edition: Edition, prefix: str) -> Figure:
    """Shows the checks of the stock-recruit residuals under `prefix`."""
    figure, panels = canvas(1, 3, FULL_WIDTH, 56)
    draw_residual_checks(panels, edition, prefix)
    panel_titles(panels, residual_titles(edition))
    return figure


FIGURES.add("stock_recruit_residuals", needs="sr.residual")(partial(_residuals, prefix="sr"))
FIGURES.add("stock_recruit_deviations", needs="sr.raw.residual")(partial(_residuals, prefix="sr.raw"))


def _parameter_axis(axes: Axes, edition: Edition, shape: str, name: str, side: Side) -> None:
    """Labels an axis of a or of b with its unit. A hockey stick's b is a biomass, and any other's the inverse."""
    if name == "a":
        plain_axis(axes, edition, edition.t("a (recruits per kg)"), side, from_zero=False)
    elif shape == "hockey_stick":
        scaled_axis(axes, edition.mass, "b", side, from_zero=False)
    elif side == "y":
        plain_axis(axes, edition, edition.t("b (per tonne)"), from_zero=False)
    else:
        _inverse_biomass_axis(axes, edition)


def _power_of_ten(exponent: int) -> str:
    """Writes a power of ten with its exponent raised, such as 10⁻⁴."""
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _inverse_biomass_axis(axes: Axes, edition: Edition) -> None:
    """Makes the x axis a logarithmic one of b per tonne, with numbers short enough for a narrow panel."""
    log_axis(axes, "x")
    low, high = axes.get_xlim()
    if high > 1000 * low:
        exponents = range(ceil(log10(low)), floor(log10(high)) + 1)
        shown = exponents[:: (len(exponents) - 1) // 2]  # three of them
        axes.set_xticks([10.0**exponent for exponent in shown], [_power_of_ten(exponent) for exponent in shown])
        axes.set_xlabel(edition.t("b (per tonne)"))
        return
    # The zeros that all the numbers share go into the unit.
    ticks = [tick for tick in axes.get_xticks() if low <= tick <= high]
    exponent = floor(log10(ticks[0]))
    axes.set_xticks(ticks, [f"{tick / 10.0**exponent:g}" for tick in ticks])
    axes.set_xlabel(edition.t("b ({power} per tonne)", power=_power_of_ten(exponent)))


def draw_jackknife(axes: Axes, edition: Edition, prefix: str, shape: str, name: str) -> None:
    """Draws the parameter `name` of the curve under `prefix` without each year, against its estimate from all."""
    estimate = edition.results.values[f"{prefix}.{name}"]
    axes.plot(edition.results.tables[f"{prefix}.jackknife"][name], "o", color=BLUE)
    axes.axhline(estimate, **REFERENCE)
    # A parameter that hardly moves would otherwise be spread over an axis of rounding errors.
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, 0.98 * estimate), max(high, 1.02 * estimate))
    _parameter_axis(axes, edition, shape, name, "y")
    year_axis(axes, edition, 3)


def draw_profile(axes: Axes, edition: Edition, prefix: str, shape: str) -> None:
    """Draws the profile likelihood of the b of the curve under `prefix`, with the level of its 95% interval."""
    profile = edition.results.tables[f"{prefix}.profile"]
    # The axis of b spans only the part that is high enough to be seen, and a point beyond it on each side.
    seen = (profile.log_likelihood > PROFILE_FLOOR).to_numpy().nonzero()[0]
    if seen.size:
        profile = profile.iloc[max(0, seen[0] - 1) : seen[-1] + 2]
    axes.plot(profile.b, profile.log_likelihood, color=BLUE)
    axes.axhline(-PROFILE_DROP, **REFERENCE)
    axes.set(ylabel=edition.t("Relative log likelihood"), ylim=(PROFILE_FLOOR, 0.5))
    _parameter_axis(axes, edition, shape, "b", "x")


@FIGURES.add("stock_recruit_robustness", needs="sr.jackknife")
def stock_recruit_robustness(edition: Edition) -> Figure:
    """Shows how firm the curve's parameters are, by jackknife, profile likelihood and bootstrap."""
    results = edition.results
    shape = results.verdicts["sr.shape"]
    figure, panels = canvas(2, 2, FULL_WIDTH, 108)
    a_panel, b_panel, profile_panel, bootstrap_panel = panels
    draw_jackknife(a_panel, edition, "sr", shape, "a")
    draw_jackknife(b_panel, edition, "sr", shape, "b")
    draw_profile(profile_panel, edition, "sr", shape)
    if "sr.bootstrap" in results:
        draws = results.tables["sr.bootstrap"]
        bootstrap_panel.plot(draws.b, draws.a, ".", color=GREY)
        bootstrap_panel.plot(results.values["sr.b"], results.values["sr.a"], "o", color=RED, markeredgecolor=BLACK)
        _parameter_axis(bootstrap_panel, edition, shape, "b", "x")
        _parameter_axis(bootstrap_panel, edition, shape, "a", "y")
    else:
        bootstrap_panel.set_visible(False)
    titles = [edition.t("Jackknife of {parameter}", parameter=name) for name in "ab"]
    panel_titles(panels, [*titles, edition.t("Profile likelihood"), edition.t("Residual bootstrap")])
    return figure
