"""Maps, on an equirectangular projection that is true to scale at their middle latitude."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from reportgen.figures.kit.style import BLACK, BLUE, FIGURES, FULL_WIDTH, GREY, ORANGE, RED, SKY, Style, canvas, legend
from reportgen.language.edition import Edition
from reportgen.language.locale import N_
from reportgen.numerics.arrays import Floats
from reportgen.stock.schema.maps import LATITUDES, LONGITUDES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COASTLINE = Path(__file__).with_name("coastline.npz")
STEPS_PER_DEGREE = 1000
KM_PER_DEGREE = 111.2
LAND = "#e6e2d6"
FINEST = 1 / 700  # of the map's width: a finer coast would not show in print
# In the order of drawing. They differ in lightness and outline, for greyscale.
AREAS: dict[str, tuple[str, str, Style]] = {
    "range": (N_("Distribution"), "s", {"facecolor": SKY, "edgecolor": BLUE, "linewidth": 0.4}),
    "fishing": (N_("Fishing grounds"), "^", {"facecolor": ORANGE + "80", "edgecolor": BLACK, "linestyle": "--"}),
    "spawning": (N_("Spawning grounds"), "o", {"facecolor": RED, "edgecolor": BLACK, "linewidth": 0.5}),
}


@cache
def _coastline() -> list[Floats]:
    with np.load(COASTLINE) as stored:
        return np.split(stored["steps"].cumsum(axis=0) / STEPS_PER_DEGREE, stored["lengths"].cumsum()[:-1])


def clipped(ring: Floats, window: Any) -> list[Floats]:
    from matplotlib.path import Path as Outline

    inside = Outline(ring).clip_to_bbox(window)
    inside.should_simplify = False  # it would take a degree for a pixel
    return [*map(np.asarray, inside.to_polygons(closed_only=False))]


def _add_rings(axes: Axes, rings: Sequence[Floats], **style: Any) -> None:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path as Outline

    outlines = (Outline(np.vstack([ring, ring[0]]), closed=True) for ring in rings)
    axes.add_artist(PathPatch(Outline.make_compound_path(*outlines), **style))


def _around(points: Floats) -> Floats:
    """The corners of a map with a margin, no more than half again as long one way as the other."""
    low = points.min(axis=0)
    high = points.max(axis=0)
    shrink = np.array([np.cos(np.radians((low[1] + high[1]) / 2)), 1])
    size = np.maximum((high - low) * shrink * 1.25, 0.5)
    half = np.maximum(size, size.max() / 1.5) / shrink / 2
    return np.clip([(low + high) / 2 - half, (low + high) / 2 + half], *np.array([LONGITUDES, LATITUDES]).T)


def _aspect(corners: Floats) -> float:
    """Height over width."""
    return float(np.ptp(corners[:, 1]) / np.ptp(corners[:, 0]) / np.cos(np.radians(corners[:, 1].mean())))


def draw_base(axes: Axes, corners: Floats, ticks: int = 5) -> None:
    """Land, which covers what is drawn at sea, with a graticule and a scale."""
    from matplotlib.ticker import MaxNLocator
    from matplotlib.transforms import Bbox

    window = Bbox(corners).expanded(1.1, 1.1)
    grain = FINEST * np.ptp(corners[:, 0])
    rings = []
    for ring in _coastline():
        if (ring.max(axis=0) > corners[0]).all() and (ring.min(axis=0) < corners[1]).all():
            apart = np.diff(np.round(ring / grain), axis=0, prepend=np.nan).any(axis=1)
            if apart.sum() > 3:
                rings += clipped(ring[apart], window)
    if rings:
        _add_rings(axes, rings, facecolor=LAND, edgecolor="#555555", linewidth=0.35, zorder=3, gid="backdrop")
    axes.set(xlim=corners[:, 0], ylim=corners[:, 1], box_aspect=_aspect(corners))
    axes.spines[:].set_visible(True)
    axes.spines[:].set_zorder(6)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10], min_n_ticks=3))
    axes.xaxis.set_major_formatter(lambda x, _: f"{x:g}°E" if x <= 180 else f"{360 - x:g}°W")
    axes.yaxis.set_major_formatter("{x:g}°N")
    axes.grid(color=GREY, linewidth=0.3, linestyle=":")
    wide = np.ptp(corners[:, 0]) * KM_PER_DEGREE * np.cos(np.radians(corners[:, 1].mean()))
    km = max(step * 10**power for step in (1, 2, 5) for power in range(-4, 4) if step * 10**power < wide / 4)
    above: Style = {"transform": axes.transAxes, "color": BLACK, "zorder": 5}
    axes.plot([0.95 - km / wide, 0.95], [0.04] * 2, linewidth=1.6, solid_capstyle="butt", gid="backdrop", **above)
    axes.text(0.95, 0.055, f"{km:,g} km", ha="right", va="bottom", fontsize=7.5, **above)


def _turning(ring: Sequence[tuple[float, float]], way: int) -> Floats:
    """A hole must run the other way round."""
    points = np.array(ring)
    x, y = points.T
    twice_the_area = x @ np.roll(y, -1) - y @ np.roll(x, -1)  # the shoelace formula: positive when anticlockwise
    return points if way * twice_the_area > 0 else points[::-1]


def draw_distribution(axes: Axes, edition: Edition, names: bool = True) -> None:
    from matplotlib.patches import Rectangle

    settings = edition.settings.report.map
    for area in sorted(settings.area, key=lambda area: [*AREAS].index(area.kind)):
        usual, marker, style = AREAS[area.kind]
        label = area.name[edition.language] if area.name else edition.t(usual)
        if area.outline:
            rings = [_turning(area.outline, 1), *(_turning(hole, -1) for hole in area.holes if hole)]
            _add_rings(axes, rings, gid="backdrop", **style)
            axes.add_artist(Rectangle((0, 0), 0, 0, label=label, gid="backdrop", **style))
        if area.points:
            marks: Style = {"color": style["facecolor"], "markeredgecolor": BLACK, "markersize": 5, "zorder": 4}
            axes.plot(*np.transpose(area.points), marker, label=label, **marks)
    for place in settings.place if names else ():
        if place.dot:
            axes.plot(*place.at, ".", color=BLACK, zorder=5, label=f"_{place.name[edition.language]}")
        words: Style = {"ha": "left" if place.dot else "center", "va": "center", "fontsize": 8, "zorder": 5}
        axes.annotate(place.name[edition.language], place.at, (3 * place.dot, 0), textcoords="offset points", **words)
    draw_base(axes, _corners(settings), 5 if names else 4)


def _corners(settings: Any) -> Floats:
    points = [point for area in settings.area for point in (*area.outline, *area.points)]
    return np.array(settings.corners or _around(np.array([*points, *(place.at for place in settings.place)])))


@FIGURES.add("distribution", needs="catch", when=lambda edition: edition.definition.report.map)
def distribution(edition: Edition) -> Figure:
    """Shows the stock's distribution on a map."""
    aspect = _aspect(_corners(edition.definition.report.map))
    wide = min(130, 72 / aspect)
    figure, (axes,) = canvas(width=max(100, wide + 16), height=wide * aspect + 16)
    draw_distribution(axes, edition)
    return legend(figure)


