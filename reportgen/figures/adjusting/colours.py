"""The series of a drawn figure, in the order of its legend, and giving one of them another colour."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from reportgen.figures.adjusting.panels import one_line
from reportgen.figures.kit.keys import short_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

WHITE = "#ffffff"


@dataclass
class Series:
    """All that is drawn under one name. A reference line, such as the target, keeps its colour unless it is named."""

    name: str
    is_reference: bool = False
    marks: list[Any] = field(default_factory=list)


def series_of(figure: Figure) -> list[Series]:
    """Return the entries of the legend. Where those name no data, the data follow under the name of their axis."""
    found: dict[str, Series] = {}
    for axes in figure.axes:
        unnamed = _unnamed_marks(axes)
        for mark, label in zip(*axes.get_legend_handles_labels(), strict=True):
            is_reference = _is_reference_line(mark, axes)
            series = found.setdefault(label, Series(one_line(label), is_reference))
            parts = list(mark.get_children()) if isinstance(mark, tuple) else [mark]  # error bars have several
            series.marks += parts
            if not is_reference:
                # What has no entry of its own, such as a line's band, belongs to the series whose colour it has.
                series.marks += unnamed.pop(_colour_of(parts[0]), [])
    if any(not series.is_reference for series in found.values()):
        return list(found.values())

    by_colour: dict[str, Series] = {}
    for axes in figure.axes:
        for colour, marks in _unnamed_marks(axes).items():
            name = one_line(axes.get_ylabel() or figure.get_supylabel())
            by_colour.setdefault(colour, Series(name)).marks.extend(marks)
    return [*found.values(), *by_colour.values()]


def recolour(figure: Figure, series: Series, colour: str) -> None:
    """Give a series this colour, and its sample in every legend too."""
    samples = []
    names = {_without_spaces(series.name), _without_spaces(short_label(series.name))}
    for key in (*figure.legends, *(axes.get_legend() for axes in figure.axes)):
        if key is None:
            continue
        for sample, text in zip(key.legend_handles, key.get_texts(), strict=True):
            if sample is not None and _without_spaces(text.get_text()) in names:
                samples.append(sample)
    for mark in dict.fromkeys([*series.marks, *samples]):
        _paint(mark, colour.lower())


def _without_spaces(text: str) -> str:
    """A legend may have broken a name into lines anywhere."""
    return "".join(text.split())


def _is_reference_line(mark: Any, axes: Axes) -> bool:
    if mark not in axes.lines:
        return False
    return any(mark.get_transform() is across for across in (axes.get_xaxis_transform(), axes.get_yaxis_transform()))


def _unnamed_marks(axes: Axes) -> dict[str, list[Any]]:
    """Return the data that have no entry in the legend, by colour, in the order in which they were drawn."""
    drawn = {*axes.lines, *axes.patches, *axes.collections}
    by_colour: dict[str, list[Any]] = {}
    for mark in axes.get_children():
        label = str(mark.get_label() or "_")
        if mark not in drawn or not label.startswith("_") or mark.get_gid() == "backdrop":
            continue
        if not _is_reference_line(mark, axes) and _colour_of(mark) != WHITE:
            by_colour.setdefault(_colour_of(mark), []).append(mark)
    return by_colour


def _is_filled(mark: Any) -> bool:
    """Say whether a bar, a band or a set of points is known by its inside, and not by its outline."""
    from matplotlib.colors import to_hex, to_rgba_array

    faces = to_rgba_array(mark.get_facecolor())
    return len(faces) > 0 and faces[0][3] > 0 and to_hex(faces[0]) != WHITE


def _colour_of(mark: Any) -> str:
    """Return the colour by which a mark is known, as a code without its transparency."""
    from matplotlib.colors import to_hex, to_rgba_array
    from matplotlib.lines import Line2D

    if isinstance(mark, Line2D):
        return to_hex(mark.get_color())
    colours = to_rgba_array(mark.get_facecolor() if _is_filled(mark) else mark.get_edgecolor())
    return to_hex(colours[0]) if len(colours) else WHITE


def _paint(mark: Any, colour: str) -> None:
    """Change a mark's colour. It stays as transparent as it was, and a hollow point stays hollow."""
    from matplotlib.colors import to_hex, to_rgba, to_rgba_array
    from matplotlib.lines import Line2D

    old_colour = _colour_of(mark)
    if isinstance(mark, Line2D):
        face = mark.get_markerfacecolor()
        if to_rgba(face)[3] > 0 and to_hex(face) != WHITE:
            mark.set_markerfacecolor(colour)
        if to_hex(mark.get_markeredgecolor()) == old_colour:
            mark.set_markeredgecolor(colour)
        mark.set_color(colour)
    elif _is_filled(mark):
        opacity = to_rgba_array(mark.get_facecolor())[0][3]
        mark.set_facecolor(to_rgba(colour, opacity))
    else:
        mark.set_edgecolor(colour)
