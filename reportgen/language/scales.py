"""The unit and the digits that a quantity is shown with, chosen from the size of the stock.

A column or an axis keeps one unit. An amount in a sentence has the digits that its column has, in the unit that
suits its size: 0.057 under "thousand tonnes" is 57 t. A number is rounded in the same way wherever it stands, so it
never falls outside a range that holds it.
"""

import math
from dataclasses import dataclass, replace

from reportgen.language.locale import MISSING, Locale
from reportgen.language.rounding import decimals_apart, decimals_for, round_half_up

# The decimals that a small value may add. One that would still read as zero is written as "<0.1" or the like.
MORE_IN_A_SENTENCE, MORE_IN_A_CELL = 4, 1


@dataclass(frozen=True)
class Unit:
    """A unit such as 千トン, which is a `multiple` and a `noun`. `divisor` takes results to it."""

    multiple: str
    noun: str
    divisor: float

    @property
    def too_many(self) -> int:
        """The number from which the next larger unit is used. Japanese counts in steps of 10,000 from 万."""
        return 10_000 if self.multiple in ("万", "億") else 1_000


@dataclass(frozen=True)
class Scale:
    """`multiple` is a word such as 千 or "thousand"; `divisor` takes results to that unit."""

    locale: Locale
    decimals: int = 2
    noun: str = ""
    multiple: str = ""
    divisor: float = 1.0
    at_least: int = 0  # significant figures, in a sentence
    significant: int = 0  # exactly so many, in place of `decimals`
    units: tuple[Unit, ...] = ()  # those that a sentence may choose from, smallest first
    finest: int | None = None  # the most decimals that are worth showing
    is_quoted: bool = False  # whether sentences quote its tables, whose cells then have the sentences' digits
    judged: float | None = None  # the value that a verdict is on
    rivals: tuple[float, ...] = ()  # what the verdict compares it with

    @property
    def unit(self) -> str:
        return self._name_of(self._own_unit)

    def heading(self, label: str, separator: str = " ") -> str:
        if not self.unit:
            return label
        return f"{label}{separator.strip(' ')}（{self.unit}）" if self.locale.ja else f"{label}{separator}({self.unit})"

    def cell(self, value: float, apart_from: tuple[float, ...] = ()) -> str:
        """Return the number alone, in the unit of its column's heading."""
        if not math.isfinite(value):
            return MISSING
        if self.is_quoted:
            # No cell needs a fraction of a tonne under a heading of thousands.
            most = max(self.decimals + 2, round(math.log10(self.divisor)))
            decimals = self._decimals(value, apart_from, self.at_least, most)
        else:
            most = self.decimals + MORE_IN_A_CELL
            decimals = self._decimals(value, apart_from, 0, most)
        if self._reads_as_zero(value, decimals):
            return self._less_than(most if self.multiple else self.decimals + 1)
        return self.locale.number(value / self.divisor, decimals)

    def amount(self, value: float, apart_from: tuple[float, ...] = ()) -> str:
        """Return the number with its unit, and with more digits where it would look equal to one of `apart_from`."""
        if not math.isfinite(value):
            return MISSING
        return self._with_unit(*self._in_a_sentence(value, apart_from))

    def exact(self, value: float) -> str:
        """With every decimal that it takes to show whole units of the results."""
        places = round(math.log10(self.divisor))
        zeros = next((count for count in range(places) if round(value) % 10 ** (count + 1)), places)
        return replace(self, decimals=max(self.decimals, places - zeros)).amount(value)

    def span(self, low: float, high: float) -> str:
        """Return a range. Each end has the digits that it has alone, and a shared unit is written once."""
        first, first_unit = self._in_a_sentence(low)
        last, last_unit = self._in_a_sentence(high)
        if (first, first_unit) == (last, last_unit):
            return self._with_unit(last, last_unit)
        if low == 0 and self.units:
            start = first
        elif first_unit.multiple and first_unit != last_unit and not self.locale.ja and low >= last_unit.divisor / 10:
            # English writes 0.692–1.422 million tonnes, and not 692 thousand–1.422 million tonnes.
            shift = round(math.log10(last_unit.divisor / first_unit.divisor))
            decimals = len(first.partition(".")[2]) + shift
            start = self.locale.number(float(first.replace(",", "")) / 10**shift, decimals)
        elif first_unit.multiple and (self.locale.ja or first_unit != last_unit):
            start = f"{first} {first_unit.multiple}"
        elif first_unit != last_unit:
            start = self._with_unit(first, first_unit)
        else:
            start = first
        return start + self.locale.dash + self._with_unit(last, last_unit)

    @property
    def _own_unit(self) -> Unit:
        return Unit(self.multiple, self.noun, self.divisor)

    def _in_a_sentence(self, value: float, apart_from: tuple[float, ...] = ()) -> tuple[str, Unit]:
        """Return the digits of an amount, and the unit that they are in."""
        if not math.isfinite(value):
            return MISSING, self._own_unit
        if value == 0 and self.units:
            return "0", self.units[0]
        most = self.decimals + MORE_IN_A_SENTENCE if self.finest is None else self.finest
        decimals = self._decimals(value, apart_from, self.at_least, most)
        rounded = float(round_half_up(value / self.divisor, decimals))
        unit = self._unit_for(abs(rounded))
        # The decimal point moves with the unit, and the digits stay.
        shift = round(math.log10(unit.divisor / self.divisor))
        if self._reads_as_zero(value, decimals):
            return self._less_than(most + shift if self.units else self.decimals + 1), unit
        return self.locale.number(rounded / 10**shift, decimals + shift), unit

    def _unit_for(self, size: float) -> Unit:
        """Return the unit for an amount that is so many of the scale's own, which it keeps if it can."""
        own = self._own_unit
        if not self.units or 1 <= size < own.too_many:
            return own
        filled = [unit for unit in self.units if size >= unit.divisor / self.divisor]
        return filled[-1] if filled else self.units[0]

    def _decimals(self, value: float, apart_from: tuple[float, ...], at_least: int, most: int) -> int:
        """Return the decimals of a value in the scale's own unit. Only a comparison takes them beyond `most`."""
        value /= self.divisor
        decimals = decimals_for(value, self.significant) if self.significant else self.decimals
        if self.multiple:  # 114.3 万トン beside 53.9, and not 114
            decimals = max(decimals, self.decimals)
        if at_least and value:
            decimals = max(decimals, decimals_for(value, at_least))
        if value > 0 and not round_half_up(value, decimals):
            decimals = decimals_for(value, 1)
        decimals = min(decimals, most)
        decimals = self._as_fine_as_the_judged(value, decimals)
        return decimals_apart(value, [other / self.divisor for other in apart_from], decimals)

    def _as_fine_as_the_judged(self, value: float, decimals: int) -> int:
        """Where a verdict gives its value more digits, give them also to the values that would round to the same.

        Otherwise a last year of 13.14 would stand beside a highest of 13.1.
        """
        if self.judged is None:
            return decimals
        judged = self.judged / self.divisor
        needed = decimals_apart(judged, [rival / self.divisor for rival in self.rivals], decimals)
        while decimals < needed and round_half_up(value, decimals) == round_half_up(judged, decimals):
            decimals += 1
        return decimals

    def _reads_as_zero(self, value: float, decimals: int) -> bool:
        return value > 0 and not round_half_up(value / self.divisor, decimals)

    def _less_than(self, decimals: int) -> str:
        return f"<{self.locale.number(0.1**decimals, decimals)}"

    def _name_of(self, unit: Unit) -> str:
        return ("" if self.locale.ja else " ").join(filter(None, (unit.multiple, unit.noun)))

    def _with_unit(self, digits: str, unit: Unit) -> str:
        name = self._name_of(unit)
        return digits + name if name in ("", "%") else f"{digits} {name}"


