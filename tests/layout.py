"""What is wrong with a laid-out page or a drawn figure."""

from itertools import combinations

from reportgen.figures import render
from reportgen.figures.kit.style import LOWEST_PANEL, panel_heights


def page_faults(pages):
    begun = {}
    for number, page in enumerate(pages, 1):
        (root, *_) = page._page_box.children
        for box in root.descendants():
            edge, kind = root.position_x + root.width, type(box).__name__
            if kind == "TableCellBox":
                edge = box.position_x + box.border_width()
                if any(line.position_x + line.width > edge + 1 for line in box.children):
                    yield number, "text outside its cell", "".join(box.element.itertext())
            if box.position_x + box.width > edge + 1:
                yield number, "outside the page", box
            if kind == "BlockBox" and box.element_tag in ("figure", "section"):
                if begun.setdefault(box.element, number) != number:
                    yield number, "continued without saying so", box.element.get("id")
                tags = {inner.element_tag for inner in box.descendants()}
                if not ({"img", "figcaption"} <= tags or "td" in tags):
                    yield number, "stranded caption", box.element.get("id")


def drawn_with_faults(draw):
    """The SVG, and the texts that cover each other or that leave the figure."""
    from matplotlib.text import Text

    drawn, faults = [], []

    def watched():
        figure = draw()
        figure.canvas.mpl_connect("draw_event", lambda event: measure(figure, event.renderer))
        return figure

    def measure(figure, renderer):
        texts = [*figure.texts, *(text for legend in figure.legends for text in legend.texts)]
        for axes in (axes for axes in figure.axes if axes.get_visible()):
            texts += [*axes.texts, axes._left_title]
            for axis in (axis for axis in (axes.xaxis, axes.yaxis) if axes.axison and axis.get_visible()):
                texts += [axis.label, *axis.get_ticklabels()]
        inked = (text for text in texts if text.get_text().strip())
        drawn[:] = [(text.get_text(), Text.get_window_extent(text, renderer).padded(-1)) for text in inked]
        inside = figure.bbox.padded(1).contains
        faults[:] = [text for text, box in drawn if not (inside(*box.min) and inside(*box.max))]
        faults.extend(("low panel", height) for height in panel_heights(figure) if height < LOWEST_PANEL)
        axes = (axis for each in figure.axes if each.axison for axis in (each.xaxis, each.yaxis) if axis.get_visible())
        faults.extend(("few ticks", axis.label.get_text()) for axis in axes if len(axis.get_majorticklocs()) < 3)

    svg = render(watched, "svg")
    assert drawn
    return svg, faults + [(one, other) for (one, a), (other, b) in combinations(drawn, 2) if a.overlaps(b)]
