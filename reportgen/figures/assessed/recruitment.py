"""The stock-recruit relationship and its diagnostics."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import pandas as pd

from reportgen.figures.assessed.diagnostics import draw_residual_checks, residual_titles
from reportgen.figures.kit.marks import (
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
    GREY,
    HATCHERY,
    LATEST,
    MARKERS,
    RED,
    REFERENCE,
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
PROFILE_DROP = 1.92  # half the 95% point of chi-squared with one degree of freedom


@FIGURES.add("stock_recruit", needs="sr.curve")
def stock_recruit(edition: Edition) -> Figure:
    """Shows recruitment against spawning biomass with the curve, and a close-up if the points are crowded."""
    parents, recruits = (edition.results.series[name] for name in ("sr.parents", "sr.recruits"))
    if not is_crowded(parents, edition.results.tables["sr.curve"].ssb.max()):
        figure, (axes,) = canvas(width=150, height=116, main_height=PLOT_HEIGHT)
        _draw_stock_recruit(axes, edition, labelled=True)
        return legend(figure)
    figure, (whole, part) = canvas(2, 1, 150, 212, (9, 7.5), PLOT_HEIGHT)
    _draw_stock_recruit(whole, edition, labelled=False)
    _draw_stock_recruit(part, edition, labelled=True)
    close_up(whole, part, parents, pd.concat([recruits, edition.results.series["recruitment"][parents.index]]))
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
    figure, (axes,) = canvas(width=150, height=112, main_height=PLOT_HEIGHT)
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
    figure, (curves, by_year) = canvas(2, 1, 150, 172, (9, 4.5), PLOT_HEIGHT)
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
    figure, panels = canvas(1, 3, 160, 56)
    draw_residual_checks(panels, edition, prefix)
    panel_titles(panels, residual_titles(edition))
    return figure


FIGURES.add("stock_recruit_residuals", needs="sr.residual")(partial(_residuals, prefix="sr"))
FIGURES.add("stock_recruit_deviations", needs="sr.raw.residual")(partial(_residuals, prefix="sr.raw"))


@FIGURES.add("stock_recruit_robustness", needs="sr.jackknife")
def stock_recruit_robustness(edition: Edition) -> Figure:
    """Shows how firm the curve's parameters are, by jackknife, profile likelihood and bootstrap."""
    results = edition.results
    figure, panels = canvas(2, 2, 150, 108)
    profile_panel, bootstrap_panel = panels[2:]
    titles = []
    for axes, name in zip(panels, "ab", strict=False):
        axes.plot(results.tables["sr.jackknife"][name], "o", color=BLUE)
        axes.axhline(results.values[f"sr.{name}"], **REFERENCE)
        axes.set_ylabel(name)
        year_axis(axes, edition, 4)
        titles.append(edition.t("Jackknife of {parameter}", parameter=name))
    profile = results.tables["sr.profile"]
    profile_panel.plot(profile.b, profile.log_likelihood, color=BLUE)
    profile_panel.axhline(-PROFILE_DROP, **REFERENCE)
    profile_panel.set(xlabel="b", ylabel=edition.t("Relative log likelihood"), ylim=(-8, 0.5))
    titles += [edition.t("Profile likelihood"), edition.t("Residual bootstrap")]
    if "sr.bootstrap" in results:
        draws = results.tables["sr.bootstrap"]
        bootstrap_panel.plot(draws.b, draws.a, ".", color=GREY)
        bootstrap_panel.plot(results.values["sr.b"], results.values["sr.a"], "o", color=RED, markeredgecolor=BLACK)
        bootstrap_panel.set(xlabel="b", ylabel="a")
    else:
        bootstrap_panel.set_visible(False)
    for axes in (profile_panel, bootstrap_panel):
        if results.verdicts["sr.shape"] == "hockey_stick":
            scaled_axis(axes, edition.mass, "b", "x", from_zero=False)
        else:
            log_axis(axes, "x")
    panel_titles(panels, titles)
    return figure
