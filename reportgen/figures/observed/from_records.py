"""Indices made from raw records, and environmental series."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reportgen.figures.kit.marks import (
    band,
    bars,
    panel_titles,
    plain_axis,
    scaled_axis,
    second_axis,
    shades,
    small_multiples,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    BLUE,
    COLOURS,
    DASHES,
    FIGURES,
    FULL_WIDTH,
    GREY,
    ORANGE,
    PALE,
    REFERENCE,
    SKY,
    canvas,
    legend,
)
from reportgen.language.edition import Edition, capitalised

if TYPE_CHECKING:
    from matplotlib.figure import Figure

YEARS_SHOWN = 12


@FIGURES.add("made_{}", needs="made.{}.index")
def made_index(edition: Edition, made: str) -> Figure:
    """Shows by year an index that was made from raw records."""
    figure, (axes,) = canvas()
    results = edition.results
    name = f"made.{made}.index"
    t = edition.t
    nominal = results.series.get(f"made.{made}.nominal_relative")
    band(axes, results.intervals[name], BLUE, t("90% interval"))
    axes.plot(results.series[name], "o-", color=BLUE, label=t("Estimate") if nominal is None else t("Standardised"))
    if nominal is not None:
        axes.plot(nominal, "^--", color=GREY, markerfacecolor="white", label=t("Nominal"))
    scaled_axis(axes, edition.scale(name), t("Numbers") if nominal is None else t("Index relative to its mean"))
    year_axis(axes, edition)
    return legend(figure)


@FIGURES.add("made_{}_diagnostics", needs="made.{}.quantiles")
def made_diagnostics(edition: Edition, made: str) -> Figure:
    """Shows the checks of the model that standardised an index."""
    tables = edition.results.tables
    t = edition.t
    roc = tables.get(f"made.{made}.roc")
    profile = tables.get(f"made.{made}.profile")
    figure, panels = canvas(1, 2 if roc is None and profile is None else 3, FULL_WIDTH, 56)
    by_year = tables[f"made.{made}.residuals"]
    quantiles = tables[f"made.{made}.quantiles"]
    panels[0].vlines(by_year.index, by_year[0.05], by_year[0.95], GREY, linewidth=0.6, zorder=0)
    bars(panels[0], by_year[0.75] - by_year[0.25], by_year[0.25], facecolor=SKY)
    panels[0].plot(by_year[0.5], ".", color=BLACK)
    year_axis(panels[0], edition, 3)
    panels[1].plot(quantiles.normal, quantiles.residual, ".", color=BLUE)
    panels[1].axline((0, 0), slope=1, **REFERENCE)
    plain_axis(panels[1], edition, t("Normal quantile"), "x", from_zero=False)
    for axes in panels[:2]:
        plain_axis(axes, edition, t("Standardised residual"), from_zero=False)
    if roc is not None:
        panels[2].plot(roc["false"], roc["true"], color=BLUE)
        panels[2].plot([0, 1], [0, 1], **REFERENCE)
        panels[2].set(xlabel=t("False positive rate"), ylabel=t("True positive rate"))
    elif profile is not None:
        panels[2].plot(profile.log_likelihood, "o-", color=BLUE)
        panels[2].set_xlabel(t("Tweedie power"))
        plain_axis(panels[2], edition, t("Relative log likelihood"), from_zero=False)
    panel_titles(
        panels, [t("Residuals"), t("Normal Q-Q plot"), t("ROC curve") if profile is None else t("Profile likelihood")]
    )
    return figure


@FIGURES.add("made_{}_widths", needs="made.{}.mixture")
def made_widths(edition: Edition, made: str) -> Figure:
    """Shows the measured widths and the mixture fitted to them, with a panel for each sex."""
    sexes = edition.results.tables[f"made.{made}.mixture"].index
    figure, panels = canvas(len(sexes), 1, 140, 14 + 50 * len(sexes))
    for number, (axes, sex) in enumerate(zip(panels, sexes, strict=True), 1):
        table = edition.results.tables[f"made.{made}.widths.{number}"]
        bars(
            axes,
            table.observed,
            width=0.9 * (table.index[1] - table.index[0]),
            facecolor=PALE,
            label=edition.t("Observed"),
        )
        first, last = edition.settings.data.survey.widths.instars
        for instar, colour in zip(table.columns[1:], shades(last - first + 2)[1:], strict=False):
            axes.plot(table[instar], color=colour, label=edition.t("Instar {number}", number=instar))
        axes.set(title=sex, xlabel=edition.t("Carapace width"))
        plain_axis(axes, edition, edition.t("Number measured"))
    return legend(figure)


@FIGURES.add("made_{}_compositions", needs="made.{}.composition.1")
def made_compositions(edition: Edition, made: str) -> Figure:
    """Shows the survey's composition by width in recent years, for each sex."""
    tables = edition.results.tables
    name = f"made.{made}.composition"
    sexes = tables[f"made.{made}.mixture"].index
    years = tables[f"{name}.1"].columns[-YEARS_SHOWN:]
    scale = edition.scale(f"{name}.1")
    figure, panels = small_multiples({year: str(year) for year in years}, scale.heading(edition.t("Numbers")))
    by_sex = [tables[f"{name}.{number + 1}"][years] for number in range(len(sexes))]
    for year, axes in panels.items():
        for sex, table, colour, dash in zip(sexes, by_sex, COLOURS, DASHES, strict=False):
            axes.plot(table[year], dash, color=colour, drawstyle="steps-mid", label=sex if len(sexes) > 1 else None)
        scaled_axis(axes, scale, None)
        axes.set_ylim(0, 1.05 * max(table.to_numpy().max() for table in by_sex))
    figure.supxlabel(edition.t("Carapace width"), fontsize=8.5)
    return legend(figure)


@FIGURES.add("environment_{}", needs="environment.{}")
def environment(edition: Edition, series_id: str) -> Figure:
    """Shows one environmental series by year."""
    figure, (left,) = canvas()
    setting = next(each for each in edition.definition.data.environment if each.id == series_id)
    pairs = edition.results.tables[f"environment.{series_id}"]
    right = second_axis(left)
    label = capitalised(setting.name[edition.language])
    counted = edition.parts("stage")[setting.stage] if setting.stage else edition.label("recruitment")
    left.plot(pairs.recruits, "o-", color=BLUE, label=counted)
    right.plot(pairs.value, "s--", color=ORANGE, label=label)
    scaled_axis(left, edition.scale("recruitment"), counted)
    plain_axis(right, edition, label, from_zero=False)
    year_axis(left, edition)
    return legend(figure)
