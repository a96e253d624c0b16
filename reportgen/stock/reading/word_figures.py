"""A Word document in, its figures out, each with its caption and one image.

A picture belongs to the nearest caption under it, unless running text or a table comes between them. A caption
that is left without a picture takes the one that is left right under it.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from reportgen.runtime.messages import Message, sentences
from reportgen.stock.reading.not_drawn import NotDrawn
from reportgen.stock.reading.titles import is_table_caption
from reportgen.stock.reading.word_captions import Caption, captions_in
from reportgen.stock.reading.word_layout import Drawing, Layout, Line, layout_of, typed_width

SAME_ROW = 35  # points by which the tops of captions that stand side by side may differ
FARTHEST_CAPTION = 750  # points under its picture, which is a page
LONGEST_LABEL = 30  # characters of a text box that is part of a picture
LONGEST_SUBTITLE = 40  # characters of a line between a table's caption and its picture
MM_PER_POINT = 25.4 / 72

_PANEL = re.compile(r"\s*[(（]?[a-zA-Zａ-ｚＡ-Ｚ][)）]")  # such as "(a) 親魚量"


@dataclass
class WordFigure:
    """A figure of a Word file, or a picture that is none."""

    label: str  # such as 図3-1 or 補足図2-1; it is empty if the picture has no figure's caption
    caption: str  # plain text, without the label
    block: int  # the place of its first picture among the children of the document's body
    kind: str = "figure"  # or "table" for a picture under a table's caption, or "uncaptioned"
    notes: list[str] = field(default_factory=list)  # the further paragraphs of the caption
    doubt: Message | None = None  # what the author should check in the image
    paragraphs: list[Any] = field(default_factory=list)  # the w:p whose text is in the caption, notes or image
    draw: Callable[[], tuple[str, bytes]] | None = None  # it is None if no picture was found
    size_mm: tuple[float, float] | None = None  # its width and height on Word's page

    @property
    def image(self) -> tuple[str, bytes] | None:
        """The ending, "png" or "jpeg", and the content. It is drawn when first asked for, since many are replaced."""
        return self._outcome[0]

    @property
    def reason(self) -> Message | None:
        """Why there is no image."""
        return self._outcome[1]

    @cached_property
    def _outcome(self) -> tuple[tuple[str, bytes] | None, Message | None]:
        if self.draw is None:
            return None, Message("No picture was found above its caption.")
        try:
            return self.draw(), None
        except NotDrawn as refusal:
            return None, refusal.reason


def read_figures(document: Any) -> list[WordFigure]:
    """Return the figures of a python-docx document, in the order of the text. Equations are not among them.

    Every picture is in one of them, and so is every caption, even one for which no picture is found. A figure that is
    continued under a second caption comes twice, with the same label.
    """
    layout = layout_of(document)
    captions = captions_in(layout.lines)
    in_captions = {paragraph for caption in captions for paragraph in caption.paragraphs}
    other_lines = [line for line in layout.lines if line.text.strip() and line.paragraph not in in_captions]

    without_caption: dict[Drawing, str] = {}  # each with the caption of the table that it shows, if it shows one
    pictures_of: dict[Caption, list[Drawing]] = {caption: [] for caption in captions}
    in_doubt: set[Caption] = set()
    for picture in layout.drawings:
        if picture.kind == "shape":
            continue
        title = _table_caption_over(picture, other_lines, captions)
        candidates = _captions_under(picture, captions, other_lines)
        is_right_over_a_caption = any(caption.area.top < picture.area.bottom + SAME_ROW for caption in candidates)
        if title and not is_right_over_a_caption:
            candidates = []
        for caption in candidates:
            pictures_of[caption].append(picture)
        if len(candidates) > 1:
            in_doubt.update(candidates)
        if not candidates:
            without_caption[picture] = title
    for caption in captions:
        if not pictures_of[caption]:
            _pair_from_above(caption, pictures_of, without_caption)

    figures = []
    for picture, title in without_caption.items():
        figure = WordFigure("", title, picture.block, "table" if title else "uncaptioned")
        _add_pictures(figure, [picture], layout, other_lines, document.part)
        figures.append(figure)
    for caption in sorted(captions, key=_numbers_of):
        pictures = pictures_of[caption]
        block = min((picture.block for picture in pictures), default=caption.block)
        figure = WordFigure(caption.label, caption.text, block, notes=caption.notes, paragraphs=caption.paragraphs)
        if caption in in_doubt:
            _doubt(figure, Message("One of its pictures may belong to the caption beside it."))
        if not caption.is_certain:
            _doubt(figure, Message("The end of its caption may belong to the caption beside it."))
        _add_pictures(figure, pictures, layout, other_lines, document.part)
        figures.append(figure)
    return _in_order(figures)


def _pair_from_above(
    first: Caption, pictures_of: dict[Caption, list[Drawing]], without_caption: dict[Drawing, str]
) -> None:
    """Give a caption that has no picture those right under it, if that leaves no other caption without one.

    Where several such figures follow one another, each picture has been taken for that of the next caption, and the
    last is left over. They then all move up by one.
    """
    owner_of = {picture: caption for caption, pictures in pictures_of.items() for picture in pictures}
    spare = [picture for picture, table_title in without_caption.items() if not table_title]
    moved: dict[Caption, list[Drawing]] = {}
    caption = first
    while caption not in moved:
        under = _pictures_right_under(caption, [*owner_of, *spare])
        if not under:
            return
        if under[0] in spare:
            moved[caption] = [picture for picture in under if picture in spare]
            for picture in moved[caption]:
                del without_caption[picture]
            pictures_of.update(moved)
            return
        next_caption = owner_of[under[0]]
        moved[caption] = pictures_of[next_caption]
        caption = next_caption


def _pictures_right_under(caption: Caption, pictures: list[Drawing]) -> list[Drawing]:
    lowest_top = caption.area.bottom + SAME_ROW
    in_line = [picture for picture in pictures if picture.area.shared_width(caption.area) > 0]
    return [picture for picture in in_line if caption.area.top < picture.area.top <= lowest_top]


def _numbers_of(figure: Caption | WordFigure) -> list[int]:
    return [int(number[:9]) for number in re.findall(r"\d+", figure.label)]


def _in_order(figures: list[WordFigure]) -> list[WordFigure]:
    """Return the figures in the order of the text. Of neighbours, the right one is often anchored first."""
    ordered = sorted(figures, key=lambda figure: figure.block)
    for place in range(1, len(ordered)):
        before, after = ordered[place - 1], ordered[place]
        is_neighbour = bool(before.label and after.label) and before.label[0] == after.label[0]
        if is_neighbour and after.block - before.block <= 3 and _numbers_of(after) < _numbers_of(before):
            after.block = before.block
            ordered[place - 1], ordered[place] = after, before
    return ordered


def _table_caption_over(picture: Drawing, lines: list[Line], captions: list[Caption]) -> str:
    """Return the caption of the table of which this is a picture, or nothing."""
    area = picture.area
    above = [line for line in lines if line.area.top < area.middle and line.area.shared_width(area) > 0]
    for line in sorted(above, key=lambda line: line.area.top, reverse=True)[:3]:
        if any(line.area.top < caption.area.top < area.middle for caption in captions):
            break
        if is_table_caption(line.text):
            return " ".join(line.text.split())
        if line.text == "…" or len(line.text.strip()) > LONGEST_SUBTITLE:
            break
    return ""


def _captions_under(picture: Drawing, captions: list[Caption], lines: list[Line]) -> list[Caption]:
    """Return the caption of a picture: none if it has none, and several if it lies over them about equally."""
    area = picture.area
    end = area.bottom + FARTHEST_CAPTION
    for line in lines:
        is_running_text = not line.is_boxed and not _PANEL.match(line.text)
        is_under = line.area.top >= area.bottom - 1 and line.area.shared_width(area) > 0
        if is_under and (is_running_text or is_table_caption(line.text)):
            end = min(end, line.area.top)
    under = [caption for caption in captions if _level(caption, picture) > area.middle and caption.area.top <= end]
    if not under:
        return []
    nearest = min(caption.area.top for caption in under)
    row = [caption for caption in under if caption.area.top <= nearest + SAME_ROW]
    widest = max(caption.area.shared_width(area) for caption in row)
    if widest <= 0:
        # A short caption may lie under one panel only. A tall picture may also reach past its neighbour's caption.
        in_line = [caption for caption in under if caption.area.shared_width(area) > 0]
        beside = [caption for caption in in_line if caption.area.top <= area.bottom + SAME_ROW]
        return beside[:1] or row
    over = [caption for caption in row if caption.area.shared_width(area) > 0.7 * widest]
    first = min(over, key=lambda caption: caption.area.top)
    return [caption for caption in over if caption is first or caption.area.shared_width(first.area) < widest / 2]


def _level(caption: Caption, picture: Drawing) -> float:
    """Return how far down a caption lies. Word pushes the text of a floating picture's own paragraph under it."""
    if caption.paragraphs[0] is picture.paragraph:
        return picture.area.bottom
    return caption.area.top


