"""A column of a table in; the factor from each of its cells to reportgen's unit out.

The unit is taken from the nearest place that states one: the cell, a column of units, the heading, the title, a
note, the name of the sheet. Words that look like a unit and are not understood stop the reading until `unit` is
set. A count is never taken for a weight, whatever `unit` says.
"""

import re
from dataclasses import dataclass

from reportgen.errors import Problem, UserError
from reportgen.runtime.messages import Message
from reportgen.stock.quantities import are_opposites, contradiction
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.unit_mentions import Mention, is_usual, words_by_factor
from reportgen.stock.unit_places import Bearing, Place, other_headings, places_of, units_in_rows
from reportgen.stock.units import STORED_UNITS, Measure, not_in_unit, parse_unit, plain_words, unit_factor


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


def column_unit(sheet: Sheet, column: int, setting: UnitSetting, is_whole_table: bool = False) -> ColumnUnit:
    """Work out the unit of a column, or refuse it with the words that are in the way.

    `is_whole_table` says that all the table's columns hold one quantity, so that its title must be about this one.
    """
    if setting.stored_unit not in STORED_UNITS:  # an index or a rate, which is taken as it stands
        _require_one_unit(sheet, column)
        return ColumnUnit(setting.factor, [setting.factor] * len(sheet.cells), [])
    has_one_quantity = is_whole_table or len(sheet.value_columns) <= 1
    return _UnitOfColumn(sheet, column, setting, places_of(sheet, column, has_one_quantity)).decide()


def _require_one_unit(sheet: Sheet, column: int) -> None:
    """Refuse a column whose unit changes part of the way down, where there is no converting between the two."""
    units = units_in_rows(sheet, column)
    first = next(filter(None, units), "")
    for row, words in zip(sheet.cells, units, strict=True):
        if words and plain_words(words) != plain_words(first):
            raise not_in_unit(row[column], first, sheet.path)


