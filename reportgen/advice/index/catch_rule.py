"""Japan's type 3 rule: an ABC from the catch alone. Its level D is the recent mean catch over the highest.

The rule is in docs/methods/index-rule.md.
"""

import math

TARGET = 0.1  # the level at which the ABC is the recent mean catch
LIMIT = 0.6  # the level above which the rule grows steeper
STEEPNESS = 2.0  # k, up to the limit


def steepness(level: float) -> float:
    """Returns k = 2 + max(0, D − 0.6) / (1 − D), which grows without end as the recent catch nears the highest."""
    if level >= 1:
        return math.inf
    return STEEPNESS + max(0.0, level - LIMIT) / (1 - level)


def multiplier(level: float) -> float:
    """Returns exp(−k·(D − 0.1)), by which the recent mean catch is multiplied."""
    return math.exp(-steepness(level) * (level - TARGET))
