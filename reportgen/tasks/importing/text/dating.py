"""Keeping what belongs to the imported report's own year from being read as the next year's.

A placeholder moves on with the data, but a picture, a word such as 今年度 and an account of a calculation do not.
"""

import re

from reportgen.tasks.importing.text.outline import squeezed

_YEARS_FROM_NOW = {"一昨": -2, "昨": -1, "今": 0, "本": 0, "来": 1}
# The brackets of 昨年度（平成27年度） already say which year is meant. The 来 of 従来 and 以来 begins no such word.
_RELATIVE_YEAR = re.compile(
    r"(?<![従以将本元基資日])(?P<which>一昨|昨|今|本|来)年度"
    r"(?:[(（](?P<stated>(?:平成|令和)?\s*(?:\d+|元)\s*年度?)[)）])?"
)
_SHOWS_DATA_OR_RESULTS = re.compile(
    r"資源量|資源尾数|親魚量|加入量|再生産|漁獲量|漁獲尾数|漁獲割合|漁獲係数|漁獲圧|(?<![A-Za-z])F(?![A-Z])|指標値|指数|CPUE|"
    r"努力量|産卵量|推移|経年|予測|残差|レトロスペクティブ"
)
_SHOWS_ESTIMATES = re.compile(r"推定(?:された|した|結果)|パラメータ|予測|残差|レトロスペクティブ")
_TELLS_OF_A_CALCULATION = re.compile(r"チューニング|ターミナルF|将来予測|Fcurrent|シナリオ")


def with_fiscal_years(markdown: str, year: int) -> str:
    """Return a text of the report of this fiscal year with 今年度, 昨年度 and the like as the years that they meant."""

    def named(relative: re.Match[str]) -> str:
        if relative["stated"]:
            return relative["stated"].removesuffix("度") + "度"
        return f"{year + _YEARS_FROM_NOW[relative['which']]}年度"

    return _RELATIVE_YEAR.sub(named, markdown)


def reprint_note(kind: str, caption: str, year: int) -> str:
    """Return the note that dates a copied "figure" or "table", or nothing if another year leaves it as true as it was.

    A table of data shows its own years, so only one of estimates needs the note. Its 年度時点 is among the words
    that every build lists, so the author is reminded until the item is renewed or confirmed.
    """
    if kind == "figure" and _SHOWS_DATA_OR_RESULTS.search(squeezed(caption)):
        return f"{year}年度時点の図を再掲した。"
    if kind == "table" and _SHOWS_ESTIMATES.search(squeezed(caption)):
        return f"{year}年度時点の表を再掲した。"
    return ""


def tells_of_a_calculation(markdown: str) -> bool:
    """Say whether a text tells how the model was tuned or the stock projected, which the settings may not do."""
    return bool(_TELLS_OF_A_CALCULATION.search(squeezed(markdown)))
