"""An index against its levels, and the rule that turns its level into an ABC."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from reportgen.figures.kit.marks import level_lines, plain_axis, quantity_axis, scaled_axis, year_axis
from reportgen.figures.kit.style import BLACK, BLUE, FIGURES, LATEST, LEVEL_LINES, REFERENCE, RULE, canvas, legend
from reportgen.figures.observed.fishery import draw_catch
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _draw_index(axes: Axes, edition: Edition) -> None:
    results = edition.results
    axes.plot(results.series[f"index.{edition.definition.data.index[0].id}"], "o-", color=BLACK, markersize=2.4)
    if "averaged_index" in results:
        axes.plot(results.series["averaged_index"], color=BLUE, linewidth=1.8, label=edition.t("Running mean"))
    for level in ("target", "limit", "ban"):
        if results.values.get(f"{level}.index", 0) > 0:
            axes.axhline(
                results.values[f"{level}.index"], linewidth=1.2, label=edition.label(level), **LEVEL_LINES[level]
            )
    scaled_axis(axes, edition.scale(f"index.{edition.definition.data.index[0].id}"), edition.t("Abundance index"))


def _draw_catch_level(axes: Axes, edition: Edition) -> None:
    axes.plot(edition.results.series["catch_level"], "o-", color=BLACK, markersize=2.4)
    _catch_level_lines(axes.axhline, edition)
    quantity_axis(axes, edition, "catch_level")


def _catch_level_lines(draw: Callable[..., object], edition: Edition) -> None:
    values = edition.results.values
    draw(values["neutral_level"], label=edition.t("ABC equals the recent catch"), **LEVEL_LINES["target"])
    draw(values["steeper_level"], label=edition.t("The cut steepens"), **LEVEL_LINES["limit"])


DRAW_LEVEL = {"index_level": _draw_index, "catch_level": _draw_catch_level}


@FIGURES.add("catch_level", needs="catch_level")
@FIGURES.add("index_level", needs="index_level")
def index_level(edition: Edition) -> Figure:
    """Shows the index, or the level of the catch, by year against the levels of the rule."""
    figure, (axes,) = canvas()
    DRAW_LEVEL[edition.measure](axes, edition)
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("summary", needs="catch_level")
@FIGURES.add("summary", needs="index_level")
def summary(edition: Edition) -> Figure:
    """Shows the catch beside the series that the rule works from."""
    figure, panels = canvas(1, 2, 160, 62)
    for axes, draw in zip(panels, (draw_catch, DRAW_LEVEL[edition.measure]), strict=True):
        draw(axes, edition)
        year_axis(axes, edition, 5, label=False)
    return legend(figure)


@FIGURES.add("catch_rule", needs="catch_rule")
@FIGURES.add("index_rule", needs="index_rule")
def index_rule(edition: Edition) -> Figure:
    """Shows the rule's multiplier on the recent catch against the level, and marks the latest year."""
    figure, (axes,) = canvas(width=140, height=74)
    results = edition.results
    level = edition.measure
    curve = results.tables[level.replace("level", "rule")]
    axes.plot(curve.level, curve.multiplier, color=RULE, linewidth=2, label=edition.label("rule"), clip_on=False)
    axes.axhline(1, **REFERENCE)
    level_lines(axes, edition, "x")
    if level == "catch_level":
        _catch_level_lines(axes.axvline, edition)
    now = (results.latest(level), results.values["multiplier"])
    axes.plot(*now, "o", color=LATEST, markeredgecolor=BLACK, markersize=6, label=str(results.series[level].index[-1]))
    quantity_axis(axes, edition, level, "x")
    plain_axis(axes, edition, edition.t("Multiplier on the recent catch"))
    axes.set_xlim(0, 100)
    return legend(figure)
