"""The swept-area estimate of a stratified survey, with its variance."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from reportgen.numerics.arrays import Floats


def swept_area(years: np.ndarray, strata: np.ndarray, density: Floats, areas: Mapping[str, float]) -> pd.DataFrame:
    """Total and variance by year; NaN in a year that left a stratum out. `density` is count/(swept × efficiency).

    A stratum with one haul has no variance of its own, and takes the mean squared CV of those that have.
    """
    cells = pd.Series(density).groupby([years, strata]).agg(["mean", "var", "size"])
    typical = (cells["var"] / cells["mean"].where(cells["mean"] > 0) ** 2).mean()
    area = cells.index.get_level_values(1).map(dict(areas)).to_numpy(float)
    variance = cells["var"].fillna(typical * cells["mean"] ** 2) / cells["size"]
    parts = pd.DataFrame({"total": area * cells["mean"], "variance": area**2 * variance})
    return parts.groupby(level=0).sum(min_count=len(areas))
