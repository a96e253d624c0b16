"""What a production fit says of itself: its residuals, and what moved the biomass each year.

The equations are those of Pedersen and Berg (2017), as `joint` states them.
"""

import numpy as np

from reportgen.models.production.dynamics import FIRST_Q, SIGMA_B, SIGMA_F, K, N, growth_rate, production
from reportgen.models.production.fit import ProductionFit
from reportgen.models.production.joint import CATCH, DEPLETION, MEAN, PRECISION
from reportgen.numerics.arrays import Floats

UNINFORMED = 1.0  # a variance of ln B at which nothing has been learnt yet


def production_rates(theta: Floats, log_biomass: Floats) -> Floats:
    """Gives the production per unit of biomass at each ln B."""
    r = growth_rate(theta)
    shape = np.expm1(theta[N])
    return np.array([production(r, shape, each - theta[K]) for each in log_biomass])


def _rates(fit: ProductionFit) -> tuple[Floats, Floats, Floats]:
    """Gives ln B by year, and then production and F per unit of biomass. F is 0 in a year without fishing."""
    log_biomass = fit.states[::2]
    data = fit.model.arguments[0]
    f = np.where(np.isnan(data[:, CATCH]), 0.0, np.exp(fit.states[1::2]))
    return log_biomass, production_rates(fit.theta, log_biomass), f


def yearly_change(fit: ProductionFit) -> Floats:
    """Splits the change in biomass from each year to the next into production, catch and process error, as columns.

    The three rates add up to the change in ln B. Each is multiplied by the logarithmic mean of the two biomasses,
    ΔB/Δln B, so that they add up to the change in B.
    """
    log_biomass, produced, f = _rates(fit)
    years = fit.model.years
    log_change = np.diff(log_biomass[:years])
    produced = produced[: years - 1]
    f = f[: years - 1]
    process_error = log_change - produced + f

    mean_over_first = np.divide(np.expm1(log_change), log_change, out=np.ones_like(log_change), where=log_change != 0)
    mean_biomass = np.exp(log_biomass[: years - 1]) * mean_over_first
    return mean_biomass[:, None] * np.column_stack([produced, -f, process_error])


def one_step_residuals(fit: ProductionFit) -> Floats:
    """Gives each index value less its forecast from the earlier data, in standard deviations, by (year, index).

    Residuals from the fitted states are correlated even where the model is right, so tests need these. They come
    from a Kalman filter on the model made linear at its mode.
    """
    data, priors, _, _ = fit.model.arguments
    theta = fit.theta
    log_biomass, produced, f = _rates(fit)
    process_covariance = np.diag(np.exp(2 * theta[[SIGMA_B, SIGMA_F]]))
    equations = _observation_equations(fit)

    mean = priors[DEPLETION:, MEAN] + [theta[K], 0]
    covariance = np.diag(1 / priors[DEPLETION:, PRECISION])
    residuals = np.full(data.shape, np.nan)
    for year, mode in enumerate(fit.states.reshape(-1, 2)):
        # The filter's state, this year's ln B and ln F, is extended by the forecast of next year's.
        biomass_slope = 1 - growth_rate(theta) + np.expm1(theta[N]) * produced[year]
        slopes = np.array([[biomass_slope, -f[year]], [0, 1]])
        next_from_mode = [log_biomass[year] + produced[year] - f[year] - process_covariance[0, 0] / 2, mode[1]]
        mean = np.append(mean, next_from_mode + slopes @ (mean - mode))
        extension = np.vstack([np.eye(2), slopes])
        covariance = extension @ covariance @ extension.T + np.pad(process_covariance, (2, 0))

        # Each observation is compared with its forecast, and then corrects the state.
        for column in np.flatnonzero(np.isfinite(data[year])):
            weights, offset, sd = equations[column]
            error = data[year, column] - offset - weights @ mean
            variance = weights @ covariance @ weights + sd**2
            if covariance[0, 0] < UNINFORMED:
                residuals[year, column] = error / np.sqrt(variance)
            gain = covariance @ weights / variance
            mean = mean + gain * error
            covariance = covariance - np.outer(gain, gain) * variance

        mean = mean[2:]
        covariance = covariance[2:, 2:]
    return residuals[:, 1:]


def _observation_equations(fit: ProductionFit) -> list[tuple[Floats, float, float]]:
    """Gives weights, an offset and an error's sd for the catch and then each index.

    The log of an observation is the offset plus the weights times this year's ln B and ln F, and then next year's.
    """
    _, _, catch_sd, elapsed = fit.model.arguments
    log_qs, log_sds = fit.theta[FIRST_Q:].reshape(2, -1)
    equations = [(np.array([1.0, 1, 0, 0]), 0.0, catch_sd)]
    for passed, log_q, sd in zip(elapsed, log_qs, np.exp(log_sds), strict=True):
        equations.append((np.array([1 - passed, 0, passed, 0]), log_q, sd))
    return equations


def expected_index(theta: Floats, log_biomass: Floats, number: int, elapsed: float) -> Floats:
    """Gives q·B by year for the index with that number, with B taken once the share `elapsed` of the year has passed.

    The last year has no next, so it is NaN for an index that is taken after the start of the year.
    """
    if elapsed:
        log_biomass = log_biomass + elapsed * np.diff(log_biomass, append=np.nan)
    return np.exp(theta[FIRST_Q + number] + log_biomass)
