"""A number that keeps its unit through + − × ÷ in an author's text, and prints as a result does.

Masses are held in tonnes and counts in thousands, as in results.json. A number that is typed beside a quantity is
taken to be in that same unit, so `number("catch") > 5000` compares tonnes.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any

from reportgen.document.composing import tracing
from reportgen.errors import UserError, mistake
from reportgen.language.basis import Basis, calculated_from
from reportgen.language.locale import Locale
from reportgen.language.rounding import round_half_up
from reportgen.language.scales import Scale, count_scale, mass_scale
from reportgen.runtime.messages import Message

# A dimension gives the power of each unit in a quantity. A tonne for a thousand fish is a kilogram for one.
Dimension = dict[str, int]
PURE: Dimension = {}
MASS: Dimension = {"t": 1}
COUNT: Dimension = {"thousand": 1}
KG_PER_FISH: Dimension = {"t": 1, "thousand": -1}
FISH_PER_KG: Dimension = {"thousand": 1, "t": -1}
MASS_TIMES_COUNT: Dimension = {"t": 1, "thousand": 1}
UNIT_IN_DOUBT = "?"  # of a cell whose table speaks of a unit, but not in the cell's heading
FISH_IN_A_THOUSAND = 1000
MOST_DECIMALS = 10


def _calculation(operation: Callable[..., "Quantity"]) -> Callable[..., "Quantity"]:
    """Make an operation's outcome remember the results that went into it."""

    @wraps(operation)
    def calculate(*operands: Any) -> "Quantity":
        outcome = operation(*operands)
        outcome.basis = calculated_from(float(outcome), *operands)
        return outcome

    return calculate


class Quantity(tracing.Traced):
    """A number with its `dimension`, and the `scale` that prints it. `printed` is its text, if that is known."""

    def __init__(self, amount: float, dimension: Dimension, scale: Scale, printed: str = "") -> None:
        if not math.isfinite(amount):
            raise mistake(Message("This calculation gives no number."), Message("Correct the placeholder."))
        self._amount = float(amount)
        self._dimension = dimension
        self._scale = scale
        self._printed = printed
        self.basis: Basis | None = None

    def __str__(self) -> str:
        return self._printed or self._scale.amount(self._amount)

    def __repr__(self) -> str:
        return str(self)

    def __float__(self) -> float:
        return self._amount

    def __int__(self) -> int:
        return int(self._amount)

    def __bool__(self) -> bool:
        return self._amount != 0

    def __hash__(self) -> int:
        return hash(self._amount)

    # Sums and comparisons need both sides in one unit.

    @_calculation
    def __add__(self, other: Any) -> "Quantity":
        return self._in_same_unit(self._amount + self._amount_of(other))

    def __radd__(self, other: Any) -> "Quantity":
        return self + other

    @_calculation
    def __sub__(self, other: Any) -> "Quantity":
        return self._in_same_unit(self._amount - self._amount_of(other))

    @_calculation
    def __rsub__(self, other: Any) -> "Quantity":
        return self._in_same_unit(self._amount_of(other) - self._amount)

    @_calculation
    def __neg__(self) -> "Quantity":
        return self._in_same_unit(-self._amount)._made_by("(-{})", self)

    @_calculation
    def __abs__(self) -> "Quantity":
        return self._in_same_unit(abs(self._amount))._made_by("({} | abs)", self)

    def __round__(self, decimals: int = 0) -> "Quantity":
        """Round half up, and print with just those decimals. -2 rounds a catch to a hundred tonnes."""
        decimals = min(decimals, MOST_DECIMALS)
        scale = self._scale
        if not scale.multiple:
            shown = max(decimals, 0)
            scale = replace(scale, decimals=shown, finest=shown, significant=0, at_least=0, judged=None)
        rounded = Quantity(float(round_half_up(self._amount, decimals)), self._dimension, scale)
        return rounded._made_by(f"({{}} | round({decimals}))", self)

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Quantity | int | float) and self._amount == self._amount_of(other)

    def __lt__(self, other: Any) -> bool:
        return self._amount < self._amount_of(other)

    def __le__(self, other: Any) -> bool:
        return self._amount <= self._amount_of(other)

    def __gt__(self, other: Any) -> bool:
        return self._amount > self._amount_of(other)

    def __ge__(self, other: Any) -> bool:
        return self._amount >= self._amount_of(other)

    # Products and quotients work out their unit.

    @_calculation
    def __mul__(self, other: Any) -> "Quantity":
        if not isinstance(other, Quantity):
            return self._in_same_unit(self._amount * _typed_number(other))
        if self._has_unit and not other._has_unit:
            return self._in_same_unit(self._amount * other._amount)
        if other._has_unit and not self._has_unit:
            return other * self
        dimension = _combined(self._dimension, other._dimension, power=1)
        return self._derived(self._unscaled * other._unscaled, dimension, other)

    def __rmul__(self, other: Any) -> "Quantity":
        return self * other

    @_calculation
    def __truediv__(self, other: Any) -> "Quantity":
        if not isinstance(other, Quantity):
            return self._in_same_unit(_quotient(self._amount, _typed_number(other)))
        if self._has_unit and not other._has_unit:
            return self._in_same_unit(_quotient(self._amount, other._amount))
        dimension = _combined(self._dimension, other._dimension, power=-1)
        return self._derived(_quotient(self._unscaled, other._unscaled), dimension, other)

    @_calculation
    def __rtruediv__(self, other: Any) -> "Quantity":
        """A typed number over a quantity is their ratio, since it is in the quantity's unit."""
        return self._in_same_unit(_typed_number(other)) / self

    @_calculation
    def __pow__(self, exponent: Any) -> "Quantity":
        """A ratio may have a power, as for a mean yearly change."""
        if self._dimension or self._amount <= 0:
            raise mistake(Message("Only a positive ratio can have a power."), Message("Correct the placeholder."))
        return self._derived(self._unscaled ** _typed_number(exponent), PURE, self)

    def as_percent(self, decimals: int | None = None) -> "Quantity":
        """Return a ratio as a percentage. Unless `decimals` are given, it is whole but never rounds to 0 or 100."""
        if self._dimension:
            raise mistake(
                Message("{amount} has a unit, so it is no percentage.", amount=str(self)),
                Message("Divide it by a number in the same unit. In a table of yours, put the unit in the heading."),
            )
        percent = 100 * self._unscaled
        scale = Scale(self._scale.locale, 0, "%", at_least=2)
        made = Quantity(percent, PURE, scale, scale.amount(percent, apart_from=(100.0,)))
        made._made_by("({} | percent)", self)
        return made if decimals is None else round(made, decimals)

    @property
    def _is_percent(self) -> bool:
        return self._scale.noun == "%"

    @property
    def _has_unit(self) -> bool:
        return bool(self._dimension) or self._is_percent

    @property
    def _unscaled(self) -> float:
        """The amount, with a percentage as a fraction."""
        return self._amount / 100 if self._is_percent else self._amount

    def _made_by(self, pattern: str, operand: "Quantity") -> "Quantity":
        """Note the expression that gives this quantity, so that it stays live in a paragraph that is handed over."""
        self.source = tracing.expression(pattern, operand)
        self.basis = operand.basis
        return self

    def _amount_of(self, other: Any) -> float:
        """Return the amount of the other side of a sum or a comparison, which must be in this quantity's unit."""
        if not isinstance(other, Quantity):
            return _typed_number(other)
        if other._dimension != self._dimension or other._is_percent != self._is_percent:
            raise mistake(
                Message("{left} and {right} are not in the same unit.", left=str(self), right=str(other)),
                Message("Check the names. In a table of yours, put the unit in the heading."),
            )
        return other._amount

    def _in_same_unit(self, amount: float) -> "Quantity":
        return Quantity(amount, self._dimension, self._scale)

    def _derived(self, amount: float, dimension: Dimension, other: "Quantity") -> "Quantity":
        """Return a product or a quotient. It prints like whichever side has its unit, or else in the usual way."""
        if UNIT_IN_DOUBT in dimension:  # a table in 千トン would put the answer out by a thousand times
            raise mistake(
                Message("It is not plain which unit a number of your table is in."),
                Message("Check the names. In a table of yours, put the unit in the heading."),
            )
        if dimension == MASS_TIMES_COUNT:  # the mass can only be that of one fish
            amount *= FISH_IN_A_THOUSAND
            return Quantity(amount, MASS, mass_scale(self._scale.locale, abs(amount)))
        for side in (self, other):
            if dimension and side._dimension == dimension:
                return side._in_same_unit(amount)
        scale = usual_scale(self._scale.locale, dimension, amount)
        printed = scale.amount(amount, apart_from=(1.0,)) if dimension == PURE else ""
        return Quantity(amount, dimension, scale, printed)


