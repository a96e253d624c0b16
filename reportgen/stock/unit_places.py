"""A column of a table in; each place that may speak of its unit out, the nearest first."""

import re
from dataclasses import dataclass
from enum import IntEnum

from reportgen.stock.cells import UNIT_HEADINGS
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.reading.surroundings import Line
from reportgen.stock.unit_mentions import Mention, mentions
from reportgen.stock.units import parse_unit

_DITTO = ("", "〃", "′′", '"', "同上", "同", "ditto")
_NAMED_UNIT_HEADING = re.compile(r".+(?<!管理)(?<!ment)(?:単位|units?)")  # 重量単位, catch_unit


class Bearing(IntEnum):
    """How closely the words in a place bear on one column."""

    HEADING = 0  # they are the column's own heading
    COLUMN = 1  # they are the title of a table that holds nothing else
    TABLE = 2  # they are about the table, and so perhaps about another of its columns
    NEARBY = 3  # they may be about something else, so they can raise a doubt and never settle one


@dataclass(frozen=True)
class Place:
    """Some words near a table, and the units that they mention."""

    text: str
    bearing: Bearing

    @property
    def mentions(self) -> tuple[Mention, ...]:
        return mentions(self.text, is_heading=self.bearing is Bearing.HEADING)


def places_of(sheet: Sheet, column: int, is_whole_table: bool) -> list[Place]:
    """Return the places, from the column's heading outwards. `is_whole_table` says that it has but one quantity."""
    places = [Place(_heading(sheet, column), Bearing.HEADING)]
    of_titles = Bearing.COLUMN if is_whole_table else Bearing.TABLE
    places += [Place(title, of_titles) for title in sheet.title.split("\n")]
    places += [Place(note.text, Bearing.TABLE) for note in sheet.unit_notes]
    for line in sheet.around.above:
        places.append(Place(line.text, Bearing.TABLE if line.is_own else Bearing.NEARBY))
    for line in sheet.around.below:
        places.append(Place(line.text, Bearing.TABLE if _gives_the_unit(line) else Bearing.NEARBY))
    places.append(Place(" | ".join(sheet.around.sheet_names), Bearing.TABLE))
    # A file's name outlives changes to what it holds.
    places.append(Place(sheet.path.stem, Bearing.NEARBY))
    return places


def other_headings(sheet: Sheet, column: int) -> Place:
    """Return the headings of the other columns. A unit that is typed over one column is often meant for all."""
    others = [_heading(sheet, other) for other in range(len(sheet.headings)) if other != column]
    return Place(" | ".join(others), Bearing.NEARBY)


def _heading(sheet: Sheet, column: int) -> str:
    """Return a column's heading, with what it has in a row of units."""
    heading = sheet.headings[column].text
    in_row_of_units = sheet.units[column].strip("()[]（）")
    return f"{heading} ({in_row_of_units})" if in_row_of_units else heading


def _gives_the_unit(line: Line) -> bool:
    """Say whether a line under a table is there to give its unit. Other lines may mention any."""
    is_announced = any(mention.is_announced for mention in mentions(line.text))
    return line.is_own and (is_announced or parse_unit(line.text) is not None)


def units_in_rows(sheet: Sheet, column: int) -> list[str]:
    """Return the unit that each row gives this column, in the cell itself or in a column of units, or else ""."""
    unit_column = _unit_column(sheet, column)
    units = []
    carried = ""  # a unit is often typed once, for its row and those below
    for row in sheet.cells:
        if unit_column is not None and row[unit_column].key not in _DITTO:
            carried = row[unit_column].text
        units.append(row[column].unit or carried)
    return units


def _unit_column(sheet: Sheet, column: int) -> int | None:
    """Return the position of the column of units that serves this one: the next to its right, or else the only one."""
    following = sheet.headings[column + 1 : column + 2]
    if following and _NAMED_UNIT_HEADING.fullmatch(following[0].key):
        return column + 1
    positions = [position for position, heading in enumerate(sheet.headings) if heading.key in UNIT_HEADINGS]
    if len(positions) == 1:
        return positions[0]
    to_the_right = [position for position in positions if position > column]
    return min(to_the_right, default=None)
