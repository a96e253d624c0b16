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
    """Say whether any column is headed by more than "continued" or a span of years."""
    return any(wording(heading) for heading in table.headings)


def joined(tables: list[Table]) -> list[Table]:
    """Return the tables in their order, with each that continues an earlier one added to the end of that one."""
    whole: list[Table] = []
    for table in tables:
        position = _position_of_beginning(table, whole)
        if position is None:
            whole.append(table)
            continue
        first = whole[position]
        whole[position] = replace(
            first,
            parts=first.parts + table.parts,
            labels=first.labels + table.labels,
            cells=first.cells + table.cells,
            leftovers=first.leftovers + table.leftovers,
        )
    return whole


def _position_of_beginning(table: Table, earlier: list[Table]) -> int | None:
    """Return the position of the latest of the earlier tables that this one continues, or None."""
    for position in reversed(range(len(earlier))):
        if _continues(table, earlier[position], is_next=position == len(earlier) - 1):
            return position
    return None


def _continues(table: Table, first: Table, is_next: bool) -> bool:
    """Say whether `table` has the years that follow those of `first`, under the same headings and title.

    If it comes straight after `first`, which `is_next` tells, it need not repeat the headings or the title.
    """
    if not _has_following_years(table, first):
        return False
    if has_headings(table):
        is_headed_alike = _heading_words(table) == _heading_words(first)
    else:
        is_headed_alike = is_next and len(table.headings) == len(first.headings)
    if not is_headed_alike:
        return False
    if not table.titles and not is_next:
        return False
    return not _states_another_unit(table, first) and _is_titled_alike(table, first)


def _has_following_years(table: Table, first: Table) -> bool:
    """Say whether the years of `table` go on from those of `first`, which may rise or fall."""
    if not table.by_year or not first.by_year:
        return False
    years = first.keys
    direction = -1 if years[-1] < years[0] else 1
    step = direction * (table.keys[0] - years[-1])
    return 0 < step <= LONGEST_STEP


def _heading_words(table: Table) -> list[list[str]]:
    return [wording(heading) for heading in table.headings]


def _states_another_unit(table: Table, first: Table) -> bool:
    """Say whether the titles of `table` give a unit that `first` has neither in its titles nor in its headings."""
    own_words = " ".join([*table.titles, table.caption])
    first_titles = " ".join([*first.titles, first.caption])
    first_headings = [with_bracketed_units(heading) for heading in first.headings]
    first_words = " | ".join([first_titles, *first_headings])
    for stored_unit in STORED_UNITS:
        own_units = stated_units(own_words, stored_unit).keys()
        first_units = stated_units(first_words, stored_unit).keys()
        if own_units - first_units:
            return True
    return False


def _is_titled_alike(table: Table, first: Table) -> bool:
    """Say whether the nearest title and the caption of `table` say nothing that those of `first` do not."""
    own_title = wording(table.titles[:1])
    if own_title and own_title != wording(first.titles[:1]):
        return False
    has_no_other_number = caption_number(table.caption) in ("", caption_number(first.caption))
    if says_continued(table.caption) and has_no_other_number:
        return True
    own_caption = "".join(wording((table.caption,)))
    first_caption = "".join(wording((first.caption,)))
    return own_caption in first_caption


def by_quantity(table: Table) -> Iterator[Table]:
    """Yield a table for each quantity that has columns by age, and then one of any columns that are left.

    This table gives three. The upper heading of each quantity becomes its title.

              catch       weight
        year  0    1      0    1     effort
        2020  100  40     12   35    31
    """
    columns_under: dict[Heading, list[int]] = defaultdict(list)
    for column, heading in enumerate(table.headings):
        columns_under[_upper_heading(heading)].append(column)
    split_off: set[int] = set()
    for upper, columns in columns_under.items():
        if not upper:
            continue
        age_columns = [column for column in columns if _names_an_age(table.headings[column])]
        if len(age_columns) < 2:
            continue
        split_off.update(columns)
        quantity = table.with_columns(columns)
        headings = [_without(heading, upper) for heading in quantity.headings]
        yield replace(quantity, titles=(with_bracketed_units(upper), *table.titles), headings=headings)
    rest = [column for column in range(len(table.headings)) if column not in split_off]
    if rest:
        yield table.with_columns(rest)


def _upper_heading(heading: Heading) -> Heading:
    """Return a heading without its lowest name: ("catch", "0", "(t)") gives ("catch", "(t)"). One name gives ()."""
    names = [text for text in heading if not is_unit(text)]
    if len(names) < 2:
        return ()
    return _without(heading, (names[-1],))


def _without(heading: Heading, unwanted: Heading) -> Heading:
    return tuple(text for text in heading if text not in unwanted)


def _names_an_age(heading: Heading) -> bool:
    return any(Cell(text, 0, 0).age is not None for text in heading)
