"""A key for one panel, in a figure whose panels show different things."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reportgen.figures.kit.style import in_columns, wrapped

if TYPE_CHECKING:
    from matplotlib.axes import Axes

KEY_TYPE = 7.5  # points
SAMPLE_EMS = 3.0  # of an entry's sample line, with the gaps on either side


def short_label(label: str) -> str:
    """A key is short of room, and "Proposed target" says as much there."""
    return label.removesuffix(" reference point").replace(" fishing ban level", " ban level")


def panel_key(axes: Axes, width: float, *sharing: Axes) -> None:
    """Puts a key above a panel and under its title, where it cannot cover data.

    `width` is the room for it in mm. `sharing` are other axes whose series belong in it, such as a second y axis.
    """
    entries = {}
    for each in (axes, *sharing):
        for handle, label in zip(*each.get_legend_handles_labels(), strict=True):
            entries[short_label(label)] = handle
    if not entries:
        return
    labels = list(entries)
    room = width / 25.4 * 72 / KEY_TYPE
    columns = in_columns(labels, room, SAMPLE_EMS)
    order = [label for column in columns for label in column]
    shown = [wrapped(label, room - SAMPLE_EMS) for label in order]
    key = axes.legend(
        [entries[label] for label in order],
        shown,
        ncols=len(columns),
        loc="lower left",
        bbox_to_anchor=(0, 1),
        fontsize=KEY_TYPE,
        borderpad=0,
        borderaxespad=0.35,
        labelspacing=0.2,
        handlelength=1.8,
        handletextpad=0.4,
        columnspacing=0.8,
    )
    # The layout keeps its height free by way of the title, and so cannot squeeze the panel for its width.
    key.set_in_layout(False)
    title = axes.get_title("left")
    height = key.get_window_extent().height + 0.35 * KEY_TYPE
    if title:
        axes.set_title(title, pad=height + 4)
    else:
        axes.set_title(" ", pad=height, fontsize=1)
