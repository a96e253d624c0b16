"""What Excel's number formats do to a number: its scale, the words around it, and the digits that are shown."""

import re
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from itertools import takewhile

from reportgen.stock.cells import Cell

# One element of a format's code: "千トン" in quotes, an escaped character, [Red] in brackets, General, E+00, or a sign.
_TOKEN = re.compile(r'"[^"]*"|[\\!_*].|\[[^\]]*\]|general|g/標準|e[+-]0+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[\d.]+)\]")  # such as [>=1000]
# The results of Decimal.compare that satisfy each comparison.
_COMPARISONS = {"<": (-1,), "<=": (-1, 0), "=": (0,), ">=": (0, 1), ">": (1,), "<>": (-1, 1)}
_MULTIPLES = {"千": 3, "k": 3, "万": 4, "百万": 6, "m": 6, "億": 8}  # as powers of 10
_DATE_PART = re.compile(r"y+|m+|d+|g*e+", re.IGNORECASE)  # such as yyyy, or ggge for the year of an era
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
    """Return a number with all its digits, on the scale shown, and with any words of meaning: 1.7364千トン, H20."""
    section = _section_for(number, code)
    shows_nothing = not (section.digits or section.before or section.after)
    if shows_nothing:
        return "" if number else "0"
    if not section.digits:  # such as a dash for zero
        return _plain(number)
    before = section.before.strip()
    after = section.after.strip()
    multiple = _MULTIPLES.get(after.lower())
    if multiple and (section.exponent or not after.isascii()):  # an "m" that scales nothing may be metres
        return _plain(number.scaleb(section.exponent + multiple))
    bare = _plain(number.scaleb(section.exponent))
    if after == "%" and section.exponent != 2:  # only a label
        return bare
    if before or after:
        for worded in (Cell(before + bare + after, 0, 0), Cell(bare + after, 0, 0)):
            is_understood = worded.year or worded.age is not None or worded.bare.digits()
            if is_understood:
                return bare if worded.text.startswith("--") else worded.text
    return bare


def displayed(number: Decimal, code: str) -> str:
    """Return a number as Excel shows it in a column that is wide enough."""
    section = _section_for(number, code)
    digits = _in_pattern(abs(number).scaleb(section.exponent), section.digits)
    shows_zero = not digits.strip("0.,")
    has_own_sign = section is not _sections(code)[0] and not section.condition  # the section for negative numbers
    sign = "-" if number < 0 and not shows_zero and not has_own_sign else ""
    return f"{sign}{section.before}{digits}{section.after}".strip()


def _in_pattern(size: Decimal, pattern: str) -> str:
    """Return a number without a sign in a pattern of digits: 1736.4 in #,##0 is 1,736."""
    if not pattern:
        return ""
    if pattern == "general" or "/" in pattern:
        decimals = max(0, 9 - max(size.adjusted(), 0))  # to make ten digits in all
        return _plain(_rounded(size, decimals))
    mantissa, _, _ = pattern.partition("e")
    whole, _, places = mantissa.partition(".")
    if "e" in pattern:
        return f"{float(size):.{len(places)}E}"
    digits = format(_rounded(size, len(places)), ",f" if "," in whole else "f")
    optional_places = len(places) - len(places.rstrip("#?"))
    for _ in range(optional_places):
        digits = digits.removesuffix("0")
    return digits.rstrip(".").rjust(whole.count("0"), "0")


def _rounded(number: Decimal, decimals: int) -> Decimal:
    """Round half up, as Excel does."""
    return _EXACT.quantize(number, Decimal(1).scaleb(-decimals))


@lru_cache(maxsize=256)
def date_parts(code: str) -> str:
    """Return the letters of a date that the format shows, or "" if it is no format of dates."""
    bare = "".join(token for token in _TOKEN.findall(code.lower()) if len(token) == 1)
    return "" if re.search("[0#?]", bare) else "".join(re.findall("[ymdge]", bare))


def displayed_date(moment: datetime, code: str) -> str:
    """Return a date as Excel shows it, but with the western year even where the format has an era's."""
    parts = {"y": f"{moment.year}", "e": f"{moment.year}", "m": f"{moment.month}", "d": f"{moment.day}"}
    if code == "mm-dd-yy":  # the built-in format, which follows the reader's own settings
        return f"{moment.year}/{moment.month}/{moment.day}"
    text = "".join(token if len(token) == 1 else _literal(token) for token in _TOKEN.findall(code.split(";")[0]))
    return _DATE_PART.sub(lambda part: parts[part[0][-1].lower()].zfill(min(2, len(part[0]))), text)


def _plain(number: Decimal) -> str:
    text = format(number, "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def _section_for(number: Decimal, code: str) -> Section:
    """Return the section that shows a number. Without conditions, they are for positive, negative and zero."""
    sections = _sections(code)
    if any(section.condition for section in sections):
        return next((section for section in sections if section.applies(number)), sections[-1])
    if number < 0 and len(sections) > 1:
        return sections[1]
    if not number and len(sections) > 2:
        return sections[2]
    return sections[0]


@lru_cache(maxsize=256)
def _sections(code: str) -> list[Section]:
    """Return the sections of a format that are for numbers. A fourth one, or one with @, is for text."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = [_section(tokens) for tokens in parts[:3] if "@" not in tokens]
    return sections or [_section(["general"])]


def _section(tokens: list[str]) -> Section:
    """Return what the tokens of one section mean. #,##0,"千トン" shows thousands, with 千トン after them."""
    condition = _condition(tokens)
    tokens = ["general" if token.lower() in ("general", "g/標準") else token for token in tokens]
    placeholders = [position for position, token in enumerate(tokens) if _is_placeholder(token)]
    if not placeholders:
        return Section(_literals(tokens), "", "", 0, condition)
    start = placeholders[0]
    end = placeholders[-1] + 1
    inner = tokens[start:end]
    rest = tokens[end:]
    trailing_commas = len(list(takewhile(lambda token: token == ",", rest)))
    before = _literals(tokens[:start])
    pattern = _literals(inner).lower()
    after = _literals(rest[trailing_commas:])
    # A point in quotes is how 万 is shown: 0"."0, makes 1.7 of 16,530.
    has_quoted_point = "." in pattern and "." not in inner
    shift = len(pattern.partition(".")[2]) if has_quoted_point else 0
    if before.endswith("."):  # as in .00
        before = before[:-1]
        pattern = f".{pattern}"
    # A percent sign multiplies by 100. A comma after the digits, or just before the point, divides by 1,000.
    thousands = trailing_commas + pattern.count(",.")
    exponent = 2 * tokens.count("%") - 3 * thousands - shift
    return Section(before, pattern, after, exponent, condition)


def _condition(tokens: list[str]) -> tuple[str, Decimal] | None:
    """Return the comparison and the number of a section's condition, if it has one."""
    for token in tokens:
        match = _CONDITION.fullmatch(token)
        if match:
            return match[1], Decimal(match[2])
    return None


def _is_placeholder(token: str) -> bool:
    """Say whether a token stands for digits of the number."""
    return token in ("0", "#", "?", "general") or token[:2].lower() == "e+"


def _literals(tokens: list[str]) -> str:
    return "".join(_literal(token) for token in tokens)


def _literal(token: str) -> str:
    """Return what a token prints."""
    if len(token) == 1:
        return token
    if token.startswith("[$"):  # a currency and a locale, such as [$¥-411]
        return token[2:-1].partition("-")[0]
    if token.startswith('"'):
        return token[1:-1]
    if token.startswith(("\\", "!")):  # an escaped character
        return token[1]
    if token.startswith(("_", "*", "[")):  # padding, a colour or a condition
        return ""
    return token
