"""How well the model fits, and how its estimates move with its assumptions."""

from __future__ import annotations

from collections.abc import Callable
from string import ascii_lowercase
from typing import TYPE_CHECKING, Any

import pandas as pd

from reportgen.figures.kit.marks import (
    axis_scale,
    band,
    bars,
    panel_titles,
    plain_axis,
    quantity_axis,
    scaled_axis,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    COLOURS,
    DASHES,
    FIGURES,
    FITTED,
    FULL_WIDTH,
    MARKERS,
    ORANGE,
    REFERENCE,
    SKY,
    Style,
    canvas,
    legend,
    wrapped,
)
from reportgen.language.edition import Edition, capitalised

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

ESTIMATES = ("biomass", "ssb", "recruitment")
FEWEST_YEARS_OF_RUNS = 20
MAX_ROWS = 4  # of titled panels on a page


def _panels(edition: Edition, names: tuple[str, ...], draw: Callable[[Axes, str], None]) -> Figure:
    """Returns a figure with a panel by year for each named quantity, which `draw` fills."""
    if len(names) < 4:
        figure, panels = canvas(1, len(names), FULL_WIDTH, 60)
    else:  # more in one row would be too narrow to tell the years apart
        rows = (len(names) + 1) // 2
        figure, panels = canvas(rows, 2, FULL_WIDTH, 55 * rows)
    for spare in panels[len(names) :]:
        spare.remove()
    for axes, name in zip(panels, names, strict=False):
        draw(axes, name)
        quantity_axis(axes, edition, name)
        year_axis(axes, edition, 3 if len(names) == 3 else 5)
    return legend(figure)


@FIGURES.add("m_sensitivity", needs="low_m.biomass")
@FIGURES.add("m_sensitivity", needs="high_m.biomass")
def m_sensitivity(edition: Edition) -> Figure:
    """Shows the estimates with a lower and a higher natural mortality beside the base case."""
    series = edition.results.series
    percent = edition.locale.plain(edition.settings.model.m_sensitivity_percent)

    def draw(axes: Axes, name: str) -> None:
        cases: tuple[tuple[str, str, Style], ...] = (
            ("low_m.", f"M −{percent}%", {"color": BLUE, "linestyle": ":"}),
            ("", edition.t("Base case"), {"color": BLACK}),
            ("high_m.", f"M +{percent}%", {"color": ORANGE, "linestyle": "--"}),
        )
        for prefix, label, style in cases:
            if prefix + name in series:
                axes.plot(series[prefix + name], label=label, **style)

    return _panels(edition, ESTIMATES, draw)


@FIGURES.add("tuning", needs="untuned.biomass")
def tuning(edition: Edition) -> Figure:
    """Shows the estimates with and without tuning to the indices."""

    def draw(axes: Axes, name: str) -> None:
        axes.plot(edition.results.series[name], color=BLACK, label=edition.t("Tuned"))
        axes.plot(edition.results.series[f"untuned.{name}"], "--", color=ORANGE, label=edition.t("Untuned"))

    return _panels(edition, ESTIMATES, draw)


@FIGURES.add("bootstrap", needs="bootstrap_replicates")
def bootstrap(edition: Edition) -> Figure:
    """Shows the estimates with their 90% bootstrap intervals."""

    def draw(axes: Axes, name: str) -> None:
        axes.plot(edition.results.series[name], color=BLACK, label=edition.t("Estimate"))
        band(axes, edition.results.intervals[name], BLUE, edition.t("90% interval"), 0.3)

    return _panels(edition, ESTIMATES, draw)


def _runs(edition: Edition, prefix: str, is_retrospective: bool) -> Figure:
    """Returns a panel for each table under `prefix`, with a line for each of several fits, the newest in black.

    The tables of a retrospective analysis have a column for each fit, and those of past assessments a row.
    """
    tables = edition.results.tables
    not_by_year = ("history.advice", "history.abc_change")
    table_names = [name for name in tables if name.startswith(prefix) and not name.startswith(not_by_year)]
    all_runs: set[Any] = set()
    for table_name in table_names:
        all_runs.update(tables[table_name].columns if is_retrospective else tables[table_name].index)
    runs = sorted(all_runs, reverse=True)
    colours = (BLACK, *COLOURS)

    def draw(axes: Axes, name: str) -> None:
        table = tables[prefix + name] if is_retrospective else tables[prefix + name].iloc[::-1].T
        years_shown = max(FEWEST_YEARS_OF_RUNS, 2 * table.shape[1])
        table = table.iloc[-years_shown:]
        forecasts = tables.get(f"{prefix}forecast.{name}")
        for number, run in enumerate(runs):
            colour = colours[number % len(colours)]
            style: Style = {"color": colour, "marker": MARKERS[number % len(MARKERS)], "markevery": [-1]}
            estimates = table.get(run, pd.Series()).dropna()
            has_estimates = len(estimates) > 0
            if has_estimates:
                axes.plot(estimates, label=str(run), linewidth=0.9, markersize=4, **style)
            if forecasts is not None and run in forecasts.index:
                ahead = forecasts.loc[run].dropna()
                if has_estimates:  # the forecast starts from the run's last estimate
                    ahead = pd.concat([estimates.iloc[-1:], ahead])
                axes.plot(ahead, ":", color=colour, linewidth=1.1, label=None if has_estimates else str(run))
        rho = prefix.replace("retrospective", "mohn_rho") + name
        if is_retrospective and rho in edition.results:
            axes.set_title(f"ρ = {edition.show(rho)}")

    names = [name.removeprefix(prefix) for name in table_names if ".forecast." not in name]
    return _panels(edition, tuple(names), draw)


