"""The words that head a total or a subtotal."""

import re

from reportgen.stock.cells import Cell

_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
# An estimate (推計), statistics (統計) and a running sum (累計) end in 計 too.
_SUM = re.compile(r"(?<![推統累設会])計$|[小合総]計|total|^sum|sum$")
_SUBTOTAL = re.compile(r"[小中]計|sub-?total")
_GRAND_TOTAL = re.compile(r"総合?計|grandtotal")


def names_a_sum(heading: Cell) -> bool:
    """Tell whether a heading may be that of a sum of other columns, as 合計, 小計, 日本計 and "Japan total" are."""
    return heading.is_total or bool(_SUM.search(_IN_BRACKETS.sub("", heading.key)))


def is_subtotal(label: Cell) -> bool:
    """Tell whether a label says in so many words that it is a subtotal."""
    return bool(_SUBTOTAL.fullmatch(_IN_BRACKETS.sub("", label.key)))


def is_grand_total(label: Cell) -> bool:
    """Tell whether a label says in so many words that it is the total of everything."""
    return bool(_GRAND_TOTAL.fullmatch(_IN_BRACKETS.sub("", label.key)))


def is_any_total(label: Cell) -> bool:
    """Tell whether a label is positively that of a total, a subtotal or a grand total."""
    return label.is_total or is_subtotal(label) or is_grand_total(label)