@FIGURES.add("made_{}_stations", needs="made.{}.stations")
def stations(edition: Edition, made: str) -> Figure:
    """Shows the survey's stations on a map."""
    table = edition.results.tables[f"made.{made}.stations"]
    t = edition.t
    corners = _around(table[["longitude", "latitude"]].to_numpy())
    years = sorted(set(table.year))
    figure, panels = canvas(1, len(years), min(FULL_WIDTH, 80 * len(years)), min(120, 20 + 65 * _aspect(corners)))
    highest = table.density.max() or 1.0
    for axes, year in zip(panels, years, strict=True):
        own = table[table.year == year]
        for haul in own[own.density > 0].itertuples():
            circle: Style = {"markersize": 16 * np.sqrt(haul.density / highest), "markeredgecolor": BLACK, "zorder": 4}
            axes.plot(haul.longitude, haul.latitude, "o", color=BLUE + "90", label=f"_{haul.density:g}", **circle)
        empty = own[own.density == 0]
        axes.plot(empty.longitude, empty.latitude, "x", color=BLACK, zorder=4, label=t("No catch"))
        axes.set_title(edition.locale.year(int(year)).removeprefix("the "))
        draw_base(axes, corners, 3)
    for level in (float(f"{highest / step:.1g}") for step in (25, 8, 2.5)):
        circle = {"markersize": 16 * np.sqrt(level / highest), "markeredgecolor": BLACK}
        panels[0].plot([], [], "o", color=BLUE + "90", label=edition.locale.plain(level), **circle)
    return legend(figure)
