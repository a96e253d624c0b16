"""What the state-space model is given, and where each of its parameters stands in θ. Arrays are (year, age)."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from reportgen.numerics.arrays import Floats, Integers
from reportgen.numerics.mortality import caught_fraction

Recruitment = Literal["random_walk", "constant", "beverton_holt", "ricker", "smooth_hockey_stick"]
ZERO = "zero"  # a parameter that is held at 0, for the terms that need none
CORRELATIONS = ("rho", "phi")  # the parameters that θ holds as logits
NO_CORRELATION = 1e-6  # in place of 0, as in frasam


@dataclass(frozen=True)
class Survey:
    """An index I, for which ln I = ln q + b·ln sum N·per_fish·exp(−elapsed·F) + error, summed over the ages.

    Surveys that name the same q, b or σ share it. A number for b means that it is given.
    """

    name: str
    values: Floats  # by year, NaN in the gaps
    per_fish: Floats  # with natural deaths before it, and 0 at ages that it does not see
    q: str
    sigma: str
    b: str | float = 1.0
    elapsed: float = 0.0

    def within(self, years: slice) -> "Survey":
        """Gives the same survey over some of its years."""
        return replace(self, values=self.values[years], per_fish=self.per_fish[years])


@dataclass(frozen=True)
class Model:
    """The data and the settings of one fit. Years and ages are counted from 0.

    Ages that are in the same group share a σ. `f_groups` has an entry for each age that has an F of its own.
    """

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
        """The first year whose numbers follow from earlier ones. Those before it have a flat prior."""
        if self.has_curve and self.free_start:
            return 1 + self.first_age
        return 1

    @cached_property
    def f_of_age(self) -> tuple[Integers, Floats]:
        """For each age, which of a year's states is its ln F, and what that F is multiplied by.

        An oldest age without an F of its own has α times that of the age before it.
        """
        ages = np.arange(self.ages)
        last_with_own_f = len(self.f_groups) - 1
        f_state = self.ages + ages.clip(max=last_with_own_f)
        multiple = np.where(ages <= last_with_own_f, 1.0, self.alpha)
        return f_state, multiple

    def numbers_and_f(self, states: Floats) -> tuple[Floats, Floats]:
        """Turns states by (year, state) into N and F by (year, age).

        The states must end with the model's last year. They may have an axis of draws before the years.
        """
        f_state, multiple = self.f_of_age
        f = multiple * np.exp(states[..., f_state])
        if self.closed:
            is_closed = np.isin(np.arange(self.years), self.closed)
            year_count = states.shape[-2]
            f[..., is_closed[-year_count:], :] = 0.0
        return np.exp(states[..., : self.ages]), f

    def catch_of(self, states: Floats) -> Floats:
        """Gives the catch at age by Baranov's equation, N·F/Z·(1 − exp(−Z)), before any factor for misreporting."""
        numbers, f = self.numbers_and_f(states)
        return numbers * caught_fraction(f, self.m, "baranov")

    def ssb_of(self, states: Floats) -> Floats:
        """Gives sum N·spawning_weight·exp(−spawning_time·F) by year, from states as `numbers_and_f` takes them."""
        numbers, f = self.numbers_and_f(states)
        year_count = states.shape[-2]
        per_fish = self.spawning_weight[-year_count:] * np.exp(-self.spawning_time * f)
        return np.asarray((numbers * per_fish).sum(axis=-1))

    def within(self, first: int, end: int) -> "Model":
        """Gives the same model over the years from `first` up to, but without, `end`."""
        years = slice(first, end)
        return replace(
            self,
            catch=self.catch[years],
            spawning_weight=self.spawning_weight[years],
            m=self.m[years],
            surveys=tuple(survey.within(years) for survey in self.surveys),
            f_jumps=tuple(year - first for year in self.f_jumps),
            closed=tuple(year - first for year in self.closed if first <= year < end),
            anchors=tuple((year - first, age, log_n) for year, age, log_n in self.anchors if year >= first),
            catch_factors={year - first: name for year, name in self.catch_factors.items()},
        )

    def peeled(self, years: int) -> "Model":
        """Gives the model as it would have been so many years ago, for a retrospective analysis.

        Each index, and the catch, ends as long before the last year as it does in the full model.
        """

        def cut(values: Floats, last_closed: int = 0) -> Floats:
            has_value = np.isfinite(values.reshape(len(values), -1)).any(axis=1)
            last_known = np.flatnonzero(has_value).max(initial=last_closed)  # A closure's catch is known too.
            first_dropped = max(0, last_known + 1 - years)
            shortened = values.copy()
            shortened[first_dropped:] = np.nan
            return shortened

        surveys = tuple(replace(survey, values=cut(survey.values)) for survey in self.surveys)
        catch = cut(self.catch, max(self.closed, default=0))
        return replace(self, catch=catch, surveys=surveys).within(0, self.years - years)

    def without(self, name: str) -> "Model":
        """Gives the model with one survey's values blanked. Its parameters stay, so that θ keeps its layout."""
        surveys = []
        for survey in self.surveys:
            if survey.name == name:
                survey = replace(survey, values=np.full(len(survey.values), np.nan))
            surveys.append(survey)
        return replace(self, surveys=tuple(surveys))

    def b_of(self, survey: Survey) -> str:
        """Gives the name in θ of a survey's exponent b."""
        group = survey.b if isinstance(survey.b, str) else survey.name
        return f"b.{group}"

    def sigma_of_survival(self, age: int) -> str:
        """Gives the name in θ of the σ of survival into an age."""
        group = self.survival[age - 1] if isinstance(self.survival, tuple) else 0
        return f"sigma_survival.{group}"

    @cached_property
    def held(self) -> dict[str, float]:
        """The parameters that are given, on the scale of θ."""
        held = {ZERO: 0.0}
        for survey in self.surveys:
            if not isinstance(survey.b, str):
                held[self.b_of(survey)] = float(np.log(survey.b))
        if not isinstance(self.survival, tuple):
            held["sigma_survival.0"] = float(np.log(self.survival))
        return held

    @cached_property
    def names(self) -> dict[str, int]:
        """The position in θ of each parameter. θ holds logarithms, but for ρ's logit and for 2·artanh φ."""
        names = [ZERO]
        names += [f"q.{survey.q}" for survey in self.surveys]
        names += [self.b_of(survey) for survey in self.surveys]
        names += [f"sigma_f.{group}" for group in self.f_groups]
        names.append("sigma_recruitment")
        names += [self.sigma_of_survival(age) for age in range(1, self.ages)]
        names += [f"sigma_catch.{group}" for group in self.catch_groups]
        names += [f"sigma_index.{survey.sigma}" for survey in self.surveys]
        if self.has_curve:
            names.append("curve_a")
        if self.has_curve and self.recruitment != "constant":
            names.append("curve_b")
        if self.correlation != "none" and len(self.f_groups) > 1:
            names.append("rho")
        if self.autocorrelated:
            names.append("phi")
        names += [f"catch_factor.{name}" for name in self.catch_factors.values()]
        each_once = dict.fromkeys(names)
        return {name: position for position, name in enumerate(each_once)}

    @cached_property
    def sigma_f_positions(self) -> Integers:
        """Where the ln σ of F's steps stands in θ, for each age that has its own F."""
        return np.array([self.names[f"sigma_f.{group}"] for group in self.f_groups])

    def f_covariance(self, theta: Floats) -> tuple[Floats, Floats]:
        """Gives the covariance between ages of a year's step in ln F, and its derivative in the logit of ρ.

        Ages i and j have the covariance σ(i)·σ(j)·ρ^power (Nielsen and Berg 2014). The power is |i − j| if the
        correlation goes by distance, and otherwise 1 for any two different ages.
        """
        sigma = np.exp(theta[self.sigma_f_positions])
        ages = np.arange(len(sigma))
        ages_apart = np.abs(np.subtract.outer(ages, ages))
        power = ages_apart if self.correlation == "by_distance" else ages_apart.clip(max=1)
        rho = NO_CORRELATION
        if "rho" in self.names:
            rho = 1 / (1 + np.exp(-theta[self.names["rho"]]))
        covariance = np.outer(sigma, sigma) * rho**power
        return covariance, covariance * power * (1 - rho)