class _UnitOfColumn:
    """Weighs all that is said of the unit of one column of weights, counts or percentages.

    `source` is the nearest place that states a unit of the right kind, and `stated` has the words of each such unit
    there, by its factor. `nearer` are the places before it, or all of them if no place states one.
    """

    def __init__(self, sheet: Sheet, column: int, setting: UnitSetting, places: list[Place]) -> None:
        self.sheet = sheet
        self.column = column
        self.setting = setting
        self.places = places
        self.wanted = STORED_UNITS[setting.stored_unit][0]
        self.source = next((place for place in places if self._stated_in(place)), None)
        self.stated = self._stated_in(self.source) if self.source else {}
        self.nearer = places[: places.index(self.source)] if self.source else places

    def decide(self) -> ColumnUnit:
        """Return the column's unit, or raise the error that asks for it."""
        row_words = units_in_rows(self.sheet, self.column)
        row_factors = [self._factor_of_row(row, words) for row, words in enumerate(row_words)]
        in_rows = {factor: words for factor, words in zip(row_factors, row_words, strict=True) if factor}
        self._refuse_other_quantity()
        if not self.setting.is_set:
            self._refuse_doubts(is_stated_in_rows=bool(in_rows))
        if self.setting.is_set and self._is_only_partly_understood():
            factor = self.setting.factor
        elif self.stated:
            factor = self._agreed(self.stated)
        else:
            factor = self._from_rows(in_rows, row_factors)
        warnings = self._scales_left_out() if self.setting.is_set else self._disagreement(factor)
        return ColumnUnit(factor, [own or factor for own in row_factors], warnings)

    def _stated_in(self, place: Place) -> dict[float, str]:
        """Return the words of the units of the right kind that a place states, by their factor."""
        if place.bearing is Bearing.NEARBY:
            return {}
        # In 千尾（×1000） the scale is no second unit, but a doubt about the first.
        with_base = [mention for mention in place.mentions if mention.unit.measures is not Measure.SCALE]
        stored_unit = self.setting.stored_unit
        return words_by_factor(with_base, stored_unit) or words_by_factor(place.mentions, stored_unit)

    def _is_only_partly_understood(self) -> bool:
        """Say whether the unit stands with unknown words, as in "thou. t", and so cannot contradict `unit`."""
        found = self.source.mentions if self.source else ()
        return any(mention.unit.measures is Measure.UNKNOWN for mention in found)

    def _factor_of_row(self, row: int, words: str) -> float | None:
        """Return the factor of a cell whose row gives it a unit, which must agree with any that is stated for all."""
        cell = self.sheet.cells[row][self.column]
        if not words or cell.digits() == "nan":
            return None
        factor = unit_factor(words, self.setting.stored_unit)
        if factor is None and not cell.unit:  # the words are from a column of units
            unit = parse_unit(words)
            if unit and are_opposites(unit.measures, self.wanted):
                raise self._other_quantity(words)
            if self.setting.is_set:
                return None
            raise self._not_understood(words)
        if factor is None or (self.stated and factor not in self.stated):
            expected = " / ".join(self.stated.values()) or self.setting.name or words
            raise not_in_unit(cell, expected, self.sheet.path)
        return factor

    def _from_rows(self, in_rows: dict[float, str], row_factors: list[float | None]) -> float:
        """Return the factor of a column for which no place states a unit, except perhaps its own rows."""
        unexpected = [words for factor, words in in_rows.items() if factor != self.setting.factor]
        if not unexpected or (self.setting.is_set and self.setting.factor in in_rows):
            return self.setting.factor
        cells = [row[self.column] for row in self.sheet.cells]
        has_bare_value = any(cell.is_number and not own for cell, own in zip(cells, row_factors, strict=True))
        if has_bare_value and not self.setting.is_set:
            # 1.7千トン among bare numbers may give their unit too, or be the one that differs from them.
            raise self._not_understood(unexpected[0])
        return self._agreed(in_rows) if len(in_rows) == 1 else self.setting.factor

    def _agreed(self, stated: dict[float, str]) -> float:
        """Return the one factor that the table states, and that stock.toml does not contradict."""
        heading = self.sheet.headings[self.column]
        if self.setting.is_set:
            # For "tonnes ×1000", unit = "thousand_t" is no contradiction.
            scales = [1.0, *(float(f"1e{scale.unit.power}") for scale in self._loose_scales())]
            if any(self.setting.factor == factor * scale for factor in stated for scale in scales):
                return self.setting.factor
            message = Message(
                'The table is in {stated}, but stock.toml has unit = "{name}".',
                stated=" / ".join(stated.values()),
                name=self.setting.name,
            )
            raise self.sheet.mistake(
                heading, message, Message("Correct one of them, or remove the unit from stock.toml.")
            )
        if len(stated) > 1:
            message = Message("The title names several units: {stated}.", stated=", ".join(stated.values()))
            raise self.sheet.mistake(heading, message, self._cure())
        return next(iter(stated))

    def _refuse_other_quantity(self) -> None:
        """Refuse a column that is of another quantity, or that may be while nothing says otherwise."""
        found = contradiction(self.nearer, self.wanted)
        if found and found.is_certain:
            raise self._other_quantity(found.words)
        if found and not self.source and not self.setting.is_set:
            raise self._not_understood(found.words)

    def _refuse_doubts(self, is_stated_in_rows: bool) -> None:
        """Refuse any words that could give the column another unit than the one that it would be read in."""
        doubts = self._loose_scales()
        if not is_stated_in_rows:
            places = [*self.nearer, self.source] if self.source else self.nearer
            doubts += [mention for place in places for mention in place.mentions if self._is_doubtful(mention, place)]
        if not is_stated_in_rows and not self.source:
            of_others = other_headings(self.sheet, self.column).mentions
            doubts += [mention for mention in of_others if self._would_differ(mention)]
        if doubts:
            raise self._not_understood(doubts[0].words)

    def _is_doubtful(self, mention: Mention, place: Place) -> bool:
        """Say whether words that are not taken as the unit may be it all the same."""
        if mention.unit.measures is Measure.UNKNOWN:
            return True
        if self.source and place is not self.source and place.bearing is not Bearing.HEADING:
            return False  # a plain statement further off outweighs a passing mention
        if mention.unit.measures is Measure.SCALE and self.wanted is Measure.WEIGHT:
            return not self.source
        return (mention.is_passing or place.bearing is Bearing.NEARBY) and self._would_differ(mention)

    def _would_differ(self, mention: Mention) -> bool:
        """Say whether this is a likely unit for the column, and not the one that it would be read in."""
        factor = mention.unit.factor_to(self.setting.stored_unit)
        if factor is None or not is_usual(mention.unit, self.setting.stored_unit):
            return False
        return factor not in (self.stated or [self.setting.factor])

    def _loose_scales(self) -> list[Mention]:
        """Return the scales without a base, as in "tonnes ×1000", that may multiply the column's unit."""
        scales = []
        for place in self.places:
            for mention in place.mentions:
                if mention.unit.measures is not Measure.SCALE or place.bearing is Bearing.NEARBY:
                    continue
                # Over counts, "thousands" is itself the unit.
                factor = mention.unit.factor_to(self.setting.stored_unit)
                is_the_unit = factor is not None and (not self.source or factor in self.stated)
                # In "Catch (t) and recruits (millions)", the millions are another column's.
                is_spelled_out = bool(re.search("[a-z]{4}", mention.words))
                is_anothers = bool(self.source) and place.bearing is Bearing.TABLE and is_spelled_out
                if not is_the_unit and not is_anothers:
                    scales.append(mention)
        return scales

    def _scales_left_out(self) -> list[Problem]:
        """Warn where a scale stands by the table, and `unit` is set to what the table would be in without it."""
        scales = self._loose_scales()
        if not scales or self.setting.factor not in (self.stated or [1.0]):
            return []
        words, unit = scales[0].words, self.setting.name
        message = Message(
            '"{words}" stands by the table, which is read as unit = "{unit}" all the same.', words=words, unit=unit
        )
        return [self._problem(message, Message("Check its digits and its unit."))]

    def _disagreement(self, factor: float) -> list[Problem]:
        """Warn where a place further off gives this very column another unit than the nearest does."""
        for place in self.places if self.source else []:
            is_about_column = place.bearing <= Bearing.COLUMN
            found = [mention for mention in place.mentions if mention.is_announced or is_about_column]
            units = {mention.unit.factor_to(self.setting.stored_unit): mention.words for mention in found}
            units.pop(None, None)
            if units and factor not in units and place.bearing is not Bearing.NEARBY:
                others = " / ".join(units.values())
                message = Message(
                    'The table is read in {stated}, although "{others}" stands by it.',
                    stated=self.stated[factor],
                    others=others,
                )
                return [self._problem(message, self._cure())]
        return []

    def _problem(self, message: str, cure: str) -> Problem:
        return Problem(message, cure, self.sheet.path, self.sheet.headings[self.column].address)

    def _cure(self) -> str:
        if not self.setting.choices:
            return Message(
                'Write the unit in the heading alone, as in "漁獲量（トン）" or "Recruitment (thousand fish)".'
            )
        return Message(
            'Say in stock.toml what its numbers are in, with unit = "…": {choices}.',
            choices=", ".join(self.setting.choices),
        )

    def _not_understood(self, words: str) -> UserError:
        message = Message('"{words}" may be the unit or the scale of this table, and is not understood.', words=words)
        return UserError(self._problem(message, self._cure()))

    def _other_quantity(self, words: str) -> OtherQuantity:
        if self.wanted is Measure.WEIGHT:
            message = Message('"{words}" says that these numbers are not weights.', words=words)
        else:
            message = Message('"{words}" says that these numbers are not counts.', words=words)
        return OtherQuantity(self._problem(message, Message("Choose another table or column, or correct those words.")))
