"""An age-structured stock's tables and settings, checked against each other."""

from collections.abc import Iterator

import numpy as np

from reportgen.engines.observations import index_problems
from reportgen.engines.projection_checks import projection_problems, recruitment_problems
from reportgen.engines.vpa.inputs import AgeData
from reportgen.errors import Problem, Problems
from reportgen.stock.folder import Stock

BIOLOGY = ("weight_at_age", "catch_weight_at_age", "maturity_at_age", "natural_mortality", "selectivity")


def validate(stock: Stock) -> list[Problem]:
    if not stock.inputs["catch_at_age"].by_year:
        return [stock.problem("catch_at_age", "The table has no years.", "Give the catch by year and age.")]
    data = AgeData(stock)
    return [*_table_problems(data), *_index_problems(data), *_setting_problems(data), *_model_problems(data)]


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
    for name in ("given.numbers_at_age", "given.f_at_age") if data.definition.model.given else ():
        with problems.collect():
            if not data.array(name).any(axis=1).all() and name.endswith("numbers_at_age"):
                problems.append(stock.problem(name, "Every age is zero in a year.", "Enter the values."))
    needed = 2 if data.definition.model.given else data.window.years + 1
    if len(data.years) < needed or len(data.ages) < 2:
        message = f"The table has {len(data.years)} years and {len(data.ages)} ages."
        problems.append(stock.problem("catch_at_age", message, f"Give at least {needed} years and 2 ages."))
    if not (data.catch[-1] > 0).any():
        cure = "Enter that year's catch, or remove the year."
        problems.append(stock.problem("catch_at_age", f"Every age is zero in {data.years[-1]}, the last year.", cure))
    is_caught = (data.catch > 0).any(axis=0) | np.isnan(data.catch).all(axis=0)
    if not (is_caught.all() or data.definition.model.zero_catch or data.definition.model.given):
        cure = "Leave that age out, or add it to the plus group."
        problems.append(stock.problem("catch_at_age", "An age has no catch in any year.", cure))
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
    spans["model.penalty.eta_ages"] = definition.model.penalty.eta_ages if definition.model.penalty else None
    if definition.reference_points:
        spans["reference_points.target_ages"] = definition.reference_points.target_ages
    for place, ages in spans.items():
        if ages and not (ages[0] in data.ages and ages[1] in data.ages):
            problems.append(
                problem(place, "These ages are not in the data.", f"Use {data.ages[0]} to {data.ages[-1]}.")
            )
    problems += recruitment_problems(data.stock, data.years[data.ages[0] :])
    return [*problems, *projection_problems(data.stock, data.years), *_by_age_problems(data)]


def _by_age_problems(data: AgeData) -> list[Problem]:
    problems, projection, points = Problems(), data.definition.projection, data.definition.reference_points
    lists = {
        "model.selectivity.at_age": data.definition.model.selectivity.at_age,
        "projection.current_f_at_age": projection and projection.current_f_at_age,
        "reference_points.adopted.fmsy_at_age": points and points.adopted and points.adopted.fmsy_at_age,
    }
    for place, stated in lists.items():
        with problems.collect():
            data.by_age(place, stated or 0)
    for period in projection.period if projection else ():
        for name, setting in period:
            with problems.collect():
                data.by_age(f"future.{period.from_year}.{name}", setting or 0)
    return problems


def _index_problems(data: AgeData) -> list[Problem]:
    problems = Problems()
    for number, index in enumerate(data.definition.data.index, 1):
        if index in data.definition.fitted_indices:
            problems += index_problems(data.stock, data.index_years(index), [index.id])
            with problems.collect():
                data.index(index)
        if index.sigma_group and data.definition.model.index_sigma != "each":
            message, cure = "Least squares has one σ for all indices.", 'Set index_sigma = "each" under [model].'
            problems.append(data.stock.problem(f"data.index[{number}].sigma_group", message, cure))
    return problems


def _model_problems(data: AgeData) -> Iterator[Problem]:
    model, problem, years = data.definition.model, data.stock.problem, data.years
    tuned = {
        "terminal_f": model.terminal_f != "selectivity",
        "penalty": model.penalty,
        "selectivity.at_age": model.selectivity.at_age,
    }
    for key in (key for key, is_set in tuned.items() if is_set and not (data.definition.fitted_indices or model.given)):
        yield problem(f"model.{key}", "This setting needs an index to fit.", "Add [[data.index]].")
    if (span := model.selectivity.years) and not (span[0] in years and span[1] in years[:-1]):
        yield problem(
            "model.selectivity.years", "These years are not in the data.", f"Use {years[0]} to {years[-1] - 1}."
        )
    if not all(years[0] <= year <= years[-1] + data.has_year_after for year in data.given_recruits):
        cure = f"Use {years[0]} to {years[-1] + data.has_year_after}."
        yield problem("model.recruits", "These years are not in the data.", cure)
    if model.penalty and model.penalty.is_searched and not model.retrospective_years:
        yield problem("model.penalty", "A search needs a retrospective analysis.", "Raise model.retrospective_years.")
    if not model.plus_group and data.oldest.min() < len(data.ages) - 1:
        message = f"The oldest ages are empty in {years[data.oldest.argmin()]}, as if the plus group were younger."
        yield problem("catch_at_age", message, "Fill them in, or set plus_group = true.")
