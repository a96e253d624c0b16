"""Axes, bars, bands and reference lines that many figures share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from math import ceil
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np
import pandas as pd

from reportgen.catalogue.declaring import Prints
from reportgen.figures.kit.style import BLACK, FULL_WIDTH, GREY, HALF_WIDTH, LEVEL_LINES, canvas, ems, wrapped
from reportgen.language.edition import Edition
from reportgen.language.printing import how_it_prints
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

Side = Literal["x", "y"]
FEWEST_TICKS = 3
HEADROOM = 1.06  # an axis ends at this multiple of the largest value
MM_PER_INCH = 25.4
LONGEST_TICK = 100_000  # from here on, an axis counts in thousands or millions
MOST_ROWS = 4  # of panels on a page
CROWDED = 0.45  # data that span less than this share of an axis get a close-up
# Notes that are left on a panel, so that an author's range goes to the axes that it is meant for.
IS_YEARLY = "is_yearly"
IS_CLOSE_UP = "is_close_up"


def year_axis(axes: Axes, edition: Edition, ticks: int = 8, label: bool = True) -> None:
    """Makes the x axis one of whole years, with about as many `ticks` as are asked for."""
    from matplotlib.ticker import MaxNLocator, StrMethodFormatter

    if cast("Figure", axes.figure).get_figwidth() * MM_PER_INCH < HALF_WIDTH + 1:
        ticks = min(ticks, 5)
    axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10], min_n_ticks=FEWEST_TICKS))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:.0f}"))
    vars(axes)[IS_YEARLY] = True
    if label:
        axes.set_xlabel(edition.year_heading)


def scaled_axis(axes: Axes, scale: Scale, label: str | None, side: Side = "y", from_zero: bool = True) -> None:
    """Data stay in the units of the results, and the ticks are written in those of `scale`. Call it last."""
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    axis = axes.yaxis if side == "y" else axes.xaxis
    largest = axes.dataLim.y1 if side == "y" else axes.dataLim.x1
    if label is not None:
        scale = _with_short_numbers(scale, largest)
    axis.set_major_locator(MaxNLocator(5 if label else 4, steps=[1, 2, 5, 10], min_n_ticks=FEWEST_TICKS))

    def tick(value: float, _: int) -> str:
        first, second = axis.get_majorticklocs()[:2] / scale.divisor
        # As many decimals as the step between ticks has. The 1e-9 keeps 0.1 from counting as 0.0999...
        magnitude = int(np.floor(np.log10(second - first) + 1e-9))
        return scale.locale.number(value / scale.divisor, max(0, -magnitude))

    formatter = FuncFormatter(tick)
    vars(formatter)["divisor"] = scale.divisor  # for `plotted`, which gives the data in the axis's unit
    axis.set_major_formatter(formatter)
    if label is not None:
        has_many_panels = len(axes.figure.axes) > 2
        ems_available = 11 if has_many_panels else 4.2 * cast("Figure", axes.figure).get_figheight() + 4
        is_too_long = ems(scale.heading(label)) > ems_available
        unit_on_its_own_line = side == "y" and is_too_long and scale.unit != "%"
        axis.set_label_text(scale.heading(label, "\n" if unit_on_its_own_line else " "))
    if from_zero:
        top = largest * HEADROOM if largest > 0 else 1
        set_limits = axes.set_ylim if side == "y" else axes.set_xlim
        set_limits(0, top)


def _with_short_numbers(scale: Scale, largest: float) -> Scale:
    """Returns the scale with a factor such as ×1,000 in its unit, where its ticks would have six digits or more.

    Masses and numbers of fish choose their own multiple. This is for a unit that an author gave, such as hauls.
    """
    shown = largest / scale.divisor
    if scale.multiple or not LONGEST_TICK <= shown < np.inf:
        return scale
    factor = 1000 ** int(np.log10(shown) // 3)
    noun = f"×{factor:,} {scale.noun}".strip()
    return replace(scale, noun=noun, divisor=scale.divisor * factor)


def axis_scale(edition: Edition, name: str) -> Scale:
    """Returns the scale of a result for an axis, where F and the indices too say what they count in."""
    prints = how_it_prints(name, edition.results.units.get(name, ""))
    if prints in (Prints.WHOLE_PERCENT, Prints.TENTHS_OF_PERCENT):
        # An axis chooses its own decimals. Those of the tables follow the forecast, so a new β would redraw it.
        return Scale(edition.locale, noun="%")
    scale = edition.scale(name)
    if scale.unit:
        return scale
    quantity = name.rpartition(".")[2]
    if quantity == "f":
        return replace(scale, noun=edition.t("per year"))
    if quantity == "biomass_relative":
        return replace(scale, noun=edition.t("mean = 1"))
    if name in (f"index.{index.id}" for index in edition.definition.data.index):
        return replace(scale, noun=edition.t("arbitrary units"))
    return scale


def quantity_axis(axes: Axes, edition: Edition, name: str, side: Side = "y") -> None:
    """Gives an axis the label and the unit of the result `name`. Call it last."""
    scaled_axis(axes, axis_scale(edition, name), edition.label(name.rpartition(".")[2]), side)


def plain_axis(axes: Axes, edition: Edition, label: str, side: Side = "y", from_zero: bool = True) -> None:
    """Labels an axis whose numbers have no unit. Call it last."""
    scaled_axis(axes, Scale(edition.locale), label, side, from_zero)


def log_axis(axes: Axes, side: Side) -> None:
    """Makes an axis logarithmic, with ticks that suit its range. Call it last."""
    from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

    (axes.set_yscale if side == "y" else axes.set_xscale)("log")
    axis = axes.yaxis if side == "y" else axes.xaxis
    low, high = axis.get_view_interval()
    steps: Sequence[int]
    if high < 5 * low:
        steps = range(1, 10)
    elif high < 20 * low:
        steps = (1, 2, 3, 5, 7)
    elif high < 1000 * low:
        steps = (1, 2, 5)
    else:
        steps = (1,)
    is_almost_linear = high < 3 * low  # and has too few whole multiples of a power of ten
    axis.set_major_locator(MaxNLocator(5) if is_almost_linear else LogLocator(subs=steps, numticks=8))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(NullLocator())


def second_axis(axes: Axes) -> Axes:
    """Returns axes over the same panel, whose y axis is on the right."""
    right = axes.twinx()
    right.spines["right"].set_visible(True)
    return right


def bars(axes: Axes, heights: pd.Series, bottom: Any = 0.0, width: float = 0.8, **style: Any) -> None:
    """As one path: hundreds of separate rectangles are slow to draw and slower to typeset."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    x = heights.index.to_numpy(float)
    low = np.broadcast_to(np.asarray(bottom, float), len(heights))
    high = low + heights.fillna(0).to_numpy()
    left = x - width / 2
    right = x + width / 2
    corners = np.array([[left, low], [left, high], [right, high], [right, low]]).transpose(2, 0, 1)
    # `add_patch` would search every side for the extremes of a curve.
    axes.add_artist(PathPatch(Path.make_compound_path_from_polys(corners), **{"linewidth": 0, **style}))
    axes.update_datalim(corners.reshape(-1, 2))
    axes.autoscale_view()


