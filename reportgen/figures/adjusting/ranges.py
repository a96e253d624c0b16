"""Setting the ends of an axis, and finding what that hides. Values are in the units of the results."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from reportgen.errors import mistake
from reportgen.figures.adjusting.panels import Panel, Which
from reportgen.figures.kit.marks import log_axis
from reportgen.runtime.messages import Message

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CORNERS_OF_A_BAR = 5  # as `marks.bars` draws it, with the first corner twice
MARGIN = 0.06  # of an axis, left beyond a line that it has grown to reach


def ends_of(panel: Panel, which: Which) -> tuple[float, float]:
    """Return the lower and the upper end of an axis."""
    axes = panel.axes(which)
    low, high = sorted(axes.get_xlim() if which == "x" else axes.get_ylim())
    return low, high


def is_logarithmic(panel: Panel, which: Which) -> bool:
    axes = panel.axes(which)
    return (axes.get_xscale() if which == "x" else axes.get_yscale()) == "log"


def require_place(panel: Panel, which: Which, value: float) -> None:
    """Refuse a value that the axis cannot show at all."""
    if value <= 0 and is_logarithmic(panel, which):
        raise mistake(Message("This axis is logarithmic."), Message("Use values above zero."))


def set_range(panel: Panel, which: Which, low: float, high: float) -> None:
    """Set the ends of an axis. A bar that stands at an end of the x axis is kept whole."""
    require_place(panel, which, low)
    axes = panel.axes(which)
    _, old_high = ends_of(panel, which)
    if which == "x":
        for bar in _bars(panel):
            left, right = bar[0, 0], bar[2, 0]
            if low <= (left + right) / 2 <= high:
                low, high = min(low, left), max(high, right)
        axes.set_xlim((high, low) if axes.xaxis_inverted() else (low, high))
    else:
        axes.set_ylim((high, low) if axes.yaxis_inverted() else (low, high))
    if is_logarithmic(panel, which):
        log_axis(axes, "x" if which == "x" else "y")
    column = 0 if which == "x" else 1
    _stretch_backdrops(axes, column, old_high, high)
    for text in axes.texts:
        if text.get_transform() is axes.transData and not low <= text.get_position()[column] <= high:
            text.set_visible(False)


def reach(panel: Panel, which: Which, value: float) -> None:
    """Lengthen an axis, if need be, so that it shows this value."""
    low, high = ends_of(panel, which)
    if low < value < high:
        return
    margin = MARGIN * (abs(value) if is_logarithmic(panel, which) else max(high, value) - min(low, value))
    if value >= high:
        set_range(panel, which, low, value + margin)
    elif value < low:
        set_range(panel, which, value - margin, high)


def _stretch_backdrops(axes: Axes, column: int, old_end: float, new_end: float) -> None:
    """Carry shading that reached the end of an axis, such as the Kobe plot's quadrants, to its new end."""
    if new_end <= old_end:
        return
    for collection in axes.collections:
        if collection.get_gid() == "backdrop":
            for path in collection.get_paths():
                corners = np.asarray(path.vertices)
                corners[np.isclose(corners[:, column], old_end), column] = new_end


def values_shown(panel: Panel, which: Which) -> np.ndarray:
    """Return the values, on one axis, of all the points, bars, bands and reference lines that are in view."""
    column = 0 if which == "x" else 1
    found = [np.empty(0)]
    for axes in panel.all_axes if which == "x" else [panel.axes(which)]:
        points = _points(axes)
        in_view = np.isfinite(points[:, column])
        for side, ends in enumerate((axes.get_xlim(), axes.get_ylim())):
            # A reference line has no place along its own length, and is never outside on that side.
            in_view &= ~((points[:, side] < min(ends)) | (points[:, side] > max(ends)))
        found.append(points[in_view, column])
    return np.concatenate(found)


def _points(axes: Axes) -> np.ndarray:
    """Return the x and the y of everything that stands for data. A bar counts by the middle of its top."""
    found: list[Any] = [np.empty((0, 2))]
    for line in axes.lines:
        points = np.asarray(line.get_xydata())
        if line.get_gid() == "backdrop" or not len(points):
            continue
        if line.get_transform() is axes.get_yaxis_transform():
            found.append([[np.nan, points[0, 1]]])
        elif line.get_transform() is axes.get_xaxis_transform():
            found.append([[points[0, 0], np.nan]])
        elif line.get_transform() is axes.transData:
            found.append(points[np.isfinite(points).all(axis=1)])
    for patch in axes.patches:
        if patch.get_gid() != "backdrop" and hasattr(patch, "get_closed"):  # a polygon, such as a confidence region
            found.append(patch.get_path().vertices)
    for bar in _bars_of(axes):
        if bar[1, 1] != bar[0, 1]:
            found.append([[(bar[0, 0] + bar[2, 0]) / 2, bar[1, 1]]])
    for collection in axes.collections:
        if collection.get_gid() == "backdrop":
            continue
        if collection.get_offset_transform() is axes.transData:
            found.append(collection.get_offsets())
        elif collection.get_transform() is axes.transData:
            found += [path.vertices for path in collection.get_paths()]
    return np.vstack(found)


def _bars(panel: Panel) -> list[np.ndarray]:
    return [bar for axes in panel.all_axes for bar in _bars_of(axes)]


def _bars_of(axes: Axes) -> list[np.ndarray]:
    """Return the corners of each bar, clockwise from its lower left."""
    from matplotlib.patches import PathPatch

    found: list[np.ndarray] = []
    for patch in axes.patches:
        if isinstance(patch, PathPatch) and patch.get_gid() != "backdrop":
            found.extend(np.asarray(patch.get_path().vertices).reshape(-1, CORNERS_OF_A_BAR, 2))
    return found
