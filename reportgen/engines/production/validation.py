"""What the production model asks of a stock's tables and settings, and what looks wrong in them."""

import pandas as pd

from reportgen.engines.index.inputs import place_of, reading_of
from reportgen.engines.index.reading import MIN_VALUES
from reportgen.engines.index.validation import closure_doubts, past_problems, recent_catch_problems
from reportgen.engines.production.inputs import (
    MIN_YEARS,
    model_years,
    named_priors,
    settings_of,
    swept,
    with_surviving_biomass,
)
from reportgen.engines.shared.closed_years import how_to_close, listed, unexplained_zeros
from reportgen.engines.shared.observations import index_problems
from reportgen.errors import Problem, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock

MAX_REFITS = 50_000_000


def validate(stock: Stock) -> list[Problem]:
    """Checks the years of catch, the indices, the names in priors and sweeps, and the size of the MSE."""
    definition = settings_of(stock)
    years = model_years(stock)
    problems = []
    catch = stock.inputs["catch"].series.reindex(years)
    ids = [index.id for index in definition.data.index]
    if (catch > 0).sum() < MIN_YEARS:
        message = Message("There are {count} years with a catch.", count=(catch > 0).sum())
        if (stock.inputs["catch"].series > 0).sum() >= MIN_YEARS:
            cure = Message("Change it to leave at least {min_values}.", min_values=MIN_YEARS)
            return [stock.problem("model.first_year", message, cure)]
        return [
            stock.problem(
                "catch", message, Message('Give at least {min_years}, or use kind = "index".', min_years=MIN_YEARS)
            )
        ]
    converted = with_surviving_biomass(stock)
    problems += index_problems(converted, years)
    for name in (f"index.{index_id}" for index_id in ids):
        series = converted.inputs[name].series
        if series.min() < 0:
            message = Message("The catch exceeds this biomass in the year before {year}.", year=series.idxmin())
            problems.append(
                stock.problem(name, message, Message("Give the biomass in tonnes, and check the multiplier."))
            )
    named = {
        f"model.variant[{number}].priors.q": list(variant.priors.q)
        for number, variant in enumerate(definition.model.variant, 1)
    }
    named["mse.indices"] = list(definition.mse.indices or ())
    for place, index_ids in named.items():
        for name in index_ids:
            if name not in ids:
                problems.append(
                    stock.problem(place, Message('There is no index "{name}".', name=name), suggest(name, ids))
                )
    for number, sweep in enumerate(definition.model.sweep, 1):
        if not all(swept([*named_priors(stock, variant)], sweep.prior) for variant in definition.model.variant):
            message = Message('Not every variant has a prior "{prior}".', prior=sweep.prior)
            problems.append(stock.problem(f"model.sweep[{number}].prior", message, Message("Add it, or name another.")))
    if definition.index_rule:
        return problems + _rule_problems(stock)
    mse = definition.mse
    first = years[-1] + 2
    if mse.goal_year and not first <= mse.goal_year < first + mse.years:
        cure = Message(
            "Choose a year from {first} to {last}, or raise mse.years.",
            first=first,
            last=first + mse.years - 1,
        )
        problems.append(stock.problem("mse.goal_year", Message("The year is outside the projection."), cure))
    if mse.draws * mse.years * len(mse.betas) * len(definition.model.variant) ** 2 > MAX_REFITS:
        problems.append(
            stock.problem(
                "mse.draws",
                Message("The MSE would take over {max_refits:,} refits.", max_refits=MAX_REFITS),
                Message("Lower it."),
            )
        )
    return problems


def _rule_problems(stock: Stock) -> list[Problem]:
    """Checks that the type 2 rule will have enough of the relative biomass, and all the recent catches."""
    years = model_years(stock)
    problems = [*recent_catch_problems(stock), *past_problems(stock, years[-1])]
    reading = reading_of(stock)
    # The relative biomass is not known before the fit, but it will have a value in each of these years.
    stand_in = pd.Series(1.0, years)
    if not reading.has_enough_values(stand_in):
        message = Message(
            "This leaves {count} years of the relative biomass of {first}-{last} to set the level.",
            count=reading.reference(stand_in).count(),
            first=years[0],
            last=years[-1],
        )
        key = "reference_years" if reading.reference_years else "smooth_years"
        cure = Message("Change it to leave at least {min_values}.", min_values=MIN_VALUES)
        problems.append(stock.problem(place_of(stock, key), message, cure))
    return problems


def doubts(stock: Stock) -> list[Problem]:
    """Finds zeros and gaps in the catch, and what follows from a closure in the last year."""
    catch = stock.inputs["catch"].series.reindex(model_years(stock))
    found = []
    zeros = unexplained_zeros(stock, "catch", model_years(stock))
    if zeros:
        message = Message("The catch is zero in {listed}, which is fitted as no fishing.", listed=listed(zeros))
        cure = how_to_close(stock, zeros, Message("If it is unknown instead, leave the cell empty."))
        found.append(stock.problem("catch", message, cure))
    last = catch.index[-1]
    if stock.definition.index_rule:
        found += closure_doubts(stock)
    elif last in stock.definition.data.closed_years:
        message = Message(
            "The fishery was closed in {closed_year}, so current F is 0, and any ABC assumes no fishing in "
            "{next_year}.",
            closed_year=last,
            next_year=last + 1,
        )
        found.append(
            stock.problem(
                "data.closed_years", message, Message("If fishing has started again, the ABC may be too high.")
            )
        )
        if settings_of(stock).mse.change_limit_percent:
            message = Message("The ABC is held near the catch of {last}, a closed year, and so is 0.", last=last)
            found.append(
                stock.problem("mse.change_limit_percent", message, Message("Remove it if fishing is to start again."))
            )
    missing = [str(year) for year in catch.index[catch.isna()]]
    if missing:
        message = Message("There is no catch for {missing}, which is fitted as unknown.", missing=", ".join(missing))
        found.append(stock.problem("catch", message, Message("For a year without fishing, write 0.")))
    return found