def tonnes(locale: Locale, decimals: int = 0, significant: int = 0) -> Scale:
    """Return the scale of masses that are in tonnes whatever their size."""
    unit = _units_of_mass(locale)[0]
    return Scale(locale, decimals, unit.noun, at_least=2, significant=significant, units=(unit,), finest=2)


def mass_scale(locale: Locale, largest: float) -> Scale:
    """Return the scale of masses up to `largest` tonnes. Both languages round at the same digit."""
    if largest < 3_000:
        return tonnes(locale, 1 if largest < 100 else 0)
    if largest < 200_000:
        ja, en = (1, "千"), (1, "thousand")
    else:
        ja, en = (1, "万"), (0, "thousand")
    decimals, multiple = ja if locale.ja else en
    return _scale_among(locale, _units_of_mass(locale), multiple, decimals, smallest=0.01)


def count_scale(locale: Locale, largest: float, noun: str = "fish") -> Scale:
    """Return the scale of numbers of animals up to `largest`, which like the results is in thousands."""
    if largest < 1_000:
        ja, en = (1, "千"), (1, "thousand")
    elif largest < 500_000:
        ja, en = (0, "万"), (2, "million")
    else:
        ja, en = (1, "億"), (2, "billion")
    decimals, multiple = ja if locale.ja else en
    return _scale_among(locale, _units_of_count(locale, noun), multiple, decimals, smallest=0.001)


def count_in_full(locale: Locale, largest: float, noun: str = "fish") -> Scale:
    """Return the scale of a main table's column of animals: thousands, or millions from a billion animals on."""
    counted = "尾" if locale.ja else noun
    if largest >= 1_000_000:
        return Scale(locale, 0, counted, "百万" if locale.ja else "million", 1e3)
    return Scale(locale, 1 if largest < 1_000 else 0, counted, "千" if locale.ja else "thousand")


def _scale_among(locale: Locale, units: tuple[Unit, ...], multiple: str, decimals: int, smallest: float) -> Scale:
    """Return the scale whose tables are in the unit with this multiple. No amount is finer than `smallest`."""
    own = next(unit for unit in units if unit.multiple == multiple)
    finest = round(math.log10(own.divisor / smallest))
    return Scale(locale, decimals, own.noun, multiple, own.divisor, at_least=2, units=units, finest=finest)


def _units_of_mass(locale: Locale) -> tuple[Unit, ...]:
    if locale.ja:
        return Unit("", "トン", 1.0), Unit("千", "トン", 1e3), Unit("万", "トン", 1e4)
    return Unit("", "t", 1.0), Unit("thousand", "tonnes", 1e3), Unit("million", "tonnes", 1e6)


def _units_of_count(locale: Locale, noun: str) -> tuple[Unit, ...]:
    if locale.ja:
        return Unit("", "尾", 1e-3), Unit("千", "尾", 1.0), Unit("万", "尾", 10.0), Unit("億", "尾", 1e5)
    return Unit("", noun, 1e-3), Unit("thousand", noun, 1.0), Unit("million", noun, 1e3), Unit("billion", noun, 1e6)
