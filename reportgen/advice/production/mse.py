"""Management strategy evaluation: operating models drawn from production fits, each managed by refitting them all.

The method is under "Management strategy evaluation" in docs/methods/surplus-production.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.advice.production.estimates import Levels
from reportgen.advice.production.mse_loop import advise, manage, survives_unfished
from reportgen.errors import FitError
from reportgen.models.production.dynamics import next_log_biomass
from reportgen.models.production.fit import ProductionFit, last_states
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

UNFISHED_YEARS = 2000  # an operating model must last so long without fishing
MIN_SURVIVING_SHARE = 0.1  # of the draws; with fewer survivors than this, drawing is given up


@dataclass(frozen=True)
class OperatingModels:
    """Draws of the parameters and states: those `kept`, and those `dropped` for collapsing without fishing."""

    kept: Floats
    dropped: Floats


def draw_operating_models(fit: ProductionFit, count: int, rng: np.random.Generator) -> OperatingModels:
    """Draws from the fit's uncertainty until `count` stocks are found that do not collapse without fishing."""
    kept: list[Floats] = []
    dropped: list[Floats] = []
    while len(kept) < count:
        (draw,) = fit.draw(1, rng)
        theta = draw[: len(fit.theta)]
        log_biomass, _, _ = fit.at_last_catch(draw)
        if survives_unfished(theta, log_biomass, rng.standard_normal(UNFISHED_YEARS)):
            kept.append(draw)
        else:
            dropped.append(draw)
        if len(dropped) > (count + 20) / MIN_SURVIVING_SHARE:
            raise FitError(
                Message("Nearly every operating model collapses without fishing. Try narrower priors on r and n.")
            )
    return OperatingModels(np.array(kept), np.array(dropped).reshape(-1, len(fit.mode)))


@dataclass(frozen=True)
class Trial:
    """One simulated future of one operating model."""

    paths: Floats  # biomass, catch and F, each by year
    failures: int  # the number of refits that failed
    data: Floats  # the real and simulated data that the last refits saw
    thetas: Floats  # each variant's parameters in its last refit


class Strategy:
    """A way to manage the stock: the variants that are refitted, the rule's levels, and the indices that go on."""

    def __init__(
        self,
        fits: Sequence[ProductionFit],
        levels: Levels,
        observed: Sequence[bool],
        years: int,
        change_limit: float = np.nan,
    ) -> None:
        """`years` are those with an ABC. A year at current F comes before them.

        `observed` says of each index whether it goes on. `change_limit` is a share of last year's catch, or NaN.
        """
        model = fits[0].model
        data, _, catch_sd, elapsed = model.arguments
        comes_later = np.array([*model.later.values()], float)
        self._observation_model = (catch_sd, elapsed, comes_later, model.ahead)
        self.levels = levels
        self.years = years + 1
        self._past_years = model.years
        self._change_limit = change_limit

        # The data and the states have room for the simulated years.
        self._data = np.pad(data, ((0, self.years - model.ahead), (0, 0)), constant_values=np.nan)
        self._priors = np.array([fit.model.arguments[1] for fit in fits])
        self._thetas = np.array([fit.theta for fit in fits])
        self._states = np.array([np.pad(fit.states, (0, 2 * self.years)) for fit in fits])
        self._inverse_hessians = np.array([fit.theta_covariance for fit in fits])
        # A year has a shock for the process, the catch and each index. NaN blanks that of an index that has ended.
        self._shock_mask = np.array([1.0, 1.0, *np.where(observed, 1.0, np.nan)])

    @property
    def fingerprint(self) -> bytes:
        """All that a run depends on, as bytes, by which its results are found in the cache."""
        return b"".join(
            part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode() for part in vars(self).values()
        )

    def shocks(self, rng: np.random.Generator) -> Floats:
        """Draws the standard normal errors of one future, with a row for each year."""
        return rng.standard_normal((self.years, len(self._shock_mask))) * self._shock_mask

    def run(self, draw: Floats, shocks: Floats, beta: float) -> Trial:
        """Manages one operating model, the `draw`, through one future. A `beta` of NaN keeps current F."""
        parameters = self._thetas.shape[1]
        log_biomass, log_f, next_log_biomass_seen = last_states(draw[parameters:], self._past_years)
        was_fished = np.isfinite(self._data[self._past_years - 1, 0])
        current_f = np.exp(log_f) if was_fished else 0.0
        truth = np.array([*draw[:parameters], log_biomass, current_f, next_log_biomass_seen])
        rule = np.array([beta, self.levels.limit, self.levels.ban, self._change_limit])

        # The compiled loop writes into these, so each future has its own.
        data = self._data.copy()
        thetas = self._thetas.copy()
        states = self._states.copy()
        inverse_hessians = self._inverse_hessians.copy()
        paths = np.empty((3, self.years))
        failures = manage(
            truth,
            shocks,
            rule,
            self._past_years,
            data,
            self._priors,
            *self._observation_model,
            thetas,
            states,
            inverse_hessians,
            paths,
        )
        # The last refits had not yet seen the last two years.
        return Trial(paths, failures, data[:-2], thetas)

    def evaluate(self, draws: Floats, betas: Sequence[float], seed: Sequence[int]) -> tuple[Floats, int]:
        """Runs every draw under every β, each β on the same random numbers.

        It returns the paths as (β, quantity, year, draw), and the number of refits that failed.
        """
        rng = np.random.default_rng(seed)
        paths = np.empty((len(betas), 3, self.years, len(draws)))
        failures = 0
        for number, draw in enumerate(draws):
            shocks = self.shocks(rng)
            for row, beta in enumerate(betas):
                trial = self.run(draw, shocks, beta)
                paths[row, :, :, number] = trial.paths
                failures += trial.failures
        return paths, failures


def first_abc(
    fits: Sequence[ProductionFit],
    levels: Levels,
    beta: float,
    change_limit: float = np.nan,
    adopted: tuple[float, float, float] | None = None,
) -> float:
    """Returns the ABC for two years after the real data, as the mean over the variants.

    A `change_limit` holds it near the catch that is expected in the year between. `adopted` has the Fmsy, the limit
    and the ban level that take the place of each variant's own.
    """
    was_fished = bool(fits[0].model.catch[-1] > 0)
    catches_between, biomasses = zip(*(_look_ahead(fit, was_fished) for fit in fits), strict=True)
    if adopted:
        fmsy, limit, ban = adopted
        biomass = np.mean(biomasses, keepdims=True)
        abc = (fmsy * biomass * fishing_pressure(biomass, ControlRule(beta, limit, ban)))[0]
    else:
        rule = (float(beta), float(levels.limit), float(levels.ban))
        abc = np.mean([advise(fit.theta, fit.states, fit.model.years, was_fished, np.nan, *rule) for fit in fits])

    catch_between = np.mean(catches_between)
    lowest = (1 - change_limit) * catch_between
    highest = (1 + change_limit) * catch_between
    # Without a limit both are NaN, which fmin and fmax pass over.
    return float(np.fmin(np.fmax(abc, lowest), highest))


def _look_ahead(fit: ProductionFit, was_fished: bool) -> tuple[float, float]:
    """Returns the catch at current F in the year after the data, and the biomass that it leaves for the ABC's year."""
    last_log_biomass, log_f, log_biomass = fit.at_last_catch(fit.mode)
    f = np.exp(log_f) if was_fished else 0.0
    if np.isnan(log_biomass):  # no index has seen the year after the data
        log_biomass = next_log_biomass(fit.theta, last_log_biomass, f)
    return f * np.exp(log_biomass), np.exp(next_log_biomass(fit.theta, log_biomass, f))