@FIGURES.add("retrospective", needs="retrospective.ssb")
@FIGURES.add("retrospective_{}", needs="{}.retrospective.biomass")
def retrospective(edition: Edition, *variant: str) -> Figure:
    """Shows how the estimates change as the last years of data are taken away one by one."""
    return _runs(edition, ".".join([*variant, "retrospective."]), is_retrospective=True)


@FIGURES.add("history", needs="history.ssb")
@FIGURES.add("history", needs="history.catch")
@FIGURES.add("history", needs="history.index_level")
@FIGURES.add("history", needs="history.biomass")
@FIGURES.add("history", needs="history.recruitment")
@FIGURES.add("history", needs="history.f_over_fmsy")
def history(edition: Edition) -> Figure:
    """Shows this assessment's estimates beside those of past assessments, whose forecasts are dotted."""
    return _runs(edition, "history.", is_retrospective=False)


def draw_residual_checks(panels: list[Axes], edition: Edition, prefix: str) -> None:
    """Fills three panels with the residuals by year, their autocorrelation and their normal quantiles."""
    results = edition.results
    by_year, by_lag, by_quantile = panels
    residuals = results.series[f"{prefix}.residual"]
    acf = results.tables[f"{prefix}.acf"]["acf"]
    is_standard = edition.variants or (edition.has_standard_errors and prefix.startswith("index."))
    label = edition.t("Standardised residual") if is_standard else edition.t("Log residual")
    bars(by_year, residuals, facecolor=SKY)
    by_year.axhline(0, color=BLACK, linewidth=0.6)
    plain_axis(by_year, edition, label, from_zero=False)
    year_axis(by_year, edition, 4)
    if len(acf):
        bars(by_lag, acf, width=0.4, facecolor=SKY)
    bound = results.values[f"{prefix}.acf_bound"]
    for side, dash in ((-1, DASHES[1]), (0, DASHES[0]), (1, DASHES[1])):
        by_lag.axhline(side * bound, color=BLACK, linestyle=dash, linewidth=0.6)
    by_lag.set(ylim=(-1, 1), xticks=acf.index, xlabel=edition.t("Lag (years)"))
    plain_axis(by_lag, edition, edition.t("Autocorrelation"), from_zero=False)
    by_quantile.plot(results.series[f"{prefix}.normal_quantile"], residuals, "o", color=BLUE)
    by_quantile.axline(
        (0, residuals.mean() if residuals.count() else 0),
        slope=residuals.std() if residuals.count() > 1 else 0,
        **REFERENCE,
    )
    plain_axis(by_quantile, edition, edition.t("Normal quantile"), "x", from_zero=False)
    plain_axis(by_quantile, edition, label, from_zero=False)


def residual_titles(edition: Edition) -> list[str]:
    return [edition.t("Residuals"), edition.t("Autocorrelation"), edition.t("Normal Q-Q plot")]


@FIGURES.add("residuals_{}", needs="index.{}.fitted")
@FIGURES.add("residuals_{}_{}", needs="{}.index.{}.fitted", when=lambda edition: edition.measure != "index_level")
def residuals(edition: Edition, *ids: str) -> Figure:
    """Shows the fit to one index and the checks of its residuals. `ids` is the index, after any variant."""
    figure, panels = canvas(2, 2, FULL_WIDTH, 112)
    _draw_fit(panels, edition, *ids)
    panel_titles(panels, [edition.t("Fit to the index"), *residual_titles(edition)])
    return legend(figure)


@FIGURES.add("index_residuals", needs="catch", when=lambda edition: 1 < len(edition.fitted_ids) <= MAX_ROWS)
def index_residuals(edition: Edition) -> Figure:
    """Shows the fit and the checks of the residuals, with a row of panels for each index."""
    ids = edition.fitted_ids
    figure, panels = canvas(len(ids), 4, FULL_WIDTH, 22 + 49 * len(ids))
    grid = panels[0].get_gridspec()
    if grid:
        grid.set_width_ratios((1.25, 1.25, 0.85, 0.85))  # years need more room than lags and quantiles
    for row, index_id in enumerate(ids):
        row_panels = panels[4 * row : 4 * row + 4]
        fit, by_year, by_lag, by_quantile = row_panels
        _draw_fit(row_panels, edition, index_id)
        index_label = capitalised(edition.label(f"index.{index_id}"))
        title = f"{ascii_lowercase[row]}) {wrapped(index_label, 45)}"
        fit.set_title(" " + "\n " * title.count("\n"))  # only keeps the room: a long one would squeeze the panels
        fit.text(0, 1.08, title, transform=fit.transAxes, in_layout=False, fontsize=9, va="bottom")
        year_axis(fit, edition, 3)
        year_axis(by_year, edition, 3)
        by_quantile.set_xlabel(wrapped(by_quantile.get_xlabel(), 5))
        by_lag.set_xticks(by_lag.get_xticks()[1::2])
        is_last_row = row == len(ids) - 1
        if not is_last_row:
            for axes in row_panels:
                axes.set_xlabel("")
    return legend(figure)


def _draw_fit(panels: list[Axes], edition: Edition, *ids: str) -> None:
    series = edition.results.series
    name = ".".join([*ids[:-1], "index", ids[-1]])
    fitted = series[f"{name}.fitted"]
    panels[0].plot(series[f"index.{ids[-1]}"].reindex(fitted.index), "o", color=BLACK, label=edition.t("Observed"))
    panels[0].plot(fitted, color=FITTED, label=edition.t("Fitted"))
    scaled_axis(panels[0], axis_scale(edition, f"index.{ids[-1]}"), edition.t("Abundance index"))
    year_axis(panels[0], edition, 4)
    draw_residual_checks(panels[1:], edition, name)
