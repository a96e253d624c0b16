"""Touches that need the printed size of a panel, and so come after the layout. Distances are in points."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

LINES_APART = 1.6  # between the centres of two reference lines, so that each shows its own dashes
TICKS_APART = 3  # between two numbers on an axis
FEWEST_TICKS = 3
SMALL_TYPE = 7
ARROW_LENGTH = 3.4
SHORTEST_STEP_WITH_ARROW = 13
_DIRECTED = "directed_paths"


def finish(figure: Figure) -> None:
    """Parts the reference lines and the ticks that would run together, and adds the arrows of paths."""
    for axes in figure.axes:
        if axes.axison and axes.get_visible():
            _part_reference_lines(axes, "x")
            _part_reference_lines(axes, "y")
            _part_ticks(axes)
            for path in vars(axes).get(_DIRECTED, ()):
                _draw_arrows(axes, path)


def reference_lines(axes: Axes, side: str) -> list[tuple[float, Line2D]]:
    """Returns the lines that cross the whole panel at a value of the x or the y axis, with their places, in order."""
    transform = axes.get_xaxis_transform() if side == "x" else axes.get_yaxis_transform()
    column = "xy".index(side)
    found = []
    for line in axes.lines:
        if line.get_transform() is transform:
            start = transform.transform(np.asarray(line.get_xydata()))[0]
            if np.isfinite(start[column]):
                found.append((float(start[column]), line))
    return sorted(found, key=lambda pair: pair[0])


def _part_reference_lines(axes: Axes, side: str) -> None:
    """Sets lines that would hide each other side by side. Two of them move by no more than 0.3 mm each."""
    from matplotlib.transforms import Affine2D

    groups: list[list[tuple[float, Line2D]]] = []
    for place, line in reference_lines(axes, side):
        if groups and place - groups[-1][-1][0] < LINES_APART:
            groups[-1].append((place, line))
        else:
            groups.append([(place, line)])
    for group in groups:
        if len(group) == 1:
            continue
        middle = np.mean([place for place, _ in group])
        first = middle - LINES_APART * (len(group) - 1) / 2
        for number, (place, line) in enumerate(group):
            move = float(first + number * LINES_APART - place)
            shift = Affine2D().translate(move, 0) if side == "x" else Affine2D().translate(0, move)
            to_page = line.get_transform() + shift
            # Kept as fractions of the panel, which hold at any resolution.
            ends = axes.transAxes.inverted().transform(to_page.transform(np.asarray(line.get_xydata())))
            line.set_transform(axes.transAxes)
            line.set_data(*ends.T)


def _ticks_touch(axes: Axes) -> bool:
    labels = [label for label in axes.get_xticklabels() if label.get_text() and not label.get_rotation()]
    boxes = [label.get_window_extent() for label in labels]
    return any(abs(right.x0 - left.x1) < TICKS_APART or left.overlaps(right) for left, right in pairwise(boxes))


def _part_ticks(axes: Axes) -> None:
    """Where the numbers under a narrow panel run together, drops every other one, or else sets them smaller."""
    if not axes.xaxis.get_visible() or not _ticks_touch(axes):
        return
    ticks = axes.get_xticks()
    labels = [label.get_text() for label in axes.get_xticklabels()]
    are_names = any(character.isalpha() for character in "".join(labels))
    if len(ticks[::2]) >= FEWEST_TICKS and not are_names:
        axes.set_xticks(ticks[::2], labels[::2])
        _part_ticks(axes)
    else:
        axes.tick_params("x", labelsize=SMALL_TYPE)


def show_direction(axes: Axes, path: Line2D) -> None:
    """Asks for an arrowhead on each step of a path that proves long enough to carry one."""
    vars(axes).setdefault(_DIRECTED, []).append(path)


def _draw_arrows(axes: Axes, path: Line2D) -> None:
    """Draws all the arrowheads of a path as one broken line, which is quick to typeset."""
    points = axes.transData.transform(np.asarray(path.get_xydata()))
    corners = []
    for start, end in pairwise(points):
        length = np.hypot(*(end - start))
        if length >= SHORTEST_STEP_WITH_ARROW:
            along = ARROW_LENGTH * (end - start) / length
            across = 0.45 * np.array([-along[1], along[0]])
            tip = (start + end + along) / 2
            corners += [tip - along + across, tip, tip - along - across, np.full(2, np.nan)]
    if corners:
        x, y = axes.transData.inverted().transform(np.array(corners)).T
        axes.plot(x, y, color=path.get_color(), linewidth=path.get_linewidth(), scalex=False, scaley=False)
