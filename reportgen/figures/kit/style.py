"""The one style of all figures. Matplotlib is imported only when a figure is drawn."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import cache
from html import escape, unescape
from math import ceil
from typing import TYPE_CHECKING, Any

from reportgen.figures.kit import plotted
from reportgen.figures.kit.finishing import finish
from reportgen.figures.kit.registry import Registry
from reportgen.figures.kit.shortcuts import remembered_text
from reportgen.figures.kit.year_labels import place_labels
from reportgen.runtime.csv_text import csv_text
from reportgen.runtime.fonts import font_file
from reportgen.runtime.releases import are_tested

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FIGURES: Registry[Figure] = Registry(
    proposed=("stock_recruit*", "yield_curve", "kobe", "control_rule", "projection", "scenarios")
)
Style = dict[str, Any]
FORMATS = ("svg", "png", "pdf")

# Okabe and Ito's palette. Lines differ in dash or marker too, for greyscale.
BLACK = "#1a1a1a"
GREY = "#8c8c8c"
PALE = "#cfcfcf"
RED = "#d1301f"
BLUE = "#0072b2"
SKY = "#7ab8e0"
GREEN = "#009e73"
YELLOW = "#e0b000"
ORANGE = "#e07b00"
PURPLE = "#b05f9b"
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, SKY, YELLOW, RED, GREY)
MARKERS = "os^Dv<>p"
DASHES = ("-", "--", "-.", ":")
# Dark enough to stand out on every quadrant of the Kobe plot.
LEVEL_LINES: dict[str, Style] = {
    "target": {"color": "#007a4d", "linestyle": "--"},
    "limit": {"color": "#b88a00", "linestyle": "-."},
    "ban": {"color": "#b01020", "linestyle": (0, (1, 1))},
    "biomass_msy": {"color": GREY, "linestyle": (0, (8, 2))},
}
# One colour for one thing, in every figure.
RULE = RED
CURRENT_F = BLUE
FITTED = BLUE
LATEST = ORANGE
HATCHERY = PURPLE
REFERENCE: Style = {"color": BLACK, "linestyle": "--", "linewidth": 0.8}

_RC: dict[str, Any] = {
    "font.family": ["Noto Sans JP", "DejaVu Sans"],
    "font.size": 8.5,
    "text.parse_math": False,  # a $ in a user's label is a dollar sign
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 9),
    "axes.xmargin": 0.02,
    "axes.titley": 1.0,  # a fixed place spares measuring every tick for each title
    "lines.linewidth": 1.3,
    "lines.markersize": 3.2,
    "lines.markeredgewidth": 0.7,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "svg.hashsalt": "reportgen",
    "pdf.fonttype": 3,  # the only type that takes the CFF outlines of Noto
}
LOWEST_PANEL = 35  # mm
TALLEST = 205  # mm, which leaves five of a page's 40 lines for a caption and its notes
FULL_WIDTH = 150  # mm, the width of the text
WIDE = 140  # mm, for one panel that has much to show
HALF_WIDTH = 73  # mm: two such figures stand abreast
NEVER_FIRST = "）、。・ーァィゥェォッャュョっゃゅょ"  # in a line of Japanese
LEGEND_ROW_INCHES = 0.16
TIGHT_PADDING = 1 / 72  # inches above and below each panel, where a figure cannot grow
LINE_SPACING = 1.3
SAMPLE_EMS = 3.7  # of a legend's sample line, with the gaps on either side
UNDATED = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}
_AUTHORS_SIZE: ContextVar[tuple[float, float] | None] = ContextVar("authors_size", default=None)
_MAY_TURN: ContextVar[bool] = ContextVar("may_turn", default=False)


@cache
def prepare() -> None:
    """Loads matplotlib and the font."""
    import matplotlib.figure  # noqa: F401
    from matplotlib.font_manager import fontManager

    fontManager.addfont(font_file("sans"))


@contextmanager
def house_style() -> Iterator[None]:
    """Within this, figures are drawn in our style, whatever the user's own matplotlib settings."""
    import matplotlib.style

    prepare()
    with matplotlib.style.context(["default", _RC]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the document names missing glyphs once
        yield


def render(draw: Callable[[], Figure], file_format: str) -> bytes:
    """The same figure gives the same bytes, whatever the user's own matplotlib settings."""
    buffer = io.BytesIO()
    shortcuts = remembered_text() if file_format == "svg" and are_tested("matplotlib") else nullcontext()
    with house_style(), shortcuts:
        figure = draw()
        description = plotted.description(figure)
        rows = plotted.plotted_rows(figure)
        complete(figure)
        figure.savefig(buffer, format=file_format, dpi=200, metadata=UNDATED[file_format])
    if file_format != "svg":
        return buffer.getvalue()
    table = csv_text([plotted.HEADER, *rows]) if rows else ""
    extra = f'<desc id="shows">{escape(description)}</desc><desc id="data">{escape(table)}</desc>'
    return buffer.getvalue().replace(b"</svg>", extra.encode() + b"</svg>")


def complete(figure: Figure) -> None:
    """Lays out a drawn figure and adds what depends on the layout, so that it is ready to be saved."""
    _freeze_ticks(figure)
    _space_lines(figure)
    _lay_out(figure)
    finish(figure)
    place_labels(figure)


def carried(svg: bytes) -> tuple[bytes, str, bytes]:
    """A rendered SVG's drawing, its description, and its data as CSV."""
    drawing, _, rest = svg.rpartition(b'<desc id="shows">')
    description, _, table = rest.partition(b"</desc></svg>")[0].partition(b'</desc><desc id="data">')
    return drawing + b"</svg>", unescape(description.decode()), table and unescape(table.decode()).encode("utf-8-sig")


def panel_heights(figure: Figure) -> list[float]:
    """In mm, as laid out."""
    panels = (axes for axes in figure.axes if axes.axison and axes.get_visible())
    return [axes.get_position(original=True).height * figure.get_figheight() * 25.4 for axes in panels]


def _lay_out(figure: Figure) -> None:
    """Places the panels, and makes the figure taller if any is too low to read.

    Left to savefig, the layout would have the whole figure drawn twice.
    """
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    ConstrainedLayoutEngine().execute(figure)
    heights = panel_heights(figure)
    if not heights or "has_fixed_size" in vars(figure):
        return
    growth = max(vars(figure).get("main_height", 0) / heights[0], LOWEST_PANEL / min(heights))
    if growth > 1:
        # Only the panels grow, and the text between them does not. The 4% covers the gaps, which grow with them.
        rows = {round(axes.get_position().y0, 3): axes.get_position().height for axes in figure.axes}
        share_of_panels = sum(rows.values())
        taller = figure.get_figheight() * (1 + share_of_panels * (1.04 * growth - 1))
        figure.set_figheight(min(taller, TALLEST / 25.4))
        fills_the_page = taller > TALLEST / 25.4
        ConstrainedLayoutEngine(h_pad=TIGHT_PADDING if fills_the_page else None).execute(figure)


@contextmanager
def canvas_size(size_mm: tuple[float, float] | None, may_turn: bool = False) -> Iterator[None]:
    """Within this, a figure starts at the author's size, so that its legend and its ticks are chosen to suit that.

    With `may_turn`, two or three panels that would stand in a column stand in a row if the size is wider than high.
    """
    if size_mm is None:
        yield
        return
    size_token = _AUTHORS_SIZE.set(size_mm)
    turn_token = _MAY_TURN.set(may_turn and size_mm[0] > size_mm[1])
    try:
        yield
    finally:
        _AUTHORS_SIZE.reset(size_token)
        _MAY_TURN.reset(turn_token)


def fix_size(figure: Figure, width: float, height: float) -> None:
    """Gives a figure exactly this size in mm, which the layout then leaves as it is."""
    figure.set_size_inches(width / 25.4, height / 25.4)
    vars(figure)["has_fixed_size"] = True


def has_room(figure: Figure, lowest_panel: float) -> bool:
    """Lays the figure out, and says whether its labels leave every panel at least so many mm of height."""
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "constrained_layout not applied")
        try:
            _lay_out(figure)
        except UserWarning:
            return False
    return min(panel_heights(figure)) >= lowest_panel