def stacked_bars(axes: Axes, table: pd.DataFrame, labels: Iterable[str], colours: Iterable[Any]) -> None:
    """Draws a bar for each row of the table, with its columns stacked from the first upwards."""
    below = table.fillna(0).cumsum(axis=1) - table.fillna(0)
    for column, label, colour in zip(table, labels, colours, strict=False):
        bars(axes, table[column], below[column], facecolor=colour, label=label)


def shades(count: int) -> list[Any]:
    """Light to dark, so that their order survives in greyscale."""
    from matplotlib import colormaps

    return list(colormaps["viridis"](np.linspace(0.97, 0.05, count)))


def band(axes: Axes, interval: pd.DataFrame, colour: str, label: str | None = None, alpha: float = 0.2) -> None:
    """Shades the area between the `lower` and `upper` columns of an interval."""
    axes.fill_between(
        interval.index, interval.lower, interval.upper, color=colour, alpha=alpha, linewidth=0, label=label
    )


def whiskers(axes: Axes, interval: pd.DataFrame, label: str) -> None:
    """Draws each year's interval as a vertical line, in black so that it shows inside a bar too."""
    axes.vlines(interval.index, interval.lower, interval.upper, color=BLACK, linewidth=0.6, label=label)


def set_off(line: Line2D) -> None:
    """Gives a line a white edge, for where it crosses areas that may have its own colour."""
    from matplotlib.patheffects import withStroke

    line.set_path_effects([withStroke(linewidth=line.get_linewidth() + 1.6, foreground="white")])


