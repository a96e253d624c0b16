"""The unit and the digits that a quantity is shown with, chosen from the size of the stock."""

import math
from dataclasses import dataclass, replace

from reportgen.language.locale import MISSING, Locale
from reportgen.language.rounding import decimals_apart, decimals_for, round_half_up

# The decimals that a small value may add. One that would still read as zero is written as "<0.1" or the like.
MORE_IN_A_SENTENCE, MORE_IN_A_CELL = 4, 1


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

    @property
    def unit(self) -> str:
        return ("" if self.locale.ja else " ").join(filter(None, (self.multiple, self.noun)))

    def heading(self, label: str, separator: str = " ") -> str:
        if not self.unit:
            return label
        return f"{label}{separator.strip(' ')}（{self.unit}）" if self.locale.ja else f"{label}{separator}({self.unit})"

    def cell(self, value: float, apart_from: tuple[float, ...] = ()) -> str:
        """The number alone, as in a table."""
        return self._digits(value, apart_from, 0, MORE_IN_A_CELL)

    def amount(self, value: float, apart_from: tuple[float, ...] = ()) -> str:
        """With its unit, and more digits where it would look equal to a value that it is compared with."""
        digits = self._digits(value, apart_from, self.at_least, MORE_IN_A_SENTENCE)
        return self._with_unit(digits) if math.isfinite(value) else MISSING

    def exact(self, value: float) -> str:
        """With every decimal that it takes to show whole units of the results."""
        places = round(math.log10(self.divisor))
        zeros = next((count for count in range(places) if round(value) % 10 ** (count + 1)), places)
        return replace(self, decimals=max(self.decimals, places - zeros)).amount(value)

    def span(self, low: float, high: float) -> str:
        """Both ends have the decimals of the larger, and more only where the smaller would read as zero."""
        ends = sorted(abs(value) / self.divisor for value in (low, high) if math.isfinite(value)) or [0.0]
        decimals = max(self.decimals, decimals_for(ends[-1], self.at_least) if self.at_least else 0)
        if self.at_least or (low > 0 and not round_half_up(ends[0], decimals)):
            decimals = max(decimals, decimals_for(ends[0], 1))
        alike = self if self.significant else replace(self, decimals=min(decimals, self.decimals + MORE_IN_A_SENTENCE))
        first, last = (alike._digits(value, (), 0, 0) for value in (low, high))
        if first == last:
            return self._with_unit(last)
        if self.locale.ja and self.multiple:
            first += f" {self.multiple}"
        return first + self.locale.dash + self._with_unit(last)

    def _digits(self, value: float, apart_from: tuple[float, ...], at_least: int, more: int) -> str:
        if not math.isfinite(value):
            return MISSING
        value /= self.divisor
        decimals = decimals_for(value, self.significant) if self.significant else self.decimals
        if self.multiple:  # 114.3 万トン beside 53.9, and not 114
            decimals = max(decimals, self.decimals)
        if at_least and value:
            decimals = max(decimals, decimals_for(value, at_least))
        if value > 0 and not round_half_up(value, decimals):
            decimals = decimals_for(value, 1)
        if value > 0 and not round_half_up(value, min(decimals, self.decimals + more)):
            return f"<{self.locale.number(0.1 ** (self.decimals + 1), self.decimals + 1)}"
        decimals = min(decimals, self.decimals + more)
        others = [other / self.divisor for other in apart_from]
        return self.locale.number(value, decimals_apart(value, others, decimals))

    def _with_unit(self, digits: str) -> str:
        return digits + self.unit if self.unit in ("", "%") else f"{digits} {self.unit}"


def tonnes(locale: Locale, decimals: int = 0, significant: int = 0) -> Scale:
    return Scale(locale, decimals, "トン" if locale.ja else "t", at_least=2, significant=significant)


def mass_scale(locale: Locale, largest: float) -> Scale:
    """Both languages round at the same digit, so that they quote the same numbers."""
    if largest < 3_000:
        return tonnes(locale, 1 if largest < 100 else 0)
    if largest < 200_000:
        ja, en = (1, "千", 1e3), (1, "thousand", 1e3)
    else:
        ja, en = (1, "万", 1e4), (0, "thousand", 1e3)
    decimals, multiple, divisor = ja if locale.ja else en
    return Scale(locale, decimals, "トン" if locale.ja else "tonnes", multiple, divisor, at_least=2)


def count_scale(locale: Locale, largest: float, noun: str = "fish") -> Scale:
    """From thousands of individuals."""
    if largest < 1_000:
        ja, en = (1, "千", 1.0), (1, "thousand", 1.0)
    elif largest < 500_000:
        ja, en = (0, "万", 10.0), (2, "million", 1e3)
    else:
        ja, en = (1, "億", 1e5), (2, "billion", 1e6)
    decimals, multiple, divisor = ja if locale.ja else en
    return Scale(locale, decimals, "尾" if locale.ja else noun, multiple, divisor, at_least=2)
