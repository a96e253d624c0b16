"""Telling hatchery-reared recruits from wild ones."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class Origins:
    """The recruits of each year, by where they came from."""

    wild: Floats
    hatchery: Floats
    efficiency: Floats  # the share of the released fish that recruited
    mean_share: float  # of hatchery fish among the recruits, over the years in which it was measured


def split_recruits(recruits: Floats, share: Floats, released: Floats) -> Origins:
    """Splits the recruits, since the stock-recruit curve is to see the wild ones only.

        hatchery recruits = recruits·share
        efficiency = hatchery recruits / released

    All are by year of recruitment, with NaN where unknown. A year with a release and no share takes the mean share.
    """
    mean_share = float(np.nanmean(share))
    assumed_share = np.where(released == 0, 0.0, mean_share)
    hatchery = recruits * np.where(np.isnan(share), assumed_share, share)
    efficiency = recruits * share / np.where(released > 0, released, np.nan)
    return Origins(recruits - hatchery, hatchery, efficiency, mean_share)
