"""What a report states of its type 2 rule: the settings, and the level, multiplier and catch that they gave.

Whatever is not stated, or is stated in two ways, is None.
"""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from reportgen.results import Results
from reportgen.stock.printed.wording import Sentence
from reportgen.stock.units import unit_factor

_NUMBER = r"(\d+(?:\.\d+)?)"
_BRACKET = r"(?:\([^()]{0,20}\))?"
_TONNES = r"[百千万]?トン"
_ADVISED = r"(?:算定漁獲量|abc)"
_STEADIER = "変動緩和"  # the guidelines' rule for a steadier catch, which reports show beside the basic one
_LEVEL_NOW = (
    rf"{_NUMBER}%の?(?:資源量?)?水準(?:である|にある|と評価)",
    rf"(?:現状|直近年)[^%]{{0,25}}資源量?水準{_BRACKET}は{_NUMBER}%",
    rf"現状の値{_BRACKET}\|?{_NUMBER}%",
)
_MULTIPLIER = (
    r"増減させる係数(?:\(α\))?は\D{0,30}?(\d\.\d+)",
    r"α\d{4}は(\d\.\d+)",
    rf"現状の値{_BRACKET}\|?[\d.]+%(\d\.\d{{3}})",
)
_DELTAS = (
    rf"δ1[、,]δ2[、,]δ3\)?\D{{0,10}}{_NUMBER}[、,]{_NUMBER}[、,]{_NUMBER}",
    rf"δ1[=は]{_NUMBER}[、,]δ2[=は]{_NUMBER}[、,]δ3[=は]{_NUMBER}",
)
_CATCH_YEARS = rf"(?:直近|近年)の?(\d+)年間?{_BRACKET}の?(?:平均漁獲量|漁獲量の?平均)"
_REFERENCE_YEARS = (
    r"(\d{4})[~〜\-](\d{4})年(?:漁期)?の(?:資源量)?指標値に累積正規分布",
    r"指標値\((\d{4})[~〜\-](\d{4})年(?:漁期)?\)に累積正規分布",
)
_PROPOSED = re.compile(r"(?:管理基準値|水準\)?|管理規則)案")
_ADOPTED = re.compile(r"(?:管理基準値|漁獲シナリオ|管理規則)[^案]{0,40}(?:定められ|合意され|採択され)")


class Printed(NamedTuple):
    """A number, with half of its last printed digit."""

    value: float
    half: float


@dataclass(frozen=True)
class StatedRule:
    """What may differ between a report's first rule and its second. The `catch` is in tonnes."""

    deltas: tuple[float, ...] | None
    cap_percent: float | None
    multiplier: Printed | None
    catch: Printed | None

    @property
    def is_applied(self) -> bool:
        return bool(self.multiplier or self.catch)


@dataclass(frozen=True)
class StatedAdvice:
    """The levels are in percent. `second` is None where the report applies only one rule."""

    first: StatedRule
    second: StatedRule | None
    level: Printed | None
    target: Printed | None
    limit: Printed | None
    ban: Printed | None
    aav: Printed | None
    beta: Printed | None
    catch_years: int | None
    reference_years: tuple[float, ...] | None
    past_from: int | None
    status: Literal["proposed", "adopted"] | None


def find_advice(sentences: list[Sentence], abc_year: int) -> StatedAdvice:
    """Return what the sentences of a type 2 report state of its rule, and of the catch for `abc_year`."""
    current = [sentence for sentence in sentences if not sentence.is_of_the_past]
    everything = [sentence.words for sentence in current]
    basic = [each.words for each in current if _STEADIER not in each.appendix + each.words]
    steadier = [each.words for each in current if _STEADIER in each.appendix + each.words]
    first = _rule(basic, abc_year)
    other = _rule(steadier, abc_year)
    second = None
    if other.is_applied and first.is_applied:
        second = other
    elif other.is_applied:
        first = other
    return StatedAdvice(
        first=first,
        second=second,
        level=_one_number(everything, *_LEVEL_NOW),
        target=_rule_level(everything, "目標", "bt"),
        limit=_rule_level(everything, "限界", "bl"),
        ban=_rule_level(everything, "禁漁", "bb"),
        aav=_one_number(everything, r"aav(?:\([a-z]*\))?は(\d\.\d+)"),
        beta=_one_number(everything, rf"β[=はを]{_NUMBER}"),
        catch_years=_one_integer(everything, _CATCH_YEARS),
        reference_years=_one_set(everything, *_REFERENCE_YEARS),
        past_from=_one_integer(everything, r"最新年(?:\(t\))?[はを](\d{4})[~〜\-]\d{4}年"),
        status=_status(everything),
    )


