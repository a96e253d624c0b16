"""What Excel's number formats do to a number: its scale, the words around it, and the digits that are shown."""

import re
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from reportgen.stock.cells import Cell

_TOKEN = re.compile(r'"[^"]*"|[\\!_*].|\[[^\]]*\]|general|g/標準|e[+-]0+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[\d.]+)\]")
_COMPARISONS = {"<": (-1,), "<=": (-1, 0), "=": (0,), ">=": (0, 1), ">": (1,), "<>": (-1, 1)}
_MULTIPLES = {"千": 3, "k": 3, "万": 4, "百万": 6, "m": 6, "億": 8}
_DATE_PART = re.compile(r"y+|m+|d+|g*e+", re.IGNORECASE)
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


@dataclass(frozen=True)
class Section:
    """One of the parts between semicolons. `digits` is its pattern, such as #,##0.0, or "general", or empty."""

    before: str
    digits: str
    after: str
    exponent: int  # the number is shown times 10 to this
    condition: tuple[str, Decimal] | None

    def applies(self, number: Decimal) -> bool:
        return not self.condition or int(number.compare(self.condition[1])) in _COMPARISONS[self.condition[0]]


def unrounded(number: Decimal, code: str) -> str:
    """With all its digits, on the scale that is shown, and with words that give it meaning: 1.7364千トン, H20."""
    section = _section_for(number, code)
    if not (section.digits or section.before or section.after):
        return "" if number else "0"
    if not section.digits:  # such as a dash for zero
        return _plain(number)
    before, after = section.before.strip(), section.after.strip()
    if (multiple := _MULTIPLES.get(after.lower())) and (section.exponent or not after.isascii()):
        return _plain(number.scaleb(section.exponent + multiple))
    bare = _plain(number.scaleb(section.exponent))
    if after == "%" and section.exponent != 2:  # only a label
        return bare
    if before or after:
        for worded in (Cell(before + bare + after, 0, 0), Cell(bare + after, 0, 0)):
            if worded.year or worded.age is not None or worded.bare.digits():
                return bare if worded.text.startswith("--") else worded.text
    return bare


def displayed(number: Decimal, code: str) -> str:
    """As Excel shows it in a column that is wide enough."""
    section = _section_for(number, code)
    size, pattern = abs(number).scaleb(section.exponent), section.digits
    whole, _, places = pattern.partition("e")[0].partition(".")
    if pattern == "general" or "/" in pattern:
        digits = _plain(_EXACT.quantize(size, Decimal(1).scaleb(min(0, max(size.adjusted(), 0) - 9))))
    elif "e" in pattern:
        digits = f"{float(size):.{len(places)}E}"
    elif pattern:
        digits = format(_EXACT.quantize(size, Decimal(1).scaleb(-len(places))), ",f" if "," in whole else "f")
        for _ in range(len(places) - len(places.rstrip("#?"))):
            digits = digits.removesuffix("0")
        digits = digits.rstrip(".").rjust(whole.count("0"), "0")
    else:
        digits = ""
    sections = _sections(code)
    signed = number < 0 and digits.strip("0.,") and (section is sections[0] or section.condition)
    return f"{'-' * bool(signed)}{section.before}{digits}{section.after}".strip()


@lru_cache(maxsize=256)
def date_parts(code: str) -> str:
    """The letters of a date that the format shows, or nothing where it is not a date's."""
    bare = "".join(token for token in _TOKEN.findall(code.lower()) if len(token) == 1)
    return "" if re.search("[0#?]", bare) else "".join(re.findall("[ymdge]", bare))


def displayed_date(moment: datetime, code: str) -> str:
    """With the western year, also where the format has an era's."""
    parts = {"y": f"{moment.year}", "e": f"{moment.year}", "m": f"{moment.month}", "d": f"{moment.day}"}
    if code == "mm-dd-yy":  # the built-in format, which follows the reader's own settings
        return f"{moment.year}/{moment.month}/{moment.day}"
    text = "".join(token if len(token) == 1 else _literal(token) for token in _TOKEN.findall(code.split(";")[0]))
    return _DATE_PART.sub(lambda part: parts[part[0][-1].lower()].zfill(min(2, len(part[0]))), text)


def _plain(number: Decimal) -> str:
    text = format(number, "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def _section_for(number: Decimal, code: str) -> Section:
    sections = _sections(code)
    if any(section.condition for section in sections):
        return next((section for section in sections if section.applies(number)), sections[-1])
    position = 1 if number < 0 else 0 if number else 2
    return sections[position if position < len(sections) else 0]


@lru_cache(maxsize=256)
def _sections(code: str) -> list[Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        parts.append([]) if token == ";" else parts[-1].append(token)
    return [_section(tokens) for tokens in parts[:3] if "@" not in tokens] or [_section(["general"])]


def _section(tokens: list[str]) -> Section:
    condition = next(((m[1], Decimal(m[2])) for token in tokens if (m := _CONDITION.fullmatch(token))), None)
    tokens = ["general" if token.lower() in ("general", "g/標準") else token for token in tokens]
    marks = [n for n, token in enumerate(tokens) if token in ("0", "#", "?", "general") or token[:2].lower() == "e+"]
    if not marks:
        return Section("".join(map(_literal, tokens)), "", "", 0, condition)
    inner, rest = tokens[marks[0] : marks[-1] + 1], tokens[marks[-1] + 1 :]
    thousands = len(rest) - len("".join("," if token == "," else " " for token in rest).lstrip(","))
    pattern = "".join(_literal(token) for token in inner).lower()
    # A point in quotes is how 万 is shown: 0"."0, makes 1.7 of 16,530.
    shift = len(pattern.partition(".")[2]) if "." in pattern and "." not in inner else 0
    before, after = ("".join(map(_literal, part)) for part in (tokens[: marks[0]], rest[thousands:]))
    if before.endswith("."):
        before, pattern = before[:-1], f".{pattern}"
    exponent = 2 * tokens.count("%") - 3 * (thousands + pattern.count(",.")) - shift
    return Section(before, pattern, after, exponent, condition)


def _literal(token: str) -> str:
    if len(token) == 1:
        return token
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return {'"': token[1:-1], "\\": token[1], "!": token[1], "_": "", "*": "", "[": ""}.get(token[0], token)
