"""An age-structured stock's tables and settings, checked against each other."""

from reportgen.engines.shared.by_age.inputs import AgeData
from reportgen.engines.shared.closed_years import how_to_close, unexplained_zeros
from reportgen.engines.shared.observations import index_problems
from reportgen.engines.shared.projection_checks import projection_problems, recruitment_problems
from reportgen.errors import Problem, Problems
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock

BIOLOGY = ("weight_at_age", "catch_weight_at_age", "maturity_at_age", "natural_mortality", "selectivity")


def problems_by_age(data: AgeData, fewest_years: int) -> list[Problem]:
    """Makes the checks that every model by age needs. `fewest_years` is how many years of catch it takes."""
    return [
        *_biology_problems(data),
        *_catch_at_age_problems(data, fewest_years),
        *_stated_catch_problems(data),
        *_hatchery_problems(data),
        *_index_problems(data),
        *_setting_problems(data),
    ]


def shape_problems(stock: Stock) -> list[Problem]:
    """Finds what makes catch at age unusable. Nothing else can be checked while there is such a problem."""
    table = stock.inputs["catch_at_age"]
    closed = stock.definition.data.closed_years
    if not table.by_year:
        return [
            stock.problem(
                "catch_at_age", Message("The table has no years."), Message("Give the catch by year and age.")
            )
        ]
    if closed and not table.frame.any(axis=None):
        return [stock.problem("catch_at_age", Message("Nothing was caught, so the stock's size is unknown."), "")]
    return []


def _biology_problems(data: AgeData) -> list[Problem]:
    """Checks that the weights, maturity, M and selectivity cover the catch at age, and are not all zero."""
    problems = Problems()
    stock = data.stock
    for name in BIOLOGY:
        if getattr(data.definition.data, name) is None:
            continue
        with problems.collect():
            values = data.array(name)
            place = name if name in stock.inputs else f"data.{name}"
            if not values.any(axis=1).all():
                problems.append(
                    stock.problem(place, Message("Every age is zero in a year."), Message("Enter the values."))
                )
            elif name == "natural_mortality" and not values[:, -1].all():
                problems.append(
                    stock.problem(place, Message("M is zero at the oldest age."), Message("Enter a positive value."))
                )
    return problems


def _catch_at_age_problems(data: AgeData, needed: int) -> list[Problem]:
    """Checks that there are `needed` years with a catch and two ages, and that the last year has a catch."""
    problems = Problems()
    stock = data.stock
    if len(data.years) < needed or len(data.ages) < 2:
        message = Message("The table has {years} years and {ages} ages.", years=len(data.years), ages=len(data.ages))
        problems.append(
            stock.problem("catch_at_age", message, Message("Give at least {needed} years and 2 ages.", needed=needed))
        )
    elif len(data.fished_years) < needed:
        message = Message("There are {count} years with a catch.", count=len(data.fished_years))
        problems.append(stock.problem("catch_at_age", message, Message("Give at least {needed}.", needed=needed)))
    last = data.fished_years[-1]
    if not (data.catch[data.years.index(last)] > 0).any():
        zeros = unexplained_zeros(stock, "catch_at_age", range(last, stock.definition.year))
        cure: str = Message(
            "Enter that year's catch, or remove the year. {how_to_close}",
            how_to_close=how_to_close(stock, [last, *zeros]),
        )
        problems.append(
            stock.problem("catch_at_age", Message("Every age is zero in {last}, the last year.", last=last), cure)
        )
    return problems


def _stated_catch_problems(data: AgeData) -> list[Problem]:
    """Checks that the catch in weight, if it is stated, has the years of the catch at age."""
    problems = Problems()
    stock = data.stock
    if "catch" in stock.inputs:
        stated = stock.inputs["catch"].series.dropna()
        missing = [str(year) for year in data.years if year not in stated.index]
        if missing:
            problems.append(
                stock.problem(
                    "catch", Message("There is no catch for {missing}.", missing=", ".join(missing)), Message("Add it.")
                )
            )
        after = data.years[-1] + 1
        if stated.index[-1] == after and data.ends_in_zeros:
            message = Message(
                "The row of {year} is all zeros, which is read as a year whose catch is not known yet. "
                "But data.catch has a value for that year.",
                year=after,
            )
            cure = how_to_close(
                stock, [after], Message("Otherwise enter its catch at age, or take it out of data.catch.")
            )
            problems.append(stock.problem("catch_at_age", message, cure))
        elif stated.index[-1] > data.years[-1]:
            message = Message(
                "The table ends in {last_year}, but the catch runs to {last_catch_year}.",
                last_year=data.years[-1],
                last_catch_year=stated.index[-1],
            )
            problems.append(stock.problem("catch_at_age", message, Message("Make both end in the same year.")))
    return problems


def _hatchery_problems(data: AgeData) -> list[Problem]:
    """Checks that the share of hatchery fish, if it is stated, has a value for some year class."""
    problems = Problems()
    stock = data.stock
    if "hatchery_share" in stock.inputs:
        released = [year - data.ages[0] for year in data.years]
        if stock.inputs["hatchery_share"].series.reindex(released).isna().all():
            cure = Message("Give it by year of release.")
            problems.append(
                stock.problem("hatchery_share", Message("No share falls in the years of catch at age."), cure)
            )
    return problems


def _setting_problems(data: AgeData) -> list[Problem]:
    """Checks the ages and years that the settings name against those of the data."""
    definition = data.definition
    problem = data.stock.problem
    problems = []
    spans = {f"data.index[{number}].ages": index.ages for number, index in enumerate(definition.data.index, 1)}
    penalty = getattr(definition.model, "penalty", None)
    if penalty:
        spans["model.penalty.eta_ages"] = penalty.eta_ages
    if definition.reference_points:
        spans["reference_points.target_ages"] = definition.reference_points.target_ages
    for place, ages in spans.items():
        if ages and not (ages[0] in data.ages and ages[1] in data.ages):
            problems.append(
                problem(
                    place,
                    Message("These ages are not in the data."),
                    Message("Use {first_age} to {last_age}.", first_age=data.ages[0], last_age=data.ages[-1]),
                )
            )
    problems += recruitment_problems(data.stock, data.years[data.ages[0] :])
    return [*problems, *projection_problems(data.stock, data.years), *_by_age_problems(data)]


def _by_age_problems(data: AgeData) -> list[Problem]:
    """Checks that each list by age in the settings has a value for every age."""
    problems = Problems()
    projection = data.definition.projection
    points = data.definition.reference_points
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
    """Checks each fitted index's values, and its own maturity if it has one."""
    problems = Problems()
    for index in data.definition.fitted_indices:
        problems += index_problems(data.stock, data.index_years(index), [index.id])
        with problems.collect():
            data.array(f"index_maturity.{index.id}", index.maturity or 0)
    return problems
