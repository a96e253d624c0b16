"""A PDF in, the words that a reader sees on each line out, whichever way the page is turned."""

import io
import logging
import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTChar, LTContainer, LTCurve, LTImage, LTRect
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.reading.pdf_rules import THICKEST, Rule, Ruling
from reportgen.stock.reading.seen import OFF_THE_LINE, SMALL, StyledText, seen, unseen

MAX_PAGES = 500
SAME_LINE = 3  # points
WORD_GAP = 0.12  # of the size of the type
MARK_GAP = 0.4  # likewise, before a small raised mark
LONGEST_MARK = 5  # characters
LOWEST_PICTURE = 40  # points; a lower one is a symbol or a logo
SIDEWAYS_DIGITS = 20  # with fewer, it is the label of an axis
INVISIBLE = (3, 7)  # modes of rendering text


class Box(NamedTuple):
    """A rectangle on the page, in points. Heights go up."""

    left: float
    bottom: float
    right: float
    top: float


class Character(NamedTuple):
    """A character as it was painted. `order` counts all that is painted on its page, and `mode` is how it is drawn."""

    order: int
    glyph: LTChar
    mode: int
    rise: float


@dataclass
class Stretch:
    """Characters that touch, on one baseline and in one style. Heights go up."""

    piece: StyledText
    left: float
    right: float
    baseline: float
    line: float  # the baseline of the word that it belongs to
    is_mark: bool = False
    order: int = 0  # in which the stretches of its page were painted


@dataclass(frozen=True)
class SeenWord:
    text: str
    lost: str  # what is struck or hidden
    left: float
    right: float
    size: float
    painted: range = range(0)  # the order of its stretches


@dataclass(frozen=True)
class SeenLine:
    """`depth` is how far down its page it is, from 0 to 1. A line without words stands for a picture."""

    words: list[SeenWord]
    page: int
    depth: float
    height: float = 0.0  # of its type, on that scale
    baseline: float = 0.0  # in points from the top
    ruling: Ruling = field(default_factory=Ruling)


def needs_password(path: Path) -> UserError:
    return mistake(
        Message("This PDF needs a password."), Message("Open it, and save or print a copy without one."), path
    )


def read_lines(content: bytes, path: Path) -> list[SeenLine]:
    """Return the lines of all pages, from the top down. A PDF that is locked, damaged or too long is refused."""
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    lines: list[SeenLine] = []
    resources = PDFResourceManager()
    try:
        pages = [*PDFPage.get_pages(io.BytesIO(content), maxpages=MAX_PAGES + 1)]
        for number, page in enumerate(pages if len(pages) <= MAX_PAGES else [], 1):
            painter = _Painter(resources)
            PDFPageInterpreter(resources, painter).process_page(page)
            lines += _page_lines(painter, number)
    except PDFEncryptionError as error:
        raise needs_password(path) from error
    except Exception as error:  # a damaged PDF fails in many ways
        cure = Message("Use the Word file or the workbook that it was made from.")
        raise mistake(Message("This is not a readable PDF."), cure, path) from error
    if len(pages) > MAX_PAGES:
        raise mistake(
            Message("The PDF has over {max_pages} pages.", max_pages=MAX_PAGES),
            Message("Keep only what the report needs."),
            path,
        )
    return lines


class _Painter(PDFPageAggregator):
    """Also keeps how each character is rendered and raised, which its layout does not tell."""

    def __init__(self, resources: PDFResourceManager) -> None:
        super().__init__(resources)
        self.states: list[tuple[int, float]] = []
        self._state = (0, 0.0)

    def render_string(self, textstate: Any, *rest: Any) -> None:
        self._state = (textstate.render, textstate.rise)
        super().render_string(textstate, *rest)

    def render_char(self, *arguments: Any) -> float:
        self.states.append(self._state)
        return super().render_char(*arguments)


def _painted(container: Any) -> Iterator[Any]:
    """Yield the characters, curves and pictures of a page in the order of painting, however they are nested."""
    for item in container:
        if isinstance(item, LTContainer):
            yield from _painted(item)
        else:
            yield item


