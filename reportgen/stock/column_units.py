"""A column of a table in; the factor from each of its cells to reportgen's unit out.

The unit is taken from the nearest place that states one: the cell, a column of units, the heading, the title, a
note, the name of the sheet. Words that look like a unit and are not understood stop the reading until `unit` is
set. A count is never taken for a weight, whatever `unit` says.
"""

import re
from dataclasses import dataclass

from reportgen.errors import Problem, UserError
from reportgen.stock.cells import UNIT_HEADINGS, Cell
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.reading.surroundings import Line
from reportgen.stock.unit_mentions import Mention, fitting_units, mentions
from reportgen.stock.units import STORED_UNITS, UNKNOWN, Measure, parse_unit, plain_words, require_one_unit, unit_factor

# Words that name a quantity, and so say what it is measured in, but not on what scale.
_COUNTED = re.compile(
    r"尾数|個体数|匹数|(?<![a-z])(?:numbers|counts?|in[ _]number|(?:number|no\.)[ _]of)(?![a-z])|\((?:number|no\.?|n)\)"
)
_WEIGHED = re.compile(r"重量|体重|(?<![a-z])(?:weights?|biomass)(?![a-z])")
_USUALLY_WEIGHED = re.compile("漁獲量|水揚げ?量|資源量|親魚量")
_DITTO = ("", "〃", "″", "′′", '"', "同上", "同", "ditto")


class OtherQuantity(UserError):
    """The column holds counts where weights are wanted, or the like."""


@dataclass(frozen=True)
class UnitSetting:
    """What is known of a column's unit before its file is read.

    `factor` takes the unit called `name` to `stored_unit`. It is only a default unless stock.toml has `is_set` it.
    `choices` are the names that stock.toml may give, and are empty for a file that has no setting, as history has not.
    """

    stored_unit: str
    factor: float = 1.0
    name: str = ""
    is_set: bool = False
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class ColumnUnit:
    """The factor of the column as a whole, that of each of its cells, and what the user should hear of them."""

    factor: float
    by_row: list[float]
    warnings: list[Problem]


@dataclass(frozen=True)
class _Words:
    """What one place says of units. It `is_sure` if it speaks of this table, and `is_only_ours` if of this column."""

    text: str
    found: tuple[Mention, ...]
    is_sure: bool = True
    is_only_ours: bool = False


def column_unit(sheet: Sheet, column: int, setting: UnitSetting, is_whole_table: bool = False) -> ColumnUnit:
    """Work out the unit of a column, or refuse it with the words that are in the way.

    `is_whole_table` says that all the table's columns hold one quantity, so that its title must be about this one.
    """
    shown = _shown_in_rows(sheet, column)
    if setting.stored_unit not in STORED_UNITS:  # an index or a rate, which is taken as it stands
        require_one_unit((row[column] for row in sheet.cells), sheet.path)
        _require_same_words(sheet, column, shown)
        return ColumnUnit(setting.factor, [setting.factor] * len(shown), [])
    reader = _Reader(sheet, column, setting, is_whole_table or _has_one_quantity(sheet))
    return reader.unit(shown)


def _has_one_quantity(sheet: Sheet) -> bool:
    return len(sheet.value_columns) <= 1


def _shown_in_rows(sheet: Sheet, column: int) -> list[str]:
    """Return the unit that each row gives this column, in the cell itself or in a column of units, or else ""."""
    unit_column = _unit_column(sheet, column)
    shown = []
    carried = ""  # a unit is often typed once, for its row and those below
    for row in sheet.cells:
        if unit_column is not None and row[unit_column].key not in _DITTO:
            carried = row[unit_column].text
        shown.append(row[column].unit or carried)
    return shown


def _unit_column(sheet: Sheet, column: int) -> int | None:
    """Return the position of the 単位 column that serves this column: the only one, or else the next to its right."""
    positions = [position for position, heading in enumerate(sheet.headings) if heading.key in UNIT_HEADINGS]
    if len(positions) == 1:
        return positions[0]
    to_the_right = [position for position in positions if position > column]
    return min(to_the_right, default=None)


