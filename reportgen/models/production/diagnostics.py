"""What a production fit says of itself: its residuals, and what moved the biomass each year."""

import numpy as np

from reportgen.models.production.dynamics import FIRST_Q, SIGMA_B, SIGMA_F, K, N, growth_rate, production
from reportgen.models.production.fit import ProductionFit
from reportgen.models.production.laplace import DEPLETION
from reportgen.numerics.arrays import Floats

UNINFORMED = 1.0  # a variance of ln B at which nothing has been learnt yet


def production_rates(theta: Floats, log_biomass: Floats) -> Floats:
    r, k = growth_rate(theta), np.expm1(theta[N])
    return np.array([production(r, k, z - theta[K]) for z in log_biomass])


def _rates(fit: ProductionFit) -> tuple[Floats, Floats, Floats]:
    """ln B, and production and fishing per unit of biomass."""
    z = fit.states[::2]
    return z, production_rates(fit.theta, z), np.exp(fit.states[1::2]) * ~np.isnan(fit.model.arguments[0][:, 0])


def yearly_change(fit: ProductionFit) -> Floats:
    """Production, catch and process error, in the unit of biomass. They add up to the next year's change."""
    z, grown, f = (rate[: fit.model.years] for rate in _rates(fit))
    change = np.diff(z)
    log_mean = np.exp(z[:-1]) * np.divide(np.expm1(change), change, out=np.ones_like(change), where=change != 0)
    return log_mean[:, None] * np.column_stack([grown[:-1], -f[:-1], change - grown[:-1] + f[:-1]])


def one_step_residuals(fit: ProductionFit) -> Floats:
    """(year, index): each value against its forecast from the earlier data, in standard deviations.

    Residuals from the fitted states are correlated even where the model is right, so tests need these. They come
    from a Kalman filter on the model made linear at its mode.
    """
    (data, priors, catch_sd, elapsed), theta, (z, grown, f) = fit.model.arguments, fit.theta, _rates(fit)
    log_q, log_sd = theta[FIRST_Q:].reshape(2, -1)
    noise = np.diag(np.exp(2 * theta[[SIGMA_B, SIGMA_F]]))
    # The filter's state is this year's ln B and ln F, and then next year's.
    observed = [
        (np.array([1.0, 1, 0, 0]), 0.0, catch_sd),
        *zip((np.array([1 - late, 0, late, 0]) for late in elapsed), log_q, np.exp(log_sd), strict=True),
    ]
    mean, covariance = priors[DEPLETION:, 0] + [theta[K], 0], np.diag(1 / priors[DEPLETION:, 1])
    residuals = np.full(data.shape, np.nan)
    for year, mode in enumerate(fit.states.reshape(-1, 2)):
        slopes = np.array([[1 - growth_rate(theta) + np.expm1(theta[N]) * grown[year], -f[year]], [0, 1]])
        following = [z[year] + grown[year] - f[year] - noise[0, 0] / 2, mode[1]] + slopes @ (mean - mode)
        mean, both = np.append(mean, following), np.vstack([np.eye(2), slopes])
        covariance = both @ covariance @ both.T + np.pad(noise, (2, 0))
        for column in np.flatnonzero(np.isfinite(data[year])):
            weights, offset, sd = observed[column]
            variance, error = weights @ covariance @ weights + sd**2, data[year, column] - offset - weights @ mean
            if covariance[0, 0] < UNINFORMED:
                residuals[year, column] = error / np.sqrt(variance)
            gain = covariance @ weights / variance
            mean, covariance = mean + gain * error, covariance - np.outer(gain, gain) * variance
        mean, covariance = mean[2:], covariance[2:, 2:]
    return residuals[:, 1:]


def expected_index(theta: Floats, z: Floats, number: int, elapsed: float) -> Floats:
    """From ln B by year. The last year has no next, and is NaN for an index that needs it."""
    return np.exp(theta[FIRST_Q + number] + (z + elapsed * np.diff(z, append=np.nan) if elapsed else z))
