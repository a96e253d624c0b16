"""What a Japanese sentence plainly states: an amount, the quantity that it is of, and its year or years.

Whatever is in doubt is left out, since a number that stays typed is listed at each build, and a wrong placeholder
is not. The words are those of `unconfirmed_prose`, so digits and brackets have their ordinary width.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from reportgen.document.proofreading.prose import BLANK
from reportgen.document.proofreading.typed_numbers import OTHER_COUNTRY, size_of

# What a report calls each result. Those of `WITHOUT_YEARS` are single values, and the others are series.
CALLED = {
    "catch": r"漁獲量",
    "biomass": r"資源量|資源重量",
    "ssb": r"親魚量|親魚資源量|産卵親魚量",
    "recruitment": r"加入量|加入尾数",
    "exploitation_rate": r"漁獲割合",
    "recruits_per_spawner": r"再生産成功率",
    "f": rf"漁獲係数(?: ?F(?![A-Za-z\d{BLANK}]))?|(?<![A-Za-z\d./])F(?![A-Za-z\d,.%/~\\{BLANK}])値?",
    "abc": r"ABC(?![A-Za-z])|算定漁獲量",
    "msy": r"最大持続生産量|MSY(?!\)?\s*(?:を実現|水準))",
    "fmsy": r"(?<![\d./])Fmsy",
    "target": r"目標管理基準値案?|S?Btarget",
    "limit": r"限界管理基準値案?|S?Blimit",
    "ban": r"禁漁水準案?|S?Bban",
}
WITHOUT_YEARS = ("abc", "msy", "fmsy", "target", "limit", "ban")

_NUMBER = r"(?:\d[\d,]*[億万](?=\d))?\d+(?:,\d{3})*(?:\.\d+)?"
_FACTOR = r"(?:\s?(?:[百千]?[万億]|[百千]))?"
_UNITS = {"per kg": r"尾\s?/\s?kg", "t": r"トン|t(?![A-Za-z])", "thousand": "尾", "%": "%"}
_UNIT = "|".join(_UNITS.values())
_DASH = r"\s*(?:[~〜–−-]|から)\s*"
_AMOUNT = re.compile(
    rf"(?<![\dA-Za-z.,+−-])(?:(?P<low>{_NUMBER})(?P<low_factor>{_FACTOR})\s?(?:{_UNIT})?\s*[~〜–-]\s*)?"
    rf"(?P<high>{_NUMBER})(?P<factor>{_FACTOR})(?:\s?(?P<unit>{_UNIT}))?"
)
_YEAR = r"(?:19|20)\d\d"
YEARS = re.compile(rf"(?<![\d.])(?:(?P<first>{_YEAR})\s*年?(?:漁期)?{_DASH})?(?P<last>{_YEAR})\)?\s*年(?:漁期|度)?")
_NO_DATE_AFTER = re.compile(
    r"以[降後来前]|まで|代|級|から|[前後]半|を除|の?(?:\d+[~〜-])?\d+\s*月|の?[春夏秋冬上下]|評価|当初"
)
_COMPARED_AFTER = re.compile(r"より|[にと]比|比|を[上下]回|と同")
_OTHER_TIME = re.compile(r"[前翌昨近例平]年(?!より|[にと]比|から|を|比|並|と同)|その後|それ以[降後前]|現在|過去|最近")
_IN_BRACKETS = re.compile(r"\([^()]*\)")

# What shows that an amount is a bound, a change, a rate or a rough figure, and not the quantity itself.
_NOT_THE_VALUE = re.compile(
    r"\s*(?:以[上下内]|未満|前後|程度|台|近く|[弱強余超分]|ほど|ずつ|/|[あ当]た?り|SPR|の?[増減]|[多少高低]|を[超越上下割切]|[上下]回|"
    r"の差|を[^、]{0,12}とし|とし|と仮定|と[すお]|に設定)"
)
# What shows that a sentence is about a part of the stock or of its catch, or about another calculation.
_OTHER_THING = re.compile(
    r"[網釣縄]|漁業|漁船|遊漁|沖底|小底|[県府港湾]|海区|歳|[雌雄]|銘柄|放流|天然|うち|占め|場合|仮定|予測|シナリオ|昨年度|前年度|再評価|区間"
)
_OTHER_SUBJECT = re.compile(r"(?<![年降後期間前来在均])(?<=[一-鿿ァ-ーA-Za-z])[はがも]|[量数率額枠値差]")
_OF_THE_SAME_SUBJECT = re.compile(r"平均値?|最[高低大小]値|(?:増加|減少)(?:傾向)?|傾向|漁獲(?=が)")
# The words that may stand before a name and leave it the whole stock's.
_WHOLE_STOCK = r"本系群|本資源|本種|系群全体|我が国|わが国|日本|全体"
_NEUTRAL_END = r"(?:^|[、,(\s*]|年(?:漁期|度|間)?\)?の?|[はがもとてでり]|[たる]|および|及び|また|なお)"
_NEUTRAL_PREFIX = r"(?:推定|平均|総|年間)*\s*$"


@dataclass(frozen=True)
class Figure:
    """A typed number in the unit of the results, and the worth of its last printed digit."""

    value: float
    step: float

    @property
    def digits(self) -> int:
        return len(str(round(self.value / self.step)))

    def is_printed_form_of(self, value: float) -> bool:
        return abs(value - self.value) <= self.step * (0.5 + 1e-9)


@dataclass(frozen=True)
class Statement:
    """An amount from `start` to `end` of a paragraph. `low` is None unless it is a range."""

    start: int
    end: int
    name: str
    unit: str
    low: Figure | None
    high: Figure
    years: tuple[int, int] | None
    is_mean: bool


@dataclass(frozen=True)
class _Mention:
    name: str
    start: int
    end: int


class Reader:
    """Reads one paragraph. `called` has a pattern for each result, and `own_names` are the stock's own names."""

    def __init__(self, prose: str, called: Mapping[str, str], own_names: list[str]) -> None:
        self._prose = prose
        self._mentions = _mentions(prose, called)
        owners = "|".join([_WHOLE_STOCK, *map(re.escape, own_names)])
        self._whole_stock = re.compile(rf"(?:{_NEUTRAL_END}|(?:{owners})(?:の|における)?){_NEUTRAL_PREFIX}")

    def statements(self) -> Iterator[Statement]:
        """Give the amounts that are said of a named quantity of the whole stock."""
        dates_used = set()
        for amount in _AMOUNT.finditer(self._prose):
            mention = self._subject(amount)
            if mention is None or not self._is_a_value(amount, mention):
                continue
            low, high = _figures(amount)
            sentence_start = self._sentence_start(amount.start())
            if mention.start < sentence_start and high.digits < 2:
                continue  # one digit, with its name in an earlier sentence, is too easily a coincidence
            date = self._date(amount, sentence_start)
            if date and (mention.name, date.start()) in dates_used:
                continue  # the year belongs to an earlier amount
            years = None
            if date:
                dates_used.add((mention.name, date.start()))
                years = int(date["first"] or date["last"]), int(date["last"])
            unit = next((unit for unit, words in _UNITS.items() if re.fullmatch(words, amount["unit"] or "")), "")
            clause = self._prose[sentence_start : amount.start()].split("、")[-1]
            yield Statement(amount.start(), amount.end(), mention.name, unit, low, high, years, "平均" in clause)

    def _sentence_start(self, position: int) -> int:
        return self._prose.rfind("。", 0, position) + 1

    def _subject(self, amount: re.Match[str]) -> _Mention | None:
        """Return the quantity named last before an amount, if it is the whole stock's and is still spoken of."""
        before = _without_asides(self._prose[: amount.start()])
        earlier = [each for each in self._mentions if each.end <= len(before) and before[each.start] != BLANK]
        if not earlier:
            return None
        mention = earlier[-1]
        # In "Blimit（親魚量15万トン）", the amount is the limit.
        if len(earlier) > 1 and earlier[-2].name in WITHOUT_YEARS:
            gap = before[earlier[-2].end : mention.start]
            if re.fullmatch(r"\s*\(", gap):
                return earlier[-2]
            if re.fullmatch(r"\s*\([^()]*", gap):
                return None
        since_name = _OF_THE_SAME_SUBJECT.sub("", before[mention.end :])
        if _OTHER_SUBJECT.search(since_name) or re.search(rf"[A-Za-z{BLANK}]\s*\($", since_name):
            return None
        if mention.name in WITHOUT_YEARS and re.search("[。を]|、.*、", since_name):
            return None
        sentence_start = self._sentence_start(mention.start)
        if not self._whole_stock.search(self._prose[sentence_start : mention.start]):
            return None
        words = before[sentence_start : mention.start] + since_name
        if _OTHER_THING.search(words) or self._speaks_of_others(before, mention):
            return None
        return mention

    def _speaks_of_others(self, before: str, mention: _Mention) -> bool:
        """Another country or stock stays the subject of a paragraph until this stock is named again."""
        since_this_stock = re.split("本系群|本資源", before)[-1]
        if mention.name != "catch":
            # Only a catch is told country by country, so for the rest the quantity's own sentence is enough.
            length_of_sentence = len(before) - self._sentence_start(mention.start)
            since_this_stock = since_this_stock[-length_of_sentence:]
        return bool(OTHER_COUNTRY.search(since_this_stock))

    def _is_a_value(self, amount: re.Match[str], mention: _Mention) -> bool:
        """Say whether the words after an amount leave it the quantity itself, and not a bound or a change."""
        after = self._prose[amount.end() :]
        if mention.name.startswith("index."):  # its unit is its own, such as トン/網 or 兆粒
            after = re.sub(r"^\s*(?:/[^、。でとをにだ()]{1,4}|兆?粒)", "", after)
        if not amount["unit"] and not re.match(r"\s*(?:[、。)でとだに(]|$)", after):
            return False
        return not _NOT_THE_VALUE.match(after.removeprefix(")"))

    def _date(self, amount: re.Match[str], sentence_start: int) -> re.Match[str] | None:
        """Return the year in brackets straight after an amount, or else the last one before it in its sentence."""
        following = YEARS.match(self._prose, amount.end() + 1)
        if following and self._prose[amount.end()] == "(" and self._prose.startswith(")", following.end()):
            return following
        for date in reversed(list(YEARS.finditer(self._prose, sentence_start, amount.start()))):
            since = self._prose[date.end() : amount.start()].lstrip(") ")
            if _COMPARED_AFTER.match(since):
                continue
            is_in_a_list = re.search(rf"{_YEAR}\s*年?[、,・と]\s*$", self._prose[: date.start()])
            if is_in_a_list or _NO_DATE_AFTER.match(since) or _OTHER_TIME.search(since):
                return None
            return date
        return None


