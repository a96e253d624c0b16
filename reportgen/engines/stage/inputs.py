"""A stock's tables and settings, as the stage model takes them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from reportgen.engines.shared.observations import columns_of
from reportgen.models.stage.life_cycle import LifeCycle, Transition
from reportgen.numerics.arrays import Floats
from reportgen.stock.folder import Stock
from reportgen.stock.schema.stage import StageDefinition, StageModel

MIN_YEARS = 6
MIN_VALUES = 4


@dataclass(frozen=True)
class StageData:
    """What the stage model reads from a stock: its stages, survey groups and grades, and their tables."""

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
        """The highest value of each rate. Staying in a stage changes no efficiency, so that rate is at most e^−M."""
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
        """The catch by (year, grade). A closed year has no gaps, since nothing was caught of any grade."""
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
        """Gives by stage the share that lives so many months, e^(−M × months / 12), or 0 for a stage not listed."""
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
