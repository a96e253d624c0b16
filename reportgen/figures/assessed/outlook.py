"""The control rule and the projections under it, for any engine."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from reportgen.figures.kit.marks import (
    axis_scale,
    band,
    level_lines,
    panel_titles,
    plain_axis,
    quantity_axis,
    scaled_axis,
    year_axis,
)
from reportgen.figures.kit.style import (
    BLACK,
    CURRENT_F,
    FIGURES,
    FULL_WIDTH,
    REFERENCE,
    RULE,
    canvas,
    legend,
)
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure

YEARS_PAST_GOAL = 10
ROOM_FOR_PAST_INTERVAL = 1.3  # times the rest of a panel, so that a wide interval does not flatten the projections
FAN_PANELS = ("recruitment", "biomass", "ssb", "catch")


def _references(edition: Edition, variant: str) -> tuple[str, str]:
    """The names of the biomass and the F that a set of scenarios aims at."""
    if "msy" in variant:
        return "biomass_msy", "fmsy"
    return "target", "ftarget" if "f_over_ftarget" in edition.results else "fmsy"


def _rule_label(edition: Edition, beta: str) -> str:
    return edition.t("{name} (β = {beta})", name=edition.label("rule"), beta=beta)


@FIGURES.add("control_rule{}", needs="projection{}.control_rule")
def control_rule(edition: Edition, variant: str) -> Figure:
    """Shows the control rule against the size of the stock, as fishing pressure and as catch."""
    figure, (pressure, caught) = canvas(1, 2, FULL_WIDTH, 72)
    rule = edition.results.tables[f"projection{variant}.control_rule"]
    target, f = _references(edition, variant)
    label = _rule_label(edition, edition.show(f"projection{variant}.beta"))
    pressure.plot(rule.biomass, rule.pressure, color=RULE, linewidth=2, label=label, clip_on=False)
    pressure.axhline(1, label=edition.symbol(f), **REFERENCE)
    caught.plot(rule.biomass, rule.catch, color=RULE, linewidth=2, clip_on=False)
    caught.plot(rule.biomass, rule.reference_catch, **REFERENCE)
    plain_axis(pressure, edition, f"F/{edition.symbol(f)}")
    scaled_axis(caught, edition.mass, edition.label("catch"))
    for axes in (pressure, caught):
        level_lines(axes, edition, "x", target)
        quantity_axis(axes, edition, edition.measure, "x")
    panel_titles([pressure, caught], [edition.t("As fishing pressure"), edition.t("As catch")])
    return legend(figure)


@FIGURES.add("projection{}", needs="projection{}.rule.catch")
def projection(edition: Edition, variant: str) -> Figure:
    """Shows the past estimates and the projections under the rule and the current F, with their intervals."""
    results = edition.results
    prefix = f"projection{variant}"
    target, f = _references(edition, variant)
    names = [name for name in (*FAN_PANELS, edition.pressure, f"f_over_{f}") if f"{prefix}.rule.{name}" in results]
    figure, panels = canvas(len(names) // 2, 2, FULL_WIDTH, max(166, 20 + 60 * (len(names) // 2)))
    shown = slice(results.years["first"], results.years["goal"] + YEARS_PAST_GOAL)
    roles = {
        "current_f": (CURRENT_F, "--", edition.t("Current F ({symbol})", symbol=edition.symbol("current_f"))),
        "rule": (RULE, "-", _rule_label(edition, edition.show(f"{prefix}.beta"))),
    }
    guides = {
        "catch": results.values["msy" if target == "biomass_msy" else "target_catch"],
        edition.pressure: results.values[f if edition.pressure == "f" else f"{f}.exploitation_rate"],
        f"f_over_{f}": 1,
    }
    for axes, name in zip(panels, names, strict=True):
        past = results.series[name].loc[shown]
        axes.plot(past, color=BLACK, label=edition.t("Assessment"))
        for role, (colour, dash, label) in roles.items():
            key = f"{prefix}.{role}.{name}"
            band(axes, results.intervals[key].loc[shown], colour, f"_{label}")
            axes.plot(results.tables[f"{key}.samples"].loc[shown], color=colour, linewidth=0.3, gid="backdrop")
            centre = pd.concat([past.iloc[-1:], results.series[key].loc[shown]])
            # Where the two projections agree, the dashes lie on the solid line and both show.
            axes.plot(centre, dash, color=colour, linewidth=1.6, label=label, zorder=2 if dash == "-" else 2.1)
        if name in guides:
            axes.axhline(guides[name], **REFERENCE)
        if name == edition.measure:
            level_lines(axes, edition, target=target)
        ceiling = ROOM_FOR_PAST_INTERVAL * axes.get_ylim()[1]
        if name in results.intervals:
            band(axes, results.intervals[name].loc[shown], BLACK, alpha=0.12)
        scaled_axis(axes, edition.mass if name == "catch" else axis_scale(edition, name), edition.label(name))
        axes.set_ylim(top=min(axes.get_ylim()[1], ceiling))
        year_axis(axes, edition, 6, label=False)
    return legend(figure)
