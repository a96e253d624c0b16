"""The estimates of a surplus production model, variant by variant."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reportgen.figures.assessed.status import KOBE_HEIGHT, draw_kobe_field
from reportgen.figures.kit.finishing import show_direction
from reportgen.figures.kit.marks import band, log_axis, quantity_axis, scaled_axis, set_off, year_axis
from reportgen.figures.kit.style import (
    BLACK,
    COLOURS,
    DASHES,
    FIGURES,
    FULL_WIDTH,
    GREY,
    LATEST,
    LEVEL_LINES,
    MARKERS,
    RED,
    REFERENCE,
    RULE,
    Style,
    canvas,
    legend,
)
from reportgen.language.edition import Edition
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def variant_styles(edition: Edition) -> Iterator[tuple[str, str, Style]]:
    """Yields each variant's id, marker and style of line."""
    for number, (variant, name) in enumerate(edition.variants.items()):
        yield (
            variant,
            MARKERS[number],
            {"color": COLOURS[number], "linestyle": DASHES[number % len(DASHES)], "label": name},
        )


def _draw_series(axes: Axes, edition: Edition, name: str, ticks: int = 8) -> None:
    for variant, _, style in variant_styles(edition):
        band(axes, edition.results.intervals[f"{variant}.{name}"], style["color"], alpha=0.15)
        axes.plot(edition.results.series[f"{variant}.{name}"], **style)
    if name not in ("biomass", "f"):
        axes.axhline(1, **REFERENCE)
    quantity_axis(axes, edition, name)
    year_axis(axes, edition, ticks)


def _series(edition: Edition, name: str) -> Figure:
    """Shows one quantity by year, with a line and an interval for each variant."""
    figure, (axes,) = canvas()
    _draw_series(axes, edition, name)
    return legend(figure)


for _name in ("biomass", "f", "biomass_relative"):
    FIGURES.add(_name, needs="variants")(lambda edition, name=_name: _series(edition, name))


@FIGURES.add("ratios", needs="variants")
def ratios(edition: Edition) -> Figure:
    """Shows each variant's B/Bmsy and F/Fmsy by year."""
    figure, panels = canvas(1, 2, FULL_WIDTH, 64)
    for axes, name in zip(panels, ("biomass_over_msy", "f_over_fmsy"), strict=True):
        _draw_series(axes, edition, name, 4)
    return legend(figure)


@FIGURES.add("production_curve", needs="variants", when=lambda edition: "biomass" in edition.results)
def production_curve(edition: Edition) -> Figure:
    """Shows each variant's surplus production against biomass, with the path of the catches."""
    figure, (axes,) = canvas(width=140, height=84)
    results = edition.results
    for variant, _, style in variant_styles(edition):
        curve = results.tables[f"{variant}.production_curve"]
        axes.plot(curve.biomass, curve.production, linewidth=1.6, **style)
    biomass = results.series["biomass"]
    catch = results.series["catch"][biomass.index]
    thin: Style = {"color": GREY, "markerfacecolor": "white", "linewidth": 0.6}
    (path,) = axes.plot(biomass, catch, "o-", label=edition.label("catch"), **thin)
    show_direction(axes, path)
    axes.plot(
        biomass.iloc[-1],
        catch.iloc[-1],
        "o",
        color=LATEST,
        markeredgecolor=BLACK,
        markersize=5,
        label=str(biomass.index[-1]),
    )
    quantity_axis(axes, edition, "biomass", "x")
    scaled_axis(axes, edition.mass, edition.t("Surplus production and catch"))
    return legend(figure)


