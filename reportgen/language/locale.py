"""Translations, and the forms of numbers, years and lists."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any, Literal

from babel.dates import get_month_names
from babel.lists import format_list
from babel.messages.pofile import read_po
from babel.numbers import format_decimal

from reportgen.language.rounding import decimals_for, round_half_up
from reportgen.runtime.shipped import TRANSLATIONS

LANGUAGES = ("ja", "en")
MISSING = "–"
ERAS = (("令和", 2019), ("平成", 1989), ("昭和", 1926))
JAPANESE = "々ぁ-ゖァ-ヺー一-鿿"
_WESTERN = "0-9A-Za-zα-ωΑ-Ω"
_TAGS = r"(?:</[^<>]*>)*"
_NOT_AN_ERA = "".join(f"(?<!{era})" for era, _ in ERAS)
_NEEDS_SPACE = re.compile(
    rf"([{JAPANESE}]{_NOT_AN_ERA}{_TAGS})(?=(?:<[^<>]*>)*[{_WESTERN}−%])"
    rf"|([{_WESTERN}]{_TAGS})(?=(?:<[^<>]*>)*[{JAPANESE}])"
)


def N_(message: str) -> str:
    """Marks a message for the catalogue where it is translated later."""
    return message


@cache
def catalogue(language: str) -> dict[str, str]:
    if language == "en":
        return {}
    with (TRANSLATIONS / language / "messages.po").open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id and message.string}


@lru_cache(maxsize=20_000)
def _format(rounded: Decimal, decimals: int, language: str) -> str:
    pattern = "#,##0" + ("." + "0" * decimals if decimals > 0 else "")
    return ("−" if rounded < 0 else "") + format_decimal(rounded.copy_abs(), pattern, language)


@dataclass(frozen=True)
class Locale:
    language: str
    fishing_years: bool = False

    @property
    def ja(self) -> bool:
        return self.language == "ja"

    @property
    def dash(self) -> str:
        return "～" if self.ja else "–"

    def t(self, message: str, **fields: Any) -> str:
        """The message in this language. English is the source, and fields are written as {name}."""
        translated = catalogue(self.language).get(message, message)
        return self.spaced(translated.format(**fields) if fields else translated)

    def spaced(self, text: str) -> str:
        """With the space that official reports put between Japanese and digits or Latin letters. Skips HTML tags."""
        return _NEEDS_SPACE.sub(r"\g<0> ", text) if self.ja else text

    def number(self, value: float | None, decimals: int = 0) -> str:
        if value is None or not math.isfinite(value):
            return MISSING
        if abs(value) >= 1e18:  # the end of an interval that the data do not close
            return f"{value:.1E}".replace("E+", "E").replace("-", "−")
        return _format(round_half_up(value, decimals), decimals, self.language)

    def significant(self, value: float, figures: int = 3) -> str:
        if not math.isfinite(value) or value == 0:
            return self.number(value)
        decimals = decimals_for(value, figures)
        if decimals < figures + 3:
            return self.number(value, decimals)
        exponent = figures - 1 - decimals
        return f"{self.number(value / 10**exponent, figures - 1)}E−{-exponent}"

    def plain(self, value: float) -> str:
        """A setting, with the digits that it was typed with."""
        return f"{value:,.10g}".replace("-", "−")

    def year(self, year: int) -> str:
        return self.years(year, year)

    def years(self, first: int, last: int) -> str:
        span = f"{first}" if first == last else f"{first}{self.dash}{last}"
        if self.ja:
            return f"{span} 年漁期" if self.fishing_years else f"{span} 年"
        return f"the {span} fishing year{'' if first == last else 's'}" if self.fishing_years else span

    def fiscal_year(self, year: int) -> str:
        if not self.ja:
            return f"fiscal year {year}"
        for era, start in ERAS:
            if year >= start:
                return f"{era}{'元' if year == start else year - start + 1}（{year}）年度"
        return f"{year} 年度"

    def age(self, label: str | float) -> str:
        """From 3 or "7+"."""
        return self.t("age {age}", age=label if isinstance(label, str) else int(label))

    def month(self, number: int) -> str:
        return get_month_names(locale=self.language)[number]

    def join(self, items: Iterable[str], conjunction: Literal["and", "or"] = "and") -> str:
        words = [str(item) for item in items]
        if self.ja:
            return "および".join(filter(None, ["、".join(words[:-1]), *words[-1:]]))
        return format_list(words, "or" if conjunction == "or" else "standard", "en_GB")
