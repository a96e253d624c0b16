"""The values of a series as a reader sees them."""

from dataclasses import replace

from reportgen.language.scales import Scale


class Digits:
    """Prints the values of a series as its `scale` prints them everywhere else, and reads them back as numbers."""

    def __init__(self, scale: Scale) -> None:
        self._scale = scale
        self._divisors: dict[str, float] = {}
        for unit in scale.units:
            name = replace(scale, multiple=unit.multiple, noun=unit.noun).unit
            self._divisors[name] = unit.divisor

    def amount(self, value: float) -> str:
        """Return a value with its unit."""
        return self._scale.amount(value)

    def span(self, low: float, high: float) -> str:
        """Return a range, whose ends are written as they would be alone."""
        return self._scale.span(low, high)

    def rounded(self, value: float) -> float:
        """Return the number that a reader sees, in the unit of the results. Years tie if these are equal."""
        number, unit_name = self._read(value)
        divisor = self._divisors.get(unit_name, self._scale.divisor)
        # Multiplying may leave an error in the last place, which would part years that tie.
        return float(f"{number * divisor:.12g}")

    def _read(self, value: float) -> tuple[float, str]:
        """Return the number and the name of the unit that the scale prints for a value."""
        number, _, unit_name = self._scale.amount(value).removesuffix("%").partition(" ")
        if number.startswith("<"):  # too small to print, but more than nothing
            return float(number[1:]) / 2, unit_name
        return float(number.replace(",", "").replace("−", "-")), unit_name
