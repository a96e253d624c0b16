"""An index against its levels, and the rule that turns its level into an ABC."""

from __future__ import annotations

from collections.abc import Callable
from math import isclose
from typing import TYPE_CHECKING

from reportgen.figures.kit.marks import (
    axis_scale,
    bars,
    level_lines,
    panel_titles,
    plain_axis,
    quantity_axis,
    scaled_axis,
    second_axis,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    FIGURES,
    FULL_WIDTH,
    GREY,
    LATEST,
    LEVEL_LINES,
    MARKERS,
    PALE,
    REFERENCE,
    RULE,
    Style,
    canvas,
    legend,
)
from reportgen.figures.observed.fishery import draw_catch
from reportgen.language.edition import Edition, capitalised

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

WIDTH = 140  # mm
CURRENT: Style = {"marker": "o", "linestyle": "", "color": LATEST, "markeredgecolor": BLACK, "markersize": 6}


def _draw_index(axes: Axes, edition: Edition) -> None:
    results = edition.results
    index = results.series[edition.judged]
    axes.plot(index, "o-", color=BLACK, markersize=2.4)
    if "averaged_index" in results:
        index = results.series["averaged_index"]
        axes.plot(index, color=BLUE, linewidth=1.8, label=edition.t("Running mean"))
    for level in ("target", "limit", "ban"):
        if results.values.get(f"{level}.index", 0) > 0:
            axes.axhline(
                results.values[f"{level}.index"], linewidth=1.2, label=edition.label(level), **LEVEL_LINES[level]
            )
    axes.plot(index.index[-1], index.iloc[-1], **CURRENT, label=str(index.index[-1]))
    scaled_axis(axes, axis_scale(edition, edition.judged), edition.t("Abundance index"))


def _mark_levels(axes: Axes, edition: Edition) -> None:
    """Rules the index at some round stock levels, which an axis on the right names."""
    marks = edition.results.tables["level_marks"]
    low, high = axes.get_ylim()
    with_own_lines = [edition.results.values[name] for name in ("target", "limit", "ban")]
    names_by_index = {}
    for level, index in zip(marks["level"], marks["index"], strict=True):
        if not low < index < high:  # a normal distribution can put a low level at a negative index
            continue
        names_by_index[index] = f"{level:.0f}%"
        if not any(isclose(level, drawn) for drawn in with_own_lines):
            axes.axhline(index, color=GREY, linestyle=":", linewidth=0.7, zorder=1, gid="backdrop")
    right = second_axis(axes)
    right.set_yticks(list(names_by_index), list(names_by_index.values()))
    right.set(ylim=(low, high), ylabel=edition.label("index_level"))


def _draw_advice(axes: Axes, edition: Edition) -> None:
    """Draws the catch by year, the mean that the rule starts from, and the catch that it gives."""
    results = edition.results
    axes.plot(results.series["catch"], "o-", color=BLACK, markersize=2.4)
    recent_years = [results.years["recent_catch"], results.years["last"]]
    mean = results.values["recent.catch"]
    label = edition.t("Mean catch in {years}", years=edition.locale.years(*recent_years))
    axes.plot(recent_years, [mean, mean], color=BLUE, linewidth=2.6, label=label)
    axes.plot(results.years["abc"], results.values["abc"], "D", color=RULE, markersize=5, label=edition.abc_label())
    scaled_axis(axes, edition.mass, edition.label("catch"))


def _draw_catch_level(axes: Axes, edition: Edition) -> None:
    axes.plot(edition.results.series["catch_level"], "o-", color=BLACK, markersize=2.4)
    _catch_level_lines(axes.axhline, edition)
    quantity_axis(axes, edition, "catch_level")


def _catch_level_lines(draw: Callable[..., object], edition: Edition) -> None:
    values = edition.results.values
    draw(values["neutral_level"], label=edition.t("ABC equals the recent catch"), **LEVEL_LINES["target"])
    draw(values["steeper_level"], label=edition.t("The cut steepens"), **LEVEL_LINES["limit"])


@FIGURES.add("index_level", needs="index_level")
def index_level(edition: Edition) -> Figure:
    """Shows the index by year against the levels of the rule."""
    figure, (axes,) = canvas(width=WIDTH, height=82)
    _draw_index(axes, edition)
    year_axis(axes, edition)
    if "level_marks" in edition.results:
        _mark_levels(axes, edition)
    return legend(figure)


@FIGURES.add("catch_level", needs="catch_level")
def catch_level(edition: Edition) -> Figure:
    """Shows the level of the catch by year against the levels of the rule."""
    figure, (axes,) = canvas()
    _draw_catch_level(axes, edition)
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("summary", needs="index_level")
def index_summary(edition: Edition) -> Figure:
    """Shows the index against its levels, above the catch and the advice."""
    figure, panels = canvas(2, 1, WIDTH, 130)
    for axes, draw in zip(panels, (_draw_index, _draw_advice), strict=True):
        draw(axes, edition)
        year_axis(axes, edition, label=axes is panels[-1])
    _share_years(panels)
    panel_titles(panels, (edition.t("Abundance index"), edition.label("catch")))
    return legend(figure)


