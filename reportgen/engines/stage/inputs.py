"""A stage-structured stock's tables and settings, checked against each other and laid out as arrays."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np
import pandas as pd

from reportgen.engines.shared.closed_years import how_to_close, unexplained_zeros, zero_catch_doubts
from reportgen.engines.shared.observations import catch_mismatch, column_problems, columns_of
from reportgen.engines.shared.projection_checks import projection_problems
from reportgen.errors import Problem, suggest
from reportgen.models.stage.life_cycle import LifeCycle, Transition
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock
from reportgen.stock.schema.stage import StageDefinition, StageModel

MIN_YEARS = 6
MIN_VALUES = 4


@dataclass(frozen=True)
class StageData:
    stock: Stock

    @property
    def definition(self) -> StageDefinition:
        return cast(StageDefinition, self.stock.definition)

    @property
    def model(self) -> StageModel:
        return self.definition.model

    @property
    def years(self) -> range:
        return range(self.stock.inputs["survey"].frame.index[0], self.stock.inputs["survey"].frame.index[-1] + 1)

    @cached_property
    def ids(self) -> dict[str, list[str]]:
        return {kind: [part.id for part in getattr(self.model, kind)] for kind in ("stage", "survey_group", "grade")}

    @cached_property
    def rates(self) -> list[str]:
        """The names of the rates that are estimated, each once, in the order of the settings."""
        names = []
        for stage in self.model.stage:
            names += [move.rate for move in stage.becomes if isinstance(move.rate, str)]
        return list(dict.fromkeys(names))

    @cached_property
    def shares(self) -> list[str]:
        """The names of the shares that are estimated, each once, in the order of the settings."""
        names = []
        for stage in self.model.stage:
            names += [move.share or move.rest_of for move in stage.becomes]
        return [name for name in dict.fromkeys(names) if name]

    @cached_property
    def cycle(self) -> LifeCycle:
        """The moves between stages. A rate or a share is given by its position, which is −1 if there is none."""
        transitions = []
        for source, stage in enumerate(self.model.stage):
            for move in stage.becomes:
                if isinstance(move.rate, str):
                    rate = self.rates.index(move.rate)
                    fixed = 1.0
                else:
                    rate = -1
                    fixed = move.rate
                share_name = move.share or move.rest_of
                share = self.shares.index(share_name) if share_name else -1
                target = self.ids["stage"].index(move.stage)
                transitions.append(Transition(source, target, rate, fixed, share, bool(move.rest_of)))
        return LifeCycle(len(self.model.stage), tuple(transitions))

    @property
    def ceilings(self) -> Floats:
        """By rate. Staying in a stage brings no change in the survey's efficiency, so that rate is survival alone."""
        ceilings = np.full(len(self.rates), np.inf)
        for move in self.cycle.transitions:
            if move.source == move.target and move.rate >= 0:
                ceilings[move.rate] = min(ceilings[move.rate], np.exp(-self.model.stage[move.source].natural_mortality))
        return ceilings

    @property
    def survey(self) -> Floats:
        return columns_of(self.stock, "survey", self.ids["survey_group"], self.years)

    @property
    def caught(self) -> Floats:
        """(year, grade). A closed year has no gaps, since nothing was caught of any grade."""
        stated = columns_of(self.stock, "catch_by_grade", self.ids["grade"], self.years)
        is_closed = np.isin(self.years, self.definition.data.closed_years)
        return np.where(is_closed[:, None], 0.0, stated)

    @property
    def grade_kg(self) -> Floats:
        return np.array([grade.weight_g / 1000 for grade in self.model.grade])

    @property
    def spawning_kg(self) -> Floats:
        return np.array([stage.spawning_weight_g / 1000 for stage in self.model.stage])

    def alive(self, stages: Iterable[str], months: float) -> Floats:
        """By stage: the share that lives so many months, and 0 for a stage that is not listed."""
        shares = np.zeros(len(self.model.stage))
        for position, stage in enumerate(self.model.stage):
            if stage.id in stages:
                shares[position] = np.exp(-stage.natural_mortality * months / 12)
        return shares

    @property
    def at_season(self) -> Floats:
        """By (grade, stage), the share that lives to the grade's fishing season, or 0 for a stage not in it."""
        return np.array([self.alive(grade.stages, grade.month) for grade in self.model.grade])

    @property
    def removals(self) -> Floats:
        """By (year, stage), the catch that is subtracted, raised to the numbers at the start of the year."""
        removals = np.zeros((len(self.years), len(self.model.stage)))
        for grade, caught, alive in zip(self.model.grade, self.caught.T, self.at_season, strict=True):
            if grade.subtracted:
                removals[:, alive.argmax()] += caught / alive.max()
        return removals

    @property
    def after_catch(self) -> Floats:
        """By stage, 1 if the survey comes after its catch, and 0 if it is fished after the survey."""
        later = {stage for grade in self.model.grade if grade.month > self.model.survey_month for stage in grade.stages}
        return np.array([stage not in later for stage in self.ids["stage"]], float)