def _turned(box: tuple[float, float, float, float], quarters: int) -> Box:
    """Return a box as it lies when the page is turned clockwise by so many quarters."""
    left, bottom, right, top = box
    for _ in range(quarters):
        left, bottom, right, top = bottom, -right, top, -left
    return Box(left, bottom, right, top)


def _page_lines(painter: _Painter, number: int) -> Iterator[SeenLine]:
    """Yield the lines of one page, for each direction in which its text runs, the commonest direction last."""
    layout = painter.get_result()
    items = list(_painted(layout))
    by_turn = _characters_by_turn(items, painter.states)
    most_characters = max(map(len, by_turn.values()), default=0)
    for turn in sorted(by_turn, key=lambda turn: len(by_turn[turn])):
        characters = by_turn[turn]
        digit_count = sum(character.glyph.get_text().isdecimal() for character in characters)
        labels_an_axis = turn != 0 and digit_count < SIDEWAYS_DIGITS and len(characters) < most_characters
        if labels_an_axis:
            continue
        paper = _turned(layout.bbox, turn)
        height = paper.top - paper.bottom
        stretches = _stretches(characters, _Ink(items, turn), turn)
        lines = seen_lines(stretches, Ruling(_rules(items, turn, paper.top)), number, paper.top, height)
        for item in items:
            if isinstance(item, LTImage) and item.height > LOWEST_PICTURE:
                picture = _turned(item.bbox, turn)
                middle = (picture.bottom + picture.top) / 2
                lines.append(SeenLine([], number, (paper.top - middle) / height))
        yield from sorted(lines, key=lambda line: line.depth)


def seen_lines(stretches: list[Stretch], ruling: Ruling, page: int, top: float, height: float) -> list[SeenLine]:
    """Return the lines that stretches make on a page with this top edge and height, from the top down.

    The stretches come in the order in which they were painted.
    """
    for order, stretch in enumerate(stretches):
        stretch.order = order
    lines = []
    for line in _lines(_with_marks(stretches)):
        baseline = top - line[0].line
        lines.append(SeenLine(_words(line), page, baseline / height, line[0].piece.size / height, baseline, ruling))
    return lines


def _rules(items: list[Any], turn: int, page_top: float) -> Iterator[Rule]:
    """Yield the thin lines of a page, and the four sides of each box that is drawn in outline."""
    for item in items:
        if not isinstance(item, LTCurve) or _is_white(item.stroking_color if item.stroke else item.non_stroking_color):
            continue
        box = _turned(item.bbox, turn)
        top = page_top - box.top
        bottom = page_top - box.bottom
        if min(box.right - box.left, bottom - top) < THICKEST:
            yield Rule(box.left, top, box.right, bottom)
        elif isinstance(item, LTRect) and item.stroke:
            yield from (Rule(box.left, depth, box.right, depth) for depth in (top, bottom))
            yield from (Rule(side, top, side, bottom) for side in (box.left, box.right))


def _characters_by_turn(items: list[Any], states: list[tuple[int, float]]) -> dict[int, list[Character]]:
    """Group a page's characters by the quarter turns of their direction. Slanting ones are a watermark, and dropped."""
    by_turn: dict[int, list[Character]] = defaultdict(list)
    remaining_states = iter(states)
    for order, item in enumerate(items):
        if isinstance(item, LTChar):
            mode, rise = next(remaining_states)
            quarters = math.atan2(item.matrix[1], item.matrix[0]) / (math.pi / 2)
            if abs(quarters - round(quarters)) < 0.05:
                by_turn[round(quarters) % 4].append(Character(order, item, mode, rise))
    return by_turn


