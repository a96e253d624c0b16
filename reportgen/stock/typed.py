"""A table of year by quantity, typed from an older report, read as results."""

import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np

from reportgen.errors import Problems, mistake
from reportgen.results import Results
from reportgen.stock.cells import normalise
from reportgen.stock.files import read_bytes
from reportgen.stock.sheets import Sheet, read_sheet

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")
# series: its unit, and what reports call it
HEADINGS = {
    "catch": ("t", "catch landings 漁獲量"),
    "biomass": ("t", "biomass totalbiomass 資源量 資源重量"),
    "ssb": ("t", "ssb sb spawningbiomass spawningstockbiomass 親魚量 親魚資源量 産卵親魚量"),
    "recruitment": ("thousand", "recruitment recruits 加入量 加入尾数"),
    "wild_recruitment": ("thousand", "wildrecruitment wildrecruits 天然加入量 天然加入尾数 天然魚の加入量"),
    "hatchery_recruitment": ("thousand", "hatcheryrecruitment hatcheryrecruits 放流魚の加入量 人工種苗由来の加入量"),
    "catch_numbers": ("thousand", "catchnumbers catchinnumbers 漁獲尾数"),
    "f": ("per year", "f fishingmortality 漁獲係数 漁獲圧"),
    "exploitation_rate": ("%", "exploitationrate exploitation harvestrate 漁獲割合"),
    "spr_percent": ("%", "%spr spr"),
    "f_over_fmsy": ("ratio", "f/fmsy foverfmsy"),
    "f_over_ftarget": ("ratio", "f/ftarget foverftarget"),
    "biomass_over_msy": ("ratio", "b/bmsy sb/sbmsy boverbmsy sboversbmsy biomassovermsy"),
    "recruits_per_spawner": ("per kg", "recruitsperspawner rps 再生産成功率"),
}
FACTORS: dict[str, dict[float, str]] = {
    "t": {
        1e-3: "kg",
        1: "t トン ton tons tonnes",
        1e2: "百トン",
        1e3: "kt 千トン 千t thousandt thousandtons thousandtonnes",
        1e4: "万トン 万t",
        1e6: "百万トン milliontonnes",
    },
    "thousand": {
        1e-3: "尾 fish individuals",
        1: "千尾 thousand thousands thousandfish",
        10: "万尾 tenthousands",
        1e3: "百万尾 million millions millionfish",
        1e5: "億尾",
    },
    "%": {1: "% percent"},
    "per kg": {1: "尾/kg fishperkg perkg"},
}
MIN_TO_SEE_ROUNDING = 4


@dataclass(frozen=True)
class TypedTable:
    """`rounding` is half of each series' last printed digit. `unmatched` are headings that name no series."""

    results: Results
    rounding: dict[str, float]
    unmatched: list[str]


def read_typed_table(path: Path, sheet_name: str | None = None) -> TypedTable:
    sheet = read_sheet(read_bytes(path), path, sheet_name)
    if not sheet.by_year:
        raise mistake("No years were found.", "Put them down the first column or across the top.", path)
    years = [label.year or 0 for label in sheet.labels]
    table, problems = TypedTable(Results("", years[-1] + 1, {"last": years[-1]}), {}, []), Problems()
    for column, heading in enumerate(sheet.headings):
        if not (match := _match(heading.text + sheet.units[column])):
            table.unmatched.append(heading.text)
            continue
        name, factor = match
        with problems.collect():
            if name in table.results:
                raise sheet.mistake(heading, f"Two columns hold {name}.", "Keep one.")
            numbers = _numbers(sheet, column)
            if known := [number for number in numbers if number.is_finite()]:
                table.results.add_series(name, HEADINGS[name][0], years, np.array(numbers, float) * factor)
                table.rounding[name] = _last_digit(known) * factor / 2
    problems.raise_any()
    if not table.results.series:
        raise mistake("No heading names a quantity.", 'Head the columns as in "Biomass (t)" or "資源量（トン）".', path)
    return table


def _match(heading: str) -> tuple[str, float] | None:
    """The series, and the factor to its unit."""
    text = re.sub(r"[_()\[\],、*※]", "", normalise(heading))
    for name, (unit, aliases) in HEADINGS.items():
        for rest in (text.removeprefix(alias) for alias in aliases.split() if text.startswith(alias)):
            for factor, spellings in FACTORS.get(unit, {1: ""}).items():
                if rest in spellings.split() or (not rest and factor == 1):
                    return name, factor
    return None


def _numbers(sheet: Sheet, column: int) -> list[Decimal]:
    numbers = []
    for cell in (row[column] for row in sheet.cells):
        if (digits := cell.without("%").digits(sheet.decimal_comma)) is None:
            raise sheet.mistake(cell, f'"{cell.text}" is not a number.', "Type the number alone.")
        numbers.append(Decimal(digits))
    return numbers


def _last_digit(numbers: list[Decimal]) -> float:
    """Of the whole column, since Excel drops trailing zeros. A column all in hundreds was rounded to hundreds."""
    exponent = min(int(number.as_tuple().exponent) for number in numbers)
    if exponent >= 0 and len(set(numbers)) >= MIN_TO_SEE_ROUNDING:
        exponent = min(int(number.normalize().as_tuple().exponent) for number in numbers if number)
    return 10.0**exponent
