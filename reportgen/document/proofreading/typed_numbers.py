"""Reading the numbers of a sentence: their size, their unit, and the quantity and the year that they are said of."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

# The name of each result, its unit, and what a sentence calls it.
_CALLED = [
    ("abc", "t", r"(?<![a-z])ABC|許容漁獲量|算定漁獲量|acceptable biological catch"),
    ("msy", "t", r"(?<![a-z])MSY(?!\s*\)?\s*(?:を実現|水準))|最大持続生産量|maximum sustainable yield"),
    ("target", "t", r"目標管理基準値|\btarget\b|\bS?Bmsy|Btarget"),
    ("limit", "t", r"限界管理基準値|\blimit\b|Blim"),
    ("ban", "t", r"禁漁水準|ban level|Bban"),
    ("ssb", "t", r"親魚量|親魚資源量|SSB|spawning (?:stock )?biomass"),
    ("biomass", "t", r"資源量|資源重量|biomass"),
    ("catch", "t", r"漁獲量|水揚げ?量|catch|landings|landed"),
    ("recruitment", "thousand", r"加入量|加入尾数|recruit"),
    ("releases", "thousand", r"(?<!標識)放流|released"),
    ("exploitation_rate", "%", r"漁獲割合|(?:exploitation|harvest) rate"),
    ("spr_percent", "%", r"SPR"),
    ("f_over_fmsy", "ratio", r"Fmsy"),
    ("biomass_over_target", "ratio", r"目標管理基準値|\btarget\b|Bmsy"),
    ("biomass_over_limit", "ratio", r"限界管理基準値|\blimit\b|Blim"),
]
_NAMES = [(name, unit, re.compile(words, re.IGNORECASE)) for name, unit, words in _CALLED]
# A number without a unit is a result only where it follows straight on one of these, as in "the ABC is 6,720".
_STATED_WITHOUT_UNIT = [
    ("f_over_fmsy", "ratio", r"F\s*/\s*Fmsy"),
    ("biomass_over_target", "ratio", r"B\s*/\s*S?Bmsy"),
    ("fmsy", "per year", r"Fmsy"),
    ("current_f", "per year", r"Fcurrent|現状の漁獲圧|current F"),
    *[(name, unit, words) for name, unit, words in _CALLED if unit == "t" and name != "limit"],
]
_IS = r"\)?\s*(?:は|が|[=:|]|of|is|was)\s*(?:約|about)?[\s*]*$"
_STATEMENTS = [(name, unit, re.compile(f"(?:{words}){_IS}", re.I)) for name, unit, words in _STATED_WITHOUT_UNIT]

# Brackets that follow a name only explain it, as in 親魚量（成熟魚の資源量）.
_EXPLANATION = re.compile(r"(量)\([^()]*\)")

_FACTORS = {"百": 1e2, "千": 1e3, "万": 1e4, "億": 1e8, "thousand": 1e3, "million": 1e6, "billion": 1e9}
_DIGITS = r"\d+(?:[, ]\d{3}(?!\d))*(?:\.\d+)?"
_FACTOR = r"[百千]?[万億]|[百千]|thousand|million|billion"
_PART = re.compile(rf"({_DIGITS})[\s*]*({_FACTOR})?")
_UNITS = {
    "t": r"トン|㌧|(?:metric )?(?:tonnes?|tons?|k?t)(?![A-Za-z])",
    "thousand": r"尾|個体|fish\b|individuals|recruits",
    "%": r"%|percent|per cent",
    "ratio": r"倍|times",
}
_NUMBER = re.compile(
    r"(?<![\dA-Za-z.])(?<!\d,)"
    r"(?P<size>(?:\d[\d,]*[億万千](?=\d)){0,3}"  # the first parts of 1万2千
    rf"(?:(?:19|20)\d\d(?= \d)|{_DIGITS})(?:[\s*]*(?:{_FACTOR}))?)"
    rf"(?:[\s*]*(?P<unit>{'|'.join(_UNITS.values())}))?"
)
# A year that opens a bracket is a citation's, unless 年 follows it, as in 直近年（2015年）.
YEAR = re.compile(r"(?<![\d.,])(?:(?<!\()|(?=\d{4}\s*年))(?:19|20|21)\d\d(?![\d)]|[.,]\d)(?:\s*年(?:漁期)?)?")
_YEAR_THAT_FOLLOWS = re.compile(r"\s*(?:in |for |\()((?:19|20)\d\d)(?!\d)")
_CLAUSE_END = re.compile(r"[、;]|,(?!\d{3})")
_STANDS_ALONE = re.compile(r"[\s*]*(?:$|[、,;.)|(]|で|と|に|を|(?:in|for|and)\b)")

# What shows that a number is the size of a boat, a rate for each haul, a sample or a level of confidence.
_OTHER_THING_BEFORE = re.compile(
    r"(?:(?:あたり|当た?り|につき|トン数|標識|水槽)[^、,;]{0,10}|(?:vessels?|boats?|trawlers?|seiners?|tanks?) "
    r"(?:of|under|over|below|above)[\w\s~–-]{0,16}|(?<![A-Za-z])F)$"
)
_OTHER_THING_AFTER = re.compile(
    r"\s*(?:[型級]|/(?!年|y)|(?:未満|以上|以下|程度|クラス)?の?[^、,;はがをで(]{0,10}(?:船|水槽)|(?:未満|以上)\d|"
    r"per (?!year)|class|gross|(?:\w+ )?(?:vessel|boat|trawler|seiner|tank)|SPR|msy|"
    r"の?(?:信頼|予測|信用)?区間|(?:confidence|prediction|credible|interval)|の確率|probability|chance)"
)
OTHER_COUNTRY = re.compile(
    r"韓国|中国|ロシア|ソ連|台湾|北朝鮮|米国|外国|他国|各国|全国|日本全体|世界|他の?系群|Korea|China|Chinese|Russia|Taiwan|foreign"
)
_BIOLOGY_AFTER = re.compile(r"[^、,;]{0,8}(?:成熟|標識|測定)| (?:[a-z]+ ){0,4}(?:mature|tagged|measured|sampled)")


@dataclass(frozen=True)
class TypedNumber:
    """A number in a sentence. `value` is in the unit of the results, and `step` is the worth of its last digit.

    `unit` and `name` are empty, and `year` is None, where the sentence does not give them.
    """

    start: int
    end: int
    value: float
    step: float
    unit: str
    name: str
    year: int | None

    @property
    def digits(self) -> int:
        """The count of significant digits. The more there are, the less likely it equals a result by chance."""
        return len(str(round(self.value / self.step)))

    def equals(self, value: float) -> bool:
        """Say whether `value` rounds to this number. Zeros at the end may be digits, so two at least must agree."""
        step = self.step if self.digits > 1 else self.step / 10
        return abs(value - self.value) <= step / 2


def numbers_in(sentence: str) -> Iterator[TypedNumber]:
    """Give the numbers that could be results. Years, lengths, ages and the sizes of boats are left out."""
    for match in _NUMBER.finditer(sentence):
        before, after = sentence[: match.start()], sentence[match.end() :]
        if _OTHER_THING_BEFORE.search(before) or _OTHER_THING_AFTER.match(after):
            continue
        if match["unit"]:
            unit = next(unit for unit, words in _UNITS.items() if re.fullmatch(words, match["unit"]))
            name = _name_near(before, after, unit)
        elif re.search("(?:illion|thousand)$", match["size"]) and _name_near(before, after, "thousand"):
            name, unit = _name_near(before, after, "thousand"), "thousand"  # as in "recruitment was 12 million"
        elif _STANDS_ALONE.match(after) and not YEAR.fullmatch(match["size"]):
            name, unit = _name_stated(before)
        else:
            continue
        if unit != "t" and _BIOLOGY_AFTER.match(after):
            continue
        value, step = size_of(match["size"])
        scale = 1e3 if match["unit"] == "kt" else 1.0
        if unit == "thousand":
            scale = 1e-3
        yield TypedNumber(match.start(), match.end(), value * scale, step * scale, unit, name, _year(before, after))


def size_of(typed: str) -> tuple[float, float]:
    """Return the value of a number such as 6,720, 2.4万 or 1万2千, and the worth of its last significant digit."""
    value, step = 0.0, 1.0
    for digits, factor_words in _PART.findall(typed):
        factor = 1.0
        for word, worth in _FACTORS.items():
            if word in factor_words:
                factor *= worth
        whole, _, decimals = re.sub("[, ]", "", digits).partition(".")
        value += float(f"{whole}.{decimals}") * factor
        zeros_at_end = len(whole) - len(whole.rstrip("0"))
        step = factor * 10.0 ** (-len(decimals) if decimals else zeros_at_end)
    return value, step


def _name_near(before: str, after: str, unit: str) -> str:
    """Return the result named last before the number in its clause, or else after it, or else in an earlier clause."""
    before = _EXPLANATION.sub(r"\1", before)
    *earlier_clauses, clause_before = _CLAUSE_END.split(before)
    clause_after = _CLAUSE_END.split(after)[0]
    candidates = [*reversed(_names_in(clause_before, unit)), *_names_in(clause_after, unit)]
    # A percentage is as often of something else, so its name must be near, as in "漁獲割合は、2024年に23%".
    if unit in ("t", "thousand") or not re.search(r"[はがもで]|[A-Za-z]{4}", clause_before):
        candidates += reversed(_names_in(" ".join(earlier_clauses), unit))
    return candidates[0] if candidates else ""


def _names_in(words: str, unit: str) -> list[str]:
    """Return the results of this unit that the words name, in order. "Spawning biomass" does not name biomass."""
    found = []
    for name, own_unit, pattern in _NAMES:
        if own_unit == unit:
            found += [(match.end(), match.end() - match.start(), name) for match in pattern.finditer(words)]
    longest_by_end = {end: name for end, _, name in sorted(found)}
    return list(longest_by_end.values())


def _name_stated(before: str) -> tuple[str, str]:
    """Return the name and the unit of the result that these words are about to state, or two empty texts."""
    for name, unit, pattern in _STATEMENTS:
        if pattern.search(before):
            return name, unit
    return "", ""


def _year(before: str, after: str) -> int | None:
    following = _YEAR_THAT_FOLLOWS.match(after)
    if following:
        return int(following[1])
    earlier = years_in(before)
    return int(earlier[-1][0][:4]) if earlier else None


def years_in(sentence: str) -> list[re.Match[str]]:
    """Return the years in a sentence. 2000 t is not one, and nor is the year in the brackets of a citation."""
    without_amounts = _NUMBER.sub(lambda match: " " * len(match[0]) if match["unit"] else match[0], sentence)
    return list(YEAR.finditer(without_amounts))
