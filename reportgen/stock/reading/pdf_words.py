"""A PDF in, the words that a reader sees on each line out, whichever way the page is turned."""

import io
import logging
import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTChar, LTContainer, LTCurve, LTImage
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.reading.seen import OFF_THE_LINE, SMALL, StyledText, seen, unseen

MAX_PAGES = 500
SAME_LINE = 3  # points
WORD_GAP, MARK_GAP = 0.12, 0.4  # of the size of the type
LONGEST_MARK = 5
SIDEWAYS_DIGITS = 20  # with fewer, it is the label of an axis
INVISIBLE = (3, 7)  # modes of rendering text
Box = tuple[float, float, float, float]  # left, bottom, right, top


@dataclass
class Stretch:
    """Characters that touch, on one baseline and in one style. Heights go up."""

    piece: StyledText
    left: float
    right: float
    baseline: float
    line: float  # the baseline of the word that it belongs to
    is_mark: bool = False


@dataclass(frozen=True)
class SeenWord:
    text: str
    lost: str  # what is struck or hidden
    left: float
    right: float
    size: float


@dataclass(frozen=True)
class SeenLine:
    """`depth` is how far down its page it is, from 0 to 1. A line without words stands for a picture."""

    words: list[SeenWord]
    page: int
    depth: float
    height: float = 0.0  # of its type, on that scale


def needs_password(path: Path) -> UserError:
    return mistake(
        Message("This PDF needs a password."), Message("Open it, and save or print a copy without one."), path
    )


def read_lines(content: bytes, path: Path) -> list[SeenLine]:
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    lines, resources = list[SeenLine](), PDFResourceManager()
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
    for item in container:
        yield from _painted(item) if isinstance(item, LTContainer) else [item]


def _turned(box: Box, quarters: int) -> Box:
    for _ in range(quarters):
        box = (box[1], -box[2], box[3], -box[0])
    return box


def _page_lines(painter: _Painter, number: int) -> Iterator[SeenLine]:
    layout = painter.get_result()
    items, states = [*_painted(layout)], iter(painter.states)
    by_turn: dict[int, list[tuple[int, LTChar, int, float]]] = defaultdict(list)
    for order, item in enumerate(items):
        if isinstance(item, LTChar):
            state, turn = next(states), math.atan2(item.matrix[1], item.matrix[0]) / (math.pi / 2)
            if abs(turn - round(turn)) < 0.05:  # or else it is a watermark
                by_turn[round(turn) % 4].append((order, item, *state))
    for turn, characters in sorted(by_turn.items(), key=lambda pair: len(pair[1])):
        digits = sum(character.get_text().isdecimal() for _, character, *_ in characters)
        if turn and digits < SIDEWAYS_DIGITS and len(characters) < max(map(len, by_turn.values())):
            continue
        _, bottom, _, top = _turned(layout.bbox, turn)
        lines = [
            SeenLine(_words(line), number, (top - line[0].line) / (top - bottom), line[0].piece.size / (top - bottom))
            for line in _lines(_with_marks(_stretches(characters, _Ink(items, turn), turn)))
        ]
        pictures = (_turned(item.bbox, turn) for item in items if isinstance(item, LTImage) and item.height > 40)
        lines += [SeenLine([], number, (top - (box[1] + box[3]) / 2) / (top - bottom)) for box in pictures]
        yield from sorted(lines, key=lambda line: line.depth)


class _Ink:
    """The rules that may strike characters through, and the patches that may cover them."""

    def __init__(self, items: list[Any], turn: int) -> None:
        drawn = [(n, item, _turned(item.bbox, turn)) for n, item in enumerate(items) if isinstance(item, LTCurve)]
        self.rules = sorted(((b[1] + b[3]) / 2, b[0], b[2]) for _, _, b in drawn if b[3] - b[1] < 1.5 < b[2] - b[0])
        self.patches = [
            (n, b)
            for n, item, b in drawn
            if item.fill and len(item.pts) <= 5 and b[3] - b[1] > 3 and _is_white(item.non_stroking_color)
        ]

    def strikes(self, left: float, right: float, baseline: float, size: float) -> bool:
        start, end = (bisect_left(self.rules, (baseline + share * size,)) for share in (0.15, 0.55))
        return any(one < (left + right) / 2 < other for _, one, other in self.rules[start:end])

    def covers(self, order: int, left: float, right: float, baseline: float, size: float) -> bool:
        later = self.patches[bisect_right(self.patches, (order,)) :]
        return any(
            b[0] <= left + 0.5 and right - 0.5 <= b[2] and b[1] <= baseline + 0.5 < b[3] - size / 2 for _, b in later
        )


