"""What the state-space model asks of a stock's tables and settings, and what looks wrong in them."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from reportgen.engines.shared.by_age.doubts import doubts_by_age
from reportgen.engines.shared.by_age.validation import problems_by_age, shape_problems
from reportgen.engines.shared.closed_years import how_to_close, listed, unexplained_zeros
from reportgen.engines.state_space.inputs import StateSpaceInputs
from reportgen.errors import Problem
from reportgen.stock.folder import Stock

FEWEST_YEARS, FEWEST_CATCHES = 8, 3


def validate(stock: Stock) -> list[Problem]:
    if problems := shape_problems(stock):
        return problems
    data = StateSpaceInputs(stock)
    problems = [*problems_by_age(data, FEWEST_YEARS + data.ages[0]), *_setting_problems(data)]
    return problems or [*_index_problems(data)]


def _setting_problems(data: StateSpaceInputs) -> Iterator[Problem]:
    model, problem, ages, years = data.definition.model, data.stock.problem, data.ages, data.years
    if not data.definition.fitted_indices:
        yield problem("model.kind", "This setting needs an index to fit.", "Add [[data.index]].")
    if ((data.catch > 0).sum(axis=0) < FEWEST_CATCHES).any():
        message = f"An age has a catch in fewer than {FEWEST_CATCHES} years."
        yield problem("catch_at_age", message, "Leave that age out, or add it to the plus group.")
    for key, own in (("f_sigma_groups", ages), ("catch_sigma_groups", ages), ("survival_sigma_groups", ages[1:])):
        if (groups := getattr(model, key)) is not None and own and len(groups) != len(own):
            cure = f"Give {len(own)}, for ages {own[0]}-{own[-1]}."
            yield problem(f"model.{key}", f"The list has {len(groups)} values.", cure)
    if model.oldest_f == "shared" and len(set((model.f_sigma_groups or ())[-2:])) > 1:
        cure = 'Give them one group, or set oldest_f = "own".'
        yield problem("model.f_sigma_groups", "The two oldest ages share their F.", cure)
    for key, own in (("f_jumps", years[1:]), ("catch_factor_years", years)):
        if own and not set(getattr(model, key) or ()) <= set(own):
            yield problem(f"model.{key}", "These years are not in the data.", f"Use {own[0]} to {own[-1]}.")
    for year in (
        year for year in model.f_jumps if year in years and not (data.catch[years.index(year) :] > 0).any(0).all()
    ):
        yield problem("model.f_jumps", f"An age has no catch from {year} on.", "Remove it.")
    for start, end in pairwise(sorted({years[0], *model.f_jumps})):
        if set(range(start, end)) <= set(data.definition.data.closed_years):
            message = f"The fishery was closed from {start} until the jump in {end}."
            yield problem("model.f_jumps", message, "Remove a jump, so that a year with fishing comes between.")
    if model.catch_factor_years and model.catch_factor_years[1] - model.catch_factor_years[0] >= len(years) - 2:
        yield problem("model.catch_factor_years", "Too few years are left to set the scale.", "Name fewer years.")


def _index_problems(data: StateSpaceInputs) -> Iterator[Problem]:
    exponents: dict[str, str | float] = {}
    for index in data.definition.fitted_indices:
        survey, place = data.survey(index), f"data.index[{data.definition.data.index.index(index) + 1}]"
        if not survey.per_fish[survey.values > 0].any(axis=1).all():
            yield data.stock.problem(f"{place}.ages", "These ages have no weight, or are not mature.", "Correct it.")
        if exponents.setdefault(survey.q, survey.b) != survey.b:
            cure = "Give them the same b, or the same b_group."
            yield data.stock.problem(f"{place}.q_group", "Indices that share q differ in b.", cure)


def doubts(stock: Stock) -> list[Problem]:
    data = StateSpaceInputs(stock)
    return [*doubts_by_age(data), *_gap_doubts(data)]


def _gap_doubts(data: StateSpaceInputs) -> Iterator[Problem]:
    zero_years = unexplained_zeros(data.stock, "catch_at_age", data.years)
    if zero_years:
        message = f"Every age is zero in {listed(zero_years)}, which is read as fishing with an unknown catch."
        cure = how_to_close(data.stock, zero_years, "If it is unknown instead, leave the cells empty.")
        yield data.stock.problem("catch_at_age", message, cure)
    other_zeros = data.unfitted_zeros & ~np.isin(data.years, zero_years)[:, None]
    for year, age in np.argwhere(other_zeros)[:1]:
        message = (
            f"Catch at age is zero in {other_zeros.sum()} cell(s), first at age {data.ages[age]} in "
            f"{data.years[year]}. The model fits logarithms, so they count as missing."
        )
        yield data.stock.problem("catch_at_age", message, "")
    for year in np.flatnonzero(np.isnan(data.catch[:, -1]) & np.isfinite(data.catch).any(axis=1))[:1]:
        message = f"The oldest ages are empty in {data.years[year]}, which is read as missing."
        cure = "If that year has a younger plus group, empty its cell too, or use that plus group in every year."
        yield data.stock.problem("catch_at_age", message, cure)
