"""What the state-space model asks of a stock's tables and settings, and what looks wrong in them."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from reportgen.engines.shared.by_age.doubts import doubts_by_age
from reportgen.engines.shared.by_age.validation import problems_by_age, shape_problems
from reportgen.engines.shared.closed_years import how_to_close, listed, unexplained_zeros
from reportgen.engines.state_space.inputs import StateSpaceInputs
from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock

FEWEST_YEARS = 8
FEWEST_CATCHES = 3


def validate(stock: Stock) -> list[Problem]:
    """Checks the tables and settings and, if they are sound, the indices as the model would take them."""
    problems = shape_problems(stock)
    if problems:
        return problems
    data = StateSpaceInputs(stock)
    problems = [*problems_by_age(data, FEWEST_YEARS + data.ages[0]), *_setting_problems(data)]
    return problems or [*_index_problems(data)]


def _setting_problems(data: StateSpaceInputs) -> Iterator[Problem]:
    """Checks the groups of ages, the jumps in F and the years of catch factors against the data."""
    model = data.definition.model
    problem = data.stock.problem
    ages = data.ages
    years = data.years
    if not data.definition.fitted_indices:
        yield problem("model.kind", Message("This setting needs an index to fit."), Message("Add [[data.index]]."))
    if ((data.catch > 0).sum(axis=0) < FEWEST_CATCHES).any():
        message = Message("An age has a catch in fewer than {fewest_catches} years.", fewest_catches=FEWEST_CATCHES)
        yield problem("catch_at_age", message, Message("Leave that age out, or add it to the plus group."))
    for key, own in (("f_sigma_groups", ages), ("catch_sigma_groups", ages), ("survival_sigma_groups", ages[1:])):
        groups = getattr(model, key)
        if groups is not None and own and len(groups) != len(own):
            cure = Message(
                "Give {count}, for ages {first_age}-{last_age}.", count=len(own), first_age=own[0], last_age=own[-1]
            )
            yield problem(f"model.{key}", Message("The list has {count} values.", count=len(groups)), cure)
    if model.oldest_f == "shared" and len(set((model.f_sigma_groups or ())[-2:])) > 1:
        cure = Message('Give them one group, or set oldest_f = "own".')
        yield problem("model.f_sigma_groups", Message("The two oldest ages share their F."), cure)
    for key, own in (("f_jumps", years[1:]), ("catch_factor_years", years)):
        if own and not set(getattr(model, key) or ()) <= set(own):
            yield problem(
                f"model.{key}",
                Message("These years are not in the data."),
                Message("Use {lowest} to {highest}.", lowest=own[0], highest=own[-1]),
            )
    for year in model.f_jumps:
        if year not in years:
            continue
        is_caught_later = (data.catch[years.index(year) :] > 0).any(axis=0)
        if not is_caught_later.all():
            yield problem(
                "model.f_jumps", Message("An age has no catch from {year} on.", year=year), Message("Remove it.")
            )
    for start, end in pairwise(sorted({years[0], *model.f_jumps})):
        if set(range(start, end)) <= set(data.definition.data.closed_years):
            message = Message("The fishery was closed from {start} until the jump in {end}.", start=start, end=end)
            yield problem(
                "model.f_jumps", message, Message("Remove a jump, so that a year with fishing comes between.")
            )
    if model.catch_factor_years and model.catch_factor_years[1] - model.catch_factor_years[0] >= len(years) - 2:
        yield problem(
            "model.catch_factor_years",
            Message("Too few years are left to set the scale."),
            Message("Name fewer years."),
        )


def _index_problems(data: StateSpaceInputs) -> Iterator[Problem]:
    """Checks that each index measures some fish, and that those which share q share b too."""
    exponents: dict[str, str | float] = {}
    for index in data.definition.fitted_indices:
        survey = data.survey(index)
        place = f"data.index[{data.definition.data.index.index(index) + 1}]"
        if not survey.per_fish[survey.values > 0].any(axis=1).all():
            yield data.stock.problem(
                f"{place}.ages", Message("These ages have no weight, or are not mature."), Message("Correct it.")
            )
        if exponents.setdefault(survey.q, survey.b) != survey.b:
            cure = Message("Give them the same b, or the same b_group.")
            yield data.stock.problem(f"{place}.q_group", Message("Indices that share q differ in b."), cure)


def doubts(stock: Stock) -> list[Problem]:
    data = StateSpaceInputs(stock)
    return [*doubts_by_age(data), *_gap_doubts(data)]


def _gap_doubts(data: StateSpaceInputs) -> Iterator[Problem]:
    """Finds the zeros and empty cells in catch at age that the model reads as missing."""
    zero_years = unexplained_zeros(data.stock, "catch_at_age", data.years)
    if zero_years:
        message = Message(
            "Every age is zero in {listed}, which is read as fishing with an unknown catch.", listed=listed(zero_years)
        )
        cure = how_to_close(data.stock, zero_years, Message("If it is unknown instead, leave the cells empty."))
        yield data.stock.problem("catch_at_age", message, cure)
    other_zeros = data.unfitted_zeros & ~np.isin(data.years, zero_years)[:, None]
    for year, age in np.argwhere(other_zeros)[:1]:
        message = Message(
            "Catch at age is zero in {count} cell(s), first at age {age} in {year}. "
            "The model fits logarithms, so they count as missing.",
            count=other_zeros.sum(),
            age=data.ages[age],
            year=data.years[year],
        )
        yield data.stock.problem("catch_at_age", message, "")
    for year in np.flatnonzero(np.isnan(data.catch[:, -1]) & np.isfinite(data.catch).any(axis=1))[:1]:
        message = Message("The oldest ages are empty in {year}, which is read as missing.", year=data.years[year])
        cure = Message(
            "If that year has a younger plus group, empty its cell too, or use that plus group in every year."
        )
        yield data.stock.problem("catch_at_age", message, cure)