def _require_same_words(sheet: Sheet, column: int, shown: list[str]) -> None:
    """Refuse a column of units that changes part of the way down, where there is no converting between them."""
    first = next(filter(None, shown), "")
    for row, words in zip(sheet.cells, shown, strict=True):
        if words and plain_words(words) != plain_words(first):
            raise _not_in_unit(sheet, row[column], first)


def _not_in_unit(sheet: Sheet, cell: Cell, unit: str) -> UserError:
    return sheet.mistake(cell, f"{cell.text} is not in the unit of {unit}.", "Give all in one unit.")


class _Reader:
    """Weighs all that is said of the unit of one column of weights, counts or percentages."""

    def __init__(self, sheet: Sheet, column: int, setting: UnitSetting, is_whole_table: bool) -> None:
        self.sheet = sheet
        self.column = column
        self.setting = setting
        self.heading = sheet.headings[column]
        self.measures = STORED_UNITS[setting.stored_unit][0]
        self.places = _places(sheet, column, is_whole_table)
        self.warnings: list[Problem] = []

    def unit(self, shown: list[str]) -> ColumnUnit:
        """Return the column's unit, given the one that each row `shown` for itself."""
        stating = next((place for place in self.places if self._fitting(place)), None)
        stated = self._fitting(stating) if stating else {}
        if stating and self.setting.is_set and any(each.unit == UNKNOWN for each in stating.found):
            stated = {}  # what was understood there may be only a part of the unit
        own_factors = [self._own_factor(row, words, stated) for row, words in enumerate(shown)]
        in_rows = {factor: words for factor, words in zip(own_factors, shown, strict=True) if factor}
        self._refuse_other_quantity(stating)
        scales = self._settle_doubts(stating, is_stated_in_rows=bool(in_rows))
        if stated:
            factor = self._agreed(stated, scales)
            self._warn_of_disagreement(stating, factor)
        else:
            factor = self._from_rows(in_rows, own_factors)
        return ColumnUnit(factor, [own or factor for own in own_factors], self.warnings)

    def _fitting(self, place: _Words) -> dict[float, str]:
        """Return the units of the right kind that a place surely states."""
        if not place.is_sure:
            return {}
        fitting = fitting_units(place.found, self.setting.stored_unit)
        with_base = tuple(mention for mention in place.found if mention.unit.measures is not Measure.SCALE)
        # In 千尾（×1000） the scale is no second unit, but a doubt about the first.
        return fitting_units(with_base, self.setting.stored_unit) or fitting

    def _own_factor(self, row: int, words: str, stated: dict[float, str]) -> float | None:
        """Return the factor of a cell that has a unit of its own, which must agree with any `stated` for the column."""
        cell = self.sheet.cells[row][self.column]
        if not words or cell.digits() == "nan":
            return None
        factor = unit_factor(words, self.setting.stored_unit)
        if factor is None and not cell.unit:  # it is from a column of units
            unit = parse_unit(words)
            if unit and self._is_opposite(unit.measures):
                raise self._wrong_quantity(words)
            if self.setting.is_set:
                return None
            raise self._not_understood(words)
        if factor is None or (stated and factor not in stated):
            raise _not_in_unit(self.sheet, cell, " / ".join(stated.values()) or self.setting.name or words)
        return factor

    def _from_rows(self, in_rows: dict[float, str], own_factors: list[float | None]) -> float:
        """Return the factor of a column that states no unit, except perhaps in its rows."""
        if not in_rows or (self.setting.is_set and self.setting.factor in in_rows):
            return self.setting.factor
        cells = [row[self.column] for row in self.sheet.cells]
        has_bare_value = any(not own and cell.is_number for own, cell in zip(own_factors, cells, strict=True))
        if has_bare_value and not self.setting.is_set and set(in_rows) != {self.setting.factor}:
            # 1.7千トン among bare numbers may be their unit too, or the one that differs from them.
            raise self._not_understood(
                next(words for factor, words in in_rows.items() if factor != self.setting.factor)
            )
        return self._agreed(in_rows, []) if len(in_rows) == 1 else self.setting.factor

    def _agreed(self, stated: dict[float, str], scales: list[float]) -> float:
        """Return the one factor that the table states, and that stock.toml does not contradict."""
        setting = self.setting
        possible = [*stated, *(factor * scale for factor in stated for scale in scales)]
        if setting.is_set and setting.factor in possible:
            return setting.factor
        if setting.is_set:
            message = f'The table is in {" / ".join(stated.values())}, but stock.toml has unit = "{setting.name}".'
            raise self.sheet.mistake(self.heading, message, "Correct one of them, or remove the unit from stock.toml.")
        if len(stated) > 1:
            message = f"The title names several units: {', '.join(stated.values())}."
            raise self.sheet.mistake(self.heading, message, self._cure())
        return next(iter(stated))

    def _is_opposite(self, measures: Measure) -> bool:
        """Say whether this is a count where a weight is wanted, or a weight where a count is."""
        return {measures, self.measures} == {Measure.WEIGHT, Measure.COUNT}

    def _names_our_quantity(self, place: _Words) -> bool:
        words = plain_words(place.text)
        if self.measures is Measure.WEIGHT:
            return bool(_WEIGHED.search(words) or _USUALLY_WEIGHED.search(words))
        return self.measures is Measure.COUNT and bool(_COUNTED.search(words))

    def _other_quantity(self, place: _Words) -> str:
        """Return the words by which a place speaks of another quantity than the wanted one, or ""."""
        is_heading = place is self.places[0]
        for mention in place.found:
            measures = mention.unit.measures
            is_any_other = measures not in (self.measures, Measure.SCALE, Measure.UNKNOWN)
            # A title may well go on to a percentage or an effort, which some other row holds.
            if mention.is_sure and (self._is_opposite(measures) or (is_heading and is_any_other)):
                return mention.words
        opposite_names = {Measure.WEIGHT: _COUNTED, Measure.COUNT: _WEIGHED}.get(self.measures)
        name = opposite_names.search(plain_words(place.text)) if opposite_names else None
        return name[0] if name and not self._names_our_quantity(place) else ""

    def _refuse_other_quantity(self, stating: _Words | None) -> None:
        """Refuse a column that is of another quantity, by the places up to the one `stating` a unit of ours."""
        if self.measures not in (Measure.WEIGHT, Measure.COUNT):  # 混入率（尾数比） is still a percentage
            return
        is_named_ours = False
        for place in self.places:
            if place is stating:
                return
            other = self._other_quantity(place) if place.is_sure else ""
            is_heading = place is self.places[0]
            is_named_ours = is_named_ours or self._names_our_quantity(place)
            names_both = self._names_our_quantity(place) and bool(re.search("と|および|及び|、|・| and ", place.text))
            is_overruled = is_named_ours and not self._names_our_quantity(place)
            if other and (is_heading or (place.is_only_ours and not names_both and not is_overruled)):
                raise self._wrong_quantity(other)
            if other and stating is None and not self.setting.is_set:
                raise self._not_understood(other)

    def _settle_doubts(self, stating: _Words | None, is_stated_in_rows: bool) -> list[float]:
        """Refuse words that may be the unit and are not understood, unless stock.toml has settled the matter.

        Return the factors of any scales that stand alone, as in "tonnes ×1000", which `unit` may rightly include.
        """
        scales = []
        is_past_stating = is_stated_in_rows
        for place in self.places:
            for mention in place.found:
                if self._is_loose_scale(mention, place, stating):
                    scales.append(float(f"1e{mention.unit.power}"))
                    self._doubt_scale(mention, stating)
                elif not is_past_stating and not self.setting.is_set and self._is_doubtful(mention, place, stating):
                    raise self._not_understood(mention.words)
            is_past_stating = is_past_stating or place is stating
        return scales

    def _is_loose_scale(self, mention: Mention, place: _Words, stating: _Words | None) -> bool:
        """Say whether this is a scale without a base, which may multiply the column's unit."""
        if mention.unit.measures is not Measure.SCALE or not place.is_sure:
            return False
        if stating is None:
            return self.measures is Measure.WEIGHT or self.measures is Measure.PERCENT
        stated = self._fitting(stating)
        if self.measures is Measure.COUNT and mention.unit.factor_to(self.setting.stored_unit) in stated:
            return False
        # In "Catch (t) and recruits (millions)", the millions are another column's.
        return place.is_only_ours or not re.search("[a-z]{4}", mention.words)

    def _doubt_scale(self, mention: Mention, stating: _Words | None) -> None:
        """Refuse a loose scale, or warn of it where `unit` is set to something that leaves it out."""
        if not self.setting.is_set:
            raise self._not_understood(mention.words)
        unscaled = self._fitting(stating) if stating else {1.0: ""}
        if self.setting.factor in unscaled:
            message = (
                f'"{mention.words}" stands by the table, which is read as unit = "{self.setting.name}" all the same.'
            )
            self.warnings.append(
                Problem(message, "Check its digits and its unit.", self.sheet.path, self.heading.address)
            )

    def _is_doubtful(self, mention: Mention, place: _Words, stating: _Words | None) -> bool:
        """Say whether these words could give the column another unit than the one that it would be read in."""
        if mention.unit.measures is Measure.UNKNOWN:
            return True
        if mention.unit.measures is Measure.SCALE and self.measures is Measure.WEIGHT:
            return stating is None
        factor = mention.unit.factor_to(self.setting.stored_unit)
        if factor is None or (place.is_sure and mention.is_sure):
            return False
        if stating is not None and place is not stating:  # a plain statement further off outweighs it
            return False
        return factor not in (self._fitting(stating) if stating else [self.setting.factor])

    def _warn_of_disagreement(self, stating: _Words | None, factor: float) -> None:
        """Warn where a place further off gives this very column another unit than the nearest does."""
        for place in self.places:
            found = tuple(mention for mention in place.found if mention.is_announced or place.is_only_ours)
            units = {mention.unit.factor_to(self.setting.stored_unit): mention.words for mention in found}
            units.pop(None, None)
            if stating and place.is_sure and units and factor not in units and not self.setting.is_set:
                used = self._fitting(stating)[factor]
                message = f'The table is read in {used}, although "{" / ".join(units.values())}" stands by it.'
                self.warnings.append(Problem(message, self._cure(), self.sheet.path, self.heading.address))
                return

    def _cure(self) -> str:
        if not self.setting.choices:
            return 'Write the unit in the heading alone, as in "漁獲量（トン）" or "Recruitment (thousand fish)".'
        return f'Say in stock.toml what its numbers are in, with unit = "…": {", ".join(self.setting.choices)}.'

    def _not_understood(self, words: str) -> UserError:
        message = f'"{words}" may be the unit or the scale of this table, and is not understood.'
        return self.sheet.mistake(self.heading, message, self._cure())

    def _wrong_quantity(self, words: str) -> OtherQuantity:
        if self.measures is Measure.WEIGHT:
            message = f'"{words}" says that these numbers are not weights.'
        else:
            message = f'"{words}" says that these numbers are not counts.'
        cure = "Choose another table or column, or correct those words."
        return OtherQuantity(Problem(message, cure, self.sheet.path, self.heading.address))


