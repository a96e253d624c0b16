"""The model laid out as arrays, in one form for every normal density but F's.

A *term* has the residual e = constant + Σ link(z) over its *sums*, and z = ln Σ exp(t) over a sum's *parts*. A part is
the fish of one age: t = offset + ln N − deaths·F, or in the catch t = offset + ln N + ln(F/Z·(1 − exp(−Z))).
"""

from typing import NamedTuple

import numpy as np

from reportgen.models.state_space.model import ZERO, Model
from reportgen.numerics.arrays import Floats

PLUS, MINUS, POWER, CURVE, LAST_CURVE, LAST_RECRUITS = range(6)  # links
CURVES = {"constant": 0, "beverton_holt": 1, "ricker": 2, "smooth_hockey_stick": 3, "random_walk": 0}
Part = tuple[int, int, float, float, float]  # as the arrays of `Terms`
NOT_CATCH = -1.0


class Terms(NamedTuple):
    """`parts` and `sums` have where each sum's parts and each term's sums start, and then the end."""

    n: np.ndarray  # by part: the states
    f: np.ndarray
    offset: Floats
    deaths: Floats  # the multiple of exp(f) that acts
    m: Floats  # natural mortality in the catch, and `NOT_CATCH` elsewhere
    parts: np.ndarray
    link: np.ndarray  # by sum
    uses: np.ndarray  # the positions in θ of its link's three parameters
    centre: Floats  # of z in a POWER link, which keeps q from moving with b
    sums: np.ndarray
    constant: Floats  # by term
    sigma: np.ndarray
    active: np.ndarray
    f_steps: np.ndarray  # the first state of F in each year that has a step into it
    shape: np.ndarray  # states a year, of which F's, the width of the band, and the curve
    gamma: float


class Observation(NamedTuple):
    term: int
    year: int
    series: int  # an age of the catch, or the number of ages plus that of the survey


def lay_out(model: Model, centres: dict[str, float]) -> tuple[Terms, list[Observation]]:
    """Observations are in the order of their years, then the catch by age, then the surveys. `centres` are by q."""
    layout = _Layout(model)
    for year in range(model.years):
        if year >= model.first_modelled:
            layout.add_recruitment(year)
            layout.add_survival(year)
        layout.add_observations(year, centres)
    for year, age, log_numbers in model.anchors:
        layout.term(ZERO, -log_numbers)
        layout.sum(PLUS, [layout.part(year, age)])
    return layout.finished(), layout.observations


class _Layout:
    def __init__(self, model: Model) -> None:
        self.model, self.names, self.observations = model, model.names, list[Observation]()
        self.which, self.times = (each.tolist() for each in model.f_of_age)
        self.parts, self.sums, self.terms = (
            list[Part](),
            list[tuple[int, int, list[int], float]](),
            list[tuple[int, float, int]](),
        )
        self.size = model.states_a_year

    def part(self, year: int, age: int, offset: float = 0.0, elapsed: float = 0.0, m: float = NOT_CATCH) -> Part:
        n = year * self.size + age
        if year in self.model.closed:
            elapsed = 0.0  # No share of F acts.
        return n, year * self.size + self.which[age] if elapsed else n, offset, elapsed * self.times[age], m

    def weighed(self, year: int, per_fish: Floats, elapsed: float) -> list[Part]:
        return [self.part(year, age, np.log(each), elapsed) for age, each in enumerate(per_fish.tolist()) if each > 0]

    def term(self, sigma: str, constant: float = 0.0) -> None:
        self.terms.append((len(self.sums), constant, self.names[sigma]))

    def sum(self, link: int, parts: list[Part], uses: tuple[str, ...] = (), centre: float = 0.0) -> None:
        positions = [self.names.get(name, 0) for name in (*uses, ZERO, ZERO, ZERO)[:3]]
        self.sums.append((len(self.parts), link, positions, centre))
        self.parts += parts

    def add_recruitment(self, year: int) -> None:
        model, curve = self.model, ("curve_a", "curve_b", "phi")

        def parents(year: int) -> list[Part]:
            spawned = max(0, year - model.first_age)
            return self.weighed(spawned, model.spawning_weight[spawned], model.spawning_time)

        self.term("sigma_recruitment")
        self.sum(PLUS, [self.part(year, 0)])
        if not model.has_curve:
            self.sum(MINUS, [self.part(year - 1, 0)])
            return
        self.sum(CURVE, parents(year), curve)
        if model.autocorrelated and year > model.first_modelled:
            self.sum(LAST_RECRUITS, [self.part(year - 1, 0)], curve)
            self.sum(LAST_CURVE, parents(year - 1), curve)

    def add_survival(self, year: int) -> None:
        model, m = self.model, self.model.m[year - 1].tolist()
        for age in range(1, model.ages):
            before = range(age - 1, age + (model.plus_group and age == model.ages - 1))
            self.term(model.sigma_of_survival(age))
            self.sum(PLUS, [self.part(year, age)])
            self.sum(MINUS, [self.part(year - 1, each, -m[each], 1.0) for each in before])

    def add_observations(self, year: int, centres: dict[str, float]) -> None:
        model, factor = self.model, f"catch_factor.{self.model.catch_factors.get(year)}"
        for age, (caught, m) in enumerate(zip(np.log(model.catch[year]).tolist(), model.m[year].tolist(), strict=True)):
            if caught == caught:
                self.observations.append(Observation(len(self.terms), year, age))
                self.term(f"sigma_catch.{model.catch_groups[age]}", caught)
                self.sum(POWER, [self.part(year, age, 0.0, 1.0, m)], (factor,))
        for number, survey in enumerate(model.surveys):
            if survey.values[year] > 0:
                self.observations.append(Observation(len(self.terms), year, model.ages + number))
                self.term(f"sigma_index.{survey.sigma}", np.log(survey.values[year]))
                parts = self.weighed(year, survey.per_fish[year], survey.elapsed)
                self.sum(POWER, parts, (f"q.{survey.q}", model.b_of(survey)), centres[survey.q])

    def finished(self) -> Terms:
        model, f_count = self.model, len(self.model.f_groups)
        n, f, offset, deaths, m = map(np.array, zip(*self.parts, strict=True))
        parts, link, uses, centre = map(np.array, zip(*self.sums, strict=True))
        sums, constant, sigma = map(np.array, zip(*self.terms, strict=True))
        reach = np.maximum.reduceat(np.maximum(n, f), parts[sums]) - np.minimum.reduceat(n, parts[sums])
        steps = [year * self.size + model.ages for year in range(1, model.years) if year not in model.f_jumps]
        shape = [self.size, f_count, max(reach.max(), self.size + f_count - 1), CURVES[model.recruitment]]
        return Terms(
            n, f, offset, deaths, m, np.append(parts, len(n)), link, uses, centre, np.append(sums, len(link)), constant,
            sigma, np.ones(len(sigma), bool), np.array(steps, np.int64), np.array(shape, np.int64), float(model.gamma),
        )  # fmt: skip