def add_stated_results(results: Results, advice: StatedAdvice) -> None:
    """Put what the report states among its `results`, under the names that our own rule gives them."""
    values = {
        "target": ("level", advice.target),
        "limit": ("level", advice.limit),
        "aav": ("parameter", advice.aav),
        "multiplier": ("parameter", advice.first.multiplier),
        "abc": ("t", advice.first.catch),
    }
    if advice.second:
        values["second_rule.multiplier"] = ("parameter", advice.second.multiplier)
        values["second_rule.abc"] = ("t", advice.second.catch)
    rounding = results.rounding()
    for name, (unit, printed) in values.items():
        if printed:
            results.add_value(name, unit, printed.value)
            rounding.add_value(name, unit, printed.half)
    if advice.level:
        last_year = [results.years["last"]]
        results.add_series("index_level", "level", last_year, [advice.level.value])
        rounding.add_series("index_level", "level", last_year, [advice.level.half])
    if advice.first.catch:
        results.years["abc"] = results.year + 1
    results.set_rounding(rounding)


def _rule(sentences: list[str], abc_year: int) -> StatedRule:
    cap_percent = None
    if share := _one_number(sentences, r"漁獲量[^()]{0,15}\(1[+\-−±](0\.\d+)\)"):
        cap_percent = round(100 * share.value, 6)
    elif percent := _one_number(sentences, rf"(?:変動幅?|漁獲量|前年比)\D{{0,15}}±{_NUMBER}%"):
        cap_percent = percent.value
    multiplier = _one_number(sentences, *_MULTIPLIER)
    return StatedRule(_one_set(sentences, *_DELTAS), cap_percent, multiplier, _advised_catch(sentences, abc_year))


def _advised_catch(sentences: list[str], year: int) -> Printed | None:
    """Return the catch for a year, from a sentence or from the last row of the table of recent catches."""
    amount = r"(?P<amount>\d[\d,]*(?:\.\d+)?)"
    in_a_sentence = rf"{year}年(?:漁期)?の?{_ADVISED}{_BRACKET}(?:は\D{{0,12}}?)?{amount}(?P<unit>{_TONNES})"
    in_a_table = rf"漁獲量\((?P<unit>{_TONNES})\)[^()]{{0,150}}?{_ADVISED}\**{year}\|{amount}"
    candidates = []
    for pattern in (in_a_sentence, in_a_table):
        for match in _matches(sentences, pattern):
            candidates.append(_printed(match["amount"], unit_factor(match["unit"], "t") or 1.0))
    return _agreed(candidates)


def _rule_level(sentences: list[str], word: str, symbol: str) -> Printed | None:
    """Return the target, limit or ban level. An appendix on the guidelines gives the usual one by its symbol."""
    named = rf"{word}(?:管理基準値|水準)案?{_BRACKET}案?\**(?:は|を|には)?、?(?:資源量?水準の?)?{_NUMBER}%"
    if _matches(sentences, named):
        return _one_number(sentences, named)
    return _one_number(sentences, rf"(?<![a-z]){symbol}\)?[はを=](?:その\d割の)?{_NUMBER}%")


def _status(sentences: list[str]) -> Literal["proposed", "adopted"] | None:
    is_proposed = any(_PROPOSED.search(sentence) for sentence in sentences)
    is_adopted = any(_ADOPTED.search(sentence) for sentence in sentences)
    if is_proposed == is_adopted:
        return None
    return "proposed" if is_proposed else "adopted"


def _matches(sentences: list[str], *patterns: str) -> list[re.Match[str]]:
    return [match for sentence in sentences for pattern in patterns for match in re.finditer(pattern, sentence)]


def _printed(digits: str, factor: float = 1.0) -> Printed:
    number = Decimal(digits.replace(",", ""))
    last_digit = 10.0 ** int(number.as_tuple().exponent)
    return Printed(float(number) * factor, last_digit * factor / 2)


def _agreed(candidates: list[Printed]) -> Printed | None:
    """Return the most exact of several statements of a number, unless they differ by more than their rounding."""
    if not candidates:
        return None
    if max(each.value - each.half for each in candidates) >= min(each.value + each.half for each in candidates):
        return None
    return min(candidates, key=lambda each: each.half)


def _one_number(sentences: list[str], *patterns: str) -> Printed | None:
    return _agreed([_printed(match[1]) for match in _matches(sentences, *patterns)])


def _one_integer(sentences: list[str], pattern: str) -> int | None:
    number = _one_number(sentences, pattern)
    return int(number.value) if number else None


def _one_set(sentences: list[str], *patterns: str) -> tuple[float, ...] | None:
    """Return numbers that are stated together, such as the three δ, if they are the same wherever they are stated."""
    stated = {tuple(map(float, match.groups())) for match in _matches(sentences, *patterns)}
    return stated.pop() if len(stated) == 1 else None
