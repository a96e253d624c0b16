"""An age-structured stock's tables and settings, checked against each other and laid out as (year, age) arrays."""

from dataclasses import dataclass
from typing import cast

import numpy as np
import pandas as pd

from reportgen.arrays import Floats
from reportgen.engines.observations import catch_mismatch, index_problems, index_values, projection_problems
from reportgen.errors import Problem, Problems, UserError
from reportgen.models.vpa.cohorts import Cohorts
from reportgen.models.vpa.tuning import Index, Tuning
from reportgen.stock.folder import Stock
from reportgen.stock.schema.vpa import VpaDefinition

BIOLOGY = ("weight_at_age", "catch_weight_at_age", "maturity_at_age", "natural_mortality", "selectivity")


@dataclass(frozen=True)
class AgeData:
    stock: Stock

    @property
    def definition(self) -> VpaDefinition:
        return cast(VpaDefinition, self.stock.definition)

    @property
    def years(self) -> range:
        years = self.stock.inputs["catch_at_age"].frame.index
        return range(years[0], years[-1] + 1)

    @property
    def ages(self) -> range:
        ages = self.stock.inputs["catch_at_age"].frame.columns.tolist()
        return range(int(ages[0]), int(ages[-1]) + 1)

    @property
    def age_labels(self) -> list[str]:
        plus = "+" if self.definition.model.plus_group else ""
        return [*map(str, self.ages[:-1]), f"{self.ages[-1]}{plus}"]

    @property
    def catch_weight(self) -> Floats:
        return self.array(
            "weight_at_age" if self.definition.data.catch_weight_at_age is None else "catch_weight_at_age"
        )

    def positions(self, ages: tuple[int, int] | None) -> tuple[int, int | None]:
        """Inclusive ages as the bounds of a slice."""
        return (ages[0] - self.ages[0], ages[1] - self.ages[0] + 1) if ages else (0, None)

    def array(self, name: str) -> Floats:
        """A setting of [data] by year and age, whether it is a number, a list or a table."""
        span, years = f"{self.ages[0]}-{self.ages[-1]}", f"{self.years[0]}-{self.years[-1]}"
        if table := self.stock.inputs.get(name):
            if table.frame.columns.tolist() != list(self.ages):
                found = f"{table.frame.columns[0]}-{table.frame.columns[-1]}"
                raise self._mistake(name, f"The ages are {found}, but catch at age has {span}.", "Make them the same.")
            if table.by_year and (missing := [year for year in self.years if year not in table.frame.index]):
                message = f"There is no row for {', '.join(map(str, missing))}."
                raise self._mistake(name, message, f"Cover {years}, as catch at age does.")
            values = (table.frame.loc[list(self.years)] if table.by_year else table.frame).to_numpy()
        else:
            values = np.array(getattr(self.definition.data, name), float)
            if values.ndim and len(values) != len(self.ages):
                cure = f"Give {len(self.ages)}, for ages {span}."
                raise self._mistake(f"data.{name}", f"The list has {len(values)} values.", cure)
        return np.broadcast_to(values, (len(self.years), len(self.ages))).copy()

    def cohorts(self) -> Cohorts:
        model = self.definition.model
        arrays = map(self.array, ("catch_at_age", "weight_at_age", "maturity_at_age", "natural_mortality"))
        catch, weight, maturity, m = arrays
        return Cohorts(catch, weight, maturity, m, model.catch_equation, model.alpha, model.plus_group)

    def tuning(self) -> Tuning:
        model = self.definition.model
        indices = tuple(
            Index(
                index_values(self.stock, index.id, self.years),
                index.measures,
                self.positions(index.ages),
                index.weight,
                None if index.b == "estimate" else index.b,
            )
            for index in self.definition.data.index
        )
        each_age, own_sigma = model.terminal_f == "each_age", model.index_sigma == "each"
        return Tuning(indices, model.terminal_years, each_age, model.ridge, own_sigma)

    def _mistake(self, name: str, message: str, cure: str) -> UserError:
        return UserError(self.stock.problem(name, message, cure))


def validate(stock: Stock) -> list[Problem]:
    if not stock.inputs["catch_at_age"].by_year:
        return [stock.problem("catch_at_age", "The table has no years.", "Give the catch by year and age.")]
    data = AgeData(stock)
    return [*_table_problems(data), *index_problems(stock, data.years), *_setting_problems(data)]


def doubts(stock: Stock) -> list[Problem]:
    if "catch" not in stock.inputs:
        return []
    data = AgeData(stock)
    landed = pd.Series((data.array("catch_at_age") * data.catch_weight).sum(axis=1), list(data.years))
    return catch_mismatch(stock, landed)


def _table_problems(data: AgeData) -> list[Problem]:
    problems, stock = Problems(), data.stock
    for name in BIOLOGY:
        if getattr(data.definition.data, name) is None:
            continue
        with problems.collect():
            values, place = data.array(name), name if name in stock.inputs else f"data.{name}"
            if not values.any(axis=1).all():
                problems.append(stock.problem(place, "Every age is zero in a year.", "Enter the values."))
            elif name == "natural_mortality" and not values[:, -1].all():
                problems.append(stock.problem(place, "M is zero at the oldest age.", "Enter a positive value."))
    needed = data.definition.model.terminal_years + 1
    if len(data.years) < needed or len(data.ages) < 3:
        message = f"The table has {len(data.years)} years and {len(data.ages)} ages."
        problems.append(stock.problem("catch_at_age", message, f"Give at least {needed} years and 3 ages."))
    catch = stock.inputs["catch_at_age"].frame
    if not catch.iloc[-1].any():
        cure = "Enter that year's catch, or remove the year."
        problems.append(stock.problem("catch_at_age", f"Every age is zero in {data.years[-1]}, the last year.", cure))
    if "catch" in stock.inputs:
        stated = stock.inputs["catch"].series.dropna()
        if missing := [str(year) for year in data.years if year not in stated.index]:
            problems.append(stock.problem("catch", f"There is no catch for {', '.join(missing)}.", "Add it."))
        if stated.index[-1] > data.years[-1]:
            message = f"The table ends in {data.years[-1]}, but the catch runs to {stated.index[-1]}."
            problems.append(stock.problem("catch_at_age", message, "Make both end in the same year."))
    if "hatchery_share" in stock.inputs:
        released = [year - data.ages[0] for year in data.years]
        if stock.inputs["hatchery_share"].series.reindex(released).isna().all():
            cure = "Give it by year of release."
            problems.append(stock.problem("hatchery_share", "No share falls in the years of catch at age.", cure))
    return problems


def _setting_problems(data: AgeData) -> list[Problem]:
    definition, problem, problems = data.definition, data.stock.problem, []
    spans = {f"data.index[{number}].ages": index.ages for number, index in enumerate(definition.data.index, 1)}
    if definition.reference_points:
        spans["reference_points.target_ages"] = definition.reference_points.target_ages
    for place, ages in spans.items():
        if ages and not (ages[0] in data.ages and ages[1] in data.ages):
            problems.append(
                problem(place, "These ages are not in the data.", f"Use {data.ages[0]} to {data.ages[-1]}.")
            )
    if definition.model.terminal_f == "each_age" and not definition.data.index:
        problems.append(problem("model.terminal_f", "Estimating each age's F needs an index.", "Add [[data.index]]."))
    problems += projection_problems(data.stock, data.years[-1])
    return problems
