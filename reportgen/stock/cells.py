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
# A Western year: 2024, FY2024, 2024年度, R's X2024, or the fishing year 1982/83.
_YEAR = re.compile(rf"(?:x|fy)?(\d,?\d{{3}})(?:\.0)?{_AFTER_YEAR}(?:[/-](\d{{2}}|\d{{4}}){_AFTER_YEAR})?")
# A year of an era: 令和6年度, H30 or 令和元年.
_ERA_YEAR = re.compile(rf"({'|'.join(ERAS)})\.?(\d{{1,2}}|元){_AFTER_YEAR}")
# One year under two names: 令和6（2024）年度, or H31/R1 in a year when the era changed.
_TWO_NAMES = re.compile(rf"(.+)\((.+)\){_AFTER_YEAR}|(.+?)[/・･=](.+)")
_BEFORE_AGE = r"(?:age[_.]?|x|年齢)?(?:[≧≥⩾]|>=|=>)?(?:age_?)?"
_AND_OLDER = r"(?:以上|\+_?(?:gp|group)?|[≦≤~〜]|<=|_?plus(?:_?group)?|(?:and|or|&)(?:over|older|above|up|more))"
# An age: 3, age3, 3歳魚, 6+, 6歳以上 or 3歳(千尾).
_AGE = re.compile(
    rf"{_BEFORE_AGE}(\d{{1,3}})(?:\.0?)?\+?(?:[歳才]魚?)?{_AND_OLDER}?(?:\((?:[^\d()]*|[^()]*[歳才+尾][^()]*|[^()]*00[^()]*)\))?"
)
_PROVISIONAL = "暫定|概数|速報|見込み?|provisional|preliminary|prelim\\.?"
_NOTE = rf"(?:{_PROVISIONAL}|参考|推定|確定|確報|予測|予想|estimated?|est\.?)値?"
# The mark of a note at either end of a cell: *820, 820※1, 820(暫定) or 2024年注2.
_MARK = re.compile(
    rf"^[*※]*‡:|^[*※]+|(?:[*†]+\d?\)?|※+\d{{0,2}}\)?|‡[0-9a-z,.()‡]*|\({_NOTE}\)|\([注※*]\d*\)|(?<=[\d年度期歳])注‡?\d*\)?)+$"
)
# A year and then a note: 2024(1~6月), 2024速報値 or 2024p.
_YEAR_NOTE = re.compile(rf"(.+?)(\([^()]*\)|\[[^\[\]]*\]|【[^【】]*】|{_NOTE}|(?<=\d)[pe]|‡[0-9a-z,()]*){_AFTER_YEAR}")
# Words in a bracket after a number. Digits alone, as in 820(350), are a second number and no note.
_VALUE_NOTE = re.compile(r"(?<=[\d%])\((?=[^()]*[^\W\d])[^()]+\)$")
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ªºᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
CIRCLED = "①-⒛⓪⓫-⓿❶-➓㉑-㉟㊱-㊿"
# A power of ten with raised digits: ×10³, or 10³尾.
_POWER = re.compile(r"(?:(?<=[×xX])\s*10|(?<![\d.,])10(?=[⁻³⁴-⁹]+\s*[^\W\d]))([⁻⁰¹²³⁴-⁹]+)")
# A raised, lowered or circled mark, as in 1653¹ or 820①. The ² of m² is none.
_OFF_THE_LINE = re.compile(
    rf"(?!(?<=m)[²³]|⁺)[{RAISED}]+(?:[,.，][{RAISED}]+)*|(?<=[\d年度期歳%*※-])\s*[{CIRCLED}]+|(?<=\d)[₀-₉]+|^[{CIRCLED}]+(?=\s*\d)"
)
# A line break or a tab between two numbers in one cell.
_BETWEEN_NUMBERS = re.compile(r"(?<=[\d.,-]) *[\n\t\v\u2028]\s*(?=[\d.,-])")
_UNIT_WORD = r"[十百千万億]*(?:トン|尾|個体|t)|k[tg]|g|グラム"
# A unit after a number: 1.7千トン or 820(t).
_UNIT = re.compile(rf"(?<=\d)(?:{_UNIT_WORD}|\((?:{_UNIT_WORD})\))$")
# A number as Python reads it: 12, -.5 or 1.2e3.
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?")
# A number with commas between its thousands: 4,818.5.
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_UNNUMBERED_MARK = re.compile(r"[*※†]|\(注")  # as in 820* or 820(注)
# What stands in any brackets, or a note without them, as in 2024速報値 and 820p.
_NOTE_WORDS = re.compile(rf"\(([^()]*)\)|\[([^\[\]]*)\]|【([^【】]*)】|({_NOTE}|(?<=\d)[pe]$)")
_YOUNG_OF_THE_YEAR = re.compile("当[歳才]魚?")  # 当歳魚 is age 0
_SPACED_DIGITS = re.compile(r"[\d.,]*\d[.,]?\s+[.,]?\d[\d\s.,]*")  # as in 820 350
_GROUPED_BY_SPACES = re.compile(r"\d{1,3}([ \u00a0\u2009\u202f]\d{3})+([.,]\d+)?")  # as in 4 818,5
_TIMES_TEN_TO = re.compile(r"[×x]10\^")  # as in 1.2×10^3
_ALL_RAISED = re.compile(r"‡.*\d.*")  # ⁸²⁰ in normal form, which is ‡820
_DIGIT_FOLLOWS = re.compile(r"[\s)）]*[.,]?\d")  # what follows the mark in ¹)820
_DIGIT = re.compile(r"\d")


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
        """This is the cell's place as a spreadsheet shows it, such as cell C5."""
        if self.place:
            return self.place
        letters = ""
        number = self.column + 1
        while number:
            number, rest = divmod(number - 1, 26)
            letters = chr(ord("A") + rest) + letters
        return Message("cell {column}{row}", column=letters, row=self.row + 1)

    @property
    def row_address(self) -> str:
        """This is the address, without the column where it is in a Word table."""
        return self.row_place or self.address

    @property
    def key(self) -> str:
        return _unmarked(self.text)

    @property
    def is_marked(self) -> bool:
        """The cell carries the mark of a note."""
        return self.key != normalise(self.text)

    @property
    def is_provisional(self) -> bool:
        """The cell says so, or has the asterisk that usually does. A numbered mark may point to any note."""
        text = normalise(self.text)
        says_so = re.search(_PROVISIONAL, text)
        has_asterisk = self.is_marked and _UNNUMBERED_MARK.search(text)
        return bool(says_so or has_asterisk)

    @property
    def unit(self) -> str:
        """This is the unit that follows the cell's number, as in 1.7千トン."""
        match = _UNIT.search(self.key)
        return match[0].strip("()") if match else ""

    @property
    def notes(self) -> list[str]:
        """These words stand with its year or its number, as in 2024（1～6月） and 820（暫定）, in normal form."""
        text = normalise(self.text)
        found = _NOTE_WORDS.findall(text)
        words = ["".join(groups) for groups in found]
        if self.year is not None:  # in 平成30（2018）, the bracket only gives the year again
            words = [word for word in words if _year(word) != self.year]
        return [word for word in words if word != self.unit]

    @property
    def bare(self) -> "Cell":
        """This is the cell without its unit, its percent sign, or a note in brackets."""
        suffix = _UNIT.search(self.key) or _VALUE_NOTE.search(self.key)
        if suffix:
            return self.without(suffix[0]).without("%")
        return self.without("%")

    @property
    def is_number(self) -> bool:
        """The cell holds a number, with a decimal point or a decimal comma."""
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
        """The cell heads a total, remarks or the units of another column, and so no values of its own."""
        return self.is_total or self.key in REMARKS or self.key in UNIT_HEADINGS

    @property
    def year(self) -> int | None:
        return _year(self.key)

    @property
    def age(self) -> int | None:
        if _YOUNG_OF_THE_YEAR.fullmatch(self.key):
            return 0
        match = _AGE.fullmatch(self.key)
        return int(match[1]) if match and _DIGIT.search(self.text) else None

    def without(self, suffix: str) -> "Cell":
        if not self.key.endswith(suffix) or self._is_two_numbers:
            return self
        return replace(self, text=self.key.removesuffix(suffix))

    @property
    def _is_two_numbers(self) -> bool:
        """The cell holds two numbers if a space parts anything but groups of three digits."""
        spaced = _SPACED_DIGITS.search(self.text)
        return bool(spaced and not _GROUPED_BY_SPACES.fullmatch(spaced[0].strip()))

    def digits(self, decimal_comma: bool = False) -> str | None:
        """Return the number as Python writes it, "nan" for a missing value, and None for anything else."""
        text = _TIMES_TEN_TO.sub("e", self.key.replace("−", "-"))
        if text in MISSING:
            return None if _ALL_RAISED.fullmatch(normalise(self.text)) else "nan"  # all its digits are raised
        if self._is_two_numbers or not _DIGIT.search(self.text):  # ① is no number
            return None
        if decimal_comma:
            text = text.translate(str.maketrans(",.", ".,"))
        if _GROUPED.fullmatch(text):
            text = text.replace(",", "")
        return text if _NUMBER.fullmatch(text) and math.isfinite(float(text)) else None


