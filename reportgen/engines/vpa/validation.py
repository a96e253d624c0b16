"""What the cohort analysis asks of a stock's tables and settings."""

from collections.abc import Iterator

import numpy as np

from reportgen.engines.shared.by_age.validation import problems_by_age, shape_problems
from reportgen.engines.shared.closed_years import listed
from reportgen.engines.shared.observations import MIN_INDEX_YEARS
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.errors import Problem, Problems
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock


def validate(stock: Stock) -> list[Problem]:
    """Makes the checks of any model by age, and then those of a cohort analysis."""
    problems = shape_problems(stock)
    if problems:
        return problems
    data = VpaInputs(stock)
    shared = problems_by_age(data, 2 if data.definition.model.given else data.window.years + 1)
    return [*shared, *_table_problems(data), *_index_problems(data), *_model_problems(data), *_closure_problems(data)]


def _closure_problems(data: VpaInputs) -> Iterator[Problem]:
    """Finds the settings and tables that ask for fishing in a closed year."""
    stock = data.stock
    model = data.definition.model
    closed = data.definition.data.closed_years
    if not closed:
        return
    given_f = stock.inputs.get("given.f_at_age")
    if given_f:
        # A table without years has one row, which holds for every year.
        rows = given_f.frame.reindex(closed) if given_f.by_year else given_f.frame.iloc[[0 for _ in closed]]
        fished = [year for year, has_f in zip(closed, (rows > 0).any(axis=1), strict=True) if has_f]
        if fished:
            message = Message(
                "F is above zero in {listed}, which data.closed_years lists as closed.", listed=listed(fished)
            )
            yield stock.problem("given.f_at_age", message, Message("Write 0, or take the year out of closed_years."))
    span = model.selectivity.years
    if span and span[1] in data.years[:-1] and (span[1] >= data.fished_years[-1] or not data.window.years):
        message = Message("These years must include one with fishing, and end before the last such year.")
        yield stock.problem("model.selectivity.years", message, Message("Check them against data.closed_years."))
    for index in data.definition.fitted_indices:
        name = f"index.{index.id}"
        seen = stock.inputs[name].series.dropna().index
        in_closure = [year for year in closed if year in seen and year in data.years]
        if index.by_selectivity and in_closure:
            message = Message(
                "The index is weighted by selectivity, but the fishery was closed in {listed}.",
                listed=listed(in_closure),
            )
            yield stock.problem(name, message, Message("Leave those cells empty."))
        if data.assumed_recruit_years and np.isfinite(data.fitted_values(index)).sum() < MIN_INDEX_YEARS:
            message = Message(
                "The index has fewer than {min_index_years} values of year classes that have been caught.",
                min_index_years=MIN_INDEX_YEARS,
            )
            yield stock.problem(name, message, Message("Add years, or remove the index."))


def _table_problems(data: VpaInputs) -> list[Problem]:
    """Checks the given tables, that every age is caught, and the length of a stated selectivity."""
    problems = Problems()
    stock = data.stock
    for name in ("given.numbers_at_age", "given.f_at_age") if data.definition.model.given else ():
        with problems.collect():
            if not data.array(name).any(axis=1).all() and name.endswith("numbers_at_age"):
                problems.append(
                    stock.problem(name, Message("Every age is zero in a year."), Message("Enter the values."))
                )
    is_caught = (data.catch > 0).any(axis=0) | np.isnan(data.catch).all(axis=0)
    if not (is_caught.all() or data.definition.model.zero_catch or data.definition.model.given):
        cure = Message("Leave that age out, or add it to the plus group.")
        problems.append(stock.problem("catch_at_age", Message("An age has no catch in any year."), cure))
    with problems.collect():
        data.by_age("model.selectivity.at_age", data.definition.model.selectivity.at_age or 0)
    return problems


def _index_problems(data: VpaInputs) -> list[Problem]:
    """Checks that indices are grouped by σ only where each has a σ of its own."""
    problems = Problems()
    for number, index in enumerate(data.definition.data.index, 1):
        if index.sigma_group and data.definition.model.index_sigma != "each":
            message = Message("Least squares has one σ for all indices.")
            cure = Message('Set index_sigma = "each" under [model].')
            problems.append(data.stock.problem(f"data.index[{number}].sigma_group", message, cure))
    return problems


def _model_problems(data: VpaInputs) -> Iterator[Problem]:
    """Checks the settings of [model] against the indices and the years of the data."""
    model = data.definition.model
    problem = data.stock.problem
    years = data.years
    tuned = {
        "terminal_f": model.terminal_f != "selectivity",
        "penalty": model.penalty,
        "selectivity.at_age": model.selectivity.at_age,
    }
    has_index_or_is_given = data.definition.fitted_indices or model.given
    for key, is_set in tuned.items():
        if is_set and not has_index_or_is_given:
            yield problem(
                f"model.{key}", Message("This setting needs an index to fit."), Message("Add [[data.index]].")
            )
    span = model.selectivity.years
    if span and not (span[0] in years and span[1] in years[:-1]):
        yield problem(
            "model.selectivity.years",
            Message("These years are not in the data."),
            Message("Use {first_year} to {last_year}.", first_year=years[0], last_year=years[-1] - 1),
        )
    last_recruits = years[-1] + 1 if data.has_year_after else years[-1]
    if not all(years[0] <= year <= last_recruits for year in data.given_recruits):
        cure = Message("Use {first_year} to {last_year}.", first_year=years[0], last_year=last_recruits)
        yield problem("model.recruits", Message("These years are not in the data."), cure)
    if model.penalty and model.penalty.is_searched and not model.retrospective_years:
        yield problem(
            "model.penalty",
            Message("A search needs a retrospective analysis."),
            Message("Raise model.retrospective_years."),
        )
    if not model.plus_group and data.oldest.min() < len(data.ages) - 1:
        message = Message(
            "The oldest ages are empty in {year}, as if the plus group were younger.", year=years[data.oldest.argmin()]
        )
        yield problem("catch_at_age", message, Message("Fill them in, or set plus_group = true."))
