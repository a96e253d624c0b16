"""The caption of an author's figure in, the names of the computed figures that show the same out.

Every word of the caption must be understood. One more, such as 努力量 or 水温, means that the author's figure shows
something that ours does not, and it is kept. So are figures of growth and maturity, which often show lengths or
periods that their captions do not name.
"""

import re
from collections.abc import Collection
from unicodedata import normalize

from reportgen.runtime.messages import Message

_AND = "(?:と|および|及び|・|、)"
_BY_AGE = "(?:年齢別・?年別|年別・?年齢別|年齢別)の?"
_RPS = "(?:再生産成功率|rps)"
_F = "(?:漁獲係数f?|漁獲圧f?|f値?)"
_SPR_AND_YPR = f"(?:%?spr{_AND}ypr|ypr{_AND}%?spr)"

# What a caption is about, and the figures that show it, the fuller first.
_SUBJECTS = {
    "(?:総|年間|年別)?漁獲量": ("catch_by_fishery", "catch"),
    "(?:漁業種類?|漁業|漁法)別の?漁獲量": ("catch_by_fishery",),
    f"{_BY_AGE}漁獲尾数": ("catch_at_age",),
    f"{_BY_AGE}漁獲(?:量|重量)": ("catch_weight_at_age",),
    f"{_BY_AGE}資源量": ("biomass_at_age",),
    f"資源量(?:{_AND}漁獲割合)?|漁獲割合": ("biomass",),
    f"親魚量(?:{_AND}{_RPS})?|{_RPS}": ("ssb",),
    "加入(?:量|尾数)": ("recruitment",),
    f"(?:{_BY_AGE})?{_F}": ("f_at_age",),
    f"親魚量{_AND}加入(?:量|尾数)の関係|再生産関係": ("stock_recruit",),
    f"(?:{_F}{_AND}|(?:fmsy|{_F})に対する)?{_SPR_AND_YPR}(?:{_AND}{_F})?(?:の関係)?": ("per_recruit",),
    "%spr値?": ("spr",),
    "自然死亡係数m?(?:と|の値による|の変化に伴う)(?:資源量|親魚量|加入量|と|および|、|・)+の(?:関係|感度解析|変化)": (
        "m_sensitivity",
    ),
    "神戸プロット": ("kobe",),
    "漁獲量曲線": ("yield_curve",),
    "余剰生産量曲線": ("production_curve",),
    "(?:漁獲シナリオに則した)?漁獲管理規則案?": ("control_rule", "index_rule", "catch_rule"),
    "(?:種苗)?放流尾数": ("releases",),
    "資源量指標値": ("indices",),
}
# Two series that we draw in a figure each. Together they stand for the author's, if both are there.
_PAIRS = {
    f"親魚量{_AND}加入量|加入量{_AND}親魚量": ("ssb", "recruitment"),
    f"資源量{_AND}親魚量": ("biomass", "ssb"),
    f"加入量{_AND}{_RPS}": ("recruitment", "ssb"),
}
# A caption that ends with one of these names in brackets only spells that name out.
_NAMED = re.compile(r"関係\((神戸プロット|漁獲量曲線|余剰生産量曲線|再生産関係)\)")

_NAMES_A_LEVEL = re.compile("Blimit|Bban|境界線|判断基準")
_STOCK = re.compile(r"^(?:[ァ-ヶー]{2,}[^のと、()]{0,20}?|本)系群(?:の|における)")
_PERIOD = re.compile(r"^各年における|\d{4}(?:[~〜-]\d{4})?(?:年漁期|年度|年)(?:以降)?(?:の|における)?")
_OVER_TIME = re.compile(r"の?(?:経年)?(?:推移|経年変化|年変化|時系列)$")
_BRACKETS = re.compile(r"\(([^()]*)\)")
# The words with which a caption explains its lines, its panels and its units.
_KEY = re.compile(
    r"(?:再生産成功率|年齢別選択率|資源水準|判断基準|水準判断|境界線|漁獲割合|親魚量|資源量|加入量|資源尾数|棒グラフ|折れ線|シンボル|"
    r"全期間|対数表示|いずれ|データ|図中|数値|数字|[実点破太細]線|[黒白赤青緑灰]色?丸?|[横縦]軸|対数|水準|平均|以下|以上|示す|のみ|翌年|"
    r"トン|blimit|bban|rps|[左右上下図年値歳時魚尾万千百のはをがもとfm\d\W])*"
)


def computed_figures(caption: str, available: Collection[str]) -> list[str]:
    """Return those of the `available` figures that together show all that the caption names, or none if in doubt."""
    subject = _subject_of(caption)
    for pattern, names in _SUBJECTS.items():
        if re.fullmatch(pattern, subject):
            drawn = [name for name in names if name in available]
            return drawn[:1]
    for pattern, names in _PAIRS.items():
        if re.fullmatch(pattern, subject) and all(name in available for name in names):
            return list(names)
    return []


def what_ours_may_lack(caption: str, names: list[str]) -> str:
    """Return a remark on what the author's figure may show beyond the computed ones that replace it, or nothing."""
    if names == ["catch"]:
        return Message("Ours shows the total alone. If yours showed its parts, give them as data.catch_by_fishery.")
    if names and _NAMES_A_LEVEL.search(normalize("NFKC", caption)):
        return Message("Ours draws no line for a level that stock.toml does not set.")
    return ""


def _subject_of(caption: str) -> str:
    """Return what a caption is about, without the stock's name, the years and the key. It is empty if more is said."""
    text = normalize("NFKC", caption).lower().strip()
    # An explanation follows the title after a space or a full stop, outside any brackets.
    title, *explanations = re.split(r"(?:(?<=\))\s+(?=[^(のとお、\s])|。)(?![^(]*\))", text, maxsplit=1)
    title = re.sub(r"\s", "", title)
    named = _NAMED.search(title)
    if named and title.endswith(named[0]):
        return named[1]
    while _BRACKETS.search(title):
        explanations += _BRACKETS.findall(title)
        title = _BRACKETS.sub("", title)
    if any(_KEY.sub("", explanation) for explanation in explanations):
        return ""
    title = _PERIOD.sub("", _STOCK.sub("", title))
    return _OVER_TIME.sub("", title.rstrip("."))
