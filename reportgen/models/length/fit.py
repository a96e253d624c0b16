"""Survey catch rates by length and total catch in, least-squares estimates with standard errors out."""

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

STEP = 1e-6


@dataclass(frozen=True)
class LengthModel:
    """`survey` is (year, class), and q is its value per thousand individuals.

    The vector `x` holds the logs of q, the growth scale, the recruits' mean length and its sd, and of each later
    year's recruits; and then the moult parameters.
    """

    life: Life
    survey: Floats
    catch: Floats
    moult: Moult = "logistic"
    lognormal: bool = False

    def quantities(self, x: Floats, survey: Floats) -> dict[str, Floats]:
        life, years = self.life, len(self.catch)
        q, scale, mean, sd = np.moveaxis(np.exp(x[..., :4]), -1, 0)
        recruits, moult_parameters = np.exp(x[..., 4 : 3 + years]), x[..., 3 + years :]
        moult = dynamics.moult_probability(self.moult, moult_parameters, len(life.weight))
        shares, moving = dynamics.recruit_shares(life, mean, sd), dynamics.transitions(life, scale)
        observed, caught = survey / q[..., None, None], dynamics.catch_at_length(survey, self.catch, life.weight)
        entering = recruits[..., None] * shares[..., None, :]
        numbers, hard, survivors = dynamics.run_forward(life, observed[..., 0, :], caught, moving, moult, entering)
        first, last = (
            expit(moult_parameters[..., i]) if self.moult == "linear" else moult_parameters[..., i] for i in (0, 1)
        )
        b = (first - last) / (len(life.weight) - 1)
        curve = {"a": first + b if self.moult == "linear" else np.exp(first + b), "b": b}
        return {
            "q": q, "growth_scale": scale, "recruit_mean": mean, "recruit_sd": sd, **curve,
            **({"nu": np.exp(x[..., -1])} if self.moult == "richards" else {}),
            "recruitment": recruits, "moult": moult, "recruit_shares": shares, "transitions": moving,
            "numbers": numbers, "hard": hard, "survivors": survivors, "observed": observed, "caught": caught,
            "abundance": numbers.sum(axis=-1), "biomass": numbers @ life.weight,
        }  # fmt: skip

    def residuals(self, x: Floats, survey: Floats) -> Floats:
        """Observed less fitted, from the second year on: the first is taken as observed."""
        found = self.quantities(x, survey)
        observed, numbers = found["observed"][..., 1:, :], found["numbers"][..., 1:, :]
        errors = observed - numbers
        if self.lognormal:  # by its tangent where a trial value leaves next to nothing
            floored = np.maximum(numbers, 1e-3 * observed)
            errors = np.log(observed / floored) + 1 - numbers / floored
        return errors.reshape(*errors.shape[:-2], -1)

    def slopes(self, x: Floats) -> Floats:
        nudged = x + STEP * np.vstack([np.eye(len(x)), -np.eye(len(x))])
        up, down = np.split(self.residuals(nudged, np.broadcast_to(self.survey, (len(nudged), *self.survey.shape))), 2)
        return (up - down).T / (2 * STEP)


@dataclass(frozen=True)
class LengthFit:
    model: LengthModel
    x: Floats
    squares: float

    @property
    def parameters(self) -> int:
        return len(self.x) + 1  # and the variance

    @property
    def log_likelihood(self) -> float:
        count = self.model.survey[1:].size
        return float(-count / 2 * (np.log(2 * np.pi * max(self.squares, 1e-300) / count) + 1))

    @property
    def aic(self) -> float:
        return 2 * self.parameters - 2 * self.log_likelihood

    def estimates(self) -> dict[str, tuple[Floats, Floats]]:
        """Each quantity with its standard error.

        The survey also sets the first year's numbers and shares out the catch, so the usual least-squares errors are
        too small. These follow the error of every survey value through the fit to each quantity.
        """
        model, x, survey = self.model, self.x, self.model.survey
        noise = np.eye(survey.size).reshape(-1, *survey.shape) * (survey if model.lognormal else survey.mean())
        surveys, slopes = survey + STEP * noise, model.slopes(x)
        direct = (model.residuals(np.tile(x, (survey.size, 1)), surveys) - model.residuals(x, survey)).T / STEP
        moves = -np.linalg.pinv(slopes, rcond=1e-9) @ direct
        sigma = np.sqrt(self.squares / ((direct + slopes @ moves) ** 2).sum())
        step = STEP / max(1.0, np.abs(moves).max())
        found, moved = model.quantities(x, survey), model.quantities(x + step * moves.T, survey + step * noise)
        return {n: (value, sigma * np.sqrt(((moved[n] - value) ** 2).sum(axis=0)) / step) for n, value in found.items()}


def fit_length(model: LengthModel) -> LengthFit:
    """The best of several starts, which differ in how much of the stock is caught and in how often it moults."""
    life, extra = model.life, [0.0] * (model.moult == "richards")
    width, caught = float(np.diff(life.edges).mean()), dynamics.catch_at_length(model.survey, model.catch, life.weight)
    fits = []
    for rate, logits in product((0.05, 0.3), ((1.0, -2.0), (0.0, 0.0))):
        q = rate / (caught / np.maximum(model.survey, 1e-300)).max()
        level = np.log(model.survey.sum(axis=1)[1:] / q / 3)
        start = np.array([*np.log([q, width / 5, life.edges[1], width]), *level, *logits, *extra])
        low, high = start - 12, start + 12
        low[2:4], high[2:4] = np.log([life.edges[0] / 2 + width / 4, width / 10]), np.log(life.edges[-1])
        if extra:
            low[-1], high[-1] = -4, 4
        with np.errstate(all="ignore"):
            found = least_squares(
                partial(model.residuals, survey=model.survey), start, model.slopes, (low, high), max_nfev=400
            )
        if found.success:
            fits.append(LengthFit(model, found.x, 2 * found.cost))
    if not fits:
        raise FitError(
            Message('The length-based model did not converge. Try errors = "lognormal", or wider length classes.')
        )
    return min(fits, key=lambda fit: fit.squares)
