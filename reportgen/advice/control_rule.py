"""The harvest control rule, for any engine."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class ControlRule:
    beta: float
    limit: float
    ban: float


def fishing_pressure(biomass: Floats, rule: ControlRule) -> Floats:
    """Multiplier on the reference F: beta above the limit, falling linearly to zero at the ban level."""
    return rule.beta * np.clip((biomass - rule.ban) / (rule.limit - rule.ban), 0.0, 1.0)
