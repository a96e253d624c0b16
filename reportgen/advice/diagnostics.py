"""Tests of residuals, retrospective bias and regions of confidence, for any model."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats

FEWEST_RESIDUALS = 5
SMALLEST_SD = 1e-7  # residuals that vary less than this are rounding errors of an exact fit
LONGEST_LAG = 10  # in years


@dataclass(frozen=True)
class ResidualTests:
    """The p-values of the tests of one series of residuals. They are NaN where there are too few residuals."""

    shapiro_wilk: float  # tests normality
    kolmogorov_smirnov: float  # tests normality too
    ljung_box: float  # tests for autocorrelation
    trend: float  # tests for a linear trend over the years
    acf: Floats  # the autocorrelations themselves, from lag 1


def examine_residuals(residuals: Floats) -> ResidualTests:
    """Tests residuals by year, which have NaN in the gaps. A lag is a number of years, and not of observations.

    For n residuals with the autocorrelation r[k] at lag k, the Ljung-Box statistic is n·(n + 2)·Σ r[k]² / (n − k).
    """
    years = np.flatnonzero(np.isfinite(residuals))
    seen = residuals[years]
    count = len(years)
    if count < FEWEST_RESIDUALS or seen.std() < SMALLEST_SD:
        return ResidualTests(np.nan, np.nan, np.nan, np.nan, np.array([]))
    from scipy import stats  # it takes a second to load

    centred = np.nan_to_num(residuals - seen.mean())
    lags = np.arange(1, min(LONGEST_LAG, count // 2) + 1)
    acf = np.array([centred[lag:] @ centred[:-lag] for lag in lags]) / (centred @ centred)
    tested_lags = max(1, min(LONGEST_LAG, count // 5))  # Hyndman and Athanasopoulos's rule for the Ljung-Box lag
    statistic = count * (count + 2) * (acf**2 / (count - lags))[:tested_lags].sum()
    return ResidualTests(
        shapiro_wilk=float(stats.shapiro(seen).pvalue),
        kolmogorov_smirnov=float(stats.ks_1samp(stats.zscore(seen, ddof=1), stats.norm.cdf).pvalue),
        ljung_box=float(stats.chi2.sf(statistic, tested_lags)),
        trend=float(stats.linregress(years, seen).pvalue),
        acf=acf,
    )


def normal_quantiles(residuals: Floats) -> Floats:
    """Returns Φ⁻¹((rank − ½) / n): where each residual would lie in a standard normal sample of the same size."""
    from scipy import stats

    ranks = stats.rankdata(residuals, nan_policy="omit")
    return np.asarray(stats.norm.ppf((ranks - 0.5) / np.isfinite(residuals).sum()))


def mohn_rho(full: Floats, peeled: list[Floats]) -> float:
    """Returns Mohn's ρ, the mean of (peeled − full) / full in each shorter series' last year.

    F in a year without fishing is 0 in every fit, and has no relative difference. With no other year, ρ is NaN.
    """
    errors = []
    for series in peeled:
        full_value = full[len(series) - 1]
        if full_value != 0:
            errors.append(series[-1] / full_value - 1)
    return float(np.mean(errors)) if errors else np.nan


def lognormal_region(centre: Floats, covariance: Floats) -> Floats:
    """Returns the outline of the 90% region of two quantities, whose logarithms have that covariance.

    A circle of radius √(−2·ln 0.1) holds 90% of two independent standard normal variables. The covariance's Cholesky
    factor stretches it to an ellipse in the logarithms.
    """
    radius = np.sqrt(-2 * np.log(0.1))
    angle = np.linspace(0, 2 * np.pi, 61)
    ellipse = np.linalg.cholesky(covariance) @ [np.cos(angle), np.sin(angle)]
    return centre * np.exp(radius * ellipse.T)
