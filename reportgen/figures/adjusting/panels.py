"""A drawn figure goes in, and the axes that a setting is meant for come out. Where that is in doubt, it is refused."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from reportgen.errors import mistake
from reportgen.figures.kit.marks import IS_CLOSE_UP, IS_YEARLY
from reportgen.runtime.messages import Message
from reportgen.stock.schema.figures import ALL_PANELS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Which = Literal["x", "left", "right"]
# The panels of these have one label, but each shows another index in a unit of its own.
OF_SEVERAL_INDICES = ("indices", "index_fit", "index_residuals")


@dataclass
class Panel:
    """One panel, counted from 1 in the order of reading, with its second y axis if it has one."""

    number: int
    left: Axes
    right: Axes | None = None

    @property
    def is_close_up(self) -> bool:
        return IS_CLOSE_UP in vars(self.left)

    @property
    def all_axes(self) -> list[Axes]:
        return [self.left, self.right] if self.right else [self.left]

    def axes(self, which: Which) -> Axes:
        """Return the axes that have this axis."""
        return self.right if which == "right" and self.right else self.left

    def quantity(self, which: Which) -> str:
        """Return what an axis measures, as its label says. It is empty where the panel does not say."""
        if which != "x":
            return one_line(self.axes(which).get_ylabel())
        if IS_YEARLY in vars(self.left):
            return "year"
        return one_line(self.left.get_xlabel() or self.left.figure.get_supxlabel())


def one_line(text: str) -> str:
    return " ".join(text.split())


def panels_of(figure: Figure) -> list[Panel]:
    """Return the panels that have axes, row by row. A flow chart has none."""
    lefts: list[Axes] = []
    right_of = {}
    for axes in figure.axes:
        if not (axes.axison and axes.get_visible()):
            continue
        twins = [left for left in lefts if left.get_position().bounds == axes.get_position().bounds]
        if twins:
            right_of[twins[0]] = axes
        else:
            lefts.append(axes)
    lefts.sort(key=lambda axes: (-round(axes.get_position().y1, 2), axes.get_position().x0))
    return [Panel(number, left, right_of.get(left)) for number, left in enumerate(lefts, 1)]


def chosen_panels(panels: list[Panel], choice: str, which: Which, figure_name: str) -> list[Panel]:
    """Return the panels that a setting of one axis applies to. `choice` is the author's, and is empty without one."""
    chosen = panels
    if choice not in ("", ALL_PANELS):
        chosen = [panel for panel in panels if panel.number == int(choice)]
        if not chosen:
            raise mistake(
                Message("The figure has no panel {number}.", number=choice), _choices(panels, which, figure_name)
            )
    if which == "right":
        chosen = [panel for panel in chosen if panel.right]
        if not chosen:
            raise mistake(Message("There is no second axis on the right here."), Message("Remove it."))
    if not choice and len(chosen) > 1:
        quantities = {panel.quantity(which) for panel in chosen}
        are_other_indices = which != "x" and figure_name in OF_SEVERAL_INDICES
        if len(quantities) > 1 or "" in quantities or are_other_indices:
            fault = Message("The figure has several panels, and the setting does not say which it is for.")
            raise mistake(fault, _choices(chosen, which, figure_name))
    for panel in chosen:
        _require_numbers(panel.axes(which), which)
    return chosen


def _choices(panels: list[Panel], which: Which, figure_name: str) -> Message:
    """Return the cure that lists the panels, each by its number, its title and its axis."""
    listed = []
    for panel in panels:
        words = [one_line(panel.left.get_title("left")), panel.quantity("left" if which == "x" else which)]
        if which == "x":
            words.append(one_line(panel.left.get_xlabel()))
        listed.append(f"{panel.number} = {' / '.join(filter(None, words))}".removesuffix(" = "))
    return Message(
        "Put the setting under [report.figures.{name}.panels.{first}], with one of these numbers or all: {panels}.",
        name=figure_name,
        first=panels[0].number,
        panels="; ".join(listed),
    )


def _require_numbers(axes: Axes, which: Which) -> None:
    """Refuse an axis on which a number has no place: one of names, or the edge of a map."""
    from matplotlib.ticker import FixedLocator

    axis = axes.xaxis if which == "x" else axes.yaxis
    ticks = list(axis.get_majorticklocs())
    labels = axis.get_major_formatter().format_ticks(ticks)
    if any("°" in label for label in labels):
        cure = Message("The extent of the distribution map is set by corners under [report.map].")
        raise mistake(Message("A map takes no range and no lines."), cure)
    if not isinstance(axis.get_major_locator(), FixedLocator) or "divisor" in vars(axis.get_major_formatter()):
        return
    names = [label for tick, label in zip(ticks, labels, strict=True) if label and not _states(label, tick)]
    if names or not ticks:
        fault = Message("This axis has names and no scale, so it takes no range and no lines.")
        raise mistake(fault, Message("Remove it."))


def _states(label: str, tick: float) -> bool:
    """Say whether a tick's label is its own number, as "6+" is at 6."""
    number = re.search(r"-?\d+(\.\d+)?", label.replace(",", "").replace("−", "-"))
    return number is not None and abs(float(number[0]) - tick) <= 1e-6 * max(1, abs(tick))
