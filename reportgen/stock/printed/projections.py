"""The tables of a report that give the future for each β: mean spawning biomass, mean catch and probabilities."""

import re

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.printed.readings import Reading, factor_of, is_estimates, read_columns
from reportgen.stock.reading.table import Table

# By the name of our own table: its unit, and the words of the printed one's title.
PROJECTED = {
    "projection.ssb": ("t", "平均親魚量|親魚量の平均|meanspawning"),
    "projection.catch": ("t", "平均漁獲量|漁獲量の平均|meancatch"),
    "projection.above_target": ("%", "目標管理基準値案?を上回る確率"),
    "projection.above_limit": ("%", "限界管理基準値案?を上回る確率"),
}
HIGHEST_BETA = 5
# Words such as （種苗放流を続ける場合） would make a title pass for a sentence, whose unit is not trusted.
_CASE = re.compile("[（(][^（()）]*場合[）)]")


def find_projections(tables: list[Table]) -> dict[str, Reading]:
    """Return the first table of each kind, which is that of the main text. Years run down, and β across."""
    found: dict[str, Reading] = {}
    seen = set()
    for table in tables:
        if not table.by_year or table.stray or is_estimates(table):
            continue
        titles = [*table.titles, table.caption]
        name = next(filter(None, map(_named, titles)), "")
        columns = _scenarios(table)
        if name and name not in seen and columns:
            seen.add(name)  # a later one is of another scenario, even if this one cannot be read
            without_case = [_CASE.sub("", title) for title in titles]
            factor = factor_of(PROJECTED[name][0], *without_case, table.corner)
            if factor:
                found[name] = read_columns(table, name, columns, factor)
    return found


def _named(title: str) -> str:
    """Return the one kind of table that a title names, or "" if it names none or several."""
    names = [name for name, (_, words) in PROJECTED.items() if re.search(words, normalise(title))]
    return names[0] if len(names) == 1 else ""


def _scenarios(table: Table) -> dict[str, int]:
    """Return the column of each β and of current F, under the labels that the results give them."""
    columns: dict[str, int] = {}
    for column, heading in enumerate(table.headings):
        label = Cell(" ".join(heading), 0, 0)
        digits = label.digits()
        if digits and 0 <= float(digits) <= HIGHEST_BETA:
            columns.setdefault(str(float(digits)), column)
        elif re.match(r"現状の漁獲圧|f\d{4}|fcurrent", label.key):
            columns.setdefault("current_f", column)
    return columns
