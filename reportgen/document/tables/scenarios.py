"""Tables by β, for any engine."""

from dataclasses import replace
from functools import partial

from reportgen.document.tables.grid import TABLES, Cell, Grid, Span, column_heading, number, on_one_line
from reportgen.document.tables.units import of_table
from reportgen.language.edition import Edition
from reportgen.language.facts.contents import Contents
from reportgen.language.scales import Scale

YEARS_SHOWN = 12
MOST_YEARS = 15
CURRENT_F = "current_f"
RATES = "projection.exploitation_rate"


def _scenario(edition: Edition, label: str) -> Cell:
    return Cell(edition.symbol(CURRENT_F)) if label == CURRENT_F else Cell(label, float(label))


def by_beta(edition: Edition, prefix: str, header: list[str], cells: dict[str, list[Cell]]) -> Grid:
    """Returns a table with a row for each β, in which the β in use is emphasised."""
    rows = [[_scenario(edition, label), *row] for label, row in cells.items()]
    return Grid(["β", *header], rows, emphasised=[*cells].index(edition.show(f"{prefix}.beta")))


def probability(edition: Edition, value: float) -> Cell:
    """Returns the cell of a percentage, with enough digits to tell it from the thresholds of the advice."""
    return number(Scale(edition.locale, 0), value, edition.probability_thresholds)


def by_beta_and_year(edition: Edition, variant: str, what: str) -> Grid:
    """Shows one projected quantity or probability by β and year."""
    name = f"projection{variant}.{what}"
    table = edition.results.tables[name]
    goal = edition.results.years["goal"]
    years = list(table.columns)
    if len(years) > MOST_YEARS or what == "catch":
        # The later years are cut off, but never before the goal year.
        later_years = [year for year in years[YEARS_SHOWN:] if int(year) <= goal]
        years = years[:YEARS_SHOWN] + later_years

    scale = of_table(edition, name)

    def cell(value: float) -> Cell:
        if what.startswith("above"):
            return probability(edition, value)
        return number(scale, value)

    cells = {}
    for label in table.index:
        cells[label] = [cell(value) for value in table.loc[label, years]]
    return by_beta(edition, f"projection{variant}", [*map(str, years)], cells)


for _what in ("above_target", "above_limit", "above_ban", "above_msy", "ssb", "biomass", "catch"):
    TABLES.add(f"projection{{}}_{_what}", needs=f"projection{{}}.{_what}")(partial(by_beta_and_year, what=_what))


TABLES.add("projection_above_usual", needs="projection.above_level.0.6")(
    partial(by_beta_and_year, variant="", what="above_level.0.6")
)


def _with_interval(edition: Edition, name: str, label: str, year: int) -> list[Cell]:
    scale = of_table(edition, name)
    tables = edition.results.tables
    return [number(scale, tables[name + part][year][label]) for part in ("", ".lower", ".upper")]


@TABLES.add("next_catch", needs="projection.f_over_current")
def next_catch(edition: Edition) -> Grid:
    """Shows the catch of the ABC's year under each β, with its interval and fishing pressure."""
    tables = edition.results.tables
    year = edition.results.years["abc"]
    ratios = tables["projection.f_over_current"]
    cells = {}
    for label in ratios.index:
        row = _with_interval(edition, "projection.catch", label, year)
        row.append(number(Scale(edition.locale), ratios[year][label]))
        if RATES in tables:
            row.append(number(edition.scale(RATES), tables[RATES][year][label]))
        cells[label] = row
    header = [*_centre_and_bounds(edition), f"F/{edition.symbol(CURRENT_F)}"]
    if RATES in tables:
        header.append(edition.heading(RATES, "\n"))
    grid = by_beta(edition, "projection", header, cells)
    grid = replace(grid, spans=_over_the_interval(edition, "projection.catch"))
    *betas, current = grid.rows
    catch_is_the_same = all(row[1] == betas[0][1] for row in betas)
    if len(betas) > 1 and catch_is_the_same:
        return replace(grid, rows=[[Cell(edition.t("Any β")), *betas[0][1:]], current], emphasised=0)
    return grid


@TABLES.add("goal", needs="projection.f_over_current")
def goal(edition: Edition) -> Grid:
    """Shows the stock in the goal year under each β, and its chance of being above each level."""
    results = edition.results
    name = f"projection.{edition.measure}"
    year = edition.results.years["goal"]
    levels = {"msy": "biomass_msy"} if "f_over_ftarget" in results else {}
    levels |= {level: level for level in ("target", "limit", "ban") if results.values[level] > 0}
    cells = {
        label: [
            *_with_interval(edition, name, label, year),
            *(probability(edition, results.tables[f"projection.above_{level}"][year][label]) for level in levels),
        ]
        for label in results.tables[name].index
    }
    above = (edition.t("Above {level}\n(%)", level=edition.symbol(value)) for value in levels.values())
    grid = by_beta(edition, "projection", [*_centre_and_bounds(edition), *above], cells)
    return replace(grid, spans=_over_the_interval(edition, name))


def _centre_and_bounds(edition: Edition) -> list[str]:
    centre = edition.t("Mean") if Contents(edition).projects_means else edition.t("Median")
    return [centre, edition.t("5th percentile"), edition.t("95th percentile")]


def _over_the_interval(edition: Edition, name: str) -> tuple[Span]:
    """Returns the heading, with its unit, of the three columns that follow β."""
    heading = column_heading(edition, name, of_table(edition, name))
    return (Span(on_one_line(heading), 1, 3),)
