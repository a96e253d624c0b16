"""An author's own table, plotted in the house style."""

from __future__ import annotations

from math import ceil
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from reportgen.figures.kit.marks import bars, plain_axis, shades, stacked_bars, year_axis
from reportgen.figures.kit.style import SKY, Style, canvas, legend, line_style
from reportgen.language.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KINDS = ("lines", "bars", "stacked")
LABELS_SHOWN = 24


def plot(edition: Edition, table: pd.DataFrame, kind: str, y_label: str) -> Figure:
    """The index is the x axis: numbers, or else names."""
    figure, (axes,) = canvas(width=140, height=66)
    keys = table.index
    count = table.shape[1]
    is_yearly = keys.dtype.kind == "f" and bool(np.all((keys % 1 == 0) & (keys >= 1800) & (keys <= 2200)))
    if not (is_yearly or (keys.dtype.kind == "f" and kind == "lines")):
        table = table.reset_index(drop=True)
        step = ceil(len(keys) / LABELS_SHOWN)
        names = [key if isinstance(key, str) else edition.locale.plain(key) for key in keys[::step]]
        slant: Style = {"rotation": 45, "ha": "right"} if len(names) * max(map(len, names)) > 45 else {}
        axes.set_xticks(table.index[::step], names, **slant)
    labels = [*table] if count > 1 else [""]
    colours = shades(count)[::-1] if count > 1 else [SKY]
    if kind == "stacked":
        stacked_bars(axes, table, labels, colours)
    for number, (_, values) in enumerate(table.items() if kind != "stacked" else ()):
        if kind == "lines":
            style = line_style(number)
            axes.plot(values.sort_index(), label=labels[number], **style)
        else:
            beside = values.set_axis(values.index + (number - (count - 1) / 2) * 0.8 / count)
            bars(axes, beside, width=0.8 / count, facecolor=colours[number], label=labels[number])
    if is_yearly:
        year_axis(axes, edition, label=False)
    axes.set_xlabel(str(keys.name))
    plain_axis(axes, edition, y_label or ("" if count > 1 else table.columns[0]), from_zero=axes.dataLim.y0 >= 0)
    return legend(figure)
