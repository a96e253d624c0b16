"""Years written beside their points, each where it covers neither another nor a point. Distances are in points."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

RECENT_YEARS = 5
FONT_SIZE = 7.5
HALF = np.array([2.3 * FONT_SIZE, 1.2 * FONT_SIZE]) / 2  # of a label's width and height
GAPS = (4, 10, 18, 28, 40)  # between a point and its label. Beyond the first, a line leads from one to the other.
ANGLES = np.radians([45, 135, -45, -135, 0, 180, 90, -90, 22, 158, -22, -158])
DIRECTIONS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
LEADER_POINTS = 25  # along the line from a point to its label, which must not strike through another label
LEADER = {"arrowstyle": "-", "linewidth": 0.4, "shrinkA": 0, "shrinkB": 2, "color": "#333333"}
_PENDING = "year_labels"


def label_years(axes: Axes, x: pd.Series, y: pd.Series, years: Iterable[int], others: bool = False) -> None:
    """Asks for these years to be named. `place_labels` does it in their order, once the size of the axes is known.

    With `others`, so is every other year that has clear room close to its point.
    """
    points = pd.concat([x, y], axis=1).dropna()
    is_required = {year: True for year in years if year in points.index}
    if others:
        for year in points.index:
            is_required.setdefault(year, False)
    vars(axes)[_PENDING] = (points, is_required)


def place_labels(figure: Figure) -> None:
    """Writes the years that `label_years` asked for. A year outside a close-up is passed over."""
    for axes in figure.axes:
        if _PENDING not in vars(axes):
            continue
        points, years = vars(axes)[_PENDING]
        axes.get_xlim(), axes.get_ylim()  # settles limits that are still to be worked out
        spots = axes.transData.transform(points.to_numpy())
        panel = _Panel(axes.bbox.get_points(), spots, _ink(axes))
        for year, is_required in years.items():
            spot = spots[points.index.get_loc(year)]
            place = panel.best_place(spot, is_required) if axes.bbox.contains(*spot) else None
            if place is None:
                continue
            gap, centre = place
            style: dict[str, Any] = {"ha": "center", "va": "center", "arrowprops": LEADER if gap > GAPS[0] else None}
            where = tuple(points.loc[year]), tuple(centre - spot)
            axes.annotate(str(year), *where, textcoords="offset points", fontsize=FONT_SIZE, **style)
            panel.take(spot, centre)


def _no_points() -> np.ndarray:
    return np.empty((0, 2))


@dataclass
class _Panel:
    """What a label has to keep clear of. Each is an array of x and y."""

    frame: np.ndarray  # the lower left and the upper right corner
    spots: np.ndarray  # the years' points
    ink: np.ndarray
    labels: np.ndarray = field(default_factory=_no_points)  # the centres of those already placed
    leaders: np.ndarray = field(default_factory=_no_points)

    def best_place(self, spot: np.ndarray, is_required: bool) -> tuple[int, np.ndarray] | None:
        """Returns the gap and the centre at which a label does least harm. An optional one must do next to none."""
        options = []
        for gap, way in product(GAPS if is_required else GAPS[:1], DIRECTIONS):
            to_the_edge = 1 / np.max(np.abs(way) / HALF)
            centre = spot + way * (gap + to_the_edge)
            is_inside = (centre - HALF > self.frame[0]).all() and (centre + HALF < self.frame[1]).all()
            if not is_inside or _count_near(self.labels, centre, 2 * HALF + 1):
                continue
            covered = _count_near(self.spots, centre, HALF + 2)
            crossed = min(20, _count_near(self.ink, centre, HALF))
            leader = np.linspace(spot, centre, LEADER_POINTS)
            strikes = (np.abs(leader[:, None] - self.labels) < HALF).all(axis=2).any()
            is_struck = strikes or _count_near(self.leaders, centre, HALF) > 0
            if is_required or not (is_struck or covered or crossed > 3):
                harm = 100 * is_struck + 30 * covered + 2 * crossed + gap
                options.append((harm, gap, centre))
        if not options:
            return None
        _, gap, centre = min(options, key=lambda option: option[0])
        return gap, centre

    def take(self, spot: np.ndarray, centre: np.ndarray) -> None:
        """Records a label and its leader."""
        self.labels = np.vstack([self.labels, centre])
        self.leaders = np.vstack([self.leaders, np.linspace(spot, centre, LEADER_POINTS)])


def _count_near(points: np.ndarray, centre: np.ndarray, reach: np.ndarray) -> int:
    """Counts the points in the box that reaches so far sideways and upwards from a centre."""
    return int((np.abs(points - centre) < reach).all(axis=1).sum())


def _ink(axes: Axes) -> np.ndarray:
    """Returns points along every line, about 2 pt apart."""
    found = [_no_points()]
    for line in axes.lines:
        if line.get_linestyle() == "None":
            continue
        corners = line.get_transform().transform(np.asarray(line.get_xydata()))
        for start, end in pairwise(corners):
            length = np.hypot(*(end - start))
            if np.isfinite(length):
                found.append(np.linspace(start, end, min(500, 2 + int(length / 2))))
    return np.vstack(found)