def _is_white(colour: Any) -> bool:
    parts = tuple(colour) if isinstance(colour, list | tuple) else (colour,)
    return parts in ((1,), (1, 1, 1), (0, 0, 0, 0))


def _stretches(characters: list[tuple[int, LTChar, int, float]], ink: _Ink, turn: int) -> list[Stretch]:
    # The text of a scan that was recognised is all invisible, and lies over its picture.
    is_recognised = sum(mode in INVISIBLE for _, _, mode, _ in characters) > len(characters) / 2
    stretches: list[Stretch] = []
    printed: dict[tuple[str, int], list[tuple[float, float]]] = defaultdict(list)
    for order, character, mode, rise in characters:
        text, (_, _, c, d, x, y) = character.get_text(), character.matrix
        left, bottom, right, top = _turned(character.bbox, turn)
        baseline, size = _turned((x + c * rise, y + d * rise) * 2, turn)[1], top - bottom
        hidden = (mode in INVISIBLE and not is_recognised) or ink.covers(order, left, right, baseline, size)
        near = (spot for band in (-1, 0, 1) for spot in printed.get((text, round(baseline / 4) + band), ()))
        again = any(abs(at - left) < 0.3 * (right - left) and abs(up - baseline) < 0.2 * size for at, up in near)
        if not text.strip() or again:  # bold may be made by printing twice
            continue
        if not hidden:
            printed[text, round(baseline / 4)].append((left, baseline))
        white = _is_white(character.graphicstate.ncolor)
        piece = StyledText(
            "", round(size, 1), struck=ink.strikes(left, right, baseline, size), hidden=hidden, white=white
        )
        last = stretches[-1] if stretches else None
        if (
            last
            and replace(last.piece, text="") == piece
            and abs(last.baseline - baseline) < 0.05 * size
            and -0.3 * size < left - last.right < WORD_GAP * size
        ):
            last.piece, last.right = replace(piece, text=last.piece.text + text), right
        else:
            stretches.append(Stretch(replace(piece, text=text), left, right, baseline, baseline))
    return stretches


def _with_marks(stretches: list[Stretch]) -> list[Stretch]:
    """A short stretch that is small or raised belongs to the line of the one that it touches."""
    stretches.sort(key=lambda stretch: stretch.baseline)
    baselines = [stretch.baseline for stretch in stretches]
    for mark in sorted((s for s in stretches if len(s.piece.text) <= LONGEST_MARK), key=lambda s: s.left):
        reach = 1.5 * mark.piece.size
        for host in stretches[
            bisect_left(baselines, mark.baseline - reach) : bisect_right(baselines, mark.baseline + reach)
        ]:
            size = host.piece.size or 1
            gap, rise = (
                max(mark.left - host.right, host.left - mark.right) / size,
                (mark.baseline - host.baseline) / size,
            )
            small, raised = mark.piece.size < SMALL * size, rise > OFF_THE_LINE
            if (
                host is not mark
                and -0.3 < gap < (MARK_GAP if small and raised else WORD_GAP)
                and -0.35 < rise < 0.65
                and (small or (raised and mark.piece.size <= size))
            ):
                mark.line, mark.is_mark = host.line, True
                mark.left, mark.right = (host.right, mark.right) if mark.left > host.left else (mark.left, host.left)
                break
    return stretches


def _lines(stretches: list[Stretch]) -> Iterator[list[Stretch]]:
    line: list[Stretch] = []
    for stretch in sorted(stretches, key=lambda stretch: -stretch.line):
        if line and line[-1].line - stretch.line > SAME_LINE:
            yield line
            line = []
        line.append(stretch)
    yield from [line] * bool(line)


def _words(line: list[Stretch]) -> list[SeenWord]:
    groups: list[list[Stretch]] = []
    for stretch in sorted(line, key=lambda stretch: stretch.left):
        touches = groups and stretch.left - max(s.right for s in groups[-1]) < WORD_GAP * stretch.piece.size
        groups[-1].append(stretch) if touches else groups.append([stretch])
    words = []
    for group in groups:
        pieces = [replace(s.piece, rise=(s.baseline - s.line) * s.is_mark) for s in group]
        shown = [s for s in group if not s.piece.struck and not s.piece.hidden] or group
        body = [s for s in shown if not s.is_mark] or shown
        # Other characters printed over these leave no number to read.
        over = any(
            two.left < one.right - 0.3 * one.piece.size
            for one, two in pairwise(body)
            if one.piece.text[-1].isdecimal() and two.piece.text[0].isdecimal() and one.piece.white == two.piece.white
        )
        text = "\n".join(s.piece.text for s in body) if over else seen(pieces)
        words.append(
            SeenWord(text, unseen(pieces), group[0].left, max(s.right for s in group), max(p.size for p in pieces))
        )
    return words
