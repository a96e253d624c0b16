"""The harvest control rule, for any engine."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class ControlRule:
    """The rule that sets fishing pressure from the size of the stock."""

    beta: float  # the multiplier on the reference F while the stock is above the limit
    limit: float  # the biomass below which fishing is reduced
    ban: float  # the biomass at which fishing stops


def fishing_pressure(biomass: Floats, rule: ControlRule) -> Floats:
    """Multiplier on the reference F: beta above the limit, falling linearly to zero at the ban level."""
    return rule.beta * np.clip((biomass - rule.ban) / (rule.limit - rule.ban), 0.0, 1.0)
