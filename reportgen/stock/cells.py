"""What the text of one cell means: a number, a year or an age, as people write them in Japan and elsewhere."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace

ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988, "昭和": 1925, "s": 1925}
MISSING = {"", "-", "ー", "―", "—", "–", "na", "n/a", "nan", "未集計", "欠測"}
TOTALS = {"合計", "計", "総計", "total", "sum"}
_YEAR = re.compile(r"(?:x|fy)?(\d{4})(?:\.0)?(?:年度|年漁期|年)?")
_ERA_YEAR = re.compile(rf"({'|'.join(ERAS)})(\d{{1,2}}|元)(?:年度|年漁期|年)?")
_AGE = re.compile(r"(?:age_?|x)?(\d{1,3})(?:\.0?)?\+?(?:歳魚|歳|才)?(?:以上|\+)?")
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")


@dataclass(frozen=True)
class Cell:
    text: str
    row: int
    column: int

    @property
    def address(self) -> str:
        """As a spreadsheet shows it: cell C5."""
        letters, number = "", self.column + 1
        while number:
            number, rest = divmod(number - 1, 26)
            letters = chr(ord("A") + rest) + letters
        return f"cell {letters}{self.row + 1}"

    @property
    def key(self) -> str:
        return normalise(self.text).strip("*※")

    @property
    def is_marked(self) -> bool:
        """Carries the asterisk of a provisional figure."""
        return self.key != normalise(self.text)

    @property
    def is_total(self) -> bool:
        return self.key in TOTALS

    @property
    def year(self) -> int | None:
        if match := _ERA_YEAR.fullmatch(self.key):
            return ERAS[match[1]] + (1 if match[2] == "元" else int(match[2]))
        match = _YEAR.fullmatch(self.key)
        return int(match[1]) if match and 1800 <= int(match[1]) <= 2200 else None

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


def normalise(text: str) -> str:
    """Without width, case or spaces, for matching."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())