class _Ink:
    """The rules that may strike characters through, and the white patches that may cover them."""

    def __init__(self, items: list[Any], turn: int) -> None:
        self.rules: list[tuple[float, float, float]] = []  # the height, left and right of each, from the bottom up
        self.patches: list[tuple[int, Box]] = []  # in the order of painting
        for order, item in enumerate(items):
            if not isinstance(item, LTCurve):
                continue
            box = _turned(item.bbox, turn)
            thickness = box.top - box.bottom
            if thickness < 1.5 and box.right - box.left > 1.5:
                self.rules.append(((box.bottom + box.top) / 2, box.left, box.right))
            is_filled_rectangle = item.fill and len(item.pts) <= 5
            if is_filled_rectangle and thickness > 3 and _is_white(item.non_stroking_color):
                self.patches.append((order, box))
        self.rules.sort()

    def strikes(self, left: float, right: float, baseline: float, size: float) -> bool:
        """Say whether a rule goes through the middle of a character."""
        start = bisect_left(self.rules, (baseline + 0.15 * size,))
        end = bisect_left(self.rules, (baseline + 0.55 * size,))
        centre = (left + right) / 2
        return any(rule_left < centre < rule_right for _, rule_left, rule_right in self.rules[start:end])

    def covers(self, order: int, left: float, right: float, baseline: float, size: float) -> bool:
        """Say whether a patch that is painted later hides a character, to within half a point."""
        first_later = bisect_right(self.patches, (order,))
        for _, patch in self.patches[first_later:]:
            spans_its_width = patch.left <= left + 0.5 and right - 0.5 <= patch.right
            if spans_its_width and patch.bottom <= baseline + 0.5 < patch.top - size / 2:
                return True
        return False


def _is_white(colour: Any) -> bool:
    """Say whether a colour is white, as a grey level, in RGB or in CMYK."""
    parts = tuple(colour) if isinstance(colour, list | tuple) else (colour,)
    return parts in ((1,), (1, 1, 1), (0, 0, 0, 0))


class _Printed:
    """Where each character was printed so far. Bold may be made by printing twice, and must not be read twice."""

    BAND = 4  # points of height; only neighbouring bands are searched

    def __init__(self) -> None:
        self.spots: dict[tuple[str, int], list[tuple[float, float]]] = defaultdict(list)

    def add(self, text: str, left: float, baseline: float) -> None:
        self.spots[text, round(baseline / self.BAND)].append((left, baseline))

    def has(self, text: str, box: Box, baseline: float) -> bool:
        """Say whether the same character was printed in almost the same place."""
        width = box.right - box.left
        size = box.top - box.bottom
        own_band = round(baseline / self.BAND)
        for band in (own_band - 1, own_band, own_band + 1):
            for earlier_left, earlier_baseline in self.spots.get((text, band), ()):
                if abs(earlier_left - box.left) < 0.3 * width and abs(earlier_baseline - baseline) < 0.2 * size:
                    return True
        return False


def _stretches(characters: list[Character], ink: _Ink, turn: int) -> list[Stretch]:
    """Put characters that touch and look alike together, in the order of painting."""
    # The text of a scan that was recognised is all invisible, and lies over its picture.
    is_recognised = sum(character.mode in INVISIBLE for character in characters) > len(characters) / 2
    stretches: list[Stretch] = []
    printed = _Printed()
    for character in characters:
        text = character.glyph.get_text()
        box = _turned(character.glyph.bbox, turn)
        baseline = _baseline(character, turn)
        if not text.strip() or printed.has(text, box, baseline):
            continue
        size = box.top - box.bottom
        is_invisible = character.mode in INVISIBLE and not is_recognised
        hidden = is_invisible or ink.covers(character.order, box.left, box.right, baseline, size)
        if not hidden:
            printed.add(text, box.left, baseline)
        struck = ink.strikes(box.left, box.right, baseline, size)
        white = _is_white(character.glyph.graphicstate.ncolor)
        piece = StyledText(text, round(size, 1), struck=struck, hidden=hidden, white=white)
        stretch = Stretch(piece, box.left, box.right, baseline, line=baseline)
        if stretches and _goes_on(stretches[-1], stretch, size):
            last = stretches[-1]
            last.piece = replace(piece, text=last.piece.text + text)
            last.right = box.right
        else:
            stretches.append(stretch)
    return stretches


def _baseline(character: Character, turn: int) -> float:
    """Return the height at which a character stands on the turned page, with its own rise."""
    _, _, upwards_x, upwards_y, origin_x, origin_y = character.glyph.matrix
    x = origin_x + upwards_x * character.rise
    y = origin_y + upwards_y * character.rise
    return _turned((x, y, x, y), turn).bottom


