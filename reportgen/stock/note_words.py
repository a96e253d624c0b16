"""The words of a note in; whether they are known to leave a value a whole year's value of its column out.

2024（暫定） is a whole year's catch, and 2024（1～6月） or 2024（TAC） is not. No list of the second kind could be
whole, so a note is harmless only if it is made of words that are listed here.
"""

import re

from reportgen.stock.cells import Cell, normalise

YEAR = r"(?:(?:19|20)\d\d|(?:令和|平成|昭和|[rhs]\.?)(?:\d{1,2}|元))(?:年度|年漁期|漁期|年)?"
MARK = r"[*※†‡]+:?\d*\)?|注\d*\)?|notes?\d*|\d{1,2}\)"
LAST_YEAR = "(?:最新|直近|最終|最近)年|(?:last|latest|final|terminal|recent)year"
_HOW_FINAL = (
    "暫定|概数|速報|見込み?|確定|確報|修正|改訂|更新|変更|実績"
    r"|provisional|preliminary|prelim|prov|final|revised|updated|^p$"
)
# The words that join those into a sentence, such as 2024年の値は暫定値であり、今後更新される可能性がある。
_JOINING = (
    "漁獲量|漁獲尾数|数値|データ|値|を含む|で[あす][るり]?|以降|済み?|今後|され[るた]|可能性がある|[はの的年]"
    r"|figures?|values?|data|catch(?:es)?|landings|year|maybe|the|for|are|and|is|in|[\W_]"
)
_BRACKETED_SOURCE = r"\([^()]*(?:統計|年報)[^()]*\)"
_HARMLESS_PART = re.compile(rf"{_BRACKETED_SOURCE}|{LAST_YEAR}|{YEAR}|{_HOW_FINAL}|{MARK}|{_JOINING}")
_KIND_OF_YEAR = re.compile("暦年|年度|漁期年?|fy|calendaryear|fishingyear|fiscalyear")
_MONTHS = re.compile(r"(\d{1,2})月?[-~〜–](?:翌年?)?(\d{1,2})月")
_MONTH_NAME = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_PART_OF_A_YEAR = re.compile(
    rf"\d{{1,2}}月(?:末|\d{{1,2}}日)?(?:まで|迄|現在|時点)|[上下四]半期|途中|todate|firsthalf|(?!jan[a-z]*-dec)\b{_MONTH_NAME}-{_MONTH_NAME}"
)
_SOURCE = re.compile(rf"^(?:{MARK}|[(:#])*(?:出典|資料|出所|source)|(?:統計|年報).*(?:による|より)")


def is_harmless(note: str, year: int | None = None) -> bool:
    """Say whether a note is known to be harmless. On the row of one `year`, a note that names another is not."""
    words = normalise(note)
    if year and years_named(note) - {year}:  # as 2022年の値 on the row of 2023
        return False
    months = _MONTHS.fullmatch(words.lstrip("*※†注:"))
    if months:
        return _are_twelve(months)
    if _SOURCE.search(words):
        return not part_of_a_year(note)
    return bool(_KIND_OF_YEAR.fullmatch(words)) or not _HARMLESS_PART.sub("", words)


def part_of_a_year(text: str) -> str:
    """Return the words by which a text speaks of less than a year, such as 1～6月 or 上半期, or else ""."""
    words = normalise(text)
    for months in _MONTHS.finditer(words):
        if not _are_twelve(months):
            return months[0]
    part = _PART_OF_A_YEAR.search(words)
    return part[0] if part else ""


def _are_twelve(months: re.Match[str]) -> bool:
    first, last = int(months[1]), int(months[2])
    return last % 12 + 1 == first


def years_named(text: str) -> set[int]:
    """Return the years that a text names, in any calendar."""
    years = {Cell(words, 0, 0).year for words in re.findall(YEAR, normalise(text))}
    return {year for year in years if year}