@lru_cache(maxsize=50_000)
def _year(key: str) -> int | None:
    """Return the Western year that a cell's normalised text names, or None if it names none."""
    in_era = _ERA_YEAR.fullmatch(key)
    if in_era:
        era, number = in_era.groups()
        year_of_era = 1 if number == "元" else int(number)
        return ERAS[era] + year_of_era
    if len(key) < LONGEST_LABEL:
        two_names = _TWO_NAMES.fullmatch(key)
        if two_names:
            first, second = [_year(name) for name in two_names.groups() if name]
            if second and not _YEAR.fullmatch(key):
                return _of_two_names(first, second, key)
        with_note = _YEAR_NOTE.fullmatch(key)
        if with_note:
            return _year(_MARK.sub("", with_note[1]))
    match = _YEAR.fullmatch(key)
    if not match:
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
    """Return the text without width, case or spaces, for matching.

    Unicode's own folding would make 16531 of 1653¹. So a mark that is raised or circled gets a ‡ before it, and what
    stands on two lines a | between.
    """
    if not text.isascii():
        text = _POWER.sub(lambda power: "10^" + unicodedata.normalize("NFKC", power[1]), text.strip())
        text = _OFF_THE_LINE.sub(_as_mark, text)
    return "".join(_BETWEEN_NUMBERS.sub("|", unicodedata.normalize("NFKC", text)).casefold().split())


def _as_mark(mark: re.Match[str]) -> str:
    """Return what stands for a raised or circled mark in normal form, by where it is among the digits."""
    if not _DIGIT_FOLLOWS.match(mark.string[mark.end() :]):
        return f"‡{mark[0]}"
    return "|" if _DIGIT.search(mark.string[: mark.start()]) else "‡:"  # within a number, or before it