def level_lines(axes: Axes, edition: Edition, side: Side = "y", target: str = "target") -> None:
    """Target, limit and ban level. `target` may name another value to draw as the target."""
    for level, name in (("target", target), ("limit", "limit"), ("ban", "ban")):
        if edition.results.values.get(name, 0) > 0:
            draw = axes.axhline if side == "y" else axes.axvline
            draw(edition.results.values[name], linewidth=1.2, label=edition.label(name), **LEVEL_LINES[level])
    if side == "y" and "level_boundary.lower" in edition.results and edition.judged == edition.measure:
        for end in ("lower", "upper"):
            boundary = edition.results.values[f"level_boundary.{end}"]
            label = edition.t("Boundaries of the levels")
            axes.axhline(boundary, color=GREY, linestyle="--", linewidth=0.9, label=label)


def is_crowded(x: pd.Series, right: float) -> bool:
    """Whether these points would be one clump on an axis from 0 to `right`."""
    return bool(0 < x.max() - x.min() < CROWDED * right)


def _range_with_margin(values: pd.Series) -> tuple[float, float]:
    """Returns the range of the values, a tenth wider on each side but not below zero."""
    spread = values.max() - values.min()
    margin = 0.1 * (spread or values.max())
    return max(0, values.min() - margin), values.max() + margin


def close_up(whole: Axes, part: Axes, x: pd.Series, y: pd.Series) -> None:
    """Sets `part` to the points, and frames that region in `whole`. Call it last."""
    left, right = _range_with_margin(x)
    low, high = _range_with_margin(y)
    part.set(xlim=(left, right), ylim=(low, high))
    vars(part)[IS_CLOSE_UP] = True
    frame = ([left, right, right, left, left], [low, low, high, high, low])
    whole.plot(*frame, color=GREY, linewidth=0.6, gid="backdrop", scalex=False, scaley=False)


def panel_titles(panels: list[Axes], titles: Iterable[str]) -> None:
    """Titles the panels in order, as a), b) and so on."""
    for axes, letter, title in zip(panels, "abcdefghijkl", titles, strict=False):
        axes.set_title(f"{letter}) {title}")


def small_multiples(titles: Mapping[Any, str], y_label: str) -> tuple[Figure, dict[Any, Axes]]:
    """Returns a titled panel for each key, under one label for the y axes. Without it, each needs its own."""
    most_columns = 2 if len(titles) == 4 else max(3, ceil(len(titles) / MOST_ROWS))
    columns = min(len(titles), most_columns)
    rows = ceil(len(titles) / columns)
    figure, panels = canvas(rows, columns, FULL_WIDTH if columns > 1 else 130, 14 + 48 * rows)
    for axes, title in zip(panels, titles.values(), strict=False):
        axes.set_title(wrapped(title, 47 / columns - 3), fontsize=8.5)
    for axes in panels[len(titles) :]:
        axes.remove()
    if y_label:
        figure.supylabel(y_label, fontsize=8.5)
    return figure, dict(zip(titles, panels, strict=False))
