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
    from weasyprint.layout import inline

    stretch_spaces = inline.justify_line

    def justify(context: Any, line: Any, slack: float) -> None:
        spaces = inline.count_expandable_spaces(line)
        for_letters = slack - spaces * MAX_SPACE_STRETCH * line.style["font_size"]
        if line.style["lang"] == "ja" and for_letters > 0:
            texts = (box.text for box in line.descendants() if hasattr(box, "text"))
            if gaps := sum(len(run) - 1 for text in texts for run in _JAPANESE_RUN.findall(text)):
                _spread(context, line, for_letters / gaps, 0)
                slack -= for_letters
        stretch_spaces(context, line, slack)

    inline.justify_line = justify
    try:
        yield
    finally:
        inline.justify_line = stretch_spaces


def _spread(context: Any, box: Any, spacing: float, shift: float) -> float:
    """Widens a box and what is in it, and returns how far the next box must move."""
    from weasyprint.formatting_structure.boxes import InlineBox, LineBox, TextBox

    if not isinstance(box, TextBox | InlineBox | LineBox):
        box.translate(shift, 0)
        return shift
    box.position_x += shift
    after = shift
    if not isinstance(box, TextBox):
        box.children = [run for child in box.children for run in _by_script(context, child)]
        for child in box.children:
            after = _spread(context, child, spacing, after)
    elif _JAPANESE_RUN.match(box.text):
        box.style = box.style.copy()
        box.style["letter_spacing"] = spacing
        after += spacing * (len(box.text) - 1)
    box.width += after - shift
    return after


def _by_script(context: Any, box: Any) -> Iterator[Any]:
    """A box of text as boxes that are each all Japanese, or not at all."""
    from weasyprint.text.line_break import split_first_line

    runs = [*filter(None, _JAPANESE_RUN.split(getattr(box, "text", "")))]
    if len(runs) < 2:
        yield box
        return
    left = box.position_x
    for text in runs:
        run = box.copy_with_text(text)
        run.pango_layout, _, _, run.width, *_ = split_first_line(text, box.style, context, None, 0)
        run.position_x, left = left, left + run.width
        yield run
