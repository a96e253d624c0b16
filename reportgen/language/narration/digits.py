"""One unit and one number of decimals for the values of a series that a paragraph quotes."""

import math
from dataclasses import replace

from reportgen.language.rounding import decimals_for
from reportgen.language.scales import Scale, Unit


class Digits:
    """Prints the values of a series in the unit that suits its `highest`, rounded as they are everywhere else.

    A value so small that it needs more decimals than the others is left in the smaller unit that the scale gives it.
    """

    def __init__(self, scale: Scale, highest: float) -> None:
        self._scale = scale
        self._units = {self._in_unit(unit).unit: unit for unit in scale.units}
        self._common = self._units.get(self._read(highest)[1])

    def amount(self, value: float) -> str:
        """Return a value with its unit."""
        return self._scale_for(value).amount(value)

    def span(self, low: float, high: float) -> str:
        """Return a range, whose ends are written as they would be alone."""
        return self._scale_for(low).span(low, high)

    def rounded(self, value: float) -> float:
        """Return the number that a reader sees, in the unit of the results. Years tie if these are equal."""
        number, unit_name = self._read(value)
        divisor = self._units[unit_name].divisor if unit_name in self._units else self._scale.divisor
        # Multiplying may leave an error in the last place, which would part years that tie.
        return float(f"{number * divisor:.12g}")

    def _read(self, value: float) -> tuple[float, str]:
        """Return the number and the name of the unit that the scale prints for a value."""
        number, _, unit_name = self._scale.amount(value).removesuffix("%").partition(" ")
        if number.startswith("<"):  # too small to print, but more than nothing
            return float(number[1:]) / 2, unit_name
        return float(number.replace(",", "").replace("−", "-")), unit_name

    def _scale_for(self, value: float) -> Scale:
        scale = self._scale
        if self._common is None or scale.significant or value == 0:
            return scale
        needs_more_decimals = decimals_for(value / scale.divisor, scale.at_least) > scale.decimals
        return scale if needs_more_decimals else self._in_unit(self._common)

    def _in_unit(self, unit: Unit) -> Scale:
        """Return the scale that rounds at the same digit, and keeps to this unit whatever the size of an amount."""
        scale = self._scale
        decimals = scale.decimals + round(math.log10(unit.divisor / scale.divisor))
        return replace(
            scale,
            decimals=decimals,
            noun=unit.noun,
            multiple=unit.multiple,
            divisor=unit.divisor,
            units=(),
            finest=None,
        )
