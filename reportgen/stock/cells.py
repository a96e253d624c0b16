"""What the text of one cell means: a number, a year or an age, as people write them in Japan and elsewhere."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988, "昭和": 1925, "s": 1925}
MISSING = {"", "-", "ー", "―", "—", "–", "na", "n/a", "nan", "未集計", "欠測"}
UNSAVED = "=?"  # stands for a formula that has never been calculated
TOTALS = {"合計", "計", "総計", "total", "sum"}
REMARKS = {"備考", "注", "注記", "摘要", "remark", "remarks", "note", "notes", "comment", "comments"}

_AFTER_YEAR = "(?:年度|年漁期|漁期|年)?"
_YEAR = re.compile(rf"(?:x|fy)?(\d,?\d{{3}})(?:\.0)?{_AFTER_YEAR}(?:[/-](\d{{2}}|\d{{4}}){_AFTER_YEAR})?")
_ERA_YEAR = re.compile(rf"({'|'.join(ERAS)})(\d{{1,2}}|元){_AFTER_YEAR}")
_TWO_CALENDARS = re.compile(rf"(.+)\((.+)\){_AFTER_YEAR}")
_AGE = re.compile(r"(?:age_?|x)?(\d{1,3})(?:\.0?)?\+?(?:歳魚|歳|才)?(?:以上|\+)?(?:\([^\d()]*\))?")
_MARK = re.compile(r"^[*※]+|(?:[*※†]+\d?\)?|\((?:暫定|概数|速報)値?\)|\(provisional\)|\(注\d*\))$")
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")


@dataclass(frozen=True)
class Cell:
    text: str
    row: int
    column: int
    merged_into: "Cell | None" = None
    place: str = ""  # in a report, which has no addresses

    @property
    def address(self) -> str:
        """As a spreadsheet shows it: cell C5."""
        if self.place:
            return self.place
        letters, number = "", self.column + 1
        while number:
            number, rest = divmod(number - 1, 26)
            letters = chr(ord("A") + rest) + letters
        return f"cell {letters}{self.row + 1}"

    @property
    def key(self) -> str:
        return _MARK.sub("", normalise(self.text))

    @property
    def is_marked(self) -> bool:
        """Carries the asterisk or the note of a provisional figure."""
        return self.key != normalise(self.text)

    @property
    def is_percent(self) -> bool:
        return self.key.endswith("%")

    @property
    def is_total(self) -> bool:
        return self.key in TOTALS

    @property
    def is_aside(self) -> bool:
        """Heads a total or remarks, which are not read."""
        return self.is_total or self.key in REMARKS

    @property
    def year(self) -> int | None:
        return _year(self.key)

    @property
    def age(self) -> int | None:
        match = _AGE.fullmatch(self.key)
        return int(match[1]) if match else None

    def without(self, suffix: str) -> "Cell":
        return replace(self, text=self.key.removesuffix(suffix)) if self.key.endswith(suffix) else self

    def digits(self, decimal_comma: bool = False) -> str | None:
        """The number as Python writes it, "nan" for a missing value, None for anything else."""
        text = self.key.replace("−", "-")
        if text in MISSING:
            return "nan"
        if re.search(r"\d\s+\d", self.text) and not re.fullmatch(r"\d{1,3}(\s\d{3})+([.,]\d+)?", self.text):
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
    if match := _TWO_CALENDARS.fullmatch(key):
        return year if (year := _year(match[1])) == _year(match[2]) else None
    if not (match := _YEAR.fullmatch(key)):
        return None
    year = int(match[1].replace(",", ""))
    # A fishing year such as 1982/83 goes by its first.
    return year if 1800 <= year <= 2200 and str(year + 1).endswith(match[2] or "") else None


@lru_cache(maxsize=50_000)
def normalise(text: str) -> str:
    """Without width, case or spaces, for matching."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())
