"""What reports call each quantity, and the digit that they print it to."""

import re
from decimal import Decimal

from reportgen.stock.cells import normalise
from reportgen.stock.units import unit_factor

# series: its unit, and what reports call it
HEADINGS = {
    "catch": ("t", "catch landings 漁獲量"),
    "biomass": ("t", "biomass totalbiomass 資源量 資源重量"),
    "ssb": ("t", "ssb sb spawningbiomass spawningstockbiomass 親魚量 親魚資源量 産卵親魚量"),
    "recruitment": ("thousand", "recruitment recruits 加入量 加入尾数"),
    "wild_recruitment": (
        "thousand",
        "wildrecruitment wildrecruits 天然加入量 天然加入尾数 天然魚の加入量 加入尾数再生産由来 加入量再生産由来",
    ),
    "hatchery_recruitment": (
        "thousand",
        "hatcheryrecruitment hatcheryrecruits 放流魚の加入量 人工種苗由来の加入量 "
        "加入尾数人工種苗由来 加入量人工種苗由来",
    ),
    "catch_numbers": ("thousand", "catchnumbers catchinnumbers 漁獲尾数"),
    "f": ("per year", "f fishingmortality 漁獲係数 漁獲圧 f値 平均f"),
    "exploitation_rate": ("%", "exploitationrate exploitation harvestrate 漁獲割合"),
    "spr_percent": ("%", "%spr spr"),
    "f_over_fmsy": ("ratio", "f/fmsy foverfmsy"),
    "f_over_ftarget": ("ratio", "f/ftarget foverftarget"),
    "biomass_over_msy": ("ratio", "b/bmsy sb/sbmsy boverbmsy sboversbmsy biomassovermsy"),
    "recruits_per_spawner": ("per kg", "recruitsperspawner rps 再生産成功率"),
}
# table by age: its unit, and the words of its title. The first to occur in a title decides.
BY_AGE = {
    "catch_at_age": ("thousand", "漁獲尾数|catchatage|catchinnumbers|catchnumbers"),
    "catch_weight_at_age": ("t", "漁獲重?量|catchinweight"),
    "f_at_age": ("per year", "漁獲係数|漁獲死亡係数|年齢別f|fishingmortality|fatage"),
    "numbers_at_age": ("thousand", "資源尾数|numbersatage|stocknumbers"),
    "biomass_at_age": ("t", "資源重?量|biomassatage"),
    "ssb_at_age": ("t", "親魚量|spawningbiomass"),
    "weight_at_age": ("kg", "体重|weight"),
    "maturity_at_age": ("", "成熟|maturity"),
    "natural_mortality": ("per year", "自然死亡|naturalmortality|^m$"),
}
MIN_TO_SEE_ROUNDING = 4


def match_series(heading: str) -> tuple[str, float | None] | None:
    """The series, and the factor to its unit where the heading states one."""
    text = re.sub(
        r"^\d+歳魚?(?=加入)|‡:?[\d,]*|[_()\[\],、*※]", "", re.sub(r"\(注\d*\)|\(\d+歳[^)]*\)", "", normalise(heading))
    )
    for name, (unit, aliases) in HEADINGS.items():
        for rest in (text.removeprefix(alias) for alias in aliases.split() if text.startswith(alias)):
            if not rest:
                return name, None
            if factor := unit_factor(rest.removeprefix("in"), unit) or unit_factor(rest, unit):
                return name, factor
    return None


def match_by_age(title: str) -> str | None:
    text = normalise(title)
    found = [(match.start(), name) for name, (_, words) in BY_AGE.items() if (match := re.search(words, text))]
    return min(found)[1] if found else None


def last_digit(numbers: list[Decimal]) -> float:
    """Of the whole column, since Excel drops trailing zeros. A column all in hundreds was rounded to hundreds."""
    exponent = min(int(number.as_tuple().exponent) for number in numbers)
    if exponent >= 0 and len(set(numbers)) >= MIN_TO_SEE_ROUNDING:
        exponent = min(int(number.normalize().as_tuple().exponent) for number in numbers if number)
    return 10.0**exponent
