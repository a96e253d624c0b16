"""Japan's type 3 rule: an ABC from the catch alone. Its level D is the recent mean catch over the highest."""

import math

TARGET, LIMIT, STEEPNESS = 0.1, 0.6, 2.0


def steepness(level: float) -> float:
    """k, which grows without end as the recent catch nears the highest."""
    return math.inf if level >= 1 else STEEPNESS + max(0.0, level - LIMIT) / (1 - level)


def multiplier(level: float) -> float:
    """On the recent mean catch."""
    return math.exp(-steepness(level) * (level - TARGET))
