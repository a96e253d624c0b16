"""What the length-based model asks of a stock's tables and settings, and what looks wrong in them."""

from reportgen.engines.length.inputs import mean_growth, settings_of, survey_by_class
from reportgen.engines.shared.closed_years import zero_catch_doubts
from reportgen.errors import Problem, UserError
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock

MIN_YEARS = 5
MAX_CELLS = 2000


def validate(stock: Stock) -> list[Problem]:
    """Checks the survey's size and gaps, that the catch has its years, and that every class grows."""
    try:
        survey, edges = survey_by_class(stock)
    except UserError as error:
        return [*error.problems]
    problems = []
    years = survey.index.to_numpy()
    catch = stock.inputs["catch"].series
    if len(years) < MIN_YEARS or survey.size > MAX_CELLS:
        cure = Message(
            "Give at least {min_years} years, and at most {max_cells:,} values.",
            min_years=MIN_YEARS,
            max_cells=MAX_CELLS,
        )
        problems.append(
            stock.problem(
                "survey",
                Message("The table has {years} years and {values:,} values.", years=len(years), values=survey.size),
                cure,
            )
        )
    empty = ", ".join(map(str, years[~(survey.sum(axis=1) > 0)]))
    zeros = ", ".join(map(str, years[(survey == 0).any(axis=1)]))
    if empty:
        problems.append(
            stock.problem("survey", Message("There is no survey for {empty}.", empty=empty), Message("Add it."))
        )
    elif settings_of(stock).model.errors == "lognormal" and zeros:
        message = Message("A class is zero in {zeros}, and the model fits its logarithm.", zeros=zeros)
        problems.append(stock.problem("survey", message, Message('Join classes, or set errors = "normal".')))
    missing = ", ".join(map(str, years[catch.reindex(years).isna()]))
    if missing:
        problems.append(
            stock.problem("catch", Message("There is no catch for {missing}.", missing=missing), Message("Add it."))
        )
    elif catch.index[-1] > years[-1]:
        message = Message(
            "The table ends in {last_year}, but the catch runs to {last_catch_year}.",
            last_year=years[-1],
            last_catch_year=catch.index[-1],
        )
        problems.append(stock.problem("survey", message, Message("Make both end in the same year.")))
    elif not catch.reindex(years[:-1]).any():
        problems.append(
            stock.problem(
                "catch", Message("Nothing was caught, so the stock's size is unknown."), Message("Check the column.")
            )
        )
    if mean_growth(stock, (edges[1:] + edges[:-1]) / 2).min() <= 0:
        problems.append(
            stock.problem(
                "data.growth_per_moult", Message("A class would shrink."), Message("Give the constant term first.")
            )
        )
    return problems


def doubts(stock: Stock) -> list[Problem]:
    return [*zero_catch_doubts(stock, "catch", stock.inputs["survey"].frame.index)]
