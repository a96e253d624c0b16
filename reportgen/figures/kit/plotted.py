"""What a figure shows, read back from its axes: as words for its alt text, and as a table."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

HEADER = ("panel", "series", "x_axis", "x", "y_axis", "y", "y_upper")
Point = tuple[float, float, float]


def _words(text: Any) -> str:
    return "" if str(text).startswith("_") else " ".join(str(text).split())


def _axis_names(axes: Axes) -> tuple[str, str]:
    """A twin's x axis, and that of a small multiple, are labelled elsewhere."""
    shared = next(filter(None, (other.get_xlabel() for other in axes.get_shared_x_axes().get_siblings(axes))), "")
    return _words(shared or axes.figure.get_supxlabel()), _words(axes.get_ylabel() or axes.figure.get_supylabel())


def description(figure: Figure) -> str:
    """The axes and the series, or the texts of a chart that has none."""
    names = [_words(text) for axes in figure.axes for text in (axes.get_title("left"), *_axis_names(axes)[::-1])]
    names += [_words(label) for axes in figure.axes for label in axes.get_legend_handles_labels()[1]]
    names = [*filter(None, names)] or [_words(text.get_text()) for axes in figure.axes for text in axes.texts]
    return "; ".join(dict.fromkeys(filter(None, names)))


def plotted_rows(figure: Figure) -> list[list[str | float]]:
    """Under `HEADER`, in the units of the axes. A band or an error bar runs from y to y_upper."""
    rows: list[list[str | float]] = []
    for axes in (axes for axes in figure.axes if axes.axison):
        x_name, y_name = _axis_names(axes)
        title = _words(axes.get_title("left"))
        x_unit, y_unit = (getattr(axis.get_major_formatter(), "divisor", 1.0) for axis in (axes.xaxis, axes.yaxis))
        for number, artist in enumerate([*axes.lines, *axes.patches, *axes.collections], 1):
            for x, y, upper in _points(axes, artist) if artist.get_gid() != "backdrop" else ():
                series = re.sub(r"^_child\d+|^_", "", " ".join(str(artist.get_label()).split())) or f"({number})"
                rows.append([title, series, x_name, x / x_unit, y_name, y / y_unit, upper / y_unit])
    return rows


def _points(axes: Axes, artist: Any) -> Iterator[Point]:
    if artist in axes.lines:
        if artist.get_transform() is axes.transData:
            yield from ((x, y, math.nan) for x, y in artist.get_xydata() if np.isfinite([x, y]).all())
        elif artist.get_transform() is axes.get_yaxis_transform():
            yield math.nan, artist.get_xydata()[0, 1], math.nan
        elif artist.get_transform() is axes.get_xaxis_transform():
            yield artist.get_xydata()[0, 0], math.nan, math.nan
    elif hasattr(artist, "get_xy"):
        yield from ((x, y, math.nan) for x, y in artist.get_xy())
    elif artist in axes.patches:  # `bars`, five corners to each
        for (left, low), (_, high), (right, _), *_ in artist.get_path().vertices.reshape(-1, 5, 2):
            yield (left + right) / 2, high - low, math.nan
    else:
        for corners in (path.vertices for path in artist.get_paths()):
            for x in np.unique(corners[np.isfinite(corners).all(axis=1), 0]):
                yield x, corners[corners[:, 0] == x, 1].min(), corners[corners[:, 0] == x, 1].max()
