"""A projection's settings, checked against the years of the data. For any engine."""

from collections.abc import Iterator, Sequence

from reportgen.engines.shared.recruitment import MIN_PAIRS
from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock
from reportgen.stock.schema.projection import NamedScenario, Projection

MAX_SIMULATED_YEARS = 20_000_000


def projection_problems(stock: Stock, data_years: range, lead: int = 0) -> Iterator[Problem]:
    """Checks the years of current F and of the projection. The first `lead` years' recruits are counted."""
    projection: Projection | None = getattr(stock.definition, "projection", None)
    if not set(stock.definition.status.current_f_of) <= set(data_years):
        cure = Message(
            "Use {first_data_year} to {last_data_year}.", first_data_year=data_years[0], last_data_year=data_years[-1]
        )
        yield stock.problem("status.current_f_of", Message("These years are not in the data."), cure)
    named_years = set(stock.definition.status.current_f_of)
    closed = set(stock.definition.data.closed_years)
    if named_years and named_years <= closed:
        message = Message("All these years are in data.closed_years, so they have no selectivity.")
        yield stock.problem("status.current_f_of", message, Message("Name a year with fishing."))
    if not projection:
        return
    interim_year = data_years[-1] + 1  # after the data, and before management starts
    last = data_years[-1] + projection.years
    # By setting: its years, and the first that it may name.
    named = {
        "goal_year": ([projection.goal_year] if projection.goal_year else [], interim_year + 1),
        "recruits": ([*projection.recruits.by_year] if projection.recruits else [], interim_year + lead),
    }
    scenarios: dict[str, NamedScenario | Projection] = {
        f"scenario[{number}].": each for number, each in enumerate(projection.scenario, 1)
    }
    for place, own in (("", projection), *scenarios.items()):
        named[f"{place}beta_by_year"] = ([*(own.beta_by_year or ())], interim_year + 1)
        named[f"{place}catch_by_year"] = ([*(own.catch_by_year or ())], interim_year)
        if (own.rule_lag or 0) > len(data_years):
            yield stock.problem(
                f"projection.{place}rule_lag", Message("These years are not in the data."), Message("Lower it.")
            )
    for key, (years, first) in named.items():
        if not all(first <= year <= last for year in years):
            cure = Message("Choose a year from {first} to {last}, or raise projection.years.", first=first, last=last)
            yield stock.problem(f"projection.{key}", Message("The year is outside the projection."), cure)
    if projection.years * projection.simulations > MAX_SIMULATED_YEARS:
        message = Message(
            "Years times simulations is over {max_simulated_years:,}.", max_simulated_years=MAX_SIMULATED_YEARS
        )
        yield stock.problem("projection.simulations", message, Message("Lower one of them."))


def recruitment_problems(stock: Stock, years: Sequence[int]) -> list[Problem]:
    """Checks that the curve has enough years, and that those left out exist.

    `years` are those whose recruits have parents in the data. The one after may be given too.
    """
    settings = getattr(stock.definition, "recruitment", None)
    if not settings or not years:
        return []
    first, last = settings.years or (years[0], years[-1] + 1)
    problems = [
        stock.problem(
            "recruitment.leave_out",
            Message("recruitment.leave_out has {year}, which is not a year of recruits.", year=year),
            Message("Remove it."),
        )
        for year in settings.leave_out
        if not years[0] <= year <= years[-1] + 1
    ]
    fitted_years = {year for year in years if first <= year <= last and year not in settings.leave_out}
    needed = MIN_PAIRS
    if last > years[-1]:
        needed -= 1  # The year after the data may add a pair.
    if len(fitted_years) < needed:
        message = Message(
            "A stock-recruit curve needs {min_pairs} years of recruits, and there are {count}.",
            min_pairs=MIN_PAIRS,
            count=len(fitted_years),
        )
        problems.append(stock.problem("recruitment", message, ""))
    return problems
