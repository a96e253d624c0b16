"""A life cycle, catches and survey numbers in, draws from the posterior out."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import minimize

from reportgen.arrays import Floats
from reportgen.errors import FitError
from reportgen.models.stage.density import Arrays, log_posterior
from reportgen.models.stage.life_cycle import LifeCycle

START_SIGMA = 0.3
MIN_POSSIBLE = 0.25  # the share of draws in which every catch can be taken


@dataclass(frozen=True)
class StageModel:
    """The arrays are as in `Arrays`. `survey` has NaN in its gaps."""

    cycle: LifeCycle
    removals: Floats
    sees: Floats
    after_catch: Floats
    survey: Floats
    ceilings: Floats  # of the rates

    @cached_property
    def arrays(self) -> Arrays:
        cycle = self.cycle
        first_rate = cycle.stages + (len(self.survey) - 1) * len(cycle.entries)
        first_share = first_rate + cycle.rates
        links = [
            (
                t.source,
                t.target,
                -1 if t.rate < 0 else first_rate + t.rate,
                -1 if t.share < 0 else first_share + t.share,
                t.rest,
            )
            for t in cycle.transitions
        ]
        # A stage starts from an even share of the groups that see it, or of all where none does.
        levels, seen = np.nanmean(np.log(self.survey), axis=0) - np.log(self.sees.sum(axis=1)), self.sees > 0
        guess = np.array([levels[column].mean() if column.any() else levels.mean() for column in seen.T])
        fixed = np.array([t.fixed for t in cycle.transitions], float)
        tables = (self.removals, self.sees, self.after_catch, np.log(self.survey), guess)
        head = (np.array(links, np.int64), fixed, np.array(cycle.entries, np.int64), first_rate, first_share)
        ceilings = np.array([*[np.inf] * first_rate, *self.ceilings, *[1] * cycle.shares, *[np.inf] * len(self.sees)])
        return Arrays(*head, ceilings, *(np.array(table, float, order="C") for table in tables))

    @property
    def size(self) -> int:
        return self.arrays.first_share + self.cycle.shares + len(self.sees)

    def density(self) -> Callable[[Floats], tuple[float, Floats]]:
        arrays, numbers = self.arrays, np.empty(self.removals.shape)

        def evaluate(x: Floats) -> tuple[float, Floats]:
            gradient = np.empty(len(x))
            return log_posterior(np.array(x), arrays, gradient, numbers), gradient

        return evaluate


@dataclass(frozen=True)
class Chains:
    """`draws` are (draw, parameter), and `r_hat` and `effective_size` are by parameter."""

    draws: Floats
    r_hat: Floats
    effective_size: Floats
    divergences: int


@dataclass(frozen=True)
class Posterior:
    """The draw is the last axis. `numbers` are (year, stage), and `expected` is the survey as (year, group)."""

    rates: Floats
    shares: Floats
    sigmas: Floats
    numbers: Floats
    left: Floats
    expected: Floats

    @classmethod
    def of(cls, model: StageModel, draws: Floats) -> "Posterior":
        arrays, numbers, spare = model.arrays, np.empty((len(draws), *model.removals.shape)), np.empty(model.size)
        for x, filled in zip(draws, numbers, strict=True):
            log_posterior(np.array(x), arrays, spare, filled)
        possible = (numbers > model.removals).all(axis=(1, 2))
        if possible.mean() < MIN_POSSIBLE:
            year, stage = np.unravel_index((numbers <= model.removals).sum(axis=0).argmax(), model.removals.shape)
            raise FitError(
                f"In year {year + 1} of the data, the catch of stage {stage + 1} exceeds the numbers that the survey "
                "allows. Check that catch, and the units of both tables."
            )
        numbers, draws = np.moveaxis(numbers[possible], 0, -1), draws[possible]
        _, rates, shares, sigmas = np.split(
            1 / (np.exp(-draws) + 1 / arrays.ceilings).T, [arrays.first_rate, arrays.first_share, -len(model.sees)]
        )
        seen = numbers - (model.removals * model.after_catch)[..., None]
        expected = np.einsum("gs,ysd->ygd", model.sees, seen)
        return cls(rates, shares, sigmas, numbers, numbers - model.removals[..., None], expected)


def find_start(model: StageModel) -> Floats:
    """The best fit at a fixed sigma. The joint mode itself is of no use: one group's sigma can shrink to nothing."""
    arrays, free = model.arrays, model.size - len(model.sees)
    x = np.full(model.size, np.log(START_SIGMA))
    x[: arrays.first_rate] = [*arrays.first_guess, *np.tile(arrays.first_guess[arrays.entries], len(model.survey) - 1)]
    x[arrays.first_rate : free] = np.log(0.6)
    x[: arrays.first_rate] += 1  # with plenty to catch
    density = model.density()

    def cost(point: Floats) -> tuple[float, Floats]:
        value, gradient = density(np.concatenate([point, x[free:]]))
        return -value, -gradient[:free]

    x[:free] = minimize(cost, x[:free], jac=True, method="L-BFGS-B").x
    return x


def sample(model: StageModel, chains: int, warm_up: int, draws: int, target_accept: float, seed: int) -> Chains:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # ArviZ announces its next version, and warns of what the caller reports
        import arviz
        import nutpie
        from nutpie.compiled_pyfunc import from_pyfunc

        start = find_start(model)

        def near_start(chain_seed: int) -> Floats:
            return start + np.random.default_rng(chain_seed).uniform(-0.1, 0.1, len(start))

        compiled = from_pyfunc(
            model.size,
            model.density,
            lambda *_: lambda x: {"x": np.array(x)},
            [np.dtype(float)],
            [(model.size,)],
            ["x"],
            make_initial_point_fn=near_start,
        )
        # One thread: the density is called through Python, so more would only wait for each other.
        options = {"cores": 1, "progress_bar": False, "save_warmup": False, "target_accept": target_accept}
        options["low_rank_modified_mass_matrix"] = True  # the rates along a cohort are strongly correlated
        try:
            trace = nutpie.sample(compiled, draws=draws, tune=warm_up, chains=chains, seed=seed, **options)
        except RuntimeError as error:
            raise FitError(
                f"The sampler failed ({error}). Check the transitions, and the units of the data."
            ) from error
        r_hat, size = (diagnose(trace)["x"].to_numpy() for diagnose in (arviz.rhat, arviz.ess))
    found = trace.posterior["x"].to_numpy().reshape(-1, model.size)
    return Chains(found, r_hat, size, int(trace.sample_stats["diverging"].sum()))
