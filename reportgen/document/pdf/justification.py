"""Justifying Japanese lines between characters.

WeasyPrint stretches only spaces, which tears holes in a line that has two of them and leaves a line with none
ragged. This reaches into its layout, so it is used only with the releases in `runtime/releases.py`.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

MAX_SPACE_STRETCH = 0.2  # ems
# Only Japanese is spread. With gaps between its letters, a search of the PDF would miss a word such as SB84%msy.
_JAPANESE_RUN = re.compile("([\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]+)")


@contextmanager
def between_characters() -> Iterator[None]:
    """While this lasts, WeasyPrint justifies a Japanese line between its characters, and any other as usual."""
    from weasyprint.layout import inline

    stretch_spaces = inline.justify_line

    def justify_line(context: Any, line: Any, slack: float) -> None:
        """Widen the line by `slack`: a little at each space, and the rest between Japanese characters."""
        for_spaces = inline.count_expandable_spaces(line) * MAX_SPACE_STRETCH * line.style["font_size"]
        for_characters = slack - for_spaces
        if line.style["lang"] == "ja" and for_characters > 0:
            gaps = _count_gaps(line)
            if gaps:
                _spread(context, line, spacing=for_characters / gaps, shift=0)
                slack -= for_characters
        stretch_spaces(context, line, slack)

    inline.justify_line = justify_line
    try:
        yield
    finally:
        inline.justify_line = stretch_spaces


def _count_gaps(line: Any) -> int:
    """Return the number of places in the line where one Japanese character follows another."""
    gaps = 0
    for box in line.descendants():
        for run in _JAPANESE_RUN.findall(getattr(box, "text", "")):
            gaps += len(run) - 1
    return gaps


def _spread(context: Any, box: Any, spacing: float, shift: float) -> float:
    """Move a box right by `shift`, and add `spacing` to each of its gaps. Return how far the next box must move."""
    from weasyprint.formatting_structure.boxes import InlineBox, LineBox, TextBox

    if not isinstance(box, TextBox | InlineBox | LineBox):  # such as a formula, which keeps its width
        box.translate(shift, 0)
        return shift
    box.position_x += shift
    next_shift = shift
    if not isinstance(box, TextBox):
        runs = []
        for child in box.children:
            runs.extend(_split_by_script(context, child))
        box.children = runs
        for run in runs:
            next_shift = _spread(context, run, spacing, next_shift)
    elif _JAPANESE_RUN.match(box.text):
        box.style = box.style.copy()  # which the paragraph's other lines share
        box.style["letter_spacing"] = spacing
        next_shift += spacing * (len(box.text) - 1)
    box.width += next_shift - shift
    return next_shift


def _split_by_script(context: Any, box: Any) -> list[Any]:
    """Return a box of text as boxes side by side that are each all Japanese, or not at all. Any other stays whole."""
    from weasyprint.text.line_break import split_first_line

    texts = [text for text in _JAPANESE_RUN.split(getattr(box, "text", "")) if text]
    if len(texts) < 2:
        return [box]
    runs = []
    left = box.position_x
    for text in texts:
        layout, _, _, width, *_ = split_first_line(text, box.style, context, None, 0)
        run = box.copy_with_text(text)
        run.pango_layout = layout
        run.position_x = left
        run.width = width
        runs.append(run)
        left += width
    return runs
