"""The stock against its reference points."""

from __future__ import annotations

from math import ceil
from typing import TYPE_CHECKING

import pandas as pd

from reportgen.figures.kit.finishing import show_direction
from reportgen.figures.kit.marks import (
    axis_scale,
    close_up,
    is_crowded,
    level_lines,
    panel_titles,
    plain_axis,
    scaled_axis,
    set_off,
    shades,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    FIGURES,
    FULL_WIDTH,
    LATEST,
    LEVEL_LINES,
    REFERENCE,
    TALLEST,
    Style,
    canvas,
    legend,
    wrapped,
)
from reportgen.figures.kit.year_labels import RECENT_YEARS, label_years
from reportgen.language.edition import Edition, capitalised

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

KOBE_HEIGHT = 100  # mm
KOBE_GREEN = "#b5dfb9"
KOBE_YELLOW = "#fdf3b4"
KOBE_RED = "#f3b5aa"
LEFT_EDGE = 0.25  # of the width of the plot
FEWEST_IN_A_CLUMP = 10  # years
EARLIER_YEARS = "#484848"


def draw_kobe_field(axes: Axes, edition: Edition, right: float, top: float) -> None:
    """Draws the quadrants and the axes, with room for data that reach `right` and `top`."""
    right = 1.12 * max(right, 1.1)
    top = 1.12 * max(top, 1.2)
    for across, low, high, colour in (
        ((0, 1), 0, 1, KOBE_YELLOW),
        ((1, right), 0, 1, KOBE_GREEN),
        ((0, 1), 1, top, KOBE_RED),
        ((1, right), 1, top, KOBE_YELLOW),
    ):
        axes.fill_between(across, low, high, color=colour, linewidth=0, gid="backdrop")
    plain_axis(axes, edition, edition.label("biomass_over_msy"), "x")
    plain_axis(axes, edition, "F/Fmsy")
    axes.set(xlim=(0, right), ylim=(0, top))


def _kobe_region(edition: Edition) -> pd.DataFrame:
    return edition.results.tables.get("kobe_region", pd.DataFrame({"biomass": [0.0], "f": [0.0]}))


def _kobe_width(edition: Edition) -> float:
    results = edition.results
    levels = (results.values[f"{name}_over_biomass_msy"] for name in ("target", "limit"))
    return float(max(results.series["biomass_over_msy"].max(), _kobe_region(edition).biomass.max(), 1.1, *levels))


def crowded_years(edition: Edition) -> pd.Index:
    """Returns the years that would be one clump on the whole Kobe plot, and so need a close-up. There may be none.

    They are all the years, or else the majority that a few years of plenty press against the left edge.
    """
    x = edition.results.series["biomass_over_msy"]
    right = _kobe_width(edition)
    if is_crowded(x, right):
        return x.index
    on_the_left = x.index[x < LEFT_EDGE * right]
    return on_the_left if len(on_the_left) >= max(FEWEST_IN_A_CLUMP, len(x) / 2) else x.index[:0]


def draw_kobe(axes: Axes, edition: Edition, recent: int = 1, others: bool = False, turns: bool = False) -> None:
    """Draws the stock's Kobe plot: the quadrants, the reference levels, any confidence region and the path.

    The last three arguments choose the years that are named, as in `draw_kobe_path`.
    """
    results = edition.results
    region = _kobe_region(edition)
    x = results.series["biomass_over_msy"]
    y = results.series["f_over_fmsy"]
    top = max(y.max(), region.f.max(), results.values.get("ftarget_over_fmsy", 0))
    draw_kobe_field(axes, edition, _kobe_width(edition), top)
    for level in ("target", "limit", "ban"):
        position = results.values[f"{level}_over_biomass_msy"]
        if position:
            axes.axvline(position, linewidth=1.2, label=edition.label(level), **LEVEL_LINES[level])
    if "ftarget_over_fmsy" in results:
        axes.axhline(results.values["ftarget_over_fmsy"], label=edition.symbol("ftarget"), **REFERENCE)
    if len(region) > 1:
        label = edition.t("90% confidence region")
        axes.fill(region.biomass, region.f, facecolor=BLACK, alpha=0.15, linewidth=0, label=label)
    draw_kobe_path(axes, x, y, recent, others, turns)


def draw_kobe_path(
    axes: Axes, x: pd.Series, y: pd.Series, recent: int, others: bool = False, turns: bool = False
) -> None:
    """Draws the two ratios by year as a path with arrows, which is bold over the last five years.

    The first year and the `recent` last ones are named. So, with `turns`, are the years of the highest and the
    lowest of each ratio, and with `others` all that have room. With `recent` at 0 the path is a bare outline, for
    a plot too small for years.
    """
    last: Style = {"color": LATEST, "markeredgecolor": BLACK, "zorder": 3}
    if not recent:
        axes.plot(x, y, color=EARLIER_YEARS, linewidth=0.5)
        axes.plot(x.iloc[-1], y.iloc[-1], "o", markersize=4, **last)
        return
    (whole,) = axes.plot(x, y, "o-", color=EARLIER_YEARS, markerfacecolor="white", linewidth=0.6, markersize=2.6)
    latest_x = x.iloc[-RECENT_YEARS:]
    latest_y = y.iloc[-RECENT_YEARS:]
    (latest,) = axes.plot(latest_x, latest_y, "o-", color=BLACK, linewidth=1.2, markersize=3, gid="backdrop")
    show_direction(axes, whole)
    show_direction(axes, latest)
    first: Style = {**last, "color": "white"}
    axes.plot(x.iloc[0], y.iloc[0], "s", markersize=5, label=f"_{x.index[0]}", **first)
    axes.plot(x.iloc[-1], y.iloc[-1], "o", markersize=6, label=f"_{x.index[-1]}", **last)
    years = [x.index[-1], x.index[0], *x.index[::-1][1:recent]]
    if turns:
        years += [x.idxmax(), x.idxmin(), y.idxmax(), y.idxmin(), latest_x.index[0]]
    label_years(axes, x, y, years, others)


