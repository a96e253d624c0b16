"""The placeholders `number` and `percent`, with which an author calculates from the results and from own tables."""

from typing import Any

from reportgen.document.composing import arithmetic
from reportgen.document.composing.arithmetic import Quantity, text_in_arithmetic
from reportgen.document.composing.own_numbers import OwnTables
from reportgen.document.composing.quoting import Quotes, known
from reportgen.errors import mistake, suggest
from reportgen.language.basis import basis_of
from reportgen.language.edition import Edition
from reportgen.language.scales import Scale
from reportgen.runtime.messages import Message

DECIMALS_OF_A_SETTING = 6  # a number with more has been calculated
DIMENSIONS = {
    "t": arithmetic.MASS,
    "thousand": arithmetic.COUNT,
    "kg": arithmetic.KG_PER_FISH,
    "per kg": arithmetic.FISH_PER_KG,
}


class Numbers(Quotes):
    """Gives the results of an edition, and the cells of the author's own tables, as quantities."""

    def __init__(self, edition: Edition, own_tables: OwnTables) -> None:
        super().__init__(edition)
        self._own_tables = own_tables

    def number(self, value: Any, *place: Any, **options: Any) -> Quantity | str:
        """Return number(name), number(name, year) or number(table, row, column) as a quantity.

        Given a number in place of a name, this prints its digits alone, with so many decimals: number(1234.5, 1).
        """
        if not isinstance(value, str):
            bare = float(value) if isinstance(value, Quantity) else value
            return self._edition.locale.number(bare, *place, **options)
        if "row" in options or "column" in options or len(place) > 1:
            return self._of_table(value, *place, **options)
        return self._of_result(value, *place, **options)

    def percent(self, fraction: Any, decimals: int | None = None) -> Any:
        """Return a ratio as a percentage. A plain number, such as a setting, keeps the digits that it has."""
        if isinstance(fraction, Quantity):
            return fraction.as_percent(decimals)
        if not isinstance(fraction, int | float):
            raise text_in_arithmetic(fraction)
        looks_typed = fraction == round(fraction, DECIMALS_OF_A_SETTING)
        if decimals is None and looks_typed:
            return super().percent(fraction)
        ratio = Quantity(fraction, arithmetic.PURE, Scale(self._edition.locale))
        return str(ratio.as_percent(decimals))

    def _of_result(self, name: str, year: int | None = None) -> Quantity:
        results = self._results
        if name in results.tables or (name not in results and name in self._own_tables.files):
            raise mistake(
                Message('"{name}" is a table.', name=name),
                Message('Give its row and its column, as in number("{name}", row, column).', name=name),
            )
        known(name, [*results.values, *results.series], Message("value or series"))
        if year is not None:
            amount = self._at(self._series(name), name, year)
        elif name in results.values:
            amount = results.values[name]
        else:
            amount = results.latest(name)
        return self._quantity(name, amount, self.value(name, year))

    def _of_table(self, name: str, row: Any, column: Any) -> Quantity:
        """A table that the author prints keeps its name where one of the results has it too, as in a reference."""
        is_ours = name in self._results.tables and name not in self._own_tables.declared
        if is_ours:
            return self._quantity(name, self._in_cell(name, row, column), self.cell(name, row, column))
        if name not in self._own_tables.files:
            raise mistake(
                Message('"{name}" is neither a table in the results nor one of yours.', name=name),
                suggest(name, [*self._own_tables.files, *self._results.tables]),
            )
        return self._own_tables.number(name, row, column)

    def _quantity(self, name: str, amount: float, printed: str) -> Quantity:
        """Return a result's amount, with the dimension of its unit. An index or an effort has a unit of its own."""
        scale = self._edition.scale(name)
        dimension = DIMENSIONS.get(self._results.units[name], arithmetic.PURE)
        if not dimension and scale.noun not in ("", "%"):
            dimension = {scale.noun: 1}
        quantity = Quantity(amount, dimension, scale, str(printed))
        quantity.basis = basis_of(printed)
        return quantity