def _add_pictures(figure: WordFigure, pictures: list[Drawing], layout: Layout, lines: list[Line], part: Any) -> None:
    """Give a figure its pictures, with the words that lie on them."""
    from reportgen.stock.reading.word_collage import area_around, collage

    if not pictures:
        return
    labels = [line for line in lines if any(_is_label_of(line, picture) for picture in pictures)]
    figure.draw = partial(collage, pictures, labels, part)
    whole = area_around(pictures, labels)
    figure.size_mm = (whole.width * MM_PER_POINT, whole.height * MM_PER_POINT)
    figure.paragraphs = figure.paragraphs + [label.paragraph for label in labels]
    if any(label.is_boxed for label in labels):
        _doubt(figure, Message("Words in text boxes were drawn into it, and may have moved a little."))
    shapes = [drawing for drawing in layout.drawings if drawing.kind == "shape"]
    if any(shape.area.touches(picture.area) for shape in shapes for picture in pictures):
        _doubt(figure, Message("Lines or shapes that lie over it in Word are not in the image."))


def _is_label_of(line: Line, picture: Drawing) -> bool:
    """Say whether a paragraph is part of a picture: a few words in a box upon it, or the title of its panel."""
    from reportgen.stock.reading.word_collage import label_area

    text = line.text.strip()
    if text == "…" or is_table_caption(text) or line.has_drawing:
        return False
    if line.is_boxed:
        return len(text) <= LONGEST_LABEL and label_area(line).touches(picture.area)
    is_one_line = typed_width(line.text) <= line.area.width and not text.endswith("。")
    is_next_to = abs(line.area.bottom - picture.area.top) < 1 or abs(line.area.top - picture.area.bottom) < 1
    return bool(_PANEL.match(text)) and is_one_line and is_next_to and line.area.shared_width(picture.area) > 0


def _doubt(figure: WordFigure, doubt: Message) -> None:
    figure.doubt = sentences(figure.doubt, doubt) if figure.doubt else doubt
