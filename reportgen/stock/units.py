"""The units that titles and headings state."""

import re
from collections.abc import Iterable
from pathlib import Path

from reportgen.errors import mistake
from reportgen.stock.cells import Cell, normalise

# By the unit that reportgen keeps a quantity in: the factor to it, and how people write each.
_SPELLINGS: dict[str, dict[float, str]] = {
    "t": {
        1e-3: "kg",
        1: "t トン ton tons tonne tonnes",
        1e2: "百トン 100トン",
        1e3: "kt 千トン 千t thousandt thousandtons thousandtonnes",
        1e4: "万トン 万t",
        1e6: "百万トン milliontonnes",
    },
    "thousand": {
        1e-3: "尾 個体 fish individuals",
        0.1: "百尾",
        1: "千尾 千個体 thousand thousands thousandfish",
        10: "万尾 万個体 tenthousands",
        1e2: "十万尾 10万尾",
        1e3: "百万尾 100万尾 百万個体 million millions millionfish",
        1e4: "千万尾",
        1e5: "億尾",
        1e6: "十億尾 10億尾 billion billions billionfish",
    },
    "kg": {1e-3: "g グラム g/尾", 1: "kg kg/尾"},
    "%": {1: "% percent"},
    "per kg": {1: "尾/kg fishperkg perkg"},
}
FACTORS = {
    kind: {spelling: factor for factor, spellings in units.items() for spelling in spellings.split()}
    for kind, units in _SPELLINGS.items()
}
# As in ×10³尾, or ×103尾 where the raising was lost.
_POWERS = {"1000": 1e3, **{f"10{mark}{power}": 10.0**power for mark in ("", "^") for power in (3, 4, 6, 9)}}
for _kind, _name in (("t", "トン"), ("t", "t"), ("thousand", "尾"), ("thousand", "個体")):
    FACTORS[_kind] |= {
        sign + number + _name: round(times * FACTORS[_kind][_name])
        for sign in ("", "×", "x")
        for number, times in _POWERS.items()
    }
_BRACKETED = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]|単位[:は]?([^\s()\[\]、。|]+)")


def is_unit(text: str) -> bool:
    return any(normalise(text).strip("()[]").removeprefix("単位:") in spellings for spellings in FACTORS.values())


def is_unit_note(text: str) -> bool:
    """What a row of units holds: a known one, any in brackets, or a dash for none."""
    return is_unit(text) or bool(re.fullmatch(r"-|[(\[].*[)\]]|[ck]?m2?|m{2}|h|日|網|回|度", normalise(text)))


def with_bracketed_units(texts: tuple[str, ...]) -> str:
    """The texts of a heading as one, in which `stated_units` finds a unit that had a cell to itself."""
    return " ".join(f"({text.strip('()（）')})" if is_unit(text) else text for text in texts)


def stated_units(text: str, kind: str) -> dict[float, str]:
    """The units of that kind in brackets or after 単位, by their factor."""
    unmarked = re.sub(r"‡:?[\d,]*|[*※]\d?", "", normalise(text))
    parts = (part for match in _BRACKETED.findall(unmarked) for part in re.split("[、,:;]", "".join(match)))
    return {FACTORS[kind][part]: part for part in parts if part in FACTORS.get(kind, ())}


def require_one_unit(cells: Iterable[Cell], path: Path) -> None:
    """Of a column whose unit is not converted."""
    first = None
    for cell in (cell for cell in cells if cell.unit):
        if cell.unit != (first := first or cell).unit:
            raise mistake(
                f"{cell.text} is not in the unit of {first.text}.", "Give all in one unit.", path, cell.address
            )
