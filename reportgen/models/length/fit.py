"""Fitting the length-based model of Yamaguchi, Ueda and Matsuishi (2005).

Survey catch rates by length and the total catch go in, and least-squares estimates with standard errors come out.
The method is in docs/methods/length-based.md.
"""

from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit

from reportgen.errors import FitError
from reportgen.models.length import dynamics
from reportgen.models.length.dynamics import Life, Moult
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

STEP = 1e-6  # of the finite differences
SMALLEST_FITTED_SHARE = 1e-3  # of the observed numbers; below it, a lognormal residual goes on along its tangent
START_HARVEST_RATES = (0.05, 0.3)  # in the most fished class and year
START_MOULT_LOGITS = ((1.0, -2.0), (0.0, 0.0))  # in the first and the last class
SEARCH_REACH = 12  # how far a log or a logit may move from its start
WIDEST_LOG_NU = 4
MAX_EVALUATIONS = 400

# These are positions in the vector of parameters.
LOG_Q, LOG_GROWTH_SCALE, LOG_RECRUIT_MEAN, LOG_RECRUIT_SD, FIRST_RECRUITS = range(5)


@dataclass(frozen=True)
class LengthModel:
    """The data and the form of one length-based model.

    Its vector of parameters, `x`, holds the logs of q, the growth scale, the recruits' mean length and its sd, and of
    each later year's recruits. The moult parameters follow. q is the survey's value per thousand individuals.
    """

    life: Life
    survey: Floats  # catch rates, as (year, class)
    catch: Floats  # tonnes, by year
    moult: Moult = "logistic"
    lognormal: bool = False  # whether the errors are those of the logs, and not of the numbers

    def quantities(self, x: Floats, survey: Floats) -> dict[str, Floats]:
        """Returns every quantity by name, for those parameters and that survey. Both may have leading axes."""
        life = self.life
        first_moult_parameter = FIRST_RECRUITS + len(self.catch) - 1
        q, growth_scale, recruit_mean, recruit_sd = np.moveaxis(np.exp(x[..., :FIRST_RECRUITS]), -1, 0)
        recruits = np.exp(x[..., FIRST_RECRUITS:first_moult_parameter])
        moult_parameters = x[..., first_moult_parameter:]

        moult = dynamics.moult_probability(self.moult, moult_parameters, len(life.weight))
        recruit_shares = dynamics.recruit_shares(life, recruit_mean, recruit_sd)
        transitions = dynamics.transitions(life, growth_scale)
        observed = survey / q[..., None, None]
        caught = dynamics.catch_at_length(survey, self.catch, life.weight)
        entering = recruits[..., None] * recruit_shares[..., None, :]
        numbers, hard, survivors = dynamics.run_forward(life, observed[..., 0, :], caught, transitions, moult, entering)
        return {
            "q": q,
            "growth_scale": growth_scale,
            "recruit_mean": recruit_mean,
            "recruit_sd": recruit_sd,
            **self._moult_coefficients(moult_parameters),
            "recruitment": recruits,
            "moult": moult,
            "recruit_shares": recruit_shares,
            "transitions": transitions,
            "numbers": numbers,
            "hard": hard,
            "survivors": survivors,
            "observed": observed,
            "caught": caught,
            "abundance": numbers.sum(axis=-1),
            "biomass": numbers @ life.weight,
        }

    def _moult_coefficients(self, parameters: Floats) -> dict[str, Floats]:
        """Returns the moult curve's coefficients as a report prints them, for classes k = 1, 2 and so on.

        The linear chance is a − b·k, and the logistic odds are a·exp(−b·k). Richards' curve has ν as well.
        """
        first = parameters[..., 0]
        last = parameters[..., 1]
        steps = len(self.life.weight) - 1
        if self.moult == "linear":
            b = (expit(first) - expit(last)) / steps
            return {"a": expit(first) + b, "b": b}
        b = (first - last) / steps
        coefficients = {"a": np.exp(first + b), "b": b}
        if self.moult == "richards":
            coefficients["nu"] = np.exp(parameters[..., -1])
        return coefficients

    def residuals(self, x: Floats, survey: Floats) -> Floats:
        """Returns survey/q − N, or the difference of their logs, from the second year on, in one row.

        The first year's numbers are taken as observed, and so have no residual.
        """
        found = self.quantities(x, survey)
        observed = found["observed"][..., 1:, :]
        fitted = found["numbers"][..., 1:, :]
        if self.lognormal:
            # A trial value may leave next to nothing, or less. Above the floor, the last two terms cancel.
            floored = np.maximum(fitted, SMALLEST_FITTED_SHARE * observed)
            errors = np.log(observed / floored) + 1 - fitted / floored
        else:
            errors = observed - fitted
        return errors.reshape(*errors.shape[:-2], -1)

    def slopes(self, x: Floats) -> Floats:
        """Returns the derivatives of the residuals, as (residual, parameter), by central differences."""
        nudged = x + STEP * np.vstack([np.eye(len(x)), -np.eye(len(x))])
        surveys = np.broadcast_to(self.survey, (len(nudged), *self.survey.shape))
        up, down = np.split(self.residuals(nudged, surveys), 2)
        return (up - down).T / (2 * STEP)