def usual_scale(locale: Locale, dimension: Dimension, amount: float) -> Scale:
    """Return the unit and the digits for an amount that has no result or table to take them from."""
    if dimension == PURE:
        return Scale(locale, 2, at_least=2)
    if dimension == MASS:
        return mass_scale(locale, abs(amount))
    if dimension == COUNT:
        return count_scale(locale, abs(amount))
    if dimension == KG_PER_FISH:
        noun = "kg"
    elif dimension == FISH_PER_KG:
        noun = "尾/kg" if locale.ja else "fish per kg"
    else:
        noun = _name_of(locale, dimension)
    return Scale(locale, 12, noun, significant=3)


def _name_of(locale: Locale, dimension: Dimension) -> str:
    """Return a unit that is made of others, such as トン/網."""
    names = {"t": "トン", "thousand": "千尾"} if locale.ja else {"thousand": "thousand fish"}
    above: list[str] = []
    below: list[str] = []
    for unit, power in dimension.items():
        side = above if power > 0 else below
        side += [names.get(unit, unit) for _ in range(abs(power))]
    return "/".join(["·".join(above), *below])


def _combined(left: Dimension, right: Dimension, power: int) -> Dimension:
    """Return the dimension of a product, or with a `power` of -1 that of a quotient."""
    powers = Counter(left)
    for unit, own_power in right.items():
        powers[unit] += power * own_power
    return {unit: total for unit, total in powers.items() if total}


def _quotient(dividend: float, divisor: float) -> float:
    if divisor == 0:
        raise mistake(Message("This divides by zero."), Message("Put it under an if that leaves out that case."))
    return dividend / divisor


def _typed_number(value: Any) -> float:
    if not isinstance(value, int | float):
        raise text_in_arithmetic(value)
    return float(value)


def text_in_arithmetic(text: Any) -> UserError:
    """Return the error for a calculation with what `value` and its like give, which is text that is ready to print."""
    return mistake(
        Message('"{text}" is text, so it cannot be calculated with.', text=str(text)),
        Message('Use number, as in number("catch") / number("catch", when.last - 1).'),
    )
