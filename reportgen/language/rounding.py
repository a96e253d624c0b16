"""The one place where numbers are rounded: half up, as a spreadsheet does."""

from decimal import ROUND_HALF_UP, Context, Decimal

_WIDE = Context(prec=700)  # holds any float


def _decimal(value: float) -> Decimal:
    # Like a spreadsheet, see 15 digits: 2.675 is then a half, although the nearest float is just below.
    return Decimal(f"{value:.15g}")


def round_half_up(value: float, decimals: int) -> Decimal:
    rounded = _decimal(value).quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, _WIDE)
    return rounded if rounded else rounded.copy_abs()


def decimals_for(value: float, significant: int) -> int:
    """The decimals that leave so many significant figures; negative for tens, hundreds and so on."""
    if value == 0:
        return 0
    decimals = significant - 1 - _decimal(value).adjusted()
    return significant - 1 - round_half_up(value, decimals).adjusted()


def decimals_apart(value: float, others: list[float], decimals: int) -> int:
    """At least `decimals`, and enough that `value` does not look equal to another that it differs from."""
    different = [other for other in others if abs(other - value) > 1e-9 * abs(value)]
    while any(round_half_up(value, decimals) == round_half_up(other, decimals) for other in different):
        decimals += 1
    return decimals
