"""What a unit means, worked out from its parts: any number of scales, a base, and what it is taken per.

So 千トン, 1,000 t, '000 tonnes and ×10³トン are all one unit, and no list of spellings has to be whole.
`unit_phrases.py` finds such phrases in a heading or a sentence.
"""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import CIRCLED, RAISED, Cell, normalise


class Measure(Enum):
    """What a unit measures."""

    WEIGHT = "weight"
    COUNT = "count"
    PERCENT = "percent"
    COUNT_PER_KG = "count per kg"
    SCALE = "scale"  # "thousands" or ×1000, with nothing to say of what
    OTHER = "other"  # money, effort or a rate, which no input that has a unit is measured in
    UNKNOWN = "unknown"  # it looks like a unit, and its size is not certain


# The units that reportgen keeps quantities in: what each measures, and its power of ten from a kilogram or a fish.
STORED_UNITS = {
    "t": (Measure.WEIGHT, 3),
    "kg": (Measure.WEIGHT, 0),
    "thousand": (Measure.COUNT, 3),
    "%": (Measure.PERCENT, 0),
    "per kg": (Measure.COUNT_PER_KG, 0),
}


@dataclass(frozen=True)
class Unit:
    """A unit as a power of ten of a kilogram, of one fish, or of whatever else it measures."""

    measures: Measure
    power: int = 0

    def factor_to(self, stored_unit: str) -> float | None:
        """Return what to multiply by to get one of `STORED_UNITS`, or None if that measures something else."""
        if stored_unit not in STORED_UNITS:
            return None
        measures, power = STORED_UNITS[stored_unit]
        # Under a count, "thousands" can only be thousands of fish. Under a weight, it could be of kg or of tonnes.
        is_scaled_count = self.measures is Measure.SCALE and measures is Measure.COUNT
        if self.measures is not measures and not is_scaled_count:
            return None
        return float(f"1e{self.power - power}")


UNKNOWN = Unit(Measure.UNKNOWN)

# Each base as a pattern, with what it means. Where one begins like another, the longer one stands first.
_BASES = {
    "キロトン|kilo ?ton(?:ne)?s?|k ?ton(?:ne)?s?|kt": Unit(Measure.WEIGHT, 6),
    "(?:short|long|us|imperial) ?tons?": UNKNOWN,
    "(?:metric ?)?ton(?:ne)?s?|トン|[屯噸瓲]|t(?!g)": Unit(Measure.WEIGHT, 3),
    "キログラム|キロ|kilogram(?:me)?s?|kilos?|kgs?": Unit(Measure.WEIGHT, 0),
    # Case is not kept, so "mg" could be a milligram or a tonne, and "mt" a metric ton or a million tonnes.
    "[mgt]g|mmt|mt|megaton(?:ne)?s?|メガトン|ミリグラム": UNKNOWN,
    "グラム|gram(?:me)?s?|gr|g": Unit(Measure.WEIGHT, -3),
    "個体|[尾匹個杯枚本]|individuals?|inds?|fish|crabs?|pieces|pcs": Unit(Measure.COUNT),
    "%|percent|パーセント": Unit(Measure.PERCENT),
    "lbs?|pounds?|ポンド|cwt|oz|[貫斤匁箱樽俵袋‰]|ケース|box(?:es)?|cases": UNKNOWN,
    "[円網隻回日粒]|時間|yen|jpy|usd|hauls?|days?|hours?|[cm]m": Unit(Measure.OTHER),
}
_POWERS = {
    "十": 1,
    "百": 2,
    "千": 3,
    "万": 4,
    "億": 8,
    "ten": 1,
    "hundred": 2,
    "thousand": 3,
    "million": 6,
    "billion": 9,
}
# ×10³ is often found as ×103, where the raising of the 3 was lost.
_FLATTENED_POWERS = {f"10{power}": power for power in range(2, 10)}
# A negative power is uncertain: some authors mean the values to be multiplied by it, and others that they have been.
_UNCERTAIN_POWER = -1

_GAP = r"[ _]?"
_NUMBER = r"'?000(?:,000)?'?s?|10\^[-+]?\d+|10-\d(?!\d)|1e[-+]?\d+|\d+(?:[, ]\d{3})*(?:\.\d+)?(?:'?s(?![a-z]))?"
_SCALE_WORD = r"[十百千万億]|(?:ten|hundred|thousand|million|billion)s?(?:[ _-]?of)?"
_PER = rf" ?(?:/|per{_GAP}) ?(?P<per>[^\s()\[\],、。|]+)"
PHRASE = re.compile(
    rf"(?P<times>[×x*] ?)?(?:(?P<number>{_NUMBER}){_GAP})?"
    rf"(?P<scales>(?:(?:{_SCALE_WORD})[ _-]?)*)"
    rf"(?:(?P<base>{'|'.join(_BASES)})(?:{_PER})?)?"
)
_PLAIN_SIGNS = str.maketrans("’‘′`【】〔〕{}−✕", "''''()()()-×")
_ONE_FISH = re.compile(r"1?(?:尾|個体|匹|fish|inds?\.?|individual)")
_ONE_YEAR = re.compile(r"年|year|yr|y")


