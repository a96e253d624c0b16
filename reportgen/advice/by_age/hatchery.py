"""Telling hatchery-reared recruits from wild ones."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class Origins:
    wild: Floats
    hatchery: Floats
    efficiency: Floats
    mean_share: float


def split_recruits(recruits: Floats, share: Floats, released: Floats) -> Origins:
    """All by year of recruitment, NaN where unknown. A year with a release and no share takes the mean share."""
    mean_share = float(np.nanmean(share))
    hatchery = recruits * np.where(np.isnan(share), np.where(released == 0, 0.0, mean_share), share)
    efficiency = recruits * share / np.where(released > 0, released, np.nan)
    return Origins(recruits - hatchery, hatchery, efficiency, mean_share)
