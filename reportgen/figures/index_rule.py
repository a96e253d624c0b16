"""An index against its levels, and the rule that turns its level into an ABC."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reportgen.figures.fishery import draw_catch
from reportgen.figures.marks import level_lines, plain_axis, quantity_axis, year_axis
from reportgen.figures.style import BLACK, BLUE, FIGURES, LEVEL_LINES, RED, REFERENCE, canvas, legend
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _draw_index(axes: Axes, edition: Edition) -> None:
    results = edition.results
    axes.plot(results.series[f"index.{edition.definition.data.index[0].id}"], "o-", color=BLACK, markersize=2.4)
    for level in ("target", "limit", "ban"):
        if results.values.get(f"{level}.index", 0) > 0:
            axes.axhline(
                results.values[f"{level}.index"], linewidth=1.2, label=edition.label(level), **LEVEL_LINES[level]
            )
    plain_axis(axes, edition, edition.t("Abundance index"))


@FIGURES.add("index_level", needs="index_level")
def index_level(edition: Edition) -> Figure:
    figure, (axes,) = canvas()
    _draw_index(axes, edition)
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("summary", needs="index_level")
def summary(edition: Edition) -> Figure:
    figure, panels = canvas(1, 2, 160, 62)
    for axes, draw in zip(panels, (draw_catch, _draw_index), strict=True):
        draw(axes, edition)
        year_axis(axes, edition, 5, label=False)
    return legend(figure)


@FIGURES.add("index_rule", needs="index_rule")
def index_rule(edition: Edition) -> Figure:
    figure, (axes,) = canvas(height=74)
    results, curve = edition.results, edition.results.tables["index_rule"]
    axes.plot(
        curve.level, curve.multiplier, color=RED, linewidth=2, label=edition.t("Harvest control rule"), clip_on=False
    )
    axes.axhline(1, **REFERENCE)
    level_lines(axes, edition, "x")
    now = (results.latest("index_level"), results.values["multiplier"])
    axes.plot(
        *now, "o", color=BLUE, markeredgecolor=BLACK, markersize=6, label=str(results.series["index_level"].index[-1])
    )
    quantity_axis(axes, edition, "index_level", "x")
    plain_axis(axes, edition, edition.t("Multiplier on the recent catch"))
    axes.set_xlim(0, 100)
    return legend(figure)
