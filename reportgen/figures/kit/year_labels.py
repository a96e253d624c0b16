"""Years written beside their points, each where it covers neither another nor a point."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

RECENT_YEARS = 5
FONT_SIZE = 7.5
HALF = np.array([2.3 * FONT_SIZE, 1.2 * FONT_SIZE]) / 2  # of a label, in points
GAPS = (4, 10, 18, 28, 40)
LEADER_POINTS = 25  # along the line from a point to its label, which must not strike through another label
_PENDING = "year_labels"


def label_years(axes: Axes, x: pd.Series, y: pd.Series, years: Iterable[int], others: bool = False) -> None:
    """They are placed in this order by `place_labels`, once the size of the axes is known.

    With `others`, so is every other year that has clear room close to its point.
    """
    points = pd.concat([x, y], axis=1).dropna()
    gaps = {year: GAPS for year in years if year in points.index}
    vars(axes)[_PENDING] = (points, gaps | {year: GAPS[:1] for year in points.index if others and year not in gaps})


def _ink(axes: Axes) -> np.ndarray:
    """Points along every line, about 2 pt apart."""
    found = [np.empty((0, 2))]
    for line in (line for line in axes.lines if line.get_linestyle() != "None"):
        corners = line.get_transform().transform(np.asarray(line.get_xydata()))
        for start, end in pairwise(corners[np.isfinite(corners).all(axis=1)]):
            found.append(np.linspace(start, end, min(500, 2 + int(np.hypot(*(end - start)) / 2))))
    return np.vstack(found)


def place_labels(figure: Figure) -> None:
    angles = np.radians([45, 135, -45, -135, 0, 180, 90, -90, 22, 158, -22, -158])
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    for axes in (axes for axes in figure.axes if _PENDING in vars(axes)):
        points, years = vars(axes)[_PENDING]
        taken = np.empty((0, 2))
        axes.get_xlim(), axes.get_ylim()  # settles limits that are still to be worked out
        spots = axes.transData.transform(points.to_numpy())
        frame = axes.bbox.get_points()
        ink = _ink(axes)
        leaders = np.empty((0, 2))
        for year, gaps in years.items():
            spot = spots[points.index.get_loc(year)]
            options = []
            for gap, way in product(gaps, directions):
                centre = spot + way * (gap + 1 / np.max(np.abs(way) / HALF))
                inside = (centre - HALF > frame[0]).all() and (centre + HALF < frame[1]).all()
                if inside and not (np.abs(taken - centre) < 2 * HALF + 1).all(axis=1).any():
                    covered = (np.abs(spots - centre) < HALF + 2).all(axis=1).sum()
                    crossed = min(20, (np.abs(ink - centre) < HALF).all(axis=1).sum())
                    path = np.linspace(spot, centre, LEADER_POINTS)
                    struck = (np.abs(path[:, None] - taken) < HALF).all(axis=2).any()
                    struck |= (np.abs(leaders - centre) < HALF).all(axis=1).any()
                    if gaps is GAPS or not (struck or covered or crossed > 3):
                        options.append((100 * struck + 30 * covered + 2 * crossed + gap, gap, centre))
            if options:
                _, gap, centre = min(options, key=lambda option: option[0])
                leader = {"arrowstyle": "-", "linewidth": 0.4, "shrinkA": 0, "shrinkB": 2, "color": "#555555"}
                style: dict[str, Any] = {
                    "ha": "center",
                    "va": "center",
                    "arrowprops": leader if gap > GAPS[0] else None,
                }
                where = tuple(points.loc[year]), tuple(centre - spot)
                axes.annotate(str(year), *where, textcoords="offset points", fontsize=FONT_SIZE, **style)
                taken = np.vstack([taken, centre])
                leaders = np.vstack([leaders, np.linspace(spot, centre, LEADER_POINTS)])
