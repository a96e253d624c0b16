"""The candidate stock-recruit curves side by side: their residuals, their refits, and a Kobe plot for each."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from string import ascii_lowercase
from typing import TYPE_CHECKING, Any

from reportgen.figures.assessed.diagnostics import draw_residual_checks
from reportgen.figures.assessed.recruitment import draw_jackknife, draw_profile
from reportgen.figures.assessed.status import kobe
from reportgen.figures.kit.marks import band, quantity_axis, year_axis
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    FIGURES,
    FULL_WIDTH,
    ORANGE,
    canvas,
    legend,
)
from reportgen.language.edition import Edition, capitalised
from reportgen.language.facts.candidates import Candidates

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

ROW_HEIGHT = 56  # mm


def _are_compared(edition: Edition) -> bool:
    return Candidates(edition).are_compared


def _have_raw_residuals(edition: Edition) -> bool:
    return _are_compared(edition) and Candidates(edition).have_raw_residuals


def _row_for_each(edition: Edition, columns: int) -> tuple[Figure, dict[str, list[Axes]]]:
    """Returns a figure with a titled row of panels for each candidate, and those rows by shape."""
    shapes = Candidates(edition).shapes
    figure, panels = canvas(len(shapes), columns, FULL_WIDTH, 8 + ROW_HEIGHT * len(shapes))
    rows = {}
    for number, shape in enumerate(shapes):
        rows[shape] = panels[number * columns : (number + 1) * columns]
        rows[shape][0].set_title(f"{ascii_lowercase[number]}) {capitalised(edition.word(shape))}")
    return figure, rows


def _residuals(edition: Edition, pattern: str) -> Figure:
    """Shows each candidate's residuals by year, their autocorrelation and their normal quantiles."""
    figure, rows = _row_for_each(edition, 3)
    for shape, panels in rows.items():
        draw_residual_checks(panels, edition, pattern.format(shape))
        by_year, by_lag, _ = panels
        year_axis(by_year, edition, 3)
        by_lag.set_xticks(by_lag.get_xticks()[::2])
    return figure


FIGURES.add("stock_recruit_candidate_residuals", needs="sr.curves", when=_are_compared)(
    partial(_residuals, pattern="sr.candidate.{}")
)
FIGURES.add("stock_recruit_candidate_deviations", needs="sr.curves", when=_have_raw_residuals)(
    partial(_residuals, pattern="sr.candidate.{}.raw")
)


@FIGURES.add("stock_recruit_candidate_parameters", needs="sr.curves", when=_are_compared)
def candidate_parameters(edition: Edition) -> Figure:
    """Shows each candidate's a and b without each year, and the profile likelihood of its b."""
    figure, rows = _row_for_each(edition, 3)
    for shape, (a_panel, b_panel, profile_panel) in rows.items():
        prefix = f"sr.candidate.{shape}"
        draw_jackknife(a_panel, edition, prefix, shape, "a")
        draw_jackknife(b_panel, edition, prefix, shape, "b")
        draw_profile(profile_panel, edition, prefix, shape)
    return figure


@FIGURES.add("stock_recruit_candidate_refits", needs="sr.curves", when=_are_compared)
def candidate_refits(edition: Edition) -> Figure:
    """Shows how far each candidate's curve moves in the jackknife and, beside that, in the bootstrap."""
    results = edition.results
    t = edition.t
    bands = {"jackknife": (ORANGE, t("Range with one year left out"))}
    if Candidates(edition).are_bootstrapped:
        bands["bootstrap"] = (BLUE, t("90% bootstrap interval"))
    figure, rows = _row_for_each(edition, len(bands))
    for shape, panels in rows.items():
        spread = results.tables[f"sr.candidate.{shape}.spread"].set_index("ssb")
        fitted_years = results.tables[f"sr.candidate.{shape}.jackknife"].index
        parents = results.series["sr.parents"][fitted_years]
        recruits = results.series["sr.recruits"][fitted_years]
        for axes, (method, (colour, label)) in zip(panels, bands.items(), strict=True):
            ends = spread.rename(columns={f"{method}_lower": "lower", f"{method}_upper": "upper"})
            axes.plot(spread.index, results.tables["sr.curves"][shape], color=BLACK, label=t("Estimate"))
            band(axes, ends, colour, label, alpha=0.35)
            axes.plot(parents, recruits, "o", color=BLACK, markerfacecolor="white")
            quantity_axis(axes, edition, "ssb", "x")
            quantity_axis(axes, edition, "recruitment")
    # One scale for all, so that the widths can be compared.
    top = max(axes.get_ylim()[1] for axes in figure.axes)
    for axes in figure.axes:
        axes.set_ylim(0, top)
    return legend(figure)


@FIGURES.add("stock_recruit_kobe_{}", needs="sr.candidate.{}.biomass_over_msy")
def candidate_kobe(edition: Edition, shape: str) -> Figure:
    """Shows the stock's Kobe plot, with one candidate's ratios and reference levels in place of those in use."""
    results = edition.results
    points = results.tables["sr.sensitivity"].loc[shape].to_dict()
    ratios = {name: results.series[f"sr.candidate.{shape}.{name}"] for name in ("biomass_over_msy", "f_over_fmsy")}
    sb_msy = points["biomass_msy"]
    levels = {f"{level}_over_biomass_msy": points[level] / sb_msy for level in ("target", "limit", "ban")}
    under_candidate = replace(
        results,
        series=results.series | ratios,
        values=_of_any_curve(results.values) | levels,
        tables=_of_any_curve(results.tables),
        units=_of_any_curve(results.units),
    )
    return kobe(replace(edition, results=under_candidate))


def _of_any_curve(by_name: dict[str, Any]) -> dict[str, Any]:
    """Leaves out what a Kobe plot would draw, but is known only for the curve in use."""
    return {name: item for name, item in by_name.items() if name not in ("kobe_region", "ftarget_over_fmsy")}
