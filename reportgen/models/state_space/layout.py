"""Writes the equations of SAM (Nielsen and Berg 2014) for one model as the parts, sums and terms of `terms`."""

from math import isnan
from typing import NamedTuple

import numpy as np

from reportgen.models.state_space import links
from reportgen.models.state_space.model import ZERO, Model
from reportgen.models.state_space.terms import NOT_CATCH, Terms
from reportgen.numerics.arrays import Floats

CURVE_PARAMETERS = ("curve_a", "curve_b", "phi")


class Observation(NamedTuple):
    """Says which observation a term stands for."""

    term: int
    year: int
    series: int  # an age of the catch, or the number of ages plus that of the survey


# The entries that one part, one sum and one term have in the arrays of `Terms`, in the order given there.
Part = tuple[int, int, float, float, float]
Sum = tuple[int, int, list[int], float]
Term = tuple[int, float, int]


def lay_out(model: Model, centres: dict[str, float]) -> tuple[Terms, list[Observation]]:
    """Gives a model's terms, and lists those that are observations. `centres` has the centre of z for each q.

    The observations are in the order of their years. Within a year the catch comes first, by age, and then the surveys.
    """
    layout = _Layout(model)
    for year in range(model.years):
        if year >= model.first_modelled:
            layout.add_recruitment(year)
            layout.add_survival(year)
        layout.add_catch(year)
        layout.add_surveys(year, centres)
    layout.add_anchors()
    return layout.finished(), layout.observations


