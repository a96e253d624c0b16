"""Making one table of the parts of a continued one, and several of one that has several quantities by age."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from reportgen.stock.cells import Cell
from reportgen.stock.reading.runs import LONGEST_STEP
from reportgen.stock.reading.table import Heading, Table
from reportgen.stock.reading.titles import caption_number, says_continued, wording
from reportgen.stock.unit_mentions import stated_units
from reportgen.stock.units import STORED_UNITS, is_unit, with_bracketed_units


def has_headings(table: Table) -> bool:
    return any(map(wording, table.headings))


def joined(tables: list[Table]) -> list[Table]:
    whole: list[Table] = []
    for table in tables:
        for number, first in reversed([*enumerate(whole)]):
            if _continues(table, first, is_next=number == len(whole) - 1):
                whole[number] = replace(
                    first,
                    parts=first.parts + table.parts,
                    labels=first.labels + table.labels,
                    cells=first.cells + table.cells,
                    leftovers=first.leftovers + table.leftovers,
                )
                break
        else:
            whole.append(table)
    return whole


def _continues(table: Table, first: Table, is_next: bool) -> bool:
    """It has the years that follow, and the other's headings and title, or none."""
    direction = -1 if first.keys[-1] < first.keys[0] else 1
    if not (table.by_year and first.by_year and 0 < direction * (table.keys[0] - first.keys[-1]) <= LONGEST_STEP):
        return False
    if has_headings(table):
        is_headed_alike = [*map(wording, table.headings)] == [*map(wording, first.headings)]
    else:
        is_headed_alike = len(table.headings) == len(first.headings) and is_next
    return is_headed_alike and bool(table.titles or is_next) and _is_titled_alike(table, first)


def _is_titled_alike(table: Table, first: Table) -> bool:
    own, theirs = (" ".join([*each.titles, each.caption]) for each in (table, first))
    with_headings = " | ".join([theirs, *map(with_bracketed_units, first.headings)])
    for stored_unit in STORED_UNITS:
        if stated_units(own, stored_unit).keys() - stated_units(with_headings, stored_unit).keys():
            return False
    is_same_title = wording(table.titles[:1]) in ([], wording(first.titles[:1]))
    if says_continued(table.caption) and caption_number(table.caption) in ("", caption_number(first.caption)):
        return is_same_title
    return is_same_title and all(text in "".join(wording((first.caption,))) for text in wording((table.caption,)))


def by_quantity(table: Table) -> Iterator[Table]:
    groups: dict[Heading, list[int]] = defaultdict(list)
    for column, heading in enumerate(table.headings):
        named = [text for text in heading if not is_unit(text)]
        groups[tuple(text for text in heading if text != named[-1]) if len(named) > 1 else ()].append(column)
    by_age = {
        above: columns
        for above, columns in groups.items()
        if above and sum(any(Cell(text, 0, 0).age is not None for text in table.headings[c]) for c in columns) > 1
    }
    for above, columns in by_age.items():
        part = table.with_columns(columns)
        headings = [tuple(text for text in heading if text not in above) for heading in part.headings]
        yield replace(part, titles=(with_bracketed_units(above), *table.titles), headings=headings)
    if rest := [c for c in range(len(table.headings)) if not any(c in columns for columns in by_age.values())]:
        yield table.with_columns(rest)
