"""Random factors on the stock-recruit curve, shared by every scenario of a simulation."""

import numpy as np

from reportgen.advice.stock_recruit import Curve, innovations
from reportgen.numerics.arrays import Floats

REMEMBERED_YEARS = 2000  # a shock this old has no effect left, even at the highest autocorrelation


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
    """Returns (year, simulation) factors whose long-run mean is 1, or their median where the curve is a median.

        ε[y] = ρ·ε[y−1] + σ·z
        factor[y] = exp(ε[y] − σ² / (2·(1 − ρ²)))

    The first `quiet_years` only carry the last residual on, with no noise and no bias term. `resample` holds
    past residuals to draw from, in place of the normal distribution; with `block_years`, the latest ones first.
    The choices are described in docs/methods/management.md.
    """
    if resample is None:
        shocks = curve.sigma * rng.standard_normal(shape)
        bias = curve.variance / 2
    else:
        pool = innovations(resample, curve.rho)
        shocks = _resample_backward(pool, shape, block_years, rng) if block_years else rng.choice(pool, shape)
        bias = _resampling_bias(pool, curve.rho)
    if curve.is_median:
        bias = 0.0
    shocks[:quiet_years] = 0

    years, simulations = shape
    log_factors = np.empty(shape)
    residual = np.full(simulations, last_residual)
    for year in range(years):
        residual = curve.rho * residual + shocks[year]
        log_factors[year] = residual if year < quiet_years else residual - bias
    return np.exp(log_factors)


def _resampling_bias(pool: Floats, rho: float) -> float:
    """Returns ln E[exp(ε)] where the shocks come from the pool: Σ over lags k of ln mean(exp(ρ^k·shock))."""
    faded_shocks = np.outer(rho ** np.arange(REMEMBERED_YEARS), pool)
    return float(np.log(np.exp(faded_shocks).mean(axis=1)).sum())


def _resample_backward(pool: Floats, shape: tuple[int, int], block_years: int, rng: np.random.Generator) -> Floats:
    """Draws shocks so that the near future resembles the recent past.

    The pool is cut into blocks from the latest year back, and the oldest block takes the remainder. In its n-th block
    of future years, a simulation draws from one of the latest n blocks, which it picks in proportion to their lengths.
    """
    years, simulations = shape
    latest_first = pool[::-1]
    starts = block_years * np.arange(max(1, len(pool) // block_years))
    lengths = np.diff([*starts, len(pool)])

    shocks = np.empty(shape)
    for blocks_in_reach, first_year in enumerate(range(0, years, block_years), 1):
        lengths_in_reach = lengths[:blocks_in_reach]
        block = rng.choice(len(lengths_in_reach), simulations, p=lengths_in_reach / lengths_in_reach.sum())
        future_years = slice(first_year, first_year + block_years)
        place_in_block = rng.integers(lengths[block], size=shocks[future_years].shape)
        shocks[future_years] = latest_first[starts[block] + place_in_block]
    return shocks