class _Layout:
    """Collects the terms one at a time. Each sum belongs to the term that was started last."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.states_a_year = model.states_a_year
        f_state_of_age, f_multiple_of_age = model.f_of_age
        self.f_state_of_age = f_state_of_age.tolist()
        self.f_multiple_of_age = f_multiple_of_age.tolist()
        self.parts: list[Part] = []
        self.sums: list[Sum] = []
        self.terms: list[Term] = []
        self.observations: list[Observation] = []

    def add_recruitment(self, year: int) -> None:
        """Adds e = ln R − ln R(last year) for a random walk, or e = ln R − ln curve(S) − φ·(last year's residual)."""
        model = self.model
        self.start_term("sigma_recruitment")
        self.add_sum(links.PLUS, [self.part(year, 0)])
        if not model.has_curve:
            self.add_sum(links.MINUS, [self.part(year - 1, 0)])
            return
        self.add_sum(links.CURVE, self.parents(year), CURVE_PARAMETERS)
        if model.autocorrelated and year > model.first_modelled:
            self.add_sum(links.LAST_RECRUITS, [self.part(year - 1, 0)], CURVE_PARAMETERS)
            self.add_sum(links.LAST_CURVE, self.parents(year - 1), CURVE_PARAMETERS)

    def add_survival(self, year: int) -> None:
        """Adds e = ln N − ln sum N·exp(−M − F) for each older age, summed over last year's fish that grow into it."""
        model = self.model
        m = model.m[year - 1].tolist()
        for age in range(1, model.ages):
            ages_before = [age - 1]
            if model.plus_group and age == model.ages - 1:
                ages_before.append(age)
            survivors = [self.part(year - 1, before, offset=-m[before], elapsed=1.0) for before in ages_before]
            self.start_term(model.sigma_of_survival(age))
            self.add_sum(links.PLUS, [self.part(year, age)])
            self.add_sum(links.MINUS, survivors)

    def add_catch(self, year: int) -> None:
        """Adds e = ln C − ln(factor·N·F/Z·(1 − exp(−Z))) for each age whose catch is known."""
        model = self.model
        factor = f"catch_factor.{model.catch_factors[year]}" if year in model.catch_factors else ZERO
        m = model.m[year].tolist()
        for age, log_catch in enumerate(np.log(model.catch[year]).tolist()):
            if isnan(log_catch):
                continue
            self.observations.append(Observation(len(self.terms), year, age))
            self.start_term(f"sigma_catch.{model.catch_groups[age]}", log_catch)
            self.add_sum(links.POWER, [self.part(year, age, elapsed=1.0, catch_m=m[age])], (factor,))

    def add_surveys(self, year: int, centres: dict[str, float]) -> None:
        """Adds e = ln I − ln q − b·(ln X − centre) for each index with a value, where X is what the index measures."""
        model = self.model
        for number, survey in enumerate(model.surveys):
            if survey.values[year] > 0:
                measured = self.weighed(year, survey.per_fish[year], survey.elapsed)
                self.observations.append(Observation(len(self.terms), year, model.ages + number))
                self.start_term(f"sigma_index.{survey.sigma}", np.log(survey.values[year]))
                self.add_sum(links.POWER, measured, (f"q.{survey.q}", model.b_of(survey)), centres[survey.q])

    def add_anchors(self) -> None:
        """Adds e = ln N − anchor, with σ = 1, for each number that the data leave open."""
        for year, age, log_numbers in self.model.anchors:
            self.start_term(ZERO, -log_numbers)
            self.add_sum(links.PLUS, [self.part(year, age)])

    def parents(self, year: int) -> list[Part]:
        """Gives the parts of the spawning biomass that bore a year's recruits, or the first year's if that is later."""
        model = self.model
        birth_year = max(0, year - model.first_age)
        return self.weighed(birth_year, model.spawning_weight[birth_year], model.spawning_time)

    def weighed(self, year: int, per_fish: Floats, elapsed: float) -> list[Part]:
        """Gives the parts of sum N·per_fish·exp(−elapsed·F), without the ages that count for nothing."""
        by_age = enumerate(per_fish.tolist())
        return [self.part(year, age, np.log(weight), elapsed) for age, weight in by_age if weight > 0]

    def part(self, year: int, age: int, offset: float = 0.0, elapsed: float = 0.0, catch_m: float = NOT_CATCH) -> Part:
        """Gives the fish of one age, once the share `elapsed` of the year's fishing has acted on them."""
        first_state = year * self.states_a_year
        n_state = first_state + age
        if not elapsed or year in self.model.closed:
            return n_state, n_state, offset, 0.0, catch_m
        f_state = first_state + self.f_state_of_age[age]
        return n_state, f_state, offset, elapsed * self.f_multiple_of_age[age], catch_m

    def start_term(self, sigma: str, constant: float = 0.0) -> None:
        """Starts a term whose σ is the parameter of that name."""
        self.terms.append((len(self.sums), constant, self.model.names[sigma]))

    def add_sum(self, link: int, parts: list[Part], parameters: tuple[str, ...] = (), centre: float = 0.0) -> None:
        """Adds a sum to the last term. A parameter of its link that is not named, or that the model lacks, is 0."""
        names = self.model.names
        positions = [names[ZERO]] * links.PARAMETERS_OF_A_LINK
        for slot, name in enumerate(parameters):
            positions[slot] = names.get(name, names[ZERO])
        self.sums.append((len(self.parts), link, positions, centre))
        self.parts += parts

    def finished(self) -> Terms:
        """Turns what was collected into arrays."""
        model = self.model
        n_state, f_state, offset, f_multiple, catch_m = map(np.array, zip(*self.parts, strict=True))
        first_part, link, link_positions, centre = map(np.array, zip(*self.sums, strict=True))
        first_sum, constant, sigma_position = map(np.array, zip(*self.terms, strict=True))

        # H's band must reach from the first state of any term to its last, and across a step of F.
        first_part_of_term = first_part[first_sum]
        first_state = np.minimum.reduceat(n_state, first_part_of_term)
        last_state = np.maximum.reduceat(np.maximum(n_state, f_state), first_part_of_term)
        widest_term = int((last_state - first_state).max())
        widest_step = self.states_a_year + len(model.f_groups) - 1

        walking_years = [year for year in range(1, model.years) if year not in model.f_jumps]
        return Terms(
            n_state=n_state,
            f_state=f_state,
            offset=offset,
            f_multiple=f_multiple,
            catch_m=catch_m,
            first_part=np.append(first_part, len(self.parts)),
            link=link,
            link_positions=link_positions,
            centre=centre,
            first_sum=np.append(first_sum, len(self.sums)),
            constant=constant,
            sigma_position=sigma_position,
            active=np.ones(len(self.terms), bool),
            f_steps=np.array(walking_years, np.int64) * self.states_a_year + model.ages,
            states_a_year=self.states_a_year,
            fs_a_year=len(model.f_groups),
            band_width=max(widest_term, widest_step),
            curve=links.CURVES[model.recruitment],
            gamma=float(model.gamma),
        )