@dataclass(frozen=True)
class LengthFit:
    """A length-based model at its least-squares estimates."""

    model: LengthModel
    x: Floats  # the parameters, as `LengthModel` orders them
    squares: float  # the sum of the squared residuals

    @property
    def parameters(self) -> int:
        """The number of parameters, the variance of the errors included."""
        return len(self.x) + 1

    @property
    def log_likelihood(self) -> float:
        """The normal log likelihood of n residuals with the sum of squares S, −n/2·(ln(2π·S/n) + 1)."""
        count = self.model.survey[1:].size
        return float(-count / 2 * (np.log(2 * np.pi * max(self.squares, 1e-300) / count) + 1))

    @property
    def aic(self) -> float:
        """AIC = 2·parameters − 2·ln L, by which the moult curves are ranked."""
        return 2 * self.parameters - 2 * self.log_likelihood

    def estimates(self) -> dict[str, tuple[Floats, Floats]]:
        """Returns each quantity with its standard error.

        The survey also sets the first year's numbers and shares out the catch, so the usual least-squares errors are
        too small. These follow the error of every survey value through the fit to each quantity, by the delta method.
        """
        model = self.model
        survey = model.survey
        # There is one disturbance of the survey for each of its values, as large as that value's error at σ = 1.
        error_size = survey if model.lognormal else survey.mean()
        disturbances = np.eye(survey.size).reshape(-1, *survey.shape) * error_size

        # Each disturbance changes the residuals, and a refit would answer that by moving the parameters.
        disturbed = model.residuals(np.tile(self.x, (survey.size, 1)), survey + STEP * disturbances)
        residual_changes = (disturbed - model.residuals(self.x, survey)).T / STEP
        slopes = model.slopes(self.x)
        parameter_changes = -np.linalg.pinv(slopes, rcond=1e-9) @ residual_changes

        # σ is such that the changes which remain after the refit add up to the observed sum of squares.
        remaining_changes = residual_changes + slopes @ parameter_changes
        sigma = np.sqrt(self.squares / (remaining_changes**2).sum())

        step = STEP / max(1.0, np.abs(parameter_changes).max())
        moved = model.quantities(self.x + step * parameter_changes.T, survey + step * disturbances)
        estimates = {}
        for name, value in model.quantities(self.x, survey).items():
            standard_error = sigma * np.sqrt(((moved[name] - value) ** 2).sum(axis=0)) / step
            estimates[name] = (value, standard_error)
        return estimates


def fit_length(model: LengthModel) -> LengthFit:
    """Returns the best fit from several starts, which differ in how much is caught and in how often crabs moult."""
    residuals = partial(model.residuals, survey=model.survey)
    fits = []
    for harvest_rate, moult_logits in product(START_HARVEST_RATES, START_MOULT_LOGITS):
        start = _start(model, harvest_rate, moult_logits)
        bounds = _bounds(model, start)
        with np.errstate(all="ignore"):
            found = least_squares(residuals, start, model.slopes, bounds, max_nfev=MAX_EVALUATIONS)
        if found.success:
            fits.append(LengthFit(model, found.x, squares=2 * found.cost))
    if not fits:
        raise FitError(
            Message('The length-based model did not converge. Try errors = "lognormal", or wider length classes.')
        )
    return min(fits, key=lambda fit: fit.squares)


def _start(model: LengthModel, harvest_rate: float, moult_logits: tuple[float, float]) -> Floats:
    """Returns parameters at which the most fished class loses that share, and a third of the stock are recruits."""
    life = model.life
    caught = dynamics.catch_at_length(model.survey, model.catch, life.weight)
    q = harvest_rate / (caught / np.maximum(model.survey, 1e-300)).max()
    log_recruits = np.log(model.survey.sum(axis=1)[1:] / q / 3)
    class_width = float(np.diff(life.edges).mean())
    growth_scale = class_width / 5
    recruit_mean = life.edges[1]
    start = [*np.log([q, growth_scale, recruit_mean, class_width]), *log_recruits, *moult_logits]
    if model.moult == "richards":
        start.append(0.0)  # ν = 1, which is the logistic curve
    return np.array(start)


def _bounds(model: LengthModel, start: Floats) -> tuple[Floats, Floats]:
    """Returns the lowest and highest parameters. They are wide, but keep the recruits' lengths near the classes."""
    edges = model.life.edges
    class_width = float(np.diff(edges).mean())
    low = start - SEARCH_REACH
    high = start + SEARCH_REACH
    recruit_lengths = [LOG_RECRUIT_MEAN, LOG_RECRUIT_SD]
    low[recruit_lengths] = np.log([edges[0] / 2 + class_width / 4, class_width / 10])
    high[recruit_lengths] = np.log(edges[-1])
    if model.moult == "richards":
        low[-1] = -WIDEST_LOG_NU
        high[-1] = WIDEST_LOG_NU
    return low, high
