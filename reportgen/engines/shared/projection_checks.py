"""A projection's settings, checked against the years of the data. For any engine."""

from collections.abc import Iterator, Sequence

from reportgen.engines.shared.recruitment import MIN_PAIRS
from reportgen.errors import Problem
from reportgen.stock.folder import Stock
from reportgen.stock.schema.projection import NamedScenario, Projection

MAX_SIMULATED_YEARS = 20_000_000


def projection_problems(stock: Stock, data_years: range, lead: int = 0) -> Iterator[Problem]:
    """The recruits of the first `lead` years are already counted."""
    projection: Projection | None = getattr(stock.definition, "projection", None)
    if not set(stock.definition.status.current_f_of) <= set(data_years):
        cure = f"Use {data_years[0]} to {data_years[-1]}."
        yield stock.problem("status.current_f_of", "These years are not in the data.", cure)
    named_years, closed = set(stock.definition.status.current_f_of), set(stock.definition.data.closed_years)
    if named_years and named_years <= closed:
        message = "All these years are in data.closed_years, so they have no selectivity."
        yield stock.problem("status.current_f_of", message, "Name a year with fishing.")
    if not projection:
        return
    between, last = data_years[-1] + 1, data_years[-1] + projection.years
    # By setting: its years, and the first that it may name.
    named = {
        "goal_year": ([projection.goal_year] if projection.goal_year else [], between + 1),
        "recruits": ([*projection.recruits.by_year] if projection.recruits else [], between + lead),
    }
    scenarios: dict[str, NamedScenario | Projection] = {
        f"scenario[{number}].": each for number, each in enumerate(projection.scenario, 1)
    }
    for place, own in (("", projection), *scenarios.items()):
        named[f"{place}beta_by_year"] = ([*(own.beta_by_year or ())], between + 1)
        named[f"{place}catch_by_year"] = ([*(own.catch_by_year or ())], between)
        if (own.rule_lag or 0) > len(data_years):
            yield stock.problem(f"projection.{place}rule_lag", "These years are not in the data.", "Lower it.")
    for key, (years, first) in named.items():
        if not all(first <= year <= last for year in years):
            cure = f"Choose a year from {first} to {last}, or raise projection.years."
            yield stock.problem(f"projection.{key}", "The year is outside the projection.", cure)
    if projection.years * projection.simulations > MAX_SIMULATED_YEARS:
        message = f"Years times simulations is over {MAX_SIMULATED_YEARS:,}."
        yield stock.problem("projection.simulations", message, "Lower one of them.")


def recruitment_problems(stock: Stock, years: Sequence[int]) -> list[Problem]:
    """`years` are those whose recruits have parents in the data. The one after may be given too."""
    settings = getattr(stock.definition, "recruitment", None)
    if not settings or not years:
        return []
    first, last = settings.years or (years[0], years[-1] + 1)
    problems = [
        stock.problem(
            "recruitment.leave_out", f"recruitment.leave_out has {year}, which is not a year of recruits.", "Remove it."
        )
        for year in settings.leave_out
        if not years[0] <= year <= years[-1] + 1
    ]
    if (count := len({year for year in years if first <= year <= last} - {*settings.leave_out})) < MIN_PAIRS - (
        last > years[-1]
    ):
        message = f"A stock-recruit curve needs {MIN_PAIRS} years of recruits, and there are {count}."
        problems.append(stock.problem("recruitment", message, ""))
    return problems