@FIGURES.add("summary", needs="catch_level")
def catch_summary(edition: Edition) -> Figure:
    """Shows the catch beside its level."""
    figure, panels = canvas(1, 2, FULL_WIDTH, 62)
    for axes, draw in zip(panels, (draw_catch, _draw_catch_level), strict=True):
        draw(axes, edition)
        year_axis(axes, edition, 5, label=False)
    return legend(figure)


def _share_years(panels: list[Axes]) -> None:
    """Gives panels that stand above one another the same range of years."""
    first = min(axes.get_xlim()[0] for axes in panels)
    last = max(axes.get_xlim()[1] for axes in panels)
    for axes in panels:
        axes.set_xlim(first, last)


@FIGURES.add("catch_rule", needs="catch_rule")
@FIGURES.add("index_rule", needs="index_rule")
def index_rule(edition: Edition) -> Figure:
    """Shows the rule's multiplier on the recent catch against the level, and marks the latest year."""
    figure, (axes,) = canvas(width=WIDTH, height=74)
    results = edition.results
    level = edition.measure
    curve = results.tables[level.replace("level", "rule")]
    axes.plot(curve.level, curve.multiplier, color=RULE, linewidth=2, label=edition.label("rule"), clip_on=False)
    axes.axhline(1, **REFERENCE)
    level_lines(axes, edition, "x")
    if level == "catch_level":
        _catch_level_lines(axes.axvline, edition)
    now = (results.latest(level), results.values["multiplier"])
    axes.plot(*now, **CURRENT, label=str(results.series[level].index[-1]))
    quantity_axis(axes, edition, level, "x")
    is_type_2 = level == "index_level"
    plain_axis(axes, edition, edition.t("Multiplier (α)") if is_type_2 else edition.t("Multiplier on the recent catch"))
    axes.set_xlim(0, 100)
    return legend(figure)


def _rules(edition: Edition) -> dict[str, Style]:
    """Returns the line of each rule that the stock has, by the prefix of that rule's results."""
    if "second_rule.abc" not in edition.results:
        return {"": {"color": RULE, "label": edition.label("rule")}}
    return {
        "": {"color": RULE, "label": edition.label("first_rule")},
        "second_rule.": {"color": BLUE, "linestyle": "--", "label": capitalised(edition.label("second_rule"))},
    }


@FIGURES.add("second_rule", needs="second_rule.abc")
def second_rule(edition: Edition) -> Figure:
    """Shows the multiplier of both rules against the stock level, and marks the latest year on each."""
    figure, (axes,) = canvas(width=WIDTH, height=86)
    results = edition.results
    year = str(results.series["index_level"].index[-1])
    for prefix, style in _rules(edition).items():
        curve = results.tables[f"{prefix}index_rule"]
        axes.plot(curve.level, curve.multiplier, linewidth=1.6, clip_on=False, **style)
    for prefix in _rules(edition):
        axes.plot(results.latest("index_level"), results.values[f"{prefix}multiplier"], **CURRENT, label=year)
    axes.axhline(1, **REFERENCE)
    level_lines(axes, edition, "x")
    quantity_axis(axes, edition, "index_level", "x")
    plain_axis(axes, edition, edition.t("Multiplier (α)"))
    axes.set_xlim(0, 100)
    return legend(figure)


@FIGURES.add("rule_past", needs="past.multiplier")
def rule_past(edition: Edition) -> Figure:
    """Shows the level, the multiplier and the catch that the data up to each past year give, under each rule."""
    figure, panels = canvas(3, 1, WIDTH, 168)
    level_axes, multiplier_axes, catch_axes = panels
    series = edition.results.series
    levels = series["past.index_level"]

    level_axes.plot(levels, "o-", color=BLACK, markersize=2.4)
    for name in ("target", "limit"):
        level_axes.axhline(edition.results.values[name], label=edition.label(name), **LEVEL_LINES[name])
    quantity_axis(level_axes, edition, "index_level")

    multiplier_axes.axhline(1, **REFERENCE)
    bars(catch_axes, series["catch"].reindex(levels.index), facecolor=PALE, label=edition.label("catch"))
    for marker, (prefix, style) in zip(MARKERS, _rules(edition).items(), strict=False):
        multiplier_axes.plot(series[f"{prefix}past.multiplier"], marker=marker, **style)
        catch_axes.plot(series[f"{prefix}past.abc"], marker=marker, **style)
    plain_axis(multiplier_axes, edition, "α", from_zero=False)
    scaled_axis(catch_axes, edition.mass, edition.label("catch"))

    for axes in panels:
        year_axis(axes, edition, label=False)
    catch_axes.set_xlabel(edition.t("Last year of data"))
    _share_years(panels)
    panel_titles(panels, (edition.label("index_level"), edition.t("Multiplier (α)"), edition.label("abc")))
    return legend(figure)
