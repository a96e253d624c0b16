"""What an editor would mark on a figure, beyond the overlapping texts that `layout.py` finds."""

import re
from itertools import combinations, pairwise

import numpy as np

from reportgen.figures.kit.style import FULL_WIDTH, TALLEST
from tests.layout import drawn_with_faults

# Axes whose numbers have no unit: years and ages, ratios, residuals, probabilities and parameters.
WITHOUT_UNIT = re.compile(
    r"^(年|漁期年|年齢|Year|Fishing year|Age|q\d|[λη]|%SPR|CPUE)$|/"
    r"|比|脱皮率|形状|残差|相関|分位|尤度|確率|陽性率|ρ|σ|事前分布|倍率|べき"
    r"|Shape|[Rr]esidual|[Rr]elative|correlation|quantile|[Pp]robability|positive rate|prior|Multiplier|power| over "
)
LEAST_CONTRAST = 3  # of a thin mark with its ground, as WCAG asks of graphics


def faults_of(draw):
    """Draws a figure, and returns all that is wrong with it."""
    found = []
    has_few_rows = False

    def watched():
        figure = draw()
        figure.canvas.mpl_connect("draw_event", lambda event: inspect(figure, event.renderer))
        return figure

    def inspect(figure, renderer):
        nonlocal has_few_rows
        has_few_rows = any(axes.yaxis_inverted() for axes in figure.axes)
        width, height = figure.get_size_inches() * 25.4
        found[:] = [("too large", width, height)] if width > FULL_WIDTH + 0.01 or height > TALLEST + 0.01 else []
        panels = [axes for axes in figure.axes if axes.axison and axes.get_visible()]
        for axes in panels:
            found.extend([*axis_faults(axes), *hidden_lines(axes), *hidden_marks(axes), *faint_error_bars(axes)])
        found.extend(legend_faults(figure, panels, renderer))

    _, overlaps = drawn_with_faults(watched)
    # The rows of a bubble plot are named after the indices, of which there may be one.
    return [fault for fault in overlaps if not (has_few_rows and fault == ("few ticks", ""))] + found


def axis_faults(axes):
    for axis, shared in ((axes.xaxis, axes.figure.get_supxlabel()), (axes.yaxis, axes.figure.get_supylabel())):
        ticks = [tick.get_text() for tick in axis.get_ticklabels()]
        numbers = [tick for tick in ticks if re.fullmatch(r"[−-]?[\d,.]+", tick)]
        if not axis.get_visible() or len(numbers) < len(ticks):
            continue
        yield from (("long number", tick) for tick in numbers if len(re.sub(r"\D", "", tick)) > 5)
        label = " ".join((axis.get_label_text() or shared).split())
        are_years = all(re.fullmatch(r"(18|19|20|21)\d\d", tick) for tick in numbers)
        has_unit = re.search(r"[（(].+[)）]", label) or WITHOUT_UNIT.search(label)
        if label and not (are_years or has_unit):
            yield "no unit", label


def hidden_lines(axes):
    """Lines across the whole panel that lie on one another."""
    for along in (0, 1):
        places = []
        for line in axes.lines:
            ends = line.get_transform().transform(line.get_xydata())
            if len(ends) == 2 and line.get_transform() is not axes.transData:
                crosses = np.allclose(ends[:, along], axes.bbox.get_points()[:, along])
                if crosses and np.isclose(*ends[:, 1 - along]):
                    places.append((ends[0, 1 - along], line.get_label()))
        for (one, name), (other, other_name) in pairwise(sorted(places)):
            if other - one < 1.2:
                yield "hidden line", name, other_name


def hidden_marks(axes):
    """Single marks, each with an entry in the legend, of which one covers the other."""
    marks = [line for line in axes.lines if len(line.get_xydata()) == 1 and not line.get_label().startswith("_")]
    for one, other in combinations(marks, 2):
        apart = np.hypot(*np.diff(axes.transData.transform([one.get_xydata()[0], other.get_xydata()[0]]), axis=0)[0])
        if apart < 2.5 and one.get_markersize() < other.get_markersize() + 2:
            yield "hidden mark", one.get_label(), other.get_label()


def faint_error_bars(axes):
    from matplotlib.collections import LineCollection

    for lines in (each for each in axes.collections if isinstance(each, LineCollection)):
        for bars in (patch for patch in axes.patches if patch.zorder <= lines.zorder):
            darker, lighter = sorted(map(luminance, (lines.get_color()[0], bars.get_facecolor())))
            if (lighter + 0.05) / (darker + 0.05) < LEAST_CONTRAST:
                yield "faint error bars", lines.get_label()


def luminance(colour):
    return np.array(colour[:3]) ** 2.2 @ (0.2126, 0.7152, 0.0722)


def legend_faults(figure, panels, renderer):
    legends = [*figure.legends, *filter(None, (axes.get_legend() for axes in panels))]
    boxes = [legend.get_window_extent(renderer).padded(-1) for legend in legends]
    texts = [text for axes in panels for text in (axes._left_title, axes.xaxis.label, axes.yaxis.label)]
    written = [text.get_window_extent(renderer) for text in texts if text.get_text().strip()]
    for legend, box in zip(legends, boxes, strict=True):
        name = legend.texts[0].get_text()
        if any(box.overlaps(axes.bbox) for axes in panels):
            yield "legend over data", name
        entries = [text.get_window_extent(renderer) for text in legend.texts]
        others = [other for other in boxes if other is not box]
        if any(entry.overlaps(other) for entry in entries for other in [*others, *written]):
            yield "legend over text", name
        if not (figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)):
            yield "legend cut off", name