def kobe_panels(edition: Edition, paths: list[tuple[str, pd.DataFrame]]) -> Figure:
    """Returns a titled Kobe plot for each run, all on the same axes. A path has the two ratios by year."""
    rows = ceil(len(paths) / 2)
    figure, panels = canvas(rows, 2, FULL_WIDTH, 64 * rows)
    right, top = pd.DataFrame([path.max().to_numpy() for _, path in paths]).max()
    for axes, (_, path) in zip(panels, paths, strict=False):
        draw_kobe_field(axes, edition, right, top)
        draw_kobe_path(axes, path.iloc[:, 0], path.iloc[:, 1], recent=1, turns=True)
    panel_titles(panels, (wrapped(title, 20) for title, _ in paths))
    for axes in panels[len(paths) :]:
        axes.remove()
    return figure


@FIGURES.add("bridging_kobe", needs="bridging", when=lambda edition: "biomass_over_msy" in edition.results)
def bridging_kobe(edition: Edition) -> Figure:
    """Shows a Kobe plot for each step of the bridging analysis."""
    series = edition.results.series
    paths = []
    for run in edition.results.tables["bridging"].index:
        names = [f"{run}.{name}".removeprefix("base.") for name in ("biomass_over_msy", "f_over_fmsy")]
        if names[0] in series:
            paths.append((edition.runs[run], pd.concat([series[name] for name in names], axis=1).dropna()))
    return kobe_panels(edition, paths)


@FIGURES.add("stock_level", needs="level_boundary.lower")
def stock_level(edition: Edition) -> Figure:
    """Shows the series that the stock's level is judged by, with the bounds of low, medium and high."""
    figure, (axes,) = canvas()
    name = edition.judged
    values = edition.results.values
    series = edition.results.series[name]
    axes.plot(series.dropna(), "o-", color=BLACK, markerfacecolor="white")
    lower = values["level_boundary.lower"]
    upper = values["level_boundary.upper"]
    top = 1.1 * max(series.max(), 1.15 * upper)
    for word, low, high in (("low", 0, lower), ("medium", lower, upper), ("high", upper, top)):
        at = {"xycoords": ("axes fraction", "data"), "xytext": (4, 0), "textcoords": "offset points"}
        axes.annotate(capitalised(edition.word(word)), (1, (low + high) / 2), va="center", **at)  # type: ignore[arg-type]
    for boundary in (lower, upper):
        axes.axhline(boundary, **REFERENCE)
    scaled_axis(axes, axis_scale(edition, name), capitalised(edition.label(name)))
    axes.set_ylim(0, top)
    year_axis(axes, edition)
    return figure


@FIGURES.add("kobe", needs="biomass_over_msy")
def kobe(edition: Edition) -> Figure:
    """Shows F against the stock, each relative to its value at MSY, with a close-up if the years are crowded."""
    x, y = (edition.results.series[name] for name in ("biomass_over_msy", "f_over_fmsy"))
    crowded = crowded_years(edition)
    if crowded.empty:
        figure, (axes,) = canvas(width=FULL_WIDTH, height=128, main_height=KOBE_HEIGHT)
        draw_kobe(axes, edition, RECENT_YEARS, others=True, turns=True)
        return legend(figure)
    figure, (whole, part) = canvas(2, 1, FULL_WIDTH, TALLEST, (10, 5.6), KOBE_HEIGHT)
    has_other_years = len(crowded) < len(x)
    draw_kobe(whole, edition, others=has_other_years, turns=has_other_years)
    draw_kobe(part, edition, RECENT_YEARS, others=True, turns=True)
    close_up(whole, part, x[crowded], y[crowded])
    panel_titles([whole, part], [edition.t("Whole range"), edition.t("Close-up of the framed part")])
    return legend(figure)


@FIGURES.add("yield_curve", needs="yield_curve")
def yield_curve(edition: Edition) -> Figure:
    """Shows the long-term mean catch by age or grade against the mean spawning biomass."""
    table = edition.results.tables["yield_curve"].sort_values("ssb").set_index("ssb")
    figure, (axes,) = canvas(width=FULL_WIDTH, height=80 + table.shape[1] // 2)
    labels = [edition.parts("grade").get(name) or capitalised(edition.locale.age(name)) for name in table.columns]
    colours = shades(table.shape[1])
    axes.stackplot(table.index, table.T, labels=labels, colors=colours, alpha=0.6, edgecolor=BLACK, linewidth=0.3)
    level_lines(axes, edition, "x")
    if "ftarget.spr_percent" in edition.results:
        position = edition.results.values["biomass_msy"]
        axes.axvline(position, label=edition.symbol("biomass_msy"), **REFERENCE)
    for line in axes.lines:  # the ages have the green and the yellow of the levels
        set_off(line)
    scaled_axis(axes, edition.mass, edition.t("Mean spawning biomass"), "x")
    scaled_axis(axes, edition.mass, edition.t("Mean catch"))
    return legend(figure)
