"""How the animal lives: growth and maturity as the author states them, and a stage model's life cycle."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from reportgen.figures.kit.marks import plain_axis, scaled_axis
from reportgen.figures.kit.style import BLACK, FIGURES, FULL_WIDTH, Style, canvas, legend, line_style
from reportgen.language.edition import Edition
from reportgen.language.locale import N_
from reportgen.language.scales import Scale

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STATED = {"length_cm": (N_("Length"), "cm"), "weight_g": (N_("Weight"), "g"), "maturity": (N_("Share mature"), "%")}
BOX_WIDTH = 0.56  # of a column
BOX_HEIGHT = 0.52  # of a row


@FIGURES.add("life_history", needs="catch", when=lambda edition: edition.definition.report.biology)
def life_history(edition: Edition) -> Figure:
    """Shows length, weight and maturity at age as the author states them."""
    groups = edition.definition.report.biology
    keys = [key for key in STATED if any(getattr(group, key) for group in groups)]
    figure, panels = canvas(1, len(keys), min(FULL_WIDTH, 80 * len(keys)), 58)
    for axes, key in zip(panels, keys, strict=True):
        for number, group in enumerate(groups):
            style = line_style(number)
            values = getattr(group, key)
            if values:
                axes.plot(group.ages, values, label=group.name and group.name[edition.language], **style)
        label, unit = STATED[key]
        scaled_axis(axes, Scale(edition.locale, noun=unit, divisor=0.01 if unit == "%" else 1), edition.t(label))
        plain_axis(axes, edition, edition.t("Age"), "x")
    return legend(figure)


def _positions(moves: dict[str, list[str]]) -> dict[str, tuple[float, float]]:
    """Each stage stands below the first that leads to it, which is centred over all that it leads to."""
    entered = {target for source, targets in moves.items() for target in targets if target != source}
    order = [(stage, "", 0) for stage in moves if stage not in entered]
    below = defaultdict(list)
    rows = {stage: 0 for stage, *_ in order}
    for stage, parent, row in order:
        below[parent].append(stage)
        following = [target for target in dict.fromkeys(moves[stage]) if target not in rows]
        rows |= dict.fromkeys(following, row + 1)
        order += [(target, stage, row + 1) for target in following]
    columns: dict[str, float] = {}
    last_stages: list[str] = []  # those with none below them, which take a column each

    def place(stage: str) -> float:
        if below[stage]:
            columns_below = [place(following) for following in below[stage]]
            column = (columns_below[0] + columns_below[-1]) / 2
        else:
            column = float(len(last_stages))
            last_stages.append(stage)
        return columns.setdefault(stage, column)

    place("")
    return {stage: (columns[stage], row) for stage, row in rows.items()}


@FIGURES.add("life_cycle", needs="posterior")
def life_cycle(edition: Edition) -> Figure:
    """Shows the stages as boxes and their transitions as arrows.

    The box of a stage that is landed is shaded, and that of a stage that spawns has a bold outline.
    """
    from matplotlib.patches import Rectangle

    model = edition.settings.model
    names = edition.parts("stage")
    at = _positions({stage.id: [move.stage for move in stage.becomes] for stage in model.stage})
    columns, rows = (1 + max(position[side] for position in at.values()) for side in (0, 1))
    figure, (axes,) = canvas(width=min(FULL_WIDTH, max(70, 46 * columns)), height=16 * rows)
    axes.set(xlim=(-0.4, columns - 0.35), ylim=(rows - 0.6, -0.4))
    axes.set_axis_off()
    landed = {stage for grade in model.grade for stage in grade.stages}
    size = min(7.5, 30 / columns)
    arrow: Style = {"arrowstyle": "-|>", "color": BLACK, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.7}
    for stage in model.stage:
        x, y = at[stage.id]
        look: Style = {"facecolor": "#cfe4f4" if stage.id in landed else "white", "edgecolor": BLACK}
        look["linewidth"] = 1.8 if stage.spawning_weight_g else 0.6
        axes.add_patch(Rectangle((x - BOX_WIDTH / 2, y - BOX_HEIGHT / 2), BOX_WIDTH, BOX_HEIGHT, **look))
        axes.text(x, y, names[stage.id].replace(", ", ",\n"), ha="center", va="center", fontsize=size)
        for move in stage.becomes:
            words = str(move.rate)
            if move.share:
                words += f"·{move.share}"
            elif move.rest_of:
                words += f"·(1−{move.rest_of})"
            to_x, to_y = at[move.stage]
            if move.stage == stage.id:
                side = x + BOX_WIDTH / 2
                loop = {**arrow, "connectionstyle": "arc3,rad=-1.3"}
                axes.annotate("", (side, y + 0.16), (side, y - 0.16), arrowprops=loop)
                axes.text(side + 0.12, y, words, va="center", fontsize=size)
                continue
            fork = y + BOX_HEIGHT / 2 + 0.1
            end = to_y - np.copysign(BOX_HEIGHT / 2, to_y - y - 0.5)
            axes.plot([x, x, to_x], [y + BOX_HEIGHT / 2, fork, fork], color=BLACK, linewidth=0.7)
            axes.annotate("", (to_x, end), (to_x, fork), arrowprops=arrow)
            axes.text(to_x + 0.04, (fork + end) / 2, words, va="center", fontsize=size)
    return figure