def _mentions(prose: str, called: Mapping[str, str]) -> list[_Mention]:
    """Return the names in order. The longest wins, so 親魚資源量 is no mention of 資源量."""
    found = [_Mention(name, *match.span()) for name, words in called.items() for match in re.finditer(words, prose)]
    mentions: list[_Mention] = []
    for mention in sorted(found, key=lambda each: (each.start, -each.end)):
        if not mentions or mention.start >= mentions[-1].end:
            mentions.append(mention)
    return mentions


def _without_asides(words: str) -> str:
    """Blank the brackets that have closed, such as that of 再生産成功率（加入量÷親魚量）."""
    return _IN_BRACKETS.sub(lambda aside: BLANK * len(aside[0]), words)


def _figures(amount: re.Match[str]) -> tuple[Figure | None, Figure]:
    """Return the ends of an amount. The 13 of 13～17万トン shares the 万."""
    to_results = 1e-3 if amount["unit"] == "尾" else 1.0  # results count in thousands

    def figure(number: str, factor: str) -> Figure:
        value, _ = size_of(number + factor)
        one, _ = size_of("1" + factor)
        decimals = len(number.partition(".")[2])
        return Figure(value * to_results, one * to_results / 10**decimals)

    high = figure(amount["high"], amount["factor"])
    if not amount["low"]:
        return None, high
    low = figure(amount["low"], amount["low_factor"] or amount["factor"])
    if low.value > high.value:  # as in 9,000～2万トン
        low = figure(amount["low"], amount["low_factor"])
    return low, high