def _space_lines(figure: Figure) -> None:
    """Opens up the texts of more than one line, in which Japanese characters would touch."""
    for axes in figure.axes:
        for text in (axes.xaxis.label, axes.yaxis.label, *axes.texts):
            if "\n" in text.get_text():
                text.set_linespacing(LINE_SPACING)


def _freeze_ticks(figure: Figure) -> None:
    """Or matplotlib chooses and formats them again each time that it measures an axis."""
    from matplotlib.ticker import FixedFormatter, FixedLocator

    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if axes.axison and axis.get_visible():
                low, high = sorted(axis.get_view_interval())
                ticks = axis.get_majorticklocs()
                labels = axis.get_major_formatter().format_ticks(list(ticks))
                margin = 1e-9 * (high - low)
                shown = {t: label for t, label in zip(ticks, labels, strict=True) if low - margin <= t <= high + margin}
                axis.set_major_locator(FixedLocator(list(shown)))
                axis.set_major_formatter(FixedFormatter(list(shown.values())))


def canvas(
    rows: int = 1,
    columns: int = 1,
    width: float = HALF_WIDTH,
    height: float = 60,
    heights: Sequence[float] | None = None,
    main_height: float = 0,
) -> tuple[Figure, list[Axes]]:
    """Returns a figure with a grid of panels. Sizes are in mm. `main_height` is the least for the first panel."""
    figure = empty_canvas(width, height)
    vars(figure)["main_height"] = main_height
    if _MAY_TURN.get() and columns == 1 and rows in (2, 3):
        return figure, list(figure.subplots(1, rows))
    return figure, list(figure.subplots(rows, columns, squeeze=False, height_ratios=heights).flat)


