"""What the cohort analysis asks of a stock's tables and settings."""

from collections.abc import Iterator

import numpy as np

from reportgen.engines.shared.by_age.validation import problems_by_age, shape_problems
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.errors import Problem, Problems
from reportgen.stock.folder import Stock


def validate(stock: Stock) -> list[Problem]:
    if problems := shape_problems(stock):
        return problems
    data = VpaInputs(stock)
    shared = problems_by_age(data, 2 if data.definition.model.given else data.window.years + 1)
    return [*shared, *_table_problems(data), *_index_problems(data), *_model_problems(data)]


def _table_problems(data: VpaInputs) -> list[Problem]:
    problems, stock = Problems(), data.stock
    for name in ("given.numbers_at_age", "given.f_at_age") if data.definition.model.given else ():
        with problems.collect():
            if not data.array(name).any(axis=1).all() and name.endswith("numbers_at_age"):
                problems.append(stock.problem(name, "Every age is zero in a year.", "Enter the values."))
    is_caught = (data.catch > 0).any(axis=0) | np.isnan(data.catch).all(axis=0)
    if not (is_caught.all() or data.definition.model.zero_catch or data.definition.model.given):
        cure = "Leave that age out, or add it to the plus group."
        problems.append(stock.problem("catch_at_age", "An age has no catch in any year.", cure))
    with problems.collect():
        data.by_age("model.selectivity.at_age", data.definition.model.selectivity.at_age or 0)
    return problems


def _index_problems(data: VpaInputs) -> list[Problem]:
    problems = Problems()
    for number, index in enumerate(data.definition.data.index, 1):
        if index.sigma_group and data.definition.model.index_sigma != "each":
            message, cure = "Least squares has one σ for all indices.", 'Set index_sigma = "each" under [model].'
            problems.append(data.stock.problem(f"data.index[{number}].sigma_group", message, cure))
    return problems


def _model_problems(data: VpaInputs) -> Iterator[Problem]:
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
