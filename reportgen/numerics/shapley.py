"""Sharing a change among the factors that made it, in a way that does not depend on their order."""

from collections.abc import Callable, Mapping
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from reportgen.numerics.arrays import Floats


def shapley_shares(formula: Callable[..., Any], old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Floats]:
    """Returns each factor's share of formula(**new) − formula(**old). The shares add up to that change exactly.

    A factor's share is what the formula gains when that factor goes from old to new, averaged over every order in
    which the factors could be changed (Shapley's value). If the formula gives an array, each share is one too.
    """
    names = list(old)
    outcomes = {}
    for count in range(len(names) + 1):
        for changed in combinations(names, count):
            factors = {name: new[name] if name in changed else old[name] for name in names}
            outcomes[frozenset(changed)] = np.asarray(formula(**factors), float)

    shares = {}
    for name in names:
        gains = []
        for others, before in outcomes.items():
            if name not in others:
                share_of_orders = 1 / (len(names) * comb(len(names) - 1, len(others)))
                gains.append(share_of_orders * (outcomes[others | {name}] - before))
        shares[name] = np.sum(gains, axis=0)
    return shares
