"""A production model whose relative biomass serves as an index: its variants, their fits and their Kobe plots."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reportgen.figures.assessed.status import KOBE_HEIGHT, draw_kobe_field
from reportgen.figures.by_engine.production import variant_styles
from reportgen.figures.kit.marks import panel_titles, plain_axis, scaled_axis, small_multiples, year_axis
from reportgen.figures.kit.style import BLACK, BLUE, FIGURES, FULL_WIDTH, LATEST, REFERENCE, canvas, legend
from reportgen.figures.kit.year_labels import label_years
from reportgen.language.edition import Edition, capitalised
from reportgen.language.facts.index_advice import IndexAdvice
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.figure import Figure

YEARS_BETWEEN_LABELS = 5


def _rests_on_model(edition: Edition) -> bool:
    return IndexAdvice(edition).rests_on_model


def _index_titles(edition: Edition) -> dict[str, str]:
    return {index.id: capitalised(edition.label(f"index.{index.id}")) for index in edition.definition.data.index}


@FIGURES.add("relative_estimates", needs="variants", when=_rests_on_model)
def relative_estimates(edition: Edition) -> Figure:
    """Shows each variant's biomass and fishing pressure by year, each over its own mean."""
    figure, panels = canvas(2, 1, FULL_WIDTH, 130)
    for axes, name in zip(panels, ("biomass_relative", "f_relative"), strict=True):
        for variant, _, style in variant_styles(edition):
            axes.plot(edition.results.series[f"{variant}.{name}"], **style)
        axes.axhline(1, **REFERENCE)
        plain_axis(axes, edition, edition.t("Relative to the mean"))
        year_axis(axes, edition, label=axes is panels[-1])
    panel_titles(panels, (edition.label("biomass"), edition.t("Fishing pressure")))
    return legend(figure)


@FIGURES.add("variant_fits", needs="variants", when=_rests_on_model)
def variant_fits(edition: Edition) -> Figure:
    """Shows each index beside what the variants fit to it, all over the mean of the observed values."""
    series = edition.results.series
    figure, panels = small_multiples(_index_titles(edition), edition.t("Index relative to its mean"))
    for index_id, axes in panels.items():
        observed = series[f"index.{index_id}"]
        axes.plot(observed / observed.mean(), "o", color=BLACK, markersize=2.2, label=edition.t("Observed"))
        for variant, _, style in variant_styles(edition):
            axes.plot(series[f"{variant}.index.{index_id}.fitted"].dropna() / observed.mean(), **style)
        scaled_axis(axes, Scale(edition.locale), None)
        year_axis(axes, edition, 4, label=False)
    return legend(figure)


@FIGURES.add("variant_residuals", needs="variants", when=_rests_on_model)
def variant_residuals(edition: Edition) -> Figure:
    """Shows the one-step-ahead residuals of each index by year, with a marker for each variant."""
    figure, panels = small_multiples(_index_titles(edition), edition.t("Standardised residual"))
    for index_id, axes in panels.items():
        axes.axhline(0, **REFERENCE)
        for variant, marker, style in variant_styles(edition):
            residuals = edition.results.series[f"{variant}.index.{index_id}.residual"]
            axes.plot(residuals, marker, color=style["color"], markerfacecolor="none", label=style["label"])
        scaled_axis(axes, Scale(edition.locale), None, from_zero=False)
        year_axis(axes, edition, 4, label=False)
    return legend(figure)


@FIGURES.add("variant_kobe_{}", needs="{}.production_curve", when=_rests_on_model)
def variant_kobe(edition: Edition, variant: str) -> Figure:
    """Shows one variant's path on a Kobe plot, and under it the confidence region of its last year.

    The region is often so wide that the years could not be told apart on axes that hold all of it.
    """
    results = edition.results
    biomass = results.series[f"{variant}.biomass_over_msy"]
    pressure = results.series[f"{variant}.f_over_fmsy"]
    first, last = int(biomass.index[0]), int(biomass.index[-1])
    region = results.tables.get(f"{variant}.kobe_region")

    if region is None:
        figure, panels = canvas(width=FULL_WIDTH, height=120, main_height=KOBE_HEIGHT)
    else:
        figure, panels = canvas(2, 1, FULL_WIDTH, 190, heights=(2, 1), main_height=KOBE_HEIGHT)
        panels[1].plot(region.biomass, region.f, "--", color=BLUE, label=edition.t("90% confidence region"))
        panel_titles(panels, (edition.t("Path of the estimates"), edition.t("90% confidence region")))
    panels[0].plot(biomass, pressure, "o-", color=BLACK, markerfacecolor="white", linewidth=0.7)
    for axes in panels:
        axes.plot(
            biomass[last], pressure[last], "o", color=LATEST, markeredgecolor=BLACK, markersize=7, label=str(last)
        )
        draw_kobe_field(axes, edition, axes.dataLim.x1, axes.dataLim.y1)
    round_years = [year for year in range(first + 1, last) if year % YEARS_BETWEEN_LABELS == 0]
    label_years(panels[0], biomass, pressure, [last, first, *round_years])
    return legend(figure)
