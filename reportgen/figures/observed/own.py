"""An author's own table, plotted in the house style."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from math import ceil
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from reportgen.errors import mistake, suggest
from reportgen.figures.kit.marks import bars, plain_axis, second_axis, shades, year_axis
from reportgen.figures.kit.style import BLACK, GREY, ORANGE, PURPLE, RED, SKY, Style, canvas, legend, line_style
from reportgen.language.edition import Edition
from reportgen.runtime.messages import Message

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

KINDS = ("lines", "bars", "stacked")
LABELS_SHOWN = 24
BESIDE_BARS = (RED, ORANGE, BLACK, PURPLE, GREY)  # for a second axis, since the bars of the first have none of these


@dataclass(frozen=True)
class SecondAxis:
    """The columns that are drawn against an axis on the right, how they are drawn, and what that axis is called."""

    columns: tuple[str, ...]
    kind: str
    label: str


def second_axis_of(table: pd.DataFrame, right: str | Iterable[str], kind: str, label: str) -> SecondAxis | None:
    """Return the second axis that `add_plot` was asked for, if any. `right` is one heading or several."""
    names = right if isinstance(right, Iterable) and not isinstance(right, str) else [right]
    columns = tuple(dict.fromkeys(str(name) for name in names))
    if not columns:
        if label or kind != "lines":
            cure = Message('Name its columns, as in right=["{column}"].', column=table.columns[-1])
            raise mistake(Message("No column is drawn against the second axis."), cure)
        return None
    for column in columns:
        if column not in table.columns:
            raise mistake(
                Message('The table has no column "{column}" to plot.', column=column), suggest(column, table.columns)
            )
    if len(columns) == table.shape[1]:
        raise mistake(Message("Every column is on the second axis."), Message("Leave at least one for the left axis."))
    return SecondAxis(columns, kind, label)


def plot(edition: Edition, table: pd.DataFrame, kind: str, y_label: str, second: SecondAxis | None = None) -> Figure:
    """The index is the x axis: numbers, or else names."""
    figure, (axes,) = canvas(width=140, height=66)
    keys = table.index
    has_only_lines = kind == "lines" and (second is None or second.kind == "lines")
    is_yearly = keys.dtype.kind == "f" and bool(np.all((keys % 1 == 0) & (keys >= 1800) & (keys <= 2200)))
    if not (is_yearly or (keys.dtype.kind == "f" and has_only_lines)):
        table = table.reset_index(drop=True)
        step = ceil(len(keys) / LABELS_SHOWN)
        names = [key if isinstance(key, str) else edition.locale.plain(key) for key in keys[::step]]
        slant: Style = {"rotation": 45, "ha": "right"} if len(names) * max(map(len, names)) > 45 else {}
        axes.set_xticks(table.index[::step], names, **slant)
    if second is None:
        _draw_columns(axes, table, kind, are_named=table.shape[1] > 1)
        _label_axis(axes, edition, table, y_label)
    else:
        on_the_right = table[list(second.columns)]
        on_the_left = table.drop(columns=list(second.columns))
        right = _draw_on_two_axes(axes, on_the_left, kind, on_the_right, second.kind)
        _label_axis(axes, edition, on_the_left, y_label)
        _label_axis(right, edition, on_the_right, second.label)
    if is_yearly:
        year_axis(axes, edition, label=False)
    axes.set_xlabel(str(keys.name))
    return legend(figure)


def _label_axis(axes: Axes, edition: Edition, table: pd.DataFrame, label: str) -> None:
    """An axis with one column and no label of its own is named after that column."""
    if not label and table.shape[1] == 1:
        label = table.columns[0]
    plain_axis(axes, edition, label, from_zero=axes.dataLim.y0 >= 0)


def _bars_abreast(table: pd.DataFrame, kind: str) -> int:
    """Count the bars that stand side by side at each place on the x axis."""
    return {"lines": 0, "stacked": 1, "bars": table.shape[1]}[kind]


def _draw_on_two_axes(left: Axes, table: pd.DataFrame, kind: str, right_table: pd.DataFrame, right_kind: str) -> Axes:
    """Draw both sides so that no two series look alike and no bar hides another. Returns the axes on the right."""
    right = second_axis(left)
    left_bars = _bars_abreast(table, kind)
    all_bars = left_bars + _bars_abreast(right_table, right_kind)
    _draw_columns(left, table, kind, abreast=all_bars)
    if kind == "lines":
        first_style = table.shape[1]
        # Bars on the right would otherwise be drawn over these lines.
        left.set_zorder(right.get_zorder() + 1)
        left.patch.set_visible(False)
    else:
        first_style = 0
    colours = None
    if left_bars:
        colours = [BESIDE_BARS[number % len(BESIDE_BARS)] for number in range(right_table.shape[1])]
    _draw_columns(
        right, right_table, right_kind, colours=colours, first_style=first_style, abreast=all_bars, first_bar=left_bars
    )
    return right


def _draw_columns(
    axes: Axes,
    table: pd.DataFrame,
    kind: str,
    are_named: bool = True,
    colours: list[str] | None = None,
    first_style: int = 0,
    abreast: int = 0,
    first_bar: int = 0,
) -> None:
    """Draw each column. Where two axes share the x axis, `abreast` bars stand together, and these from `first_bar`."""
    count = table.shape[1]
    labels = [*table] if are_named else [""]
    if kind == "lines":
        for number, (_, values) in enumerate(table.items()):
            style = line_style(first_style + number)
            if colours:
                style["color"] = colours[number]
            axes.plot(values.sort_index(), label=labels[number], **style)
        return
    fills = colours or (shades(count)[::-1] if count > 1 else [SKY])
    abreast = abreast or _bars_abreast(table, kind)
    below = table.fillna(0).cumsum(axis=1) - table.fillna(0)
    for number, (column, values) in enumerate(table.items()):
        place = first_bar if kind == "stacked" else first_bar + number
        bottom = below[column] if kind == "stacked" else 0.0
        beside = values.set_axis(values.index + (place - (abreast - 1) / 2) * 0.8 / abreast)
        bars(axes, beside, bottom, width=0.8 / abreast, facecolor=fills[number], label=labels[number])
