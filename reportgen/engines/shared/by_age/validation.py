"""An age-structured stock's tables and settings, checked against each other."""

from reportgen.engines.shared.by_age.inputs import AgeData
from reportgen.engines.shared.observations import index_problems
from reportgen.engines.shared.projection_checks import projection_problems, recruitment_problems
from reportgen.errors import Problem, Problems
from reportgen.stock.folder import Stock

BIOLOGY = ("weight_at_age", "catch_weight_at_age", "maturity_at_age", "natural_mortality", "selectivity")


def problems_by_age(data: AgeData, fewest_years: int) -> list[Problem]:
    return [*_table_problems(data, fewest_years), *_index_problems(data), *_setting_problems(data)]


def shape_problems(stock: Stock) -> list[Problem]:
    """Nothing else can be checked while there is one."""
    if stock.inputs["catch_at_age"].by_year:
        return []
    return [stock.problem("catch_at_age", "The table has no years.", "Give the catch by year and age.")]


def _table_problems(data: AgeData, needed: int) -> list[Problem]:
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
    if len(data.years) < needed or len(data.ages) < 2:
        message = f"The table has {len(data.years)} years and {len(data.ages)} ages."
        problems.append(stock.problem("catch_at_age", message, f"Give at least {needed} years and 2 ages."))
    if not (data.catch[-1] > 0).any():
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
    if penalty := getattr(definition.model, "penalty", None):
        spans["model.penalty.eta_ages"] = penalty.eta_ages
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
    for index in data.definition.fitted_indices:
        problems += index_problems(data.stock, data.index_years(index), [index.id])
        with problems.collect():
            data.array(f"index_maturity.{index.id}", index.maturity or 0)
    return problems