def validate(stock: Stock) -> list[Problem]:
    """Checks the names and columns first, then the life cycle and the tables, and then the projection."""
    data = StageData(stock)
    problems = [*_name_problems(data)]
    problems += column_problems(stock, "survey", data.ids["survey_group"])
    problems += column_problems(stock, "catch_by_grade", data.ids["grade"])
    problems = problems or [*_cycle_problems(data), *_table_problems(data)]
    lead = 0 if problems else min(data.cycle.years_to(data.ids["stage"].index(data.model.recruit_stage)))
    return [*problems, *projection_problems(stock, data.years, lead)]


def _name_problems(data: StageData) -> Iterator[Problem]:
    """Checks that the stages and grades named exist and are not repeated, and that no setting asks for ages."""
    model = data.model
    problem = data.stock.problem
    named = [
        ("model.reference_grade", "grade", [model.reference_grade]),
        ("model.recruit_stage", "stage", [model.recruit_stage]),
    ]
    named.append(("model.coming_stages", "stage", [*model.coming_stages]))
    for number, stage in enumerate(model.stage, 1):
        named.append((f"model.stage[{number}].becomes", "stage", [move.stage for move in stage.becomes]))
        if stage.discarded_with != "all":
            named.append((f"model.stage[{number}].discarded_with", "grade", [*stage.discarded_with]))
    for kind in ("survey_group", "grade"):
        named += [(f"model.{kind}[{n}].stages", "stage", part.stages) for n, part in enumerate(getattr(model, kind), 1)]
    for place, kind, names in named:
        for name in names:
            if name not in data.ids[kind]:
                message = Message('"{name}" is not the id of a [[model.{kind}]].', name=name, kind=kind)
                yield problem(place, message, suggest(name, data.ids[kind]))
    landed = [stage for grade in model.grade for stage in grade.stages]
    for kind, ids in (*data.ids.items(), ("grade", landed)):
        for name in sorted({name for name in ids if ids.count(name) > 1}):
            yield problem(f"model.{kind}", Message('"{name}" is repeated.', name=name), Message("Keep one."))
    if data.definition.data.survey.is_raw and any(i.id == "survey" for i in data.definition.data.index):
        yield problem(
            "data.index", Message('The id "survey" is taken by the survey table.'), Message("Choose another.")
        )
    points = data.definition.reference_points
    if points and points.target == "catch_of_ages":
        yield problem("reference_points.target", Message("This model has no ages."), Message("Choose another target."))
    if points and points.adopted and points.adopted.fmsy_at_age:
        yield problem("reference_points.adopted.fmsy_at_age", Message("This model has no ages."), Message("Remove it."))
    for key in ("period", "current_f_at_age", "density_weight", "tables_by_age"):
        if getattr(data.definition.projection, key, None):
            yield problem(f"projection.{key}", Message("This model has no ages."), Message("Remove it."))


