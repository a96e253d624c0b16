"""Random factors on the stock-recruit curve, shared by every scenario of a simulation."""

import numpy as np

from reportgen.advice.stock_recruit import Curve, innovations
from reportgen.numerics.arrays import Floats


def recruitment_factors(
    curve: Curve,
    shape: tuple[int, int],
    rng: np.random.Generator,
    *,
    last_residual: float | Floats = 0.0,
    quiet_years: int = 0,
    resample: Floats | None = None,
    block_years: int = 0,
) -> Floats:
    """(year, simulation) factors whose long-run mean is 1, or their median where the curve is a median.

    The first `quiet_years` only carry the last residual on, with no noise and no bias term. `resample` holds
    past residuals to draw from, in place of the normal distribution; with `block_years`, the latest ones first.
    """
    if resample is None:
        shocks, bias = curve.sigma * rng.standard_normal(shape), curve.variance / 2
    else:
        pool = innovations(resample, curve.rho)
        shocks = _backward(pool, shape, block_years, rng) if block_years else rng.choice(pool, shape)
        # ln E[exp(ε)] of the AR(1) process, as the sum over all past shocks
        bias = np.log(np.exp(np.outer(curve.rho ** np.arange(2000), pool)).mean(axis=1)).sum()
    shocks[:quiet_years], bias = 0, 0.0 if curve.is_median else bias
    residual = np.full(shape[1], last_residual)
    for year in range(shape[0]):
        residual = curve.rho * residual + shocks[year]
        shocks[year] = residual if year < quiet_years else residual - bias
    return np.exp(shocks)


def _backward(pool: Floats, shape: tuple[int, int], block_years: int, rng: np.random.Generator) -> Floats:
    """In its n-th block of years, a simulation draws from one of the latest n blocks. The oldest has the remainder."""
    starts = block_years * np.arange(max(1, len(pool) // block_years))
    lengths, latest_first, shocks = np.diff([*starts, len(pool)]), pool[::-1], np.empty(shape)
    for reach, first in enumerate(range(0, shape[0], block_years), 1):
        block = rng.choice(len(lengths[:reach]), shape[1], p=lengths[:reach] / lengths[:reach].sum())
        years = shocks[first : first + block_years]
        years[:] = latest_first[starts[block] + rng.integers(lengths[block], size=years.shape)]
    return shocks
