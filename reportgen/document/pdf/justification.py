"""Justifying Japanese lines between characters.

WeasyPrint stretches only spaces, which tears holes in a line that has two of them and leaves a line with none
ragged. This reaches into its layout, and is why pyproject.toml holds WeasyPrint to one major version.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

MAX_SPACE_STRETCH = 0.2  # ems


@contextmanager
def between_characters() -> Iterator[None]:
    from weasyprint.layout import inline

    stretch_spaces = inline.justify_line

    def justify(context: Any, line: Any, slack: float) -> None:
        gaps = sum(len(box.text) - 1 for box in line.descendants() if hasattr(box, "text"))
        spaces = inline.count_expandable_spaces(line)
        for_letters = slack - spaces * MAX_SPACE_STRETCH * line.style["font_size"]
        if line.style["lang"] == "ja" and for_letters > 0 and gaps:
            _spread(line, for_letters / gaps, 0)
            slack -= for_letters
        stretch_spaces(context, line, slack)

    inline.justify_line = justify
    try:
        yield
    finally:
        inline.justify_line = stretch_spaces


def _spread(box: Any, spacing: float, shift: float) -> float:
    """Widens a box and what is in it, and returns how far the next box must move."""
    from weasyprint.formatting_structure.boxes import InlineBox, LineBox, TextBox

    if not isinstance(box, TextBox | InlineBox | LineBox):
        box.translate(shift, 0)
        return shift
    box.position_x += shift
    after = shift
    if isinstance(box, TextBox):
        box.style = box.style.copy()
        box.style["letter_spacing"] = spacing
        after += spacing * (len(box.text) - 1)
    else:
        for child in box.children:
            after = _spread(child, spacing, after)
    box.width += after - shift
    return after
