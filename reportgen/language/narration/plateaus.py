"""Long level periods at either end of a series, which a rise or a fall from one extreme to the other would hide.

A catch that halved in five years and has been level for thirty may have its lowest value in any of the thirty. Its
turns alone would then tell one long fall.
"""

import numpy as np
import pandas as pd

from reportgen.language.narration.legs import MOST_LEGS, Leg, is_level

SHORTEST_PLATEAU = 10  # years
WIDEST_PLATEAU = 0.5  # as a share of the move beside it


def with_plateaus(series: pd.Series, legs: list[Leg]) -> list[Leg]:
    """Return the legs of a series with a range for a plateau at its end and at its start, where there is room."""
    for find in (_with_last_plateau, _with_first_plateau):
        changed = find(series, legs)
        if len(changed) <= MOST_LEGS:
            legs = changed
    return legs


def _with_last_plateau(series: pd.Series, legs: list[Leg]) -> list[Leg]:
    """End a move at its first peak or trough after which the series is level, up to the year before the latest."""
    if not legs[-1].is_move:
        return legs
    for place, leg in enumerate(legs):
        if not leg.is_move:
            continue
        progress = leg.progress(series)
        for year in progress.index[1:-1]:
            plateau = series.loc[year + 1 :].iloc[:-1]
            if not _is_plateau(plateau, beside=progress[year]):
                continue
            others = progress.loc[: plateau.index[0]].drop(year)
            if others.max() < progress[year] < progress.max():
                level = Leg("range", int(plateau.index[0]), int(plateau.index[-1]))
                return [*legs[:place], Leg(leg.kind, leg.first, int(year)), level]
    return legs


def _with_first_plateau(series: pd.Series, legs: list[Leg]) -> list[Leg]:
    """Start a move in the last year of a level period that has lasted since the first year."""
    for place, leg in reversed(list(enumerate(legs))):
        if not leg.is_move:
            continue
        progress = leg.progress(series)
        for year in reversed(progress.index[1:-1]):
            plateau = series.loc[:year]
            if not _is_plateau(plateau, beside=progress.iloc[-1] - progress[year]):
                continue
            has_set_out = leg.sign * (series[year] - plateau.median()) > 0
            if not has_set_out and progress[year] < progress.loc[year + 1 :].min():
                level = Leg("range", int(series.index[0]), int(year))
                return [level, Leg(leg.kind, int(year), leg.last), *legs[place + 1 :]]
    return legs


def _is_plateau(period: pd.Series, beside: float) -> bool:
    """Say whether a period is long, level, and narrow beside a move of this size."""
    return len(period) >= SHORTEST_PLATEAU and np.ptp(period) <= WIDEST_PLATEAU * beside and is_level(period)
