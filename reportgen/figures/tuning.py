"""The choices behind a cohort analysis: the search for its penalty, and the runs beside the base case."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reportgen.figures.marks import plain_axis, quantity_axis, shades, year_axis
from reportgen.figures.style import BLACK, COLOURS, DASHES, FIGURES, MARKERS, RED, REFERENCE, Style, canvas, legend
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure

RECENT_YEARS = 15


@FIGURES.add("penalty_search", needs="penalty.search")
def penalty_search(edition: Edition) -> Figure:
    """Mohn's ρ against λ with a line for each η, or against η where λ is stated."""
    figure, (axes,) = canvas(width=140, height=84)
    tried, values = edition.results.tables["penalty.search"], edition.results.values
    across, lines = ("weight", "eta") if tried.weight.nunique() > 1 else ("eta", "weight")
    groups = tried.sort_values(across).groupby(lines)
    for number, ((level, line), colour) in enumerate(zip(groups, shades(len(groups) + 1)[1:], strict=True)):
        label = f"η = {level:.1f}" if len(groups) > 1 else None
        axes.plot(
            line[across], line.rho, color=colour, marker=MARKERS[number % 8], markersize=2.4, linewidth=0.8, label=label
        )
    style: Style = {"color": RED, "markeredgecolor": BLACK, "markersize": 10, "label": edition.t("Chosen")}
    axes.plot(values[f"penalty.{across}"], values["penalty.rho"], "*", **style)
    axes.axhline(0, **REFERENCE)
    axes.set_xlabel("λ" if across == "weight" else "η")
    plain_axis(axes, edition, edition.t("Mohn's ρ"), from_zero=False)
    if tried.rho.abs().max() > 3:  # a few wild fits would flatten the part that decides
        axes.set_ylim(max(-1.05, axes.get_ylim()[0]), max(3, 1.2 * values["penalty.rho"]))
    return legend(figure)


@FIGURES.add("alternatives", needs="alternatives")
def alternatives(edition: Edition) -> Figure:
    series, names = edition.results.series, edition.results.tables["alternatives"].columns[:-1][:3]
    figure, panels = canvas(len(names), 1, 150, max(80, 50 * len(names)))
    recent = slice(None if "bridging" in edition.results else -RECENT_YEARS, None)
    for axes, name in zip(panels, names, strict=True):
        for number, (run, label) in enumerate(edition.runs.items()):
            style: Style = {"color": BLACK, "linewidth": 2.0, "zorder": 3}
            if number:
                style = {
                    "color": COLOURS[(number - 1) % 8],
                    "linestyle": DASHES[number % 4],
                    "marker": MARKERS[number % 8],
                }
            if (key := f"{run}.{name}" if number else name) in series:
                axes.plot(series[key].iloc[recent], label=label, **style)
        quantity_axis(axes, edition, name)
        year_axis(axes, edition, label=name == names[-1])
    return legend(figure)
