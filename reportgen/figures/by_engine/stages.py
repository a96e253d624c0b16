"""Quantities by stage, grade and survey group."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from reportgen.figures.kit.marks import band, bars, scaled_axis, shades, small_multiples, stacked_bars, year_axis
from reportgen.figures.kit.style import BLACK, BLUE, CURRENT_F, FIGURES, PURPLE, REFERENCE, SKY, canvas, legend
from reportgen.language.edition import Edition
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _by_year(
    edition: Edition, parts: Mapping[str, str], scale: Scale, label: str, draw: Callable[[Axes, str], None]
) -> Figure:
    figure, panels = small_multiples(parts, scale.heading(label))
    for part, axes in panels.items():
        draw(axes, part)
        scaled_axis(axes, scale, None, from_zero=axes.dataLim.y0 >= 0)
        year_axis(axes, edition, 3 if len(parts) > 2 else 5, label=False)
    return legend(figure)


def _draw_estimate(axes: Axes, edition: Edition, name: str) -> None:
    band(axes, edition.results.intervals[name], BLUE, edition.t("90% interval"))
    axes.plot(edition.results.series[name], color=BLUE, label=edition.t("Estimate"))


@FIGURES.add("{1}_by_{0}", needs="by_{}.{}")
def by_part(edition: Edition, kind: str, quantity: str) -> Figure:
    """Shows one quantity by year for each stage or grade: the catch stacked, and any other in panels."""
    parts = edition.parts(kind)
    name = f"by_{kind}.{quantity}"
    t = edition.t
    if quantity == "caught":
        figure, (axes,) = canvas(width=140, height=70)
        stacked_bars(axes, edition.results.tables[name], parts.values(), shades(len(parts)))
        scaled_axis(axes, edition.scale(name), edition.label("catch_numbers"))
        year_axis(axes, edition)
        return legend(figure)
    label = t("Numbers") if quantity == "numbers" else edition.label(quantity)
    return _by_year(
        edition,
        parts,
        edition.scale(name),
        label,
        lambda axes, part: _draw_estimate(axes, edition, f"{kind}.{part}.{quantity}"),
    )


@FIGURES.add("survey_fit", needs="survey.observed")
def survey_fit(edition: Edition) -> Figure:
    """Shows the observed and fitted survey numbers, with a panel for each survey group."""

    def draw(axes: Axes, group: str) -> None:
        _draw_estimate(axes, edition, f"survey_group.{group}.fitted")
        axes.plot(
            edition.results.tables["survey.observed"][group],
            "o",
            color=BLACK,
            markersize=2,
            label=edition.t("Observed"),
        )

    return _by_year(
        edition, edition.parts("survey_group"), edition.scale("survey.observed"), edition.t("Numbers"), draw
    )


@FIGURES.add("survey_residuals", needs="survey.observed")
def survey_residuals(edition: Edition) -> Figure:
    """Shows the survey's log residuals by year, with a panel for each survey group."""

    def draw(axes: Axes, group: str) -> None:
        bars(axes, edition.results.series[f"survey_group.{group}.residual"], facecolor=SKY)
        axes.axhline(0, color=BLACK, linewidth=0.6)

    return _by_year(edition, edition.parts("survey_group"), Scale(edition.locale), edition.t("Log residual"), draw)


@FIGURES.add("coming", needs="coming.{}")
def coming(edition: Edition, stage: str) -> Figure:
    """Shows the estimated and forecast numbers of the stages that are about to enter the fishery."""

    def draw(axes: Axes, part: str) -> None:
        _draw_estimate(axes, edition, f"coming.{part}")
        ahead = edition.results.series[f"coming.{part}"].loc[edition.results.years["last"] + 1 :]
        axes.plot(ahead, "o", color=BLUE, markeredgecolor=BLACK, markersize=4, label=edition.t("Forecast"))

    parts = {part: name for part, name in edition.parts("stage").items() if f"coming.{part}" in edition.results}
    return _by_year(edition, parts, edition.scale(f"coming.{stage}"), edition.t("Numbers"), draw)


def _with_interval(edition: Edition, name: str) -> Figure:
    """Shows one estimate by year with its 90% interval."""
    figure, (axes,) = canvas()
    _draw_estimate(axes, edition, name)
    scaled_axis(axes, edition.scale(name), edition.label(name))
    year_axis(axes, edition)
    return legend(figure)


FIGURES.add("biomass", needs="length_classes")(lambda edition: _with_interval(edition, "biomass"))
for _name in ("biomass", "ssb", "exploitation_rate"):
    FIGURES.add(_name, needs="posterior")(lambda edition, name=_name: _with_interval(edition, name))


@FIGURES.add("per_recruit_by_sex", needs="per_recruit.by_sex")
def per_recruit_by_sex(edition: Edition) -> Figure:
    """Shows the yield per recruit of males and of females against F."""
    figure, (axes,) = canvas()
    table = edition.results.tables["per_recruit.by_sex"].set_index("relative_f")
    t = edition.t
    axes.plot(table.male, color=BLACK, label=t("Males"))
    axes.plot(table.female, "--", color=PURPLE, label=t("Females"))
    axes.axvline(
        edition.results.tables["per_recruit.marks"].relative_f["current_f"],
        label=edition.symbol("current_f"),
        **{**REFERENCE, "color": CURRENT_F},
    )
    scaled_axis(axes, Scale(edition.locale, noun="g", divisor=1e-3), "YPR")
    scaled_axis(
        axes, Scale(edition.locale), f"F/{edition.symbol('fmsy' if 'msy' in edition.results else 'current_f')}", "x"
    )
    return legend(figure)
