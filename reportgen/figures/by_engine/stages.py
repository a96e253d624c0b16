"""Quantities by stage, grade and survey group."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from reportgen.figures.assessed import status
from reportgen.figures.by_engine.stage_colours import (
    SEX_COLOURS,
    catch_colours,
    grade_colours,
    index_colours,
    part_colours,
)
from reportgen.figures.kit.marks import (
    axis_scale,
    band,
    bars,
    level_lines,
    scaled_axis,
    small_multiples,
    stacked_bars,
    year_axis,
)
from reportgen.figures.kit.style import BLACK, BLUE, CURRENT_F, FIGURES, FULL_WIDTH, PALE, REFERENCE, canvas, legend
from reportgen.figures.observed import fishery
from reportgen.language.edition import Edition
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_IN_THREE_COLUMNS = 12  # more panels than these are too narrow for a year at every tick


def _by_year(
    edition: Edition, parts: Mapping[str, str], scale: Scale, label: str, draw: Callable[[Axes, str], None]
) -> Figure:
    figure, panels = small_multiples(parts, scale.heading(label))
    for part, axes in panels.items():
        draw(axes, part)
        scaled_axis(axes, scale, None, from_zero=axes.dataLim.y0 >= 0)
        year_axis(axes, edition, 3 if len(parts) > 2 else 5, label=False)
    if len(parts) <= MOST_IN_THREE_COLUMNS:  # more panels need all the height of the page
        figure.supxlabel(edition.year_heading, fontsize=8.5)
    # Every panel spans the same years, though a part may lack some.
    first = min(axes.get_xlim()[0] for axes in panels.values())
    last = max(axes.get_xlim()[1] for axes in panels.values())
    for axes in panels.values():
        axes.set_xlim(first, last)
        if len(parts) > MOST_IN_THREE_COLUMNS:
            axes.set_xticks([year for year in axes.get_xticks() if first <= year <= last][::2])
    legend(figure)
    # The panels differ in colour, so the key that serves them all has none.
    for key in figure.legends:
        for line in key.get_lines():
            line.set_color(BLACK)
        for patch in key.get_patches():
            patch.set_color(PALE)
    return figure


def _draw_estimate(axes: Axes, edition: Edition, name: str, colour: Any = BLUE) -> None:
    band(axes, edition.results.intervals[name], colour, edition.t("90% interval"), alpha=0.25)
    axes.plot(edition.results.series[name], color=colour, label=edition.t("Estimate"))


@FIGURES.add("{1}_by_{0}", needs="by_{}.{}")
def by_part(edition: Edition, kind: str, quantity: str) -> Figure:
    """Shows one quantity by year for each stage or grade: the catch stacked, and any other in panels."""
    parts = edition.parts(kind)
    colours = part_colours(edition, kind)
    name = f"by_{kind}.{quantity}"
    t = edition.t
    if quantity == "caught":
        figure, (axes,) = canvas(width=140, height=70)
        stacked_bars(axes, edition.results.tables[name], parts.values(), colours.values())
        scaled_axis(axes, edition.scale(name), edition.label("catch_numbers"))
        year_axis(axes, edition)
        return legend(figure)
    label = t("Numbers") if quantity == "numbers" else edition.label(quantity)
    return _by_year(
        edition,
        parts,
        axis_scale(edition, name),
        label,
        lambda axes, part: _draw_estimate(axes, edition, f"{kind}.{part}.{quantity}", colours[part]),
    )


@FIGURES.add("survey_fit", needs="survey.observed")
def survey_fit(edition: Edition) -> Figure:
    """Shows the observed and fitted survey numbers, with a panel for each survey group."""
    colours = part_colours(edition, "survey_group")

    def draw(axes: Axes, group: str) -> None:
        _draw_estimate(axes, edition, f"survey_group.{group}.fitted", colours[group])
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
    colours = part_colours(edition, "survey_group")

    def draw(axes: Axes, group: str) -> None:
        bars(axes, edition.results.series[f"survey_group.{group}.residual"], facecolor=colours[group])
        axes.axhline(0, color=BLACK, linewidth=0.6)

    return _by_year(edition, edition.parts("survey_group"), Scale(edition.locale), edition.t("Log residual"), draw)


@FIGURES.add("coming", needs="coming.{}")
def coming(edition: Edition, stage: str) -> Figure:
    """Shows the estimated and forecast numbers of the stages that are about to enter the fishery."""
    colours = part_colours(edition, "stage")

    def draw(axes: Axes, part: str) -> None:
        _draw_estimate(axes, edition, f"coming.{part}", colours[part])
        ahead = edition.results.series[f"coming.{part}"].loc[edition.results.years["last"] + 1 :]
        axes.plot(ahead, "o", color=colours[part], markerfacecolor="white", markersize=4, label=edition.t("Forecast"))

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
for _name in ("biomass", "exploitation_rate"):
    FIGURES.add(_name, needs="posterior")(lambda edition, name=_name: _with_interval(edition, name))


@FIGURES.add("ssb", needs="posterior")
def spawning_biomass(edition: Edition) -> Figure:
    """Shows spawning biomass with its 90% interval, and the reference points, which are spawning biomasses too."""
    figure, (axes,) = canvas(width=FULL_WIDTH, height=78)
    _draw_estimate(axes, edition, "ssb")
    level_lines(axes, edition)
    scaled_axis(axes, edition.scale("ssb"), edition.label("ssb"))
    year_axis(axes, edition)
    return legend(figure)


def _has_grades(edition: Edition) -> bool:
    return bool(edition.parts("grade"))


def _with_a_new_legend(figure: Figure) -> Figure:
    """A key keeps the colours that it was made with."""
    for key in list(figure.legends):
        key.remove()
    return legend(figure)


@FIGURES.add("yield_curve", needs="yield_curve", when=_has_grades)
def yield_curve_by_grade(edition: Edition) -> Figure:
    """Shows the yield curve of any other stock, with each grade in its own colour."""
    figure = status.yield_curve(edition)
    axes = figure.axes[0]
    for area, colour in zip(axes.collections, grade_colours(edition).values(), strict=True):
        area.set(facecolor=colour, alpha=1)
    return _with_a_new_legend(figure)


@FIGURES.add("catch_by_fishery", needs="catch_by_area", when=_has_grades)
@FIGURES.add("catch_by_fishery", needs="catch_by_fishery", when=_has_grades)
def catch_by_category(edition: Edition) -> Figure:
    """Shows the catch as any other stock's is broken down, with a sex or a grade in its own colour."""
    figure = fishery.catch_by_fishery(edition)
    names = [name for name in ("catch_by_fishery", "catch_by_area") if name in edition.results]
    for axes, name in zip(figure.axes, names, strict=True):
        labels = getattr(edition.definition.data, name).labels
        colours = catch_colours(edition, labels)
        if colours is None:
            continue
        by_label = {labels[column][edition.language]: colour for column, colour in colours.items()}
        patches = list(axes.patches)
        for key in [*figure.legends, axes.get_legend()]:
            if key:
                patches += key.get_patches()
        for patch in patches:
            if patch.get_label() in by_label:
                patch.set_facecolor(by_label[str(patch.get_label())])
    return figure


