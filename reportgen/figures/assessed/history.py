"""The estimated history of a stock."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from reportgen.figures.kit.marks import (
    band,
    bars,
    plain_axis,
    quantity_axis,
    scaled_axis,
    second_axis,
    stacked_bars,
    whiskers,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    CURRENT_F,
    FIGURES,
    GREY,
    HATCHERY,
    LEVEL_LINES,
    ORANGE,
    PURPLE,
    SKY,
    WIDE,
    Style,
    canvas,
    legend,
)
from reportgen.language.edition import Edition
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.figure import Figure


RATE_BESIDE_INTERVALS = "#a03000"
MARK_WIDTH = 0.017  # as a share of the axis of F
ALMOST_EQUAL = 0.02  # the relative difference between two Fs
F_MARKS = {
    "current_f": ("o", CURRENT_F),
    "fmsy": ("s", GREY),
    "ftarget": ("^", LEVEL_LINES["target"]["color"]),
    "f30": ("D", ORANGE),
    "f0.1": ("v", PURPLE),
    "fmax": ("p", "white"),
}


def _with_rate(edition: Edition, amount: str, rate: str) -> Figure:
    """Returns a figure by year with an amount as bars, and a rate as a line on a second axis."""
    figure, (left,) = canvas(width=WIDE, height=68)
    right = second_axis(left)
    series = edition.results.series
    bars(left, series[amount], facecolor=SKY, label=edition.label(amount))
    # Beside black error bars, the rate needs a colour of its own.
    colour = RATE_BESIDE_INTERVALS if edition.has_standard_errors else BLACK
    right.plot(series[rate], "o-", color=colour, markerfacecolor="white", label=edition.label(rate))
    if edition.has_standard_errors:
        whiskers(left, edition.results.intervals[amount], edition.t("90% interval"))
        band(right, edition.results.intervals[rate], colour, alpha=0.18)
    quantity_axis(left, edition, amount)
    quantity_axis(right, edition, rate)
    # Room above the line keeps it clear of the tops of the bars, but is not worth percentages beyond 100.
    needed = right.get_ylim()[1]
    roomy = 1.5 * needed
    right.set_ylim(top=min(roomy, max(needed, 100)) if rate == "exploitation_rate" else roomy)
    year_axis(left, edition)
    return legend(figure)


@FIGURES.add("biomass", needs="biomass_at_age")
def biomass(edition: Edition) -> Figure:
    """Shows the biomass and the exploitation rate by year."""
    return _with_rate(edition, "biomass", "exploitation_rate")


@FIGURES.add("ssb", needs="recruits_per_spawner")
def ssb(edition: Edition) -> Figure:
    """Shows the spawning biomass and the recruits per spawner by year."""
    return _with_rate(edition, "ssb", "recruits_per_spawner")


@FIGURES.add("recruitment", needs="biomass_at_age")
def recruitment(edition: Edition) -> Figure:
    """Shows the recruitment by year, split into wild and hatchery fish where the stock has both."""
    figure, (axes,) = canvas(width=WIDE, height=68) if edition.has_standard_errors else canvas()
    series = edition.results.series
    origins = ("wild_recruitment", "hatchery_recruitment")
    if origins[0] in series:
        table = pd.DataFrame({name: series[name] for name in origins})
        stacked_bars(axes, table, map(edition.label, origins), (SKY, HATCHERY))
    else:
        bars(axes, series["recruitment"], facecolor=SKY, label=edition.label("recruitment"))
    if edition.has_standard_errors:
        whiskers(axes, edition.results.intervals["recruitment"], edition.t("90% interval"))
    quantity_axis(axes, edition, "recruitment")
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("spr", needs="spr_percent")
def spr(edition: Edition) -> Figure:
    """Shows %SPR by year against its values at the reference Fs."""
    figure, (axes,) = canvas()
    axes.plot(edition.results.series["spr_percent"], "o-", color=BLACK)
    if edition.has_standard_errors:
        band(axes, edition.results.intervals["spr_percent"], BLACK, edition.t("90% interval"), 0.15)
    for name, style in (("fmsy", LEVEL_LINES["biomass_msy"]), ("ftarget", LEVEL_LINES["target"])):
        if f"{name}.spr_percent" in edition.results:
            axes.axhline(edition.results.values[f"{name}.spr_percent"], label=edition.symbol(name), **style)
    plain_axis(axes, edition, "%SPR")
    year_axis(axes, edition)
    return legend(figure)


def _sharing_a_mark(relative_f: pd.Series, axis_length: float) -> list[list[str]]:
    """Groups the names of the reference Fs, in rising order, whose marks would hide each other."""
    groups: list[list[str]] = []
    for name, position in relative_f.sort_values(kind="stable").items():
        if groups and position - relative_f[groups[-1][0]] < MARK_WIDTH * axis_length:
            groups[-1].append(str(name))
        else:
            groups.append([str(name)])
    return groups


@FIGURES.add("per_recruit", needs="per_recruit.curve")
def per_recruit(edition: Edition) -> Figure:
    """Shows the yield per recruit and %SPR against F, and marks the reference Fs."""
    figure, (left,) = canvas(width=WIDE, height=74)
    right = second_axis(left)
    tables = edition.results.tables
    curve = tables["per_recruit.curve"]
    marks = tables["per_recruit.marks"]
    left.plot(curve.relative_f, curve.ypr, color=BLACK, label="YPR")
    right.plot(curve.relative_f, curve.spr_percent, "--", color=BLACK, label="%SPR")
    shown = marks[marks.relative_f <= curve.relative_f.max()]
    for names in _sharing_a_mark(shown.relative_f, curve.relative_f.max()):
        leading = min(names, key=list(F_MARKS).index)
        mark = shown.loc[leading]
        positions = shown.relative_f[names]
        between = " ≈ " if positions.max() - positions.min() <= ALMOST_EQUAL * positions.max() else ", "
        marker, colour = F_MARKS[leading]
        style: Style = {"marker": marker, "color": colour, "markeredgecolor": BLACK, "markersize": 5, "linestyle": ""}
        left.plot(mark.relative_f, mark.ypr, **style)
        right.plot(mark.relative_f, mark.spr_percent, label=between.join(map(edition.symbol, names)), **style)
    scaled_axis(left, Scale(edition.locale, noun="g", divisor=1e-3), "YPR")
    plain_axis(right, edition, "%SPR")
    plain_axis(left, edition, "F/" + edition.symbol("fmsy" if "fmsy" in marks.index else "current_f"), "x")
    return legend(figure)