@FIGURES.add("kobe_variants", needs="variants")
def kobe_variants(edition: Edition) -> Figure:
    """Shows each variant's path and confidence region on one Kobe plot."""
    figure, (axes,) = canvas(width=FULL_WIDTH, height=124, main_height=KOBE_HEIGHT)
    results = edition.results
    for variant, marker, style in variant_styles(edition):
        x = results.series[f"{variant}.biomass_over_msy"]
        y = results.series[f"{variant}.f_over_fmsy"]
        (path,) = axes.plot(x, y, linewidth=0.9, **style)
        set_off(path)  # the variants' colours include those of the quadrants
        show_direction(axes, path)
        axes.plot(x.iloc[-1], y.iloc[-1], marker, color=style["color"], markeredgecolor=BLACK, markersize=6, zorder=3)
        region = results.tables.get(f"{variant}.kobe_region")
        if region is not None:
            (outline,) = axes.plot(region.biomass, region.f, color=style["color"], linestyle=style["linestyle"])
            set_off(outline)
    draw_kobe_field(axes, edition, axes.dataLim.x1, axes.dataLim.y1)
    return legend(figure)


@FIGURES.add("operating_models", needs="mse.kept")
def operating_models(edition: Edition) -> Figure:
    """Shows n and r of the operating models that were kept and of those that were dropped."""
    figure, (axes,) = canvas(width=120, height=76)
    kept = edition.results.tables["mse.kept"]
    dropped = edition.results.tables["mse.dropped"]
    axes.plot(kept.n, kept.r, ".", color=COLOURS[0], label=edition.t("Kept"))
    if len(dropped):
        axes.plot(dropped.n, dropped.r, "x", color=RED, label=edition.t("Dropped"))
    per_year = Scale(edition.locale, noun=edition.t("per year"))
    axes.set(xlabel=edition.label("n"), ylabel=per_year.heading(edition.label("r")))
    log_axis(axes, "x")
    log_axis(axes, "y")
    return legend(figure)


@FIGURES.add("levels", needs="level.0.6")
def levels(edition: Edition) -> Figure:
    """Shows the candidate reference levels and their intervals against the latest biomass."""
    figure, (axes,) = canvas(width=140, height=66)
    results = edition.results
    names = [*(name for name in results.values if name.startswith("level.")), "target", "limit"]
    for position, name in enumerate(names):
        level = results.values[name]
        bounds = results.bounds.get(name, [level, level])
        axes.plot([position, position], bounds, color=COLOURS[0])
        axes.plot(position, level, "o", color=COLOURS[0])
    axes.axhline(
        results.latest("biomass"),
        label=edition.t(
            "{quantity} in {year}", quantity=edition.label("biomass"), year=edition.locale.year(results.years["last"])
        ),
        **REFERENCE,
    )
    axes.set_xticks(range(len(names)), [edition.symbol(name) for name in names], rotation=40, ha="right")
    quantity_axis(axes, edition, "biomass")
    return legend(figure)


@FIGURES.add("mse_variants", needs="mse.by_variant")
def mse_variants(edition: Edition) -> Figure:
    """Shows the past and the simulated future of biomass and catch, with a row for each variant."""
    results = edition.results
    count = len(edition.variants)
    figure, panels = canvas(count, 2, FULL_WIDTH, 16 + 50 * count)
    for row, (variant, title) in enumerate(edition.variants.items()):
        for axes, name in zip(panels[2 * row : 2 * row + 2], ("biomass", "catch"), strict=True):
            past = results.series.get(f"{variant}.{name}", results.series[name])
            axes.plot(past, color=BLACK, label=edition.t("Past"))
            band(axes, results.intervals[f"mse.{variant}.{name}"], RULE, edition.t("90% interval"))
            axes.plot(results.series[f"mse.{variant}.{name}"], color=RULE, label=edition.t("Median"))
            if name == "biomass":
                for level in ("target", "limit"):
                    axes.axhline(results.values[f"{variant}.{level}"], label=edition.label(level), **LEVEL_LINES[level])
            axes.set_title(title)
            scaled_axis(axes, edition.mass, edition.label(name))
            year_axis(axes, edition, 5, label=False)
    return legend(figure)
