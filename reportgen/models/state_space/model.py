"""What the state-space model is given, and where each of its parameters stands in θ. Arrays are (year, age)."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import caught_fraction

Recruitment = Literal["random_walk", "constant", "beverton_holt", "ricker", "smooth_hockey_stick"]
ZERO = "zero"  # a parameter that is held at 0, for the terms that need none
NO_CORRELATION = 1e-6  # in place of 0, as in frasam


@dataclass(frozen=True)
class Survey:
    """ln I = ln q + b·ln Σ N·per_fish·exp(−elapsed·F). Those that name the same q, b or σ share it."""

    name: str
    values: Floats  # by year, NaN in the gaps
    per_fish: Floats  # with natural deaths before it, and 0 at ages that it does not see
    q: str
    sigma: str
    b: str | float = 1.0
    elapsed: float = 0.0

    def within(self, years: slice) -> "Survey":
        return replace(self, values=self.values[years], per_fish=self.per_fish[years])


@dataclass(frozen=True)
class Model:
    """Groups are by age, and those of F have one for each age that has an F of its own. Years go by position."""

    catch: Floats  # NaN where unknown, as in all of a last year that has indices alone
    spawning_weight: Floats  # with natural deaths before spawning
    m: Floats
    surveys: tuple[Survey, ...]
    f_groups: tuple[int, ...]
    catch_groups: tuple[int, ...]
    survival: tuple[int, ...] | float  # from the second age: groups of an estimated σ, or the σ itself
    first_age: int = 0
    plus_group: bool = True
    alpha: float = 1.0
    recruitment: Recruitment = "random_walk"
    autocorrelated: bool = False
    gamma: float = 0.0
    correlation: Literal["by_distance", "equal", "none"] = "by_distance"
    spawning_time: float = 0.0
    free_start: bool = True  # under a curve, the years before the first recruits with parents have no process
    f_jumps: tuple[int, ...] = ()  # the steps of F into these years are free
    catch_factors: dict[int, str] = field(default_factory=dict)  # by year, the name of a factor on its catch
    anchors: tuple[tuple[int, int, float], ...] = ()  # year, age and ln N: a prior with σ = 1 in place of the flat one
    closed: tuple[int, ...] = ()  # F is 0 in these years. Its walk goes on unseen, and joins the years around.

    @property
    def years(self) -> int:
        return len(self.catch)

    @property
    def ages(self) -> int:
        return int(self.catch.shape[1])

    @property
    def states_a_year(self) -> int:
        return self.ages + len(self.f_groups)

    @property
    def has_curve(self) -> bool:
        return self.recruitment != "random_walk"

    @property
    def first_modelled(self) -> int:
        return 1 + self.first_age * (self.has_curve and self.free_start)

    @cached_property
    def f_of_age(self) -> tuple[np.ndarray, Floats]:
        """By age: which of a year's states is its ln F, and what that F is multiplied by."""
        own = np.arange(self.ages) < len(self.f_groups)
        return self.ages + np.arange(self.ages).clip(max=len(self.f_groups) - 1), np.where(own, 1.0, self.alpha)

    def numbers_and_f(self, states: Floats) -> tuple[Floats, Floats]:
        """From states by (year, state) that end with the last year. They may have an axis of draws before the years."""
        which, times = self.f_of_age
        f = times * np.exp(states[..., which])
        if self.closed:
            is_closed = np.isin(np.arange(self.years), self.closed)
            f[..., is_closed[-states.shape[-2] :], :] = 0.0
        return np.exp(states[..., : self.ages]), f

    def catch_of(self, states: Floats) -> Floats:
        """Before any factor for misreporting."""
        numbers, f = self.numbers_and_f(states)
        return numbers * caught_fraction(f, self.m, "baranov")

    def ssb_of(self, states: Floats) -> Floats:
        """`states` end with the last year, and may have an axis of draws before the years."""
        numbers, f = self.numbers_and_f(states)
        spawning = self.spawning_weight[-states.shape[-2] :] * np.exp(-self.spawning_time * f)
        return np.asarray((numbers * spawning).sum(axis=-1))

    def within(self, first: int, end: int) -> "Model":
        years = slice(first, end)
        return replace(
            self,
            catch=self.catch[years],
            spawning_weight=self.spawning_weight[years],
            m=self.m[years],
            surveys=tuple(survey.within(years) for survey in self.surveys),
            f_jumps=tuple(year - first for year in self.f_jumps),
            closed=tuple(year - first for year in self.closed if first <= year < end),
            anchors=tuple((year - first, age, n) for year, age, n in self.anchors if year >= first),
            catch_factors={year - first: name for year, name in self.catch_factors.items()},
        )

    def peeled(self, years: int) -> "Model":
        """Each index, and the catch, ends as long before the last year as it does now."""

        def cut(values: Floats, last_closed: int = 0) -> Floats:
            seen = np.flatnonzero(np.isfinite(values.reshape(len(values), -1)).any(axis=1))
            values = values.copy()
            values[max(0, seen.max(initial=last_closed) + 1 - years) :] = np.nan
            return values

        surveys = tuple(replace(survey, values=cut(survey.values)) for survey in self.surveys)
        catch = cut(self.catch, max(self.closed, default=0))
        return replace(self, catch=catch, surveys=surveys).within(0, self.years - years)

    def without(self, name: str) -> "Model":
        blank = (replace(each, values=each.values * np.nan) if each.name == name else each for each in self.surveys)
        return replace(self, surveys=tuple(blank))

    def b_of(self, survey: Survey) -> str:
        return f"b.{survey.b if isinstance(survey.b, str) else survey.name}"

    def sigma_of_survival(self, age: int) -> str:
        return f"sigma_survival.{self.survival[age - 1] if isinstance(self.survival, tuple) else 0}"

    @cached_property
    def held(self) -> dict[str, float]:
        """The parameters that are given, on the scale of θ."""
        held = {ZERO: 0.0} | {self.b_of(s): float(np.log(s.b)) for s in self.surveys if not isinstance(s.b, str)}
        return held | ({} if isinstance(self.survival, tuple) else {"sigma_survival.0": float(np.log(self.survival))})

    @cached_property
    def names(self) -> dict[str, int]:
        """Of θ. Each is a logarithm, but for `rho`, a logit, and `phi`, of which φ is tanh(·/2)."""
        names = [
            ZERO,
            *(f"q.{survey.q}" for survey in self.surveys),
            *map(self.b_of, self.surveys),
            *(f"sigma_f.{group}" for group in self.f_groups),
            "sigma_recruitment",
            *map(self.sigma_of_survival, range(1, self.ages)),
            *(f"sigma_catch.{group}" for group in self.catch_groups),
            *(f"sigma_index.{survey.sigma}" for survey in self.surveys),
            *["curve_a"] * self.has_curve,
            *["curve_b"] * (self.has_curve and self.recruitment != "constant"),
            *["rho"] * (self.correlation != "none" and len(self.f_groups) > 1),
            *["phi"] * self.autocorrelated,
            *(f"catch_factor.{name}" for name in self.catch_factors.values()),
        ]
        return {name: position for position, name in enumerate(dict.fromkeys(names))}

    def f_covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        """Of a year's step in ln F, and its derivative in `rho`."""
        sigma = np.exp(theta[[self.names[f"sigma_f.{group}"] for group in self.f_groups]])
        apart = np.abs(np.subtract.outer(*[np.arange(len(sigma))] * 2))
        power = apart if self.correlation == "by_distance" else apart.clip(max=1)
        rho = 1 / (1 + np.exp(-theta[self.names["rho"]])) if "rho" in self.names else NO_CORRELATION
        covariance = np.outer(sigma, sigma) * rho**power
        return covariance, covariance * power * (1 - rho)
