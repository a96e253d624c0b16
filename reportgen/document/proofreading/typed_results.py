"""Finding numbers and years in an author's text that look like results, and so will go stale."""

import re
import unicodedata
from collections.abc import Iterator

# What a sentence calls a quantity: its name in the results.
NAMES = {
    "abc": "ABC",
    "msy": "(?<![A-Za-z])MSY|最大持続生産量",
    "target": "目標管理基準値|target",
    "limit": "限界管理基準値|limit",
    "ban": "禁漁水準|ban level",
    "ssb": "親魚量|SSB|spawning (?:stock )?biomass",
    "biomass": "資源量|(?<!spawning )(?<!stock )biomass",
    "catch": "漁獲量|水揚げ?量|catch|landings|landed",
    "recruitment": "加入量|加入尾数|recruit",
    "releases": "放流|released",
    "exploitation_rate": "漁獲割合|exploitation rate",
    "spr_percent": "SPR",
    "f_over_fmsy": "Fmsy",
}
RATES = ("exploitation_rate", "spr_percent", "f_over_fmsy")
_NUMBER = r"(?<![\d.,])\d[\d,]*(?:\.\d+)?"
_AMOUNT = re.compile(
    rf"{_NUMBER}\s*(?:[百千万億]*\s*(?:トン|尾)|"
    r"(?:thousand |million )?(?:tonnes|tons|t|kt)\b|(?:thousand|million) fish)"
)
_RATE = re.compile(rf"{_NUMBER}\s*(?:%(?!\s*SPR|msy)|倍|times)")
_YEAR = re.compile(r"(?<![\d.,(])(?:19|20|21)\d\d(?![\d)]|[.,]\d)(?:\s*年(?:漁期)?)?")


def typed_results(line: str, last_year: int) -> Iterator[tuple[str, str]]:
    """What was typed, and the placeholder for it. Years before `last_year` are history, and stay true."""
    for sentence in re.split(r"。|\.\s", unicodedata.normalize("NFKC", line)):
        years = [*_YEAR.finditer(_AMOUNT.sub("", sentence))]
        for pattern in (_AMOUNT, _RATE):
            for match in pattern.finditer(sentence):
                name = _nearest_name(sentence, match.start(), rate=pattern is _RATE)
                if name or pattern is _AMOUNT:
                    year = int(years[0][0][:4]) if years else last_year
                    dated = year != last_year and name not in ("abc", "msy", "target", "limit", "ban")
                    yield match[0], f'{{{{ value("{name or "catch"}"{f", {year}" if dated else ""}) }}}}'
        for match in years:
            if (year := int(match[0][:4])) >= last_year:
                when = {0: "when.last", 1: "when.last + 1", 2: "when.abc"}.get(year - last_year, "when.goal")
                yield match[0], f"{{{{ year({when}) }}}}"


def _nearest_name(sentence: str, position: int, rate: bool) -> str:
    """The last one before the number, or else the first after it."""
    found = [
        (match.start() > position, abs(match.start() - position), name)
        for name, pattern in NAMES.items()
        for match in re.finditer(pattern, sentence, re.IGNORECASE)
        if (name in RATES) == rate
    ]
    return min(found)[2] if found else ""