def _places(sheet: Sheet, column: int, is_whole_table: bool) -> list[_Words]:
    """Return each place that may speak of the column's unit: its heading first, and then the nearest."""
    heading = sheet.headings[column].text
    if in_row_of_units := sheet.units[column]:
        heading += f" ({in_row_of_units.strip('()[]（）')})"
    places = [_Words(heading, mentions(heading, is_heading=True), is_only_ours=True)]
    for title in sheet.title.split("\n"):
        places.append(_Words(title, mentions(title), is_only_ours=is_whole_table))
    for note in sheet.unit_notes:
        places.append(_Words(note.text, mentions(note.text)))
    around = sheet.around
    for line in around.above:
        places.append(_Words(line.text, mentions(line.text), is_sure=line.is_own))
    for line in around.below:
        places.append(_Words(line.text, mentions(line.text), is_sure=_is_unit_note(line)))
    names = " | ".join(around.sheet_names)
    places.append(_Words(names, mentions(names)))
    # A file's name outlives changes to what it holds, so it raises a doubt and never settles one.
    places.append(_Words(sheet.path.stem, mentions(sheet.path.stem, is_heading=True), is_sure=False))
    return places


def _is_unit_note(line: Line) -> bool:
    """Say whether a line under a table is there to give its unit. Other lines may mention any."""
    is_announced = any(mention.is_announced for mention in mentions(line.text))
    return line.is_own and (is_announced or parse_unit(line.text) is not None)
