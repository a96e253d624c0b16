"""An equation of Equation Editor 3 or MathType in, its TeX out.

Both store it in MTEF, a tree of records that Design Science published, in versions 3 and 5. Only the records and
templates of everyday formulas are read. Any other refuses the whole equation, whose picture is then used.
"""

from dataclasses import dataclass, field
from itertools import groupby

from reportgen.stock.reading.tex_writing import (
    bracketed,
    damaged_equation,
    fraction,
    grid,
    scripts,
    signs,
    unknown_part,
    upright,
    words,
)

_END, _LINE, _CHARACTER, _TEMPLATE, _PILE, _MATRIX, _EMBELLISHMENT, _RULER, _FONT, _SIZE = range(10)
_PLAIN_SIZES = range(10, 15)
_COLOUR, _COLOUR_DEFINITION, _FONT_DEFINITION, _PREFERENCES, _ENCODING = range(15, 20)
_FIRST_FUTURE_RECORD = 100

_TEXT_STYLES = (1, 12)  # the second is for Japanese
_FUNCTION_STYLE = 2
_VECTOR_STYLE = 7
_SPACES = {0xEB00: "", 0xEB01: "", 0xEB02: " ", 0xEB04: " ", 0xEB05: "  ", 0xEB08: ""}
_SPACES |= {0xEF00: "", 0xEF01: "", 0xEF02: " ", 0xEF03: " ", 0xEF04: " ", 0xEF05: "  ", 0xEF06: "    ", 0xEF08: ""}
_ACCENTS = {2: "dot", 3: "ddot", 8: "tilde", 9: "hat", 11: "vec", 17: "bar"}
_PRIMES = {5: "'", 6: "''"}
_FENCES = ["⟨⟩", "()", "{}", "[]", "||", "‖‖", "⌊⌋", "⌈⌉"]  # the first templates of both versions
_TEMPLATES = {
    3: {13: "root", 14: "fraction", 15: "scripts", 16: "underline", 17: "overline", 29: "∑", 30: "∑", 31: "∏", 32: "∏"}
    | {44: "scripts"},  # those that lead a letter, which authors also use for those that follow one
    5: {10: "root", 11: "fraction", 12: "underline", 13: "overline", 16: "∑", 17: "∏", 32: "tilde", 33: "hat"}
    | dict.fromkeys((27, 28, 29), "scripts"),
}


@dataclass
class _Character:
    code: int
    style: int
    marks: list[int] = field(default_factory=list)


def tex_of_mtef(content: bytes) -> str:
    """Return the TeX of an equation's MTEF, which begins with the number of its version."""
    return _Reader(content).equation()


