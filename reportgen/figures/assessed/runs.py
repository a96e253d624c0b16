"""The runs beside the base case."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reportgen.figures.kit.marks import quantity_axis, year_axis
from reportgen.figures.kit.style import BLACK, COLOURS, DASHES, FIGURES, FULL_WIDTH, MARKERS, Style, canvas, legend
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure

RECENT_YEARS = 15


@FIGURES.add("alternatives", needs="alternatives")
def alternatives(edition: Edition) -> Figure:
    """Shows the estimates of each alternative run beside the base case, which is the bold line."""
    series = edition.results.series
    names = edition.results.tables["alternatives"].columns[:-1][:3]
    figure, panels = canvas(len(names), 1, FULL_WIDTH, max(80, 50 * len(names)))
    recent = slice(None if "bridging" in edition.results else -RECENT_YEARS, None)
    for axes, name in zip(panels, names, strict=True):
        for number, (run, label) in enumerate(edition.runs.items()):
            style: Style
            is_base_case = number == 0
            if is_base_case:
                key = name
                style = {"color": BLACK, "linewidth": 2.0, "zorder": 3}
            else:
                key = f"{run}.{name}"
                style = {
                    "color": COLOURS[(number - 1) % len(COLOURS)],
                    "linestyle": DASHES[number % len(DASHES)],
                    "marker": MARKERS[number % len(MARKERS)],
                }
            if key in series:
                axes.plot(series[key].iloc[recent], label=label, **style)
        quantity_axis(axes, edition, name)
        year_axis(axes, edition, label=name == names[-1])
    return legend(figure)