def _goes_on(last: Stretch, following: Stretch, size: float) -> bool:
    """Say whether a character touches the stretch before it, on the same baseline and in the same style."""
    is_level = abs(last.baseline - following.baseline) < 0.05 * size
    touches = -0.3 * size < following.left - last.right < WORD_GAP * size
    return is_level and touches and replace(last.piece, text=following.piece.text) == following.piece


def _with_marks(stretches: list[Stretch]) -> list[Stretch]:
    """Return the stretches, with each short one that is small or raised moved to the line of one that it touches."""
    stretches.sort(key=lambda stretch: stretch.baseline)
    baselines = [stretch.baseline for stretch in stretches]
    short = [stretch for stretch in stretches if len(stretch.piece.text) <= LONGEST_MARK]
    for mark in sorted(short, key=lambda stretch: stretch.left):
        reach = 1.5 * mark.piece.size
        start = bisect_left(baselines, mark.baseline - reach)
        end = bisect_right(baselines, mark.baseline + reach)
        for host in stretches[start:end]:
            if host is not mark and _is_mark_on(mark, host):
                _attach(mark, host)
                break
    return stretches


def _is_mark_on(mark: Stretch, host: Stretch) -> bool:
    """Say whether one stretch is a mark on another, as the ¹ is in 1653¹."""
    size = host.piece.size or 1
    gap = max(mark.left - host.right, host.left - mark.right) / size
    rise = (mark.baseline - host.baseline) / size
    is_small = mark.piece.size < SMALL * size
    is_raised = rise > OFF_THE_LINE
    widest_gap = MARK_GAP if is_small and is_raised else WORD_GAP
    touches = -0.3 < gap < widest_gap and -0.35 < rise < 0.65
    return touches and (is_small or (is_raised and mark.piece.size <= size))


def _attach(mark: Stretch, host: Stretch) -> None:
    """Put a mark on its host's line, and close the gap between them so that they make one word."""
    mark.line = host.line
    mark.is_mark = True
    if mark.left > host.left:
        mark.left = host.right
    else:
        mark.right = host.left


def _lines(stretches: list[Stretch]) -> Iterator[list[Stretch]]:
    """Yield the stretches of each line, from the top of the page down."""
    line: list[Stretch] = []
    for stretch in sorted(stretches, key=lambda stretch: -stretch.line):
        if line and line[-1].line - stretch.line > SAME_LINE:
            yield line
            line = []
        line.append(stretch)
    if line:
        yield line


def _words(line: list[Stretch]) -> list[SeenWord]:
    """Return the words of a line from left to right. Stretches that touch make one word."""
    groups: list[list[Stretch]] = []
    for stretch in sorted(line, key=lambda stretch: stretch.left):
        if groups and stretch.left - _right_edge(groups[-1]) < WORD_GAP * stretch.piece.size:
            groups[-1].append(stretch)
        else:
            groups.append([stretch])
    return [_word(group) for group in groups]


def _right_edge(group: list[Stretch]) -> float:
    return max(stretch.right for stretch in group)


def _word(group: list[Stretch]) -> SeenWord:
    """Return the word that touching stretches make."""
    pieces = []
    for stretch in group:
        rise = stretch.baseline - stretch.line if stretch.is_mark else 0.0
        pieces.append(replace(stretch.piece, rise=rise))
    shown = [stretch for stretch in group if not stretch.piece.struck and not stretch.piece.hidden] or group
    body = [stretch for stretch in shown if not stretch.is_mark] or shown
    # Digits that are printed over others leave no number to read. On lines of their own, they are refused.
    is_overprinted = any(_overprints(first, second) for first, second in pairwise(body))
    text = "\n".join(stretch.piece.text for stretch in body) if is_overprinted else seen(pieces)
    size = max(piece.size for piece in pieces)
    orders = [stretch.order for stretch in group]
    painted = range(min(orders), max(orders) + 1)
    return SeenWord(text, unseen(pieces), group[0].left, _right_edge(group), size, painted)


def _overprints(first: Stretch, second: Stretch) -> bool:
    """Say whether the digits of one stretch run into those of the next."""
    are_digits = first.piece.text[-1].isdecimal() and second.piece.text[0].isdecimal()
    overlaps = second.left < first.right - 0.3 * first.piece.size
    return are_digits and overlaps and first.piece.white == second.piece.white
