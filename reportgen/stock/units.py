"""The units that titles and headings state."""

import re

from reportgen.stock.cells import normalise

# By the unit that reportgen keeps a quantity in: the factor to it, and how people write each.
_SPELLINGS: dict[str, dict[float, str]] = {
    "t": {
        1e-3: "kg",
        1: "t トン ton tons tonne tonnes",
        1e2: "百トン 100トン",
        1e3: "kt 千トン 千t 1000t 1000トン thousandt thousandtons thousandtonnes",
        1e4: "万トン 万t",
        1e6: "百万トン milliontonnes",
    },
    "thousand": {
        1e-3: "尾 個体 fish individuals",
        0.1: "百尾",
        1: "千尾 1000尾 千個体 thousand thousands thousandfish",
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
_BRACKETED = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]|単位[:は]?([^\s()\[\]、。|]+)")


def is_unit(text: str) -> bool:
    return any(normalise(text).strip("()[]").removeprefix("単位:") in spellings for spellings in FACTORS.values())


def stated_units(text: str, kind: str) -> dict[float, str]:
    """The units of that kind in brackets or after 単位, by their factor."""
    parts = (part for match in _BRACKETED.findall(normalise(text)) for part in re.split("[、,:;]", "".join(match)))
    return {FACTORS[kind][part]: part for part in parts if part in FACTORS.get(kind, ())}
