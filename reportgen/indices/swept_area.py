"""The swept-area estimate of a stratified survey, with its variance."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from reportgen.numerics.arrays import Floats


def swept_area(years: np.ndarray, strata: np.ndarray, density: Floats, areas: Mapping[str, float]) -> pd.DataFrame:
    """Returns the total and its variance by year, with NaN in a year that left a stratum out.

        total = Σ area·(mean density)
        variance = Σ area²·(variance of the density) / hauls

    Each haul's `density` is count / (area swept·efficiency). A stratum with one haul has no variance of its own, and
    takes the mean squared CV of those that have. The method is in docs/methods/indices.md.
    """
    cells = pd.Series(density).groupby([years, strata]).agg(["mean", "var", "size"])
    mean_squared_cv = (cells["var"] / cells["mean"].where(cells["mean"] > 0) ** 2).mean()
    area = cells.index.get_level_values(1).map(dict(areas)).to_numpy(float)
    variance_of_mean = cells["var"].fillna(mean_squared_cv * cells["mean"] ** 2) / cells["size"]
    parts = pd.DataFrame({"total": area * cells["mean"], "variance": area**2 * variance_of_mean})
    return parts.groupby(level=0).sum(min_count=len(areas))
