"""The settings that a run's numbers, F and catch at age give away, where its file does not state them."""

import numpy as np

from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import CatchEquation, caught_fraction
from reportgen.runtime.messages import Message
from reportgen.tasks.importing.draft import Draft

FOLLOWS = Message("The stored numbers, F and catch follow this.")
CLEARLY = 5  # times less misfit, since printed numbers are rounded
EXACT = 1e-6


def set_conventions(draft: Draft, catch: Floats, numbers: Floats, f: Floats, m: Floats) -> None:
    """Set the catch equation and the plus group that the arrays follow. Each array is by (year, age)."""

    def misfit(equation: CatchEquation) -> float:
        return float(np.nansum(np.abs(numbers * caught_fraction(f, m, equation) - catch)) / np.nansum(catch))

    catch_time = min(np.linspace(0, 1, 101).round(2).tolist(), key=misfit)
    if misfit(catch_time) < EXACT < misfit("pope"):
        draft.set("model", FOLLOWS, catch_time=catch_time)
    elif misfit("baranov") < misfit("pope"):
        draft.set("model", FOLLOWS, catch_equation="baranov")
    alive = (numbers * np.exp(-f - m))[:-1]  # at the end of each year but the last
    oldest = numbers[1:, -1]
    if alive.shape[1] > 1:
        # The oldest fish are the survivors of the age before alone, or of the two oldest ages pooled.
        alone = np.nansum(np.abs(oldest - alive[:, -2]))
        pooled = np.nansum(np.abs(oldest - alive[:, -2:].sum(axis=1)))
        if CLEARLY * alone < pooled:
            draft.set("model", FOLLOWS, plus_group=False)


def set_spawning(draft: Draft, spawners: Floats, z: Floats, ssb: Floats) -> None:
    """Set the time of spawning, and the lag in years, that give the stored spawning biomass.

    `spawners` are weights by (year, age) at the start of the year, and `ssb` is stored by year.
    """

    def misfit(choice: tuple[float, int]) -> float:
        time, lag = choice
        own = np.nansum(spawners * np.exp(-time * z), axis=1)
        return float(np.nanmax(np.abs(own[: len(own) - lag] / ssb[lag:] - 1)))

    choices = [(time, lag) for lag in (0, 1) for time in (0.0, 0.5, 1.0)]
    best = min(choices, key=misfit)
    time, lag = best
    if misfit(best) < 1e-3 and best != (0, 0):
        draft.set("model", FOLLOWS, spawning_time=time, ssb_lag=lag)
