"""What the text of one cell means: a number, a year or an age, as people write them in Japan and elsewhere."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from reportgen.runtime.messages import Message

ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988, "昭和": 1925, "s": 1925}
MISSING = {"", "-", "ー", "―", "—", "–", "na", "n/a", "nan", "未集計", "欠測"}
UNSAVED = "=?"  # stands for a formula that has never been calculated
LONGEST_LABEL = 40
TOTALS = {"合計", "計", "総計", "total", "sum"}
REMARKS = {
    "備考",
    "注",
    "注記",
    "摘要",
    "コメント",
    "メモ",
    "remark",
    "remarks",
    "note",
    "notes",
    "comment",
    "comments",
}
UNIT_HEADINGS = {"単位", "unit", "units"}

_AFTER_YEAR = "(?:年度|年漁期|漁期|年)?"
_YEAR = re.compile(rf"(?:x|fy)?(\d,?\d{{3}})(?:\.0)?{_AFTER_YEAR}(?:[/-](\d{{2}}|\d{{4}}){_AFTER_YEAR})?")
_ERA_YEAR = re.compile(rf"({'|'.join(ERAS)})\.?(\d{{1,2}}|元){_AFTER_YEAR}")
# One year under two names: 令和6（2024）年度, or H31/R1 in a year when the era changed.
_TWO_NAMES = re.compile(rf"(.+)\((.+)\){_AFTER_YEAR}|(.+?)[/・･=](.+)")
_BEFORE_AGE = r"(?:age[_.]?|x|年齢)?(?:[≧≥⩾]|>=|=>)?(?:age_?)?"
_AND_OLDER = r"(?:以上|\+_?(?:gp|group)?|[≦≤~〜]|<=|_?plus(?:_?group)?|(?:and|or|&)(?:over|older|above|up|more))"
_AGE = re.compile(
    rf"{_BEFORE_AGE}(\d{{1,3}})(?:\.0?)?\+?(?:[歳才]魚?)?{_AND_OLDER}?(?:\((?:[^\d()]*|[^()]*[歳才+尾][^()]*|[^()]*00[^()]*)\))?"
)
_PROVISIONAL = "暫定|概数|速報|見込み?|provisional|preliminary|prelim\\.?"
_NOTE = rf"(?:{_PROVISIONAL}|参考|推定|確定|確報|予測|予想|estimated?|est\.?)値?"
_MARK = re.compile(
    rf"^[*※]*‡:|^[*※]+|(?:[*†]+\d?\)?|※+\d{{0,2}}\)?|‡[0-9a-z,.()‡]*|\({_NOTE}\)|\([注※*]\d*\)|(?<=[\d年度期歳])注‡?\d*\)?)+$"
)
_YEAR_NOTE = re.compile(rf"(.+?)(\([^()]*\)|\[[^\[\]]*\]|【[^【】]*】|{_NOTE}|(?<=\d)[pe]|‡[0-9a-z,()]*){_AFTER_YEAR}")
# Words in a bracket after a number. Digits alone, as in 820(350), are a second number and no note.
_VALUE_NOTE = re.compile(r"(?<=[\d%])\((?=[^()]*[^\W\d])[^()]+\)$")
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ªºᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
CIRCLED = "①-⒛⓪⓫-⓿❶-➓㉑-㉟㊱-㊿"
_POWER = re.compile(r"(?:(?<=[×xX])\s*10|(?<![\d.,])10(?=[⁻³⁴-⁹]+\s*[^\W\d]))([⁻⁰¹²³⁴-⁹]+)")
_OFF_THE_LINE = re.compile(
    rf"(?!(?<=m)[²³]|⁺)[{RAISED}]+(?:[,.，][{RAISED}]+)*|(?<=[\d年度期歳%*※-])\s*[{CIRCLED}]+|(?<=\d)[₀-₉]+|^[{CIRCLED}]+(?=\s*\d)"
)
_BETWEEN_NUMBERS = re.compile(r"(?<=[\d.,-]) *[\n\t\v\u2028]\s*(?=[\d.,-])")
_UNIT_WORD = r"[十百千万億]*(?:トン|尾|個体|t)|k[tg]|g|グラム"
_UNIT = re.compile(rf"(?<=\d)(?:{_UNIT_WORD}|\((?:{_UNIT_WORD})\))$")
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")


@dataclass(frozen=True)
class Cell:
    text: str
    row: int
    column: int
    merged_into: "Cell | None" = None
    place: str = ""  # in a report, which has no addresses
    comment: str = ""  # that Excel shows when the cell is pointed at
    row_place: str = ""  # of its whole row, in a report

    @property
    def address(self) -> str:
        """As a spreadsheet shows it: cell C5."""
        if self.place:
            return self.place
        letters, number = "", self.column + 1
        while number:
            number, rest = divmod(number - 1, 26)
            letters = chr(ord("A") + rest) + letters
        return Message("cell {column}{row}", column=letters, row=self.row + 1)

    @property
    def row_address(self) -> str:
        """The address, without the column where it is in a Word table."""
        return self.row_place or self.address

    @property
    def key(self) -> str:
        return _unmarked(self.text)

    @property
    def is_marked(self) -> bool:
        """Carries the mark of a note."""
        return self.key != normalise(self.text)

    @property
    def is_provisional(self) -> bool:
        """Says so, or has the asterisk that usually does. A numbered mark may point to any note."""
        text = normalise(self.text)
        return bool(re.search(_PROVISIONAL, text) or (self.is_marked and re.search(r"[*※†]|\(注", text)))

    @property
    def unit(self) -> str:
        """The one that follows its number, as in 1.7千トン."""
        match = _UNIT.search(self.key)
        return match[0].strip("()") if match else ""

    @property
    def notes(self) -> list[str]:
        """The words that stand with its year or its number, as in 2024（1～6月） and 820（暫定）, in normal form."""
        text = normalise(self.text)
        found = re.findall(rf"\(([^()]*)\)|\[([^\[\]]*)\]|【([^【】]*)】|({_NOTE}|(?<=\d)[pe]$)", text)
        words = ["".join(groups) for groups in found]
        if self.year is not None:  # in 平成30（2018）, the bracket only gives the year again
            words = [word for word in words if _year(word) != self.year]
        return [word for word in words if word != self.unit]

    @property
    def bare(self) -> "Cell":
        """Without its unit, its percent sign, or a note in brackets."""
        if suffix := _UNIT.search(self.key) or _VALUE_NOTE.search(self.key):
            return self.without(suffix[0]).without("%")
        return self.without("%")

    @property
    def is_number(self) -> bool:
        """With a decimal point or a decimal comma."""
        bare = self.bare
        return bare.digits() not in (None, "nan") or bare.digits(decimal_comma=True) not in (None, "nan")

    @property
    def is_percent(self) -> bool:
        return _VALUE_NOTE.sub("", self.key).endswith("%")

    @property
    def is_total(self) -> bool:
        return self.key in TOTALS

    @property
    def is_aside(self) -> bool:
        """Heads a total, remarks or the units of another column, and so no values of its own."""
        return self.is_total or self.key in REMARKS or self.key in UNIT_HEADINGS

    @property
    def year(self) -> int | None:
        return _year(self.key)

    @property
    def age(self) -> int | None:
        if re.fullmatch("当[歳才]魚?", self.key):
            return 0
        match = _AGE.fullmatch(self.key)
        return int(match[1]) if match and re.search(r"\d", self.text) else None

    def without(self, suffix: str) -> "Cell":
        if not self.key.endswith(suffix) or self._is_two_numbers:
            return self
        return replace(self, text=self.key.removesuffix(suffix))

    @property
    def _is_two_numbers(self) -> bool:
        """A space may part only groups of three digits."""
        spaced = re.search(r"[\d.,]*\d[.,]?\s+[.,]?\d[\d\s.,]*", self.text)
        return bool(spaced and not re.fullmatch(r"\d{1,3}([ \u00a0\u2009\u202f]\d{3})+([.,]\d+)?", spaced[0].strip()))

    def digits(self, decimal_comma: bool = False) -> str | None:
        """The number as Python writes it, "nan" for a missing value, None for anything else."""
        text = re.sub(r"[×x]10\^", "e", self.key.replace("−", "-"))
        if text in MISSING:
            return None if re.fullmatch(r"‡.*\d.*", normalise(self.text)) else "nan"  # all its digits are raised
        if self._is_two_numbers or not re.search(r"\d", self.text):  # ① is no number
            return None
        if decimal_comma:
            text = text.translate(str.maketrans(",.", ".,"))
        if _GROUPED.fullmatch(text):
            text = text.replace(",", "")
        return text if _NUMBER.fullmatch(text) and math.isfinite(float(text)) else None


@lru_cache(maxsize=50_000)
def _year(key: str) -> int | None:
    if match := _ERA_YEAR.fullmatch(key):
        return ERAS[match[1]] + (1 if match[2] == "元" else int(match[2]))
    if len(key) < LONGEST_LABEL and (match := _TWO_NAMES.fullmatch(key)):
        first, second = [_year(name) for name in match.groups() if name]
        if second and not _YEAR.fullmatch(key):
            return _of_two_names(first, second, key)
    if len(key) < LONGEST_LABEL and (match := _YEAR_NOTE.fullmatch(key)):
        return _year(_MARK.sub("", match[1]))
    if not (match := _YEAR.fullmatch(key)):
        return None
    year = int(match[1].replace(",", ""))
    # A fishing year such as 1982/83 goes by its first.
    return year if 1800 <= year <= 2200 and str(year + 1).endswith(match[2] or "") else None


def _of_two_names(first: int | None, second: int, key: str) -> int | None:
    """Return the year that both names mean. A fishing year such as H30/R1 goes by its first, as 2018/19 does."""
    is_fishing_year = first == second - 1 and "/" in key and "(" not in key
    return first if first == second or is_fishing_year else None


@lru_cache(maxsize=50_000)
def _unmarked(text: str) -> str:
    return _MARK.sub("", normalise(text)) if len(text) < 200 else normalise(text)


@lru_cache(maxsize=50_000)
def normalise(text: str) -> str:
    """Without width, case or spaces, for matching.

    Unicode's own folding would make 16531 of 1653¹. So a mark that is raised or circled gets a ‡ before it, and what
    stands on two lines a | between.
    """
    if not text.isascii():
        text = _POWER.sub(lambda power: "10^" + unicodedata.normalize("NFKC", power[1]), text.strip())
        text = _OFF_THE_LINE.sub(_as_mark, text)
    return "".join(_BETWEEN_NUMBERS.sub("|", unicodedata.normalize("NFKC", text)).casefold().split())


def _as_mark(mark: re.Match[str]) -> str:
    if not re.match(r"[\s)）]*[.,]?\d", mark.string[mark.end() :]):
        return f"‡{mark[0]}"
    return "|" if re.search(r"\d", mark.string[: mark.start()]) else "‡:"  # within a number, or before it