def _cycle_problems(data: StageData) -> Iterator[Problem]:
    """Checks that the life cycle has a start, spawners and a way to each stage, and that recruits are one cohort."""
    model = data.model
    problem = data.stock.problem
    if not any(stage.becomes for stage in model.stage) or not data.cycle.entries:
        cure = Message("Give stages their `becomes`, and leave the youngest with nothing moving into it.")
        yield problem("model.stage", Message("The life cycle has no start."), cure)
        return
    if not data.spawning_kg.any():
        yield problem("model.stage", Message("No stage spawns."), Message("Give the mature ones a spawning_weight_g."))
    for position, stage in enumerate(data.ids["stage"]):
        if not data.cycle.years_to(position):
            yield problem(
                "model.stage", Message('No cohort reaches "{stage}".', stage=stage), Message("Add the move into it.")
            )
    lead = data.cycle.years_to(data.ids["stage"].index(model.recruit_stage))
    if len(lead) > 1:
        yield problem(
            "model.recruit_stage", Message("This stage holds several cohorts."), Message("Choose a younger one.")
        )
    elif lead and model.recruit_age <= min(lead):
        yield problem(
            "model.recruit_age",
            Message("Recruits would enter before they are spawned."),
            Message("Give more than {lowest}.", lowest=min(lead)),
        )


def _table_problems(data: StageData) -> Iterator[Problem]:
    """Checks that the survey, the catch by grade and the catch have the values that the model needs."""
    stock = data.stock
    years = np.array(data.years)
    if len(years) < MIN_YEARS:
        yield stock.problem(
            "survey",
            Message("The table has {count} years.", count=len(years)),
            Message("Give at least {min_years}.", min_years=MIN_YEARS),
        )
    for group, values in zip(data.ids["survey_group"], data.survey.T, strict=True):
        zeros = ", ".join(map(str, years[values == 0]))
        if zeros:
            message = Message("{group} is zero in {zeros}, and the model fits its logarithm.", group=group, zeros=zeros)
            yield stock.problem("survey", message, Message("Leave those cells empty, or enter a small positive value."))
        elif np.isfinite(values).sum() < MIN_VALUES:
            yield stock.problem(
                "survey",
                Message("{group} has fewer than {min_values} values.", group=group, min_values=MIN_VALUES),
                Message("Add years, or remove the group."),
            )
    closed = data.definition.data.closed_years
    recent = np.isin(years, data.definition.status.years_of_current_f(data.years, closed))
    for grade, values in zip(data.model.grade, data.caught.T, strict=True):
        needed = recent | grade.subtracted | (grade.id == data.model.reference_grade)
        missing = ", ".join(map(str, years[np.isnan(values) & needed]))
        if missing:
            yield stock.problem(
                "catch_by_grade",
                Message("{grade} has no catch for {missing}.", grade=grade.id, missing=missing),
                Message("Add it."),
            )
        elif grade.id == data.model.reference_grade and not values[recent].any():
            zero_years = unexplained_zeros(stock, "catch_by_grade", data.years)
            cure = (
                Message("Choose another. {how_to_close}", how_to_close=how_to_close(stock, zero_years))
                if zero_years
                else Message("Choose another.")
            )
            yield stock.problem("model.reference_grade", Message("This grade has not been caught of late."), cure)
    catch = stock.inputs["catch"].series
    missing = ", ".join(map(str, years[catch.reindex(years).isna()]))
    if missing:
        yield stock.problem("catch", Message("There is no catch for {missing}.", missing=missing), Message("Add it."))
    elif catch.index[-1] > years[-1]:
        message = Message(
            "The table ends in {last_year}, but the catch runs to {last_catch_year}.",
            last_year=years[-1],
            last_catch_year=catch.index[-1],
        )
        yield stock.problem("survey", message, Message("Make both end in the same year."))


def doubts(stock: Stock) -> list[Problem]:
    data = StageData(stock)
    landed = pd.Series(data.caught @ data.grade_kg, list(data.years))
    return [*catch_mismatch(stock, landed), *zero_catch_doubts(stock, "catch_by_grade", data.years)]
