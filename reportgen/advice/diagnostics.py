"""Tests of residuals, retrospective bias and regions of confidence, for any model."""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class ResidualTests:
    """p-values, NaN where there are too few residuals. `acf` starts at lag 1."""

    shapiro_wilk: float
    kolmogorov_smirnov: float
    ljung_box: float
    trend: float
    acf: Floats


def examine_residuals(residuals: Floats) -> ResidualTests:
    """`residuals` are by year, NaN in the gaps; a lag is a number of years, not of observations."""
    years = np.flatnonzero(np.isfinite(residuals))
    seen, count = residuals[years], len(years)
    if count < 5 or seen.std() < 1e-7:
        return ResidualTests(np.nan, np.nan, np.nan, np.nan, np.array([]))
    from scipy import stats  # it takes a second to load

    centred = np.nan_to_num(residuals - seen.mean())
    lags = np.arange(1, min(10, count // 2) + 1)
    acf = np.array([centred[lag:] @ centred[:-lag] for lag in lags]) / (centred @ centred)
    tested = max(1, min(10, count // 5))  # Hyndman and Athanasopoulos's rule for the Ljung-Box lag
    statistic = count * (count + 2) * (acf**2 / (count - lags))[:tested].sum()
    return ResidualTests(
        shapiro_wilk=float(stats.shapiro(seen).pvalue),
        kolmogorov_smirnov=float(stats.ks_1samp(stats.zscore(seen, ddof=1), stats.norm.cdf).pvalue),
        ljung_box=float(stats.chi2.sf(statistic, tested)),
        trend=float(stats.linregress(years, seen).pvalue),
        acf=acf,
    )


def normal_quantiles(residuals: Floats) -> Floats:
    """Where each residual would lie in a standard normal sample of the same size."""
    from scipy import stats

    ranks = stats.rankdata(residuals, nan_policy="omit")
    return np.asarray(stats.norm.ppf((ranks - 0.5) / np.isfinite(residuals).sum()))


def mohn_rho(full: Floats, peeled: list[Floats]) -> float:
    """Mean relative difference from the full series in each shorter series' last year.

    F in a year without fishing is 0 in every fit, and has no relative difference. With no other year, ρ is NaN.
    """
    errors = [series[-1] / full[len(series) - 1] - 1 for series in peeled if full[len(series) - 1] != 0]
    return float(np.mean(errors)) if errors else np.nan


def lognormal_region(centre: Floats, covariance: Floats) -> Floats:
    """The outline of the 90% region of two quantities. `covariance` is of their logarithms."""
    angle, radius = np.linspace(0, 2 * np.pi, 61), np.sqrt(-2 * np.log(0.1))
    return centre * np.exp(radius * (np.linalg.cholesky(covariance) @ [np.cos(angle), np.sin(angle)]).T)
