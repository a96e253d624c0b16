"""Named scenarios side by side, and the TAC against the catch."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from reportgen.figures.kit.marks import bars, level_lines, panel_titles, scaled_axis, year_axis
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    DASHES,
    FIGURES,
    FULL_WIDTH,
    GREEN,
    GREY,
    MARKERS,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    YELLOW,
    Style,
    canvas,
    legend,
)
from reportgen.language.edition import Edition
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PAST_YEARS = 5
# Red is the rule and blue the current F. Green and yellow come last, since the levels have them.
OTHER_COLOURS = (PURPLE, ORANGE, SKY, GREY, GREEN, YELLOW)


@FIGURES.add("scenarios", needs="scenarios")
def scenarios(edition: Edition) -> Figure:
    """Shows each scenario's catch, spawning biomass, chance of being above the target, and risk."""
    results = edition.results
    t = edition.t
    percent = Scale(edition.locale, noun="%")
    figure, (catch, ssb, target, trade_off) = canvas(2, 2, FULL_WIDTH, 136)
    for axes, name in ((catch, "catch"), (ssb, "ssb")):
        axes.plot(results.series[name].iloc[-PAST_YEARS:], color=BLACK, label=t("Assessment"))
    for number, (key, label) in enumerate(edition.scenarios.items()):
        colour = {"rule": RED, "current_f": BLUE}.get(key) or OTHER_COLOURS[(number - 1) % len(OTHER_COLOURS)]
        style: Style = {
            "color": colour,
            "marker": MARKERS[number % len(MARKERS)],
            "linestyle": DASHES[number % len(DASHES)],
            "clip_on": False,
        }
        for axes, name in ((catch, "catch"), (ssb, "ssb"), (target, "above_target")):
            past = [results.series[name].iloc[-1:]] if name in results else []
            line = pd.concat([*past, results.series[f"scenario.{key}.{name}"]]).iloc[: PAST_YEARS * 4]
            axes.plot(line, label=label, markersize=2.4, linewidth=1, **style)
        row = results.tables["scenarios"].loc[key]
        size = max(3.5, 9 - 1.5 * number)  # a later mark is smaller, so that two equal scenarios both show
        trade_off.plot(row["catch_change"], row["risk"], markersize=size, markeredgecolor=BLACK, **style)
    level_lines(ssb, edition)
    scaled_axis(catch, edition.mass, edition.label("catch"))
    scaled_axis(ssb, edition.mass, edition.label("ssb"))
    scaled_axis(target, percent, t("Probability"))
    scaled_axis(trade_off, percent, t("Risk"))
    scaled_axis(trade_off, percent, t("Yearly change in catch"), "x")
    for axes in (catch, ssb, target):
        year_axis(axes, edition, 5, label=False)
    panel_titles(
        figure.axes, [t("Mean catch"), t("Mean spawning biomass"), t("Above target"), t("Risk and steadiness")]
    )
    return legend(figure)


@FIGURES.add("tac", needs="tac_used")
def tac(edition: Edition) -> Figure:
    """Shows the TAC and the catch counted against it by year."""
    figure, (axes,) = canvas()
    series = edition.results.series
    counted = "tac_catch" if "tac_catch" in edition.results else "catch"
    bars(axes, series[counted].reindex(series["tac"].index), facecolor=SKY, label=edition.label(counted))
    axes.plot(series["tac"], "o-", color=BLACK, markerfacecolor="white", label="TAC")
    scaled_axis(axes, edition.mass, edition.label("catch"))
    year_axis(axes, edition)
    return legend(figure)