def _in_the_colours_of_their_sex(figure: Figure, edition: Edition, index_ids: list[str]) -> Figure:
    """Recolours the panel of each index that is of one sex. A key that serves them all is then black."""
    colours = index_colours(edition)
    recoloured = [
        (axes.get_lines(), colours[index_id])
        for axes, index_id in zip(figure.axes, index_ids, strict=True)
        if index_id in colours
    ]
    if recoloured:
        recoloured += [(key.get_lines(), BLACK) for key in figure.legends]
    for lines, colour in recoloured:
        for line in lines:
            if line.get_color() == BLUE:  # a nominal index stays grey
                line.set_color(colour)
    return figure


@FIGURES.add("index_{}", needs="index.{}.relative", when=_has_grades)
def index_of_a_sex(edition: Edition, index_id: str) -> Figure:
    """Shows one abundance index as any other stock's, in the colour of its sex if it has one."""
    return _in_the_colours_of_their_sex(fishery.index(edition, index_id), edition, [index_id])


@FIGURES.add("indices", needs="by_grade.caught", when=lambda edition: len(edition.definition.data.index) > 1)
def indices_by_sex(edition: Edition) -> Figure:
    """Shows every abundance index as any other stock's, each in the colour of its sex if it has one."""
    index_ids = [index.id for index in edition.definition.data.index]
    return _in_the_colours_of_their_sex(fishery.indices(edition), edition, index_ids)


@FIGURES.add("per_recruit_by_sex", needs="per_recruit.by_sex")
def per_recruit_by_sex(edition: Edition) -> Figure:
    """Shows the yield per recruit of males and of females against F."""
    figure, (axes,) = canvas()
    table = edition.results.tables["per_recruit.by_sex"].set_index("relative_f")
    t = edition.t
    axes.plot(table.male, color=SEX_COLOURS["male"], label=t("Males"))
    axes.plot(table.female, "--", color=SEX_COLOURS["female"], label=t("Females"))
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
