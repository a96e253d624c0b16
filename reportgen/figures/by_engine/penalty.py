"""The search for a cohort analysis's penalty."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reportgen.figures.kit.marks import plain_axis, shades
from reportgen.figures.kit.style import BLACK, FIGURES, MARKERS, RED, REFERENCE, Style, canvas, legend
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@FIGURES.add("penalty_search", needs="penalty.search")
def penalty_search(edition: Edition) -> Figure:
    """Mohn's ρ against λ with a line for each η, or against η where λ is stated."""
    figure, (axes,) = canvas(width=140, height=84)
    tried = edition.results.tables["penalty.search"]
    values = edition.results.values
    across, lines = ("weight", "eta") if tried.weight.nunique() > 1 else ("eta", "weight")
    groups = tried.sort_values(across).groupby(lines)
    for number, ((level, line), colour) in enumerate(zip(groups, shades(len(groups) + 1)[1:], strict=True)):
        label = f"η = {level:.1f}" if len(groups) > 1 else None
        axes.plot(
            line[across],
            line.rho,
            color=colour,
            marker=MARKERS[number % len(MARKERS)],
            markersize=2.4,
            linewidth=0.8,
            label=label,
        )
    style: Style = {"color": RED, "markeredgecolor": BLACK, "markersize": 10, "label": edition.t("Chosen")}
    axes.plot(values[f"penalty.{across}"], values["penalty.rho"], "*", **style)
    axes.axhline(0, **REFERENCE)
    axes.set_xlabel("λ" if across == "weight" else "η")
    plain_axis(axes, edition, edition.t("Mohn's ρ"), from_zero=False)
    if tried.rho.abs().max() > 3:  # a few wild fits would flatten the part that decides
        axes.set_ylim(max(-1.05, axes.get_ylim()[0]), max(3, 1.2 * values["penalty.rho"]))
    return legend(figure)
