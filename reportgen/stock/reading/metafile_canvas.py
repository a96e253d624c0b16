"""The state in which Windows draws a metafile, which decides where each character of a text lands."""

import math
import unicodedata
from dataclasses import dataclass, field, replace

Point = tuple[float, float]
Matrix = tuple[float, float, float, float, float, float]  # x' = a·x + c·y + e, and y' = b·x + d·y + f

IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
UNKNOWN_SIGN = "\ufffd"
# The encoding of a font's character set. Any other is taken as Western.
ENCODINGS = {128: "cp932", 129: "cp949", 134: "gbk", 136: "cp950", 161: "cp1253"}
DEFAULT_CHARACTER_SET = 1
# The flags of a text's alignment.
FROM_THE_PEN, RIGHT, CENTRE, BOTTOM, BASELINE = 1, 2, 6, 8, 24
# Modes of mapping. Those between these two have fixed units, and count heights upwards.
PIXELS, ISOTROPIC = 1, 7
ASCENT, DESCENT = 0.86, 0.14  # of the size of the type, as in the usual Japanese fonts


@dataclass(frozen=True)
class Font:
    """`angle` is that of the baseline, in degrees anticlockwise."""

    size: float = 12
    angle: float = 0
    character_set: int = 0
    is_struck: bool = False

    def characters(self, raw: bytes) -> list[tuple[str, int]]:
        """Decode a text of bytes. Each character comes with its count of bytes, since spacing is given by byte."""
        encoding = ENCODINGS.get(self.character_set, "cp1252")
        if self.character_set == DEFAULT_CHARACTER_SET:  # that of the author's Windows, which is Japanese
            encoding = "cp932"
        text = raw.decode(encoding, errors="replace")
        return [(character, len(character.encode(encoding, errors="replace"))) for character in text]


@dataclass(frozen=True)
class Glyph:
    """A character as it is drawn: from `start` to `end` along its baseline. Heights count downwards."""

    text: str
    start: Point
    end: Point
    size: float


@dataclass
class State:
    """All that a metafile can save and restore."""

    font: Font = Font()
    alignment: int = 0
    pen: Point = (0, 0)
    world: Matrix = IDENTITY
    mapping: int = PIXELS
    window_origin: Point = (0, 0)
    window_extent: Point = (1, 1)
    viewport_origin: Point = (0, 0)
    viewport_extent: Point = (1, 1)

    def scales(self) -> Point:
        """Return how much the mapping stretches widths and heights. A negative one turns its axis round."""
        if self.mapping <= PIXELS:
            return 1, 1
        if self.mapping < ISOTROPIC:
            return 1, -1
        across = self.viewport_extent[0] / (self.window_extent[0] or 1)
        down = self.viewport_extent[1] / (self.window_extent[1] or 1)
        if self.mapping == ISOTROPIC:
            smaller = min(abs(across), abs(down))
            return math.copysign(smaller, across), math.copysign(smaller, down)
        return across, down

    def on_paper(self, x: float, y: float) -> Point:
        """Return where a point of the metafile is drawn."""
        a, b, c, d, e, f = self.world
        across, down = self.scales()
        return (
            (a * x + c * y + e - self.window_origin[0]) * across + self.viewport_origin[0],
            (b * x + d * y + f - self.window_origin[1]) * down + self.viewport_origin[1],
        )


def combined(first: Matrix, second: Matrix) -> Matrix:
    """Return the transform that applies `first` and then `second`."""
    a, b, c, d, e, f = first
    g, h, i, j, k, m = second
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


@dataclass
class Canvas:
    """Collects the characters that a metafile draws."""

    state: State = field(default_factory=State)
    saved: list[State] = field(default_factory=list)
    glyphs: list[Glyph] = field(default_factory=list)

    def save(self) -> None:
        self.saved.append(replace(self.state))

    def restore(self, level: int) -> None:
        """Go back to a saved state. A negative level counts from the latest, and a positive one from the first."""
        position = len(self.saved) + level if level < 0 else level - 1
        if 0 <= position < len(self.saved):
            self.state = self.saved[position]
            del self.saved[position:]

    def write(self, text: str, reference: Point, widths: list[float]) -> None:
        """Draw a text at its point of reference. Without `widths`, those of a font of fixed pitch are taken."""
        state = self.state
        size = state.font.size
        if len(widths) != len(text) or not any(widths):
            widths = [_usual_width(character) * size for character in text]
        x, y = state.pen if state.alignment & FROM_THE_PEN else reference
        # Letters stay upright where the heights of the metafile count upwards.
        downwards = math.copysign(1, state.scales()[1] * (state.world[0] * state.world[3] or 1))
        angle = math.radians(state.font.angle)

        def place(along: float, below: float) -> Point:
            to_the_right = along * math.cos(angle) + below * math.sin(angle)
            lower = below * math.cos(angle) - along * math.sin(angle)
            return x + to_the_right, y + lower * downwards

        along = -sum(widths) * _share_before(state.alignment)
        below = size * _drop_to_baseline(state.alignment)
        size_on_paper = math.dist(state.on_paper(*place(0, 0)), state.on_paper(*place(0, size)))
        for character, width in zip(text, widths, strict=True):
            # Spacing may carry the next character far away, to another cell. That gap is no part of this one.
            inked = min(width, _widest(character) * size)
            if character.strip() and not state.font.is_struck:
                start = state.on_paper(*place(along, below))
                end = state.on_paper(*place(along + inked, below))
                self.glyphs.append(Glyph(character, start, end, size_on_paper))
            along += width
        if state.alignment & FROM_THE_PEN:
            state.pen = place(along, 0)


def _usual_width(character: str) -> float:
    """Return the width of a character as a share of the size of its type."""
    return 1.0 if unicodedata.east_asian_width(character) in "WF" else 0.5


def _widest(character: str) -> float:
    """Return the most that a character is wide in any usual font, as a share of the size of its type."""
    return 0.75 if character in "0123456789.," else 1.2


def _share_before(alignment: int) -> float:
    """Return how much of a text lies before its point of reference."""
    return {CENTRE: 0.5, RIGHT: 1.0}.get(alignment & CENTRE, 0.0)


def _drop_to_baseline(alignment: int) -> float:
    """Return how far the baseline lies below the point of reference, as a share of the size of the type."""
    return {BASELINE: 0.0, BOTTOM: -DESCENT}.get(alignment & BASELINE, ASCENT)