class _Reader:
    """Reads the records in order. A line or a template comes out as its TeX, and a character as it is."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._position = 0
        self._version = self._byte()

    def equation(self) -> str:
        if self._version not in _TEMPLATES:
            raise unknown_part(f"MTEF {self._version}")
        self._bytes(4)  # the platform, and the product with its version
        if self._version == 5:
            self._skip_name()
            self._byte()
        return _line(self._list())

    def _list(self) -> list[str | _Character]:
        """Read the records up to the end of the present list."""
        items: list[str | _Character] = []
        while True:
            kind, options = self._tag()
            if kind == _END:
                return items
            if kind == _LINE:
                items.append(self._slot(options))
            elif kind == _CHARACTER:
                items.append(self._character(options))
            elif kind == _TEMPLATE:
                items.append(self._template())
            elif kind == _PILE:
                items.append(self._pile(options))
            elif kind == _MATRIX:
                items.append(self._matrix())
            else:
                self._skip_formatting(kind)

    def _tag(self) -> tuple[int, int]:
        """Read a record's kind and options, and pass over the nudge that moves it a little."""
        kind, options = self._byte(), 0
        if self._version == 3:
            kind, options = kind & 0x0F, kind >> 4
        elif _LINE <= kind <= _EMBELLISHMENT:
            options = self._byte()
        if options & 0x08 and self._bytes(2) == b"\x80\x80":
            self._bytes(4)
        return kind, options

    def _slot(self, options: int) -> str:
        if options & 0x04:  # its line spacing
            self._bytes(2)
        if options & 0x02:
            self._skip_ruler()
        is_empty = options & 0x01
        return "" if is_empty else _line(self._list())

    def _character(self, options: int) -> _Character:
        style = self._byte() - 128
        if self._version == 5 and (options & 0x20 or style == 127):
            raise unknown_part("CHAR")  # it is known only by its place in some font
        character = _Character(self._word(), style)
        if self._version == 5 and options & 0x04:
            self._byte()
        if self._version == 5 and options & 0x10:
            self._word()
        if options & (0x02 if self._version == 3 else 0x01):
            while (kind := self._tag()[0]) != _END:
                if kind != _EMBELLISHMENT:
                    raise unknown_part(f"record {kind}")
                character.marks.append(self._byte())
        return character

    def _template(self) -> str:
        selector, variation = self._byte(), self._byte()
        if self._version == 5 and variation & 0x80:
            variation = (variation & 0x7F) | (self._byte() << 8)
        self._byte()  # how it is aligned
        slots = [item for item in self._list() if isinstance(item, str)]  # its characters only draw its own signs
        if selector < len(_FENCES) and len(slots) == 1:
            return self._fenced(_FENCES[selector], variation, slots[0])
        shape = _TEMPLATES[self._version].get(selector)
        first, second, third = [*slots, "", "", ""][:3]
        if shape == "fraction" and len(slots) == 2:
            return fraction(first, second)
        if shape == "root":
            return rf"\sqrt[{second}]{{{first}}}" if second else rf"\sqrt{{{first}}}"
        if shape == "scripts" and len(slots) == 2 and not (self._version == 5 and variation & 0x01):
            return scripts(first, second)
        if shape in ("∑", "∏"):
            return f"{signs(shape).strip()}{scripts(second, third)} {first}"
        if shape in ("underline", "overline", "tilde", "hat") and variation == 0:
            return rf"\{shape}{{{first}}}"
        raise unknown_part(f"template {selector}.{variation}")

    def _fenced(self, pair: str, variation: int, inside: str) -> str:
        has_both = variation == (0 if self._version == 3 else 3)
        opening = pair[0] if has_both or variation == 1 else ""
        closing = pair[1] if has_both or variation == 2 else ""
        if not opening and not closing:
            raise unknown_part(f"fence {variation}")
        return bracketed(opening, inside, closing)

    def _pile(self, options: int) -> str:
        self._bytes(2)  # how it is aligned
        if options & 0x02:
            self._skip_ruler()
        lines = [_line([item]) for item in self._list()]
        lines = [line for line in lines if line]
        return lines[0] if len(lines) == 1 else grid([[line] for line in lines])

    def _matrix(self) -> str:
        self._bytes(3)  # how it is aligned
        rows, columns = self._byte(), self._byte()
        rules = self._bytes((rows + 4) // 4) + self._bytes((columns + 4) // 4)  # two bits for each
        cells = [_line([item]) for item in self._list()]
        if any(rules) or not cells or len(cells) != rows * columns:
            raise unknown_part("MATRIX")
        return grid([cells[start : start + columns] for start in range(0, len(cells), columns)])

    def _skip_formatting(self, kind: int) -> None:
        """Pass over a record that sets only sizes, fonts or colours."""
        if kind in _PLAIN_SIZES:
            return
        if kind == _SIZE:
            self._bytes({100: 3, 101: 2}.get(self._byte(), 1))
        elif kind == _FONT and self._version == 3:
            self._bytes(2)
            self._skip_name()
        elif self._version == 3:
            raise unknown_part(f"record {kind}")
        elif kind == _FONT:
            self._count()
            self._byte()
        elif kind == _COLOUR:
            self._count()
        elif kind == _COLOUR_DEFINITION:
            options = self._byte()
            self._bytes(8 if options & 0x01 else 6)
            if options & 0x04:
                self._skip_name()
        elif kind == _FONT_DEFINITION:
            self._count()
            self._skip_name()
        elif kind == _ENCODING:
            self._skip_name()
        elif kind == _PREFERENCES:
            self._skip_preferences()
        elif kind >= _FIRST_FUTURE_RECORD:
            self._bytes(self._count())
        else:
            raise unknown_part(f"record {kind}")

    def _skip_preferences(self) -> None:
        self._byte()
        for _ in ("sizes", "spacings"):
            remaining = self._byte()
            while remaining > 0:  # each is written in half bytes, and ends with the half byte 15
                remaining -= divmod(self._byte(), 16).count(15)
        for _style in range(self._byte()):
            if self._count():
                self._byte()

    def _skip_ruler(self) -> None:
        if self._byte() != _RULER:
            raise unknown_part("RULER")
        self._bytes(3 * self._byte())

    def _skip_name(self) -> None:
        while self._byte():
            pass

    def _count(self) -> int:
        count = self._byte()
        return self._word() if count == 255 else count

    def _word(self) -> int:
        return int.from_bytes(self._bytes(2), "little")

    def _byte(self) -> int:
        return self._bytes(1)[0]

    def _bytes(self, count: int) -> bytes:
        start, self._position = self._position, self._position + count
        if self._position > len(self._content):
            raise damaged_equation()
        return self._content[start : self._position]


def _line(items: list[str | _Character]) -> str:
    """Return the TeX of a line. Neighbouring letters of one style are taken together, since they may spell exp."""
    tex = ""
    ends_in_script = False
    for style, run in groupby(items, _plain_style):
        if style is not None:
            tex += _styled([item for item in run if isinstance(item, _Character)], style)
            ends_in_script = False
            continue
        for item in run:
            piece = item if isinstance(item, str) else _marked(item)
            is_script = isinstance(item, str) and item.startswith(("_", "^"))
            if is_script and (ends_in_script or not tex):
                tex += "{}"  # TeX takes no script without something before it, and no two alike
            tex += piece
            ends_in_script = is_script
    return tex if tex.endswith("\\ ") else tex.strip()


def _plain_style(item: str | _Character) -> int | None:
    """Return the style of a character that has no accent, and None for anything else."""
    return item.style if isinstance(item, _Character) and not item.marks else None


def _styled(characters: list[_Character], style: int) -> str:
    text = "".join(_SPACES.get(character.code, chr(character.code)) for character in characters)
    if style in _TEXT_STYLES:
        return words(text)
    if style == _FUNCTION_STYLE:
        return upright(text)
    if style == _VECTOR_STYLE:
        return rf"\mathbf{{{signs(text)}}}"
    return signs(text)


def _marked(character: _Character) -> str:
    tex = _styled([character], character.style)
    for mark in character.marks:
        if mark in _PRIMES:
            tex += _PRIMES[mark]
        elif mark in _ACCENTS:
            tex = rf"\{_ACCENTS[mark]}{{{tex.strip()}}}"
        else:
            raise unknown_part(f"embellishment {mark}")
    return tex
