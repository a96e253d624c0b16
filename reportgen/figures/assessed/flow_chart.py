"""The flow chart of an assessment, from what this stock's assessment really does."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reportgen.figures.kit.style import (
    BLACK,
    FIGURES,
    canvas,
    wrapped,
)
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STEP_HEIGHT = 23


def _age_structured_steps(edition: Edition) -> list[tuple[str, str]]:
    results = edition.results
    t = edition.t
    tuning = t("Abundance index") if edition.settings.fitted_indices else ""
    steps = [
        (t("Catch at age by year"), ""),
        (t("Cohort analysis:\nnumbers and F at age"), "\n".join(filter(None, [t("Natural mortality"), tuning]))),
        (t("Biomass, spawning biomass\nand recruitment"), t("Weight and maturity at age")),
    ]
    if edition.has_standard_errors:
        steps[1] = (t("State-space model:\nnumbers and F at age"), steps[1][1])
    elif edition.settings.model.given:
        steps[:2] = [(t("Numbers and F at age,\nas given"), "")]
    if "wild_recruitment" in results:
        steps.append((t("Wild and hatchery recruits"), edition.label("hatchery_share")))
    return steps


def _production_steps(edition: Edition) -> list[tuple[str, str]]:
    t = edition.t
    return [
        (t("Catch and abundance indices"), ""),
        (t("Surplus production model:\nbiomass and F by year"), t("Priors")),
        (t("Reference points and stock status"), ""),
    ]


def _stage_steps(edition: Edition) -> list[tuple[str, str]]:
    t = edition.t
    return [
        (t("Survey numbers by stage"), ""),
        (
            t("Bayesian cohort model:\nnumbers and transition rates"),
            t("Catch by grade") + "\n" + t("Natural mortality"),
        ),
        (t("Biomass, spawning biomass\nand recruitment"), t("Weight by grade")),
    ]


def _length_steps(edition: Edition) -> list[tuple[str, str]]:
    t = edition.t
    return [
        (t("Survey catch rates by length"), ""),
        (t("Catch at length"), t("Catch") + "\n" + t("Weight at length")),
        (t("Length-based analysis:\nmoulting and recruitment"), t("Growth per moult") + "\n" + t("Natural mortality")),
        (t("Numbers by length, and biomass"), ""),
    ]


def _catch_rule_steps(edition: Edition) -> list[tuple[str, str]]:
    t = edition.t
    return [
        (t("Catch"), ""),
        (edition.label("catch_level"), ""),
        (t("Multiplier on the recent catch"), edition.label("rule")),
        (edition.abc_label(), t("Catch")),
    ]


def _index_steps(edition: Edition) -> list[tuple[str, str]]:
    if edition.measure == "catch_level":
        return _catch_rule_steps(edition)
    t, locale, results = edition.t, edition.locale, edition.results
    steps = [(t("Abundance index"), "")]
    if edition.variants:
        steps = [
            (t("Catch and observed indices"), ""),
            (t("Surplus production model"), t("Priors")),
            (t("Biomass relative to its mean") + "\n= " + t("Abundance index"), ""),
        ]
    year = locale.year(int(results.series["index_level"].index[-1]))
    recent_years = locale.years(results.years["recent_catch"], results.years["last"])
    return [
        *steps,
        (t("{quantity} in {year}", quantity=edition.label("index_level"), year=year), ""),
        (t("Multiplier (α)"), edition.label("rule")),
        (wrapped(edition.abc_label(), 22), wrapped(t("Mean catch in {years}", years=recent_years), 17)),
    ]


STEPS = {
    "vpa": _age_structured_steps,
    "state_space": _age_structured_steps,
    "production": _production_steps,
    "stage": _stage_steps,
    "length": _length_steps,
    "index": _index_steps,
}


def _steps(edition: Edition) -> list[tuple[str, str]]:
    """Each step, with what enters it from the side."""
    results = edition.results
    t = edition.t
    year = edition.locale.year
    steps = STEPS[edition.definition.advice_kind](edition)
    if "yield_curve" in results:
        steps.append((t("Stock status"), t("Stock-recruitment relationship\nand reference points")))
    if edition.advises and "current_f" in results.years:
        current = t("Current F ({symbol})", symbol=edition.symbol("current_f"))
        steps.append((t("Projection to the start of {year}", year=year(results.years["abc"])), current))
        last = edition.abc_label() if edition.variants else t("{abc}\nand later projections", abc=edition.abc_label())
        steps.append((last, edition.label("rule")))
    return steps


@FIGURES.add("flow_chart", needs="catch")
def flow_chart(edition: Edition) -> Figure:
    """Shows the steps of this stock's assessment as a flow chart."""
    return _chart(_steps(edition))


@FIGURES.add("mse_flow", needs="mse.refits")
def mse_flow(edition: Edition) -> Figure:
    """Shows the steps of the management strategy evaluation as a flow chart."""
    t = edition.t
    return _chart(
        [
            *_production_steps(edition),
            (t("Operating models"), t("Estimation error")),
            (
                t("Every year: observe, refit,\nset the ABC and fish"),
                t("Harvest control rule,\nprocess and observation error"),
            ),
            (t("Performance and risk by β,\nand the recommended β"), t("Criteria for β")),
        ]
    )


def _chart(steps: list[tuple[str, str]]) -> Figure:
    from matplotlib.patches import Rectangle

    figure, (axes,) = canvas(width=150, height=STEP_HEIGHT * len(steps))
    axes.set(xlim=(0, 150), ylim=(len(steps) - 0.6, -0.4))
    axes.set_axis_off()

    def box(left: float, width: float, row: int, text: str, colour: str) -> None:
        axes.add_patch(Rectangle((left, row - 0.3), width, 0.6, facecolor=colour, edgecolor=BLACK, linewidth=0.7))
        axes.text(left + width / 2, row, text, ha="center", va="center", fontsize=9.5)

    def arrow(start: tuple[float, float], end: tuple[float, float]) -> None:
        axes.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": BLACK, "shrinkA": 0, "shrinkB": 0})

    for row, (step, entering) in enumerate(steps):
        box(1, 76, row, step, "#e3f0f9")
        if row:
            arrow((39, row - 0.7), (39, row - 0.3))
        if entering:
            box(89, 60, row, entering, "white")
            arrow((89, row), (77, row))
    return figure
