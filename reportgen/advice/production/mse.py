"""Management strategy evaluation: operating models drawn from production fits, each managed by refitting them all."""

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

UNFISHED_YEARS = 2000
MIN_SURVIVING_SHARE = 0.1


@dataclass(frozen=True)
class OperatingModels:
    """Draws of the parameters and states: those `kept`, and those `dropped` for collapsing without fishing."""

    kept: Floats
    dropped: Floats


def draw_operating_models(fit: ProductionFit, count: int, rng: np.random.Generator) -> OperatingModels:
    """Draws until `count` are kept."""
    kept, dropped, size = list[Floats](), list[Floats](), len(fit.theta)
    while len(kept) < count:
        (draw,) = fit.draw(1, rng)
        survives = survives_unfished(draw[:size], fit.at_last_catch(draw)[0], rng.standard_normal(UNFISHED_YEARS))
        (kept if survives else dropped).append(draw)
        if len(dropped) > (count + 20) / MIN_SURVIVING_SHARE:
            raise FitError(
                Message("Nearly every operating model collapses without fishing. Try narrower priors on r and n.")
            )
    return OperatingModels(np.array(kept), np.array(dropped).reshape(-1, len(fit.mode)))


@dataclass(frozen=True)
class Trial:
    """One future. `paths` are biomass, catch and F by year; `data` and `thetas` are those of the last refits."""

    paths: Floats
    failures: int
    data: Floats
    thetas: Floats


class Strategy:
    """The variants, the rule's levels, and which indices go on being observed."""

    def __init__(
        self,
        fits: Sequence[ProductionFit],
        levels: Levels,
        observed: Sequence[bool],
        years: int,
        change_limit: float = np.nan,
    ) -> None:
        """`years` are those with an ABC. A year at current F comes before them."""
        model = fits[0].model
        data, _, catch_sd, elapsed = model.arguments
        self._observing = (catch_sd, elapsed, np.array([*model.later.values()], float), model.ahead)
        self.levels, self.years, self._past = levels, years + 1, model.years
        self._change_limit = change_limit
        self._data = np.pad(data, ((0, self.years - model.ahead), (0, 0)), constant_values=np.nan)
        self._priors = np.array([fit.model.arguments[1] for fit in fits])
        self._thetas = np.array([fit.theta for fit in fits])
        self._states = np.array([np.pad(fit.states, (0, 2 * self.years)) for fit in fits])
        self._inverses = np.array([fit.theta_covariance for fit in fits])
        self._heard = np.array([1.0, 1.0, *np.where(observed, 1.0, np.nan)])

    @property
    def fingerprint(self) -> bytes:
        """Of all that a run depends on."""
        return b"".join(
            part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode() for part in vars(self).values()
        )

    def shocks(self, rng: np.random.Generator) -> Floats:
        return rng.standard_normal((self.years, len(self._heard))) * self._heard

    def run(self, draw: Floats, shocks: Floats, beta: float) -> Trial:
        """A `beta` of NaN keeps current F."""
        fished = np.isfinite(self._data[self._past - 1, 0])
        size = self._thetas.shape[1]
        z, log_f, next_z = last_states(draw[size:], self._past)
        truth = np.array([*draw[:size], z, np.exp(log_f) * fished, next_z])
        rule, paths = (
            np.array([beta, self.levels.limit, self.levels.ban, self._change_limit]),
            np.empty((3, self.years)),
        )
        data, thetas = self._data.copy(), self._thetas.copy()
        fits = (thetas, self._states.copy(), self._inverses.copy())
        failures = manage(truth, shocks, rule, self._past, data, self._priors, *self._observing, *fits, paths)
        return Trial(paths, failures, data[:-2], thetas)

    def evaluate(self, draws: Floats, betas: Sequence[float], seed: Sequence[int]) -> tuple[Floats, int]:
        """Paths as (β, quantity, year, draw), and the failed refits. Every β meets the same random numbers."""
        rng, paths, failures = np.random.default_rng(seed), np.empty((len(betas), 3, self.years, len(draws))), 0
        for number, draw in enumerate(draws):
            shocks = self.shocks(rng)
            for row, beta in enumerate(betas):
                trial = self.run(draw, shocks, beta)
                paths[row, :, :, number], failures = trial.paths, failures + trial.failures
        return paths, failures


def first_abc(
    fits: Sequence[ProductionFit],
    levels: Levels,
    beta: float,
    change_limit: float = np.nan,
    adopted: tuple[float, float, float] | None = None,
) -> float:
    """The mean over the variants, two years after the real data. A limit holds it near the catch expected between.

    `adopted` has the Fmsy, the limit and the ban level that take the place of each variant's own.
    """
    rule = (float(beta), float(levels.limit), float(levels.ban))
    fished = bool(fits[0].model.catch[-1] > 0)
    abc = np.mean([advise(fit.theta, fit.states, fit.model.years, fished, np.nan, *rule) for fit in fits])
    catches, ahead = [], []
    for fit in fits:
        z, log_f, next_z = fit.at_last_catch(fit.mode)
        f = np.exp(log_f) * fished
        next_z = next_log_biomass(fit.theta, z, f) if np.isnan(next_z) else next_z
        catches.append(f * np.exp(next_z))
        ahead.append(np.exp(next_log_biomass(fit.theta, next_z, f)))
    if adopted:
        biomass = np.mean(ahead, keepdims=True)
        abc = (adopted[0] * biomass * fishing_pressure(biomass, ControlRule(beta, *adopted[1:])))[0]
    between = np.mean(catches)
    return float(np.fmin(np.fmax(abc, (1 - change_limit) * between), (1 + change_limit) * between))
