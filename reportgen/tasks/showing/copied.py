"""Reading a number as someone copies it from a report in either language, such as 13.8千トン or "6,720 t"."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

MULTIPLES = {
    "百万": 10**6,
    "千": 10**3,
    "万": 10**4,
    "億": 10**8,
    "thousand": 10**3,
    "million": 10**6,
    "billion": 10**9,
}
# The words for a unit, by what they measure. Any other word is passed over, as in "0.4 per year".
MEASURES = {
    "mass": ("トン", "tonnes", "tonne", "tons", "ton", "t"),
    "count": ("尾", "個体", "匹", "fish", "individuals", "crabs"),
    "percent": ("%", "％", "パーセント", "percent"),
    "kg": ("kg",),
}
_MEASURE_OF = {word: measure for measure, words in MEASURES.items() for word in words}
_DIGITS = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|\.\d+"
_UNIT = rf"\s*(?P<multiple>{'|'.join(MULTIPLES)})?\s*(?:(?P<noun>{'|'.join(_MEASURE_OF)})(?![A-Za-z/]))?"
_TYPED = re.compile(rf"(?P<digits>[-+]?(?:{_DIGITS})(?:e[-+]?\d{{1,2}})?){_UNIT}[^\d._]*[.。]?", re.IGNORECASE)
# In running text, digits that follow a Latin letter belong to a symbol, such as F30%SPR.
_IN_TEXT = re.compile(rf"(?<![A-Za-z\d.])(?P<digits>−?(?:{_DIGITS})(?:E−?\d+)?){_UNIT}")
_UNIT_ALONE = re.compile(_UNIT, re.IGNORECASE)
_BETWEEN_ENDS = ("–", "～", "〜", "~")
_MINUS_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑▲△", "-"))


@dataclass(frozen=True)
class Copied:
    """A number with the digits that were printed. `multiple` is 1,000 for 千, and `measure` is a key of MEASURES."""

    digits: Decimal
    multiple: Decimal = Decimal(1)
    measure: str = ""

    @property
    def amount(self) -> Decimal:
        """The number in tonnes, in single animals or in percent."""
        return self.digits * self.multiple

    @property
    def is_bare(self) -> bool:
        """Whether it came without a unit, and so may have been copied from under any heading."""
        return self.multiple == 1 and not self.measure

    @property
    def half_step(self) -> float:
        """Half of its last digit, which is how far rounding may have moved it."""
        return 0.5 * 10.0 ** int(self.digits.as_tuple().exponent)

    def is_printed_as(self, printed: "Copied") -> bool:
        """Whether a reader who saw `printed` could have typed this number."""
        if self.is_bare:
            return self.digits in (printed.digits, printed.amount)
        return self.amount == printed.amount and self.measure in ("", printed.measure)


def read_number(typed: str) -> Copied | None:
    """Return the number that was typed, or None if the text is not one number."""
    plain = unicodedata.normalize("NFKC", typed).translate(_MINUS_SIGNS).strip()
    plain = re.sub(r"^(約|about\s)\s*", "", plain)
    match = _TYPED.fullmatch(plain)
    if match is None:
        return None
    return _copied(match["digits"], match)


def numbers_in(text: str) -> Iterator[tuple[int, int, Copied]]:
    """Yield each number of a printed text, with where it starts and where its unit ends."""
    matches = list(_IN_TEXT.finditer(text))
    for match, following in zip(matches, [*matches[1:], None], strict=False):
        unit_from = match
        end = match.start() + len(match[0].rstrip())
        between = text[match.end() : following.start()] if following else ""
        starts_range = between.strip() in _BETWEEN_ENDS
        if following and starts_range and not match["multiple"] and not match["noun"]:
            unit_from = following  # a range has its unit once, at its end
        number = _copied(match["digits"].replace("−", "-"), unit_from)
        if following and starts_range and not number.measure:
            # In 9千～1.3万トン, each end has its own multiple, and only the last has the tonnes.
            number = Copied(number.digits, number.multiple, _measure_in(following))
        yield match.start(), end, number


def under_heading(number: Copied, heading: str) -> Copied:
    """Return the number of a cell with the unit that its heading gives in brackets, if it has none of its own."""
    for unit in re.findall(r"[(（]([^()（）]+)[)）]", heading):
        match = _UNIT_ALONE.fullmatch(unit)
        if match and number.is_bare:
            return _copied(str(number.digits), match)
    return number


def _copied(digits: str, unit: re.Match[str]) -> Copied:
    """Return the number that has these digits and the unit that was matched."""
    multiple = MULTIPLES.get((unit["multiple"] or "").lower(), 1)
    return Copied(Decimal(digits.replace(",", "")), Decimal(multiple), _measure_in(unit))


def _measure_in(unit: re.Match[str]) -> str:
    return _MEASURE_OF.get((unit["noun"] or "").lower(), "")