@lru_cache(maxsize=10_000)
def plain_words(text: str) -> str:
    """Return the text in lower case and half width, with single spaces, and without the marks of notes."""
    text = re.sub(r"(?<!\d)10([⁻⁰¹²³⁴-⁹]+)", r"10^\1", text)  # 10³ would otherwise become 103
    text = re.sub(rf"(?<![\^m{RAISED}])[{RAISED}]+|[{CIRCLED}]|‡:?[\d,]*", "", text)  # （トン）¹ loses its mark
    text = unicodedata.normalize("NFKC", text)  # ㌧ becomes トン, and （ becomes (
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text).casefold()  # CatchKg becomes catch kg
    text = re.sub(r"(?<=[a-z]{3})(?=(?:kg|kt|tonnes)\b)", " ", text)  # and so does catchkg
    text = text.translate(_PLAIN_SIGNS).replace("10**", "10^")
    text = re.sub(r"※\d?|\*\d?(?! ?\d)", "", text)  # *1 is a mark, and *1000 a scale
    return " ".join(text.split())


def unit_of(phrase: re.Match[str]) -> Unit | None:
    """Return the unit that a match of `PHRASE` spells, or None if it is an amount such as 25万トン, or is empty."""
    if not (phrase["number"] or phrase["scales"] or phrase["base"]):
        return None
    number_power = _power_of_number(phrase["number"]) if phrase["number"] else 0
    if number_power is None:
        return None
    scale_words = re.findall("|".join(_POWERS), phrase["scales"])
    power = number_power + sum(_POWERS[word] for word in scale_words)
    if phrase["number"] and power == 0:  # 1尾 is one fish, and 1 is a number
        return None
    if number_power <= _UNCERTAIN_POWER:
        return UNKNOWN
    if not phrase["base"]:
        return Unit(Measure.SCALE, power)
    base = next(unit for pattern, unit in _BASES.items() if re.fullmatch(pattern, phrase["base"]))
    return _taken_per(Unit(base.measures, base.power + power), phrase["per"])


def _power_of_number(number: str) -> int | None:
    """Return the power of ten that a number such as 1,000, '000 or 10^3 is, or None if it is no such power."""
    if number == "1.000" or number.startswith("10-"):  # one or a thousand; ×10⁻³ without its raising
        return _UNCERTAIN_POWER
    if number in _FLATTENED_POWERS:
        return _FLATTENED_POWERS[number]
    if exponent := re.fullmatch(r"(?:10\^|1e)([-+]?\d{1,2})", number):
        return int(exponent[1])
    digits = re.sub(r"[', s]", "", number)
    if re.fullmatch(r"10*|(?:000)+", digits):
        return digits.count("0")
    return None


def _taken_per(unit: Unit, per: str | None) -> Unit:
    """Return what a unit becomes when it is followed by "/" or "per" and the word `per`."""
    if per is None or _ONE_YEAR.fullmatch(per):
        return unit
    if unit.measures is Measure.WEIGHT and _ONE_FISH.fullmatch(per):
        return unit
    if unit.measures is Measure.WEIGHT and _ONE_FISH.search(per):  # kg/千尾
        return UNKNOWN
    if unit.measures is Measure.COUNT and per == "kg":
        return Unit(Measure.COUNT_PER_KG, unit.power)
    return Unit(Measure.OTHER)


@lru_cache(maxsize=10_000)
def parse_unit(text: str) -> Unit | None:
    """Return the unit that is all of the text, as in "千トン", "(1,000 t)" or "単位：万尾", or else None."""
    words = plain_words(text).strip("()[] ")
    words = re.sub(r"^(?:単位|units?) ?: ?", "", words)
    if words.replace(" ", "") == "perkg":
        return Unit(Measure.COUNT_PER_KG)
    phrase = PHRASE.fullmatch(words)
    if not phrase or re.fullmatch(r"x?[\d, ]+", words):  # a number alone is a value or an age
        return None
    return unit_of(phrase)


def unit_factor(text: str, stored_unit: str) -> float | None:
    """Return the factor from the unit that is all of the text to `stored_unit`, or None if it is no such unit."""
    unit = parse_unit(text)
    return unit.factor_to(stored_unit) if unit else None


def is_unit(text: str) -> bool:
    """Say whether the text is a unit of weight or number, or a percent sign, and so names no quantity.

    "10トン" is left out, since without brackets it more often heads a class of vessels.
    """
    unit = parse_unit(text)
    if unit is None or unit.measures in (Measure.OTHER, Measure.UNKNOWN):
        return False
    return not re.match(r"10 ?(?:トン|t|kg|g)", plain_words(text))


def is_unit_note(text: str) -> bool:
    """Say whether the text is what a row of units holds: a known unit, anything in brackets, or a dash for none."""
    return is_unit(text) or bool(re.fullmatch(r"-|[(\[].*[)\]]|[ck]?m2?|m{2}|h|日|網|回|度", normalise(text)))


def with_bracketed_units(texts: tuple[str, ...]) -> str:
    """Join the texts of a heading, with brackets round a unit that had a cell to itself."""
    return " ".join(f"({text.strip('()（）')})" if is_unit(text) else text for text in texts)


def require_one_unit(cells: Iterable[Cell], path: Path) -> None:
    """Refuse a column whose cells show different units. This is for columns whose unit is not converted."""
    with_unit = [cell for cell in cells if cell.unit]
    for cell in with_unit:
        first = with_unit[0]
        if cell.unit != first.unit:
            raise not_in_unit(cell, first.text, path)


def not_in_unit(cell: Cell, expected: str, path: Path) -> UserError:
    """Return the error for a cell whose unit is not that of the rest of its column."""
    return mistake(
        Message("{text} is not in the unit of {expected}.", text=cell.text, expected=expected),
        Message("Give all in one unit."),
        path,
        cell.address,
    )