def empty_canvas(width: float, height: float) -> Figure:
    """Returns a figure of that many mm, but none larger than a page's text, where its type would be scaled down."""
    from matplotlib.backends.backend_svg import FigureCanvasSVG
    from matplotlib.figure import Figure

    width, height = _AUTHORS_SIZE.get() or (min(width, FULL_WIDTH), min(height, TALLEST))
    figure = Figure(figsize=(width / 25.4, height / 25.4), dpi=72)
    FigureCanvasSVG(figure)  # the same text measurements for the layout and the drawing
    return figure


def line_style(number: int) -> Style:
    """Of one of several lines."""
    return {
        "color": COLOURS[number % len(COLOURS)],
        "marker": MARKERS[number % len(MARKERS)],
        "linestyle": DASHES[number % len(DASHES)],
    }


def wrapped(text: str, width: float) -> str:
    """In lines of about that many ems. Japanese breaks anywhere, and English between words."""
    lines = [""]
    for word in re.findall(r"[!-~]+\s*|.", text):
        if lines[-1] and ems(lines[-1] + word.rstrip()) > width and word not in NEVER_FIRST:
            lines.append("")
        lines[-1] += word
    return "\n".join(line.strip() for line in lines)


def ems(text: str) -> float:
    """Returns the rough width of a text's longest line, where a Japanese character is 1."""
    return max(sum(0.54 if char < "Ā" else 1 for char in line) for line in text.split("\n"))


def in_columns(labels: list[str], room: float, sample: float) -> list[list[str]]:
    """Returns the columns of a legend that has the fewest rows within `room` ems, and reads along its rows.

    Each label follows a sample of its line or bar, which takes `sample` ems.
    """
    for rows in range(1, len(labels)):
        count = ceil(len(labels) / rows)
        columns = [labels[first::count] for first in range(count)]
        if sum(max(map(ems, column)) + sample for column in columns) <= room:
            return columns
    return [labels]


def legend(figure: Figure) -> Figure:
    """Adds one legend above the panels, where it cannot cover data, and returns the figure."""
    entries = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries[label] = handle
    labels = list(entries)
    repeats_the_axis = len(labels) == 1 and figure.axes[0].get_ylabel().startswith(labels[0])
    if labels and not repeats_the_axis:
        add_to_legend(figure, entries)
    return figure


def add_to_legend(figure: Figure, added: dict[str, Any]) -> None:
    """Adds lines or bars, by their labels, to the legend above the panels. A figure that has none gets one."""
    earlier, rows_allowed_for = vars(figure).get("legend_so_far", ({}, 2))  # every figure's height allows for two
    for key in list(figure.legends):
        key.remove()
    entries = earlier | added
    labels = list(entries)
    room = figure.get_figwidth() * 72 / _RC["font.size"]
    columns = in_columns(labels, room, SAMPLE_EMS)
    extra_rows = max(0, len(columns[0]) - rows_allowed_for)
    vars(figure)["legend_so_far"] = (entries, rows_allowed_for + extra_rows)
    figure.set_figheight(min(figure.get_figheight() + LEGEND_ROW_INCHES * extra_rows, TALLEST / 25.4))
    order = [label for column in columns for label in column]
    shown = [wrapped(label, room - 5) for label in order]
    figure.legend([entries[label] for label in order], shown, loc="outside upper center", ncols=len(columns))
