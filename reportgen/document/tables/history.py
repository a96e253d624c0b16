"""Tables by year: what was observed and what was estimated."""

from dataclasses import replace
from typing import Any

from reportgen.document.tables.grid import TABLES, Cell, Grid, by_year, column_heading, number, year_cell
from reportgen.document.tables.units import in_full
from reportgen.language.edition import Edition, capitalised
from reportgen.language.facts.indexing import Indexing

HISTORY_YEARS = 10
YEARS_TO_A_BLOCK = 10  # of a table that is printed on its side
MEAN_IS_ONE_WITHIN = 0.005  # which is what rounding an index to two decimals can leave
ESTIMATES = (
    "catch", "biomass", "ssb", "recruitment", "wild_recruitment", "hatchery_recruitment",
    "exploitation_rate", "spr_percent", "f_over_fmsy", "f_over_ftarget",
)  # fmt: skip


@TABLES.add("catch", needs="catch")
def catch(edition: Edition) -> Grid:
    """Shows the total catch by year."""
    scale = in_full(edition, "catch")
    header = [scale.heading(edition.label("catch"))]
    grid = by_year(edition, ["catch"], edition.results.series["catch"].index, header, {"catch": scale})
    return replace(grid, fold=YEARS_TO_A_BLOCK)


@TABLES.add("catch_by_{}", needs="catch_by_{}")
def catch_by(edition: Edition, part: str) -> Grid:
    """Shows the catch by year and by fishery or area, with the total."""
    table = edition.results.tables[f"catch_by_{part}"]
    scale = in_full(edition, "catch")
    labels = getattr(edition.definition.data, f"catch_by_{part}").labels
    total = edition.results.series["catch"]
    names = [*(labels[name][edition.language] for name in table.columns), edition.t("Total")]
    unquoted = replace(scale, is_quoted=False)  # no sentence gives the parts, so 7 t need not become 7.0 t
    rows = []
    for year in table.index:
        parts = [number(unquoted, value) for value in table.loc[year]]
        rows.append([year_cell(edition, year), *parts, number(scale, total.get(year))])
    return Grid([edition.year_heading, *(scale.heading(name, "\n") for name in names)], rows)


@TABLES.add("catch_history", needs="catch_history")
def catch_history(edition: Edition) -> Grid:
    """Shows the series of the catch history by year."""
    table = edition.results.tables["catch_history"]
    scale = in_full(edition, "catch")
    are_whole_tonnes = (table.fillna(0) % 1 == 0).to_numpy().all()
    if are_whole_tonnes:  # a sentence gives a small amount two figures, which here would make 6.0 of 6
        scale = replace(scale, at_least=0)
    names = (label[edition.language] for label in edition.settings.data.catch_history.labels.values())
    rows = [[Cell(str(year), year), *(number(scale, table[name][year]) for name in table)] for year in table.index]
    return Grid([edition.t("Year"), *names], rows, fold=YEARS_TO_A_BLOCK)


@TABLES.add("indices_relative", needs="index.{}.relative", when=lambda edition: Indexing(edition).share_one_table)
def relative_indices(edition: Edition, _index_id: str) -> Grid:
    """Shows each index over its mean, which is what the text quotes."""
    ids = [index.id for index in edition.definition.data.index]
    names = [f"index.{index_id}.relative" for index_id in ids]
    years = sorted({year for name in names for year in edition.results.series[name].index})
    header = [capitalised(edition.label(f"index.{index_id}")) for index_id in ids]
    return by_year(edition, names, years, header)


@TABLES.add("index_{}", needs="index.{}.relative")
def index(edition: Edition, index_id: str) -> Grid:
    """Shows an abundance index by year and relative to its mean, beside the nominal index if there is one."""
    t = edition.t
    name = f"index.{index_id}"
    nominal = f"nominal_{name}"
    series = edition.results.series
    scale = edition.scale(name)
    has_unit = bool(scale.unit)
    if not has_unit:
        scale = replace(scale, noun=t("arbitrary units"))
    if nominal in series:
        columns = {
            nominal: scale.heading(t("Nominal"), "\n"),
            name: scale.heading(t("Standardised"), "\n"),
            f"{nominal}.relative": t("Nominal\n(mean = 1)"),
            f"{name}.relative": t("Standardised\n(mean = 1)"),
        }
    else:
        columns = {name: scale.heading(t("Abundance index")), f"{name}.relative": t("Relative to the mean")}
    # An index that comes divided by its mean would otherwise be printed twice. A stated unit is kept.
    for own in (name, nominal):
        if own in columns and abs(series[own].mean() - 1) < MEAN_IS_ONE_WITHIN:
            repeated = f"{own}.relative" if has_unit else own
            del columns[repeated]
    if len(columns) == 1 and not has_unit:
        columns = {f"{name}.relative": t("Abundance index (mean = 1)")}
    grid = by_year(edition, [*columns], series[name].index, [*columns.values()])
    # On its side, a table of several columns would put numbers of unlike decimals under each other.
    return replace(grid, fold=YEARS_TO_A_BLOCK if len(columns) == 1 else 0)


@TABLES.add("indices", needs="index.{}.relative", when=lambda edition: Indexing(edition).share_one_table)
def indices(edition: Edition, _index_id: str) -> Grid:
    """Shows all the abundance indices by year, with a column for each in its own unit."""
    names = [f"index.{index.id}" for index in edition.definition.data.index]
    years = sorted({year for name in names for year in edition.results.series[name].index})
    header = [edition.scale(name).heading(capitalised(edition.label(name)), "\n") for name in names]
    return by_year(edition, names, years, header)


@TABLES.add("effort_{}", needs="effort.{}")
def effort(edition: Edition, effort_id: str) -> Grid:
    """Shows one fishery's effort and CPUE by year."""
    name = f"effort.{effort_id}"
    setting = next(e for e in edition.definition.data.effort if e.id == effort_id)
    columns = {name: edition.scale(name).heading(edition.t("Fishing effort"))}
    columns |= {f"{name}.cpue{n}": label[edition.language] for n, label in enumerate(setting.cpue.values(), 1)}
    return replace(
        by_year(edition, [*columns], edition.results.series[name].index, [*columns.values()]), fold=YEARS_TO_A_BLOCK
    )


@TABLES.add("estimates", needs="spr_percent")
def estimates(edition: Edition) -> Grid:
    """Shows the catch and the estimates of the stock and of fishing pressure by year."""
    names = list(ESTIMATES)
    if "wild_recruitment" in edition.results:  # the wild and the hatchery fish stand in for their sum
        names.remove("recruitment")
    if "posterior" in edition.results:
        names.insert(names.index("spr_percent"), "f")
    return by_year(edition, names, edition.results.series["biomass"].index)


@TABLES.add("hatchery", needs="hatchery_share")
def hatchery(edition: Edition) -> Grid:
    """Shows the fish released and their contribution to recruitment, by year class."""
    results = edition.results
    lag = int(edition.results.values["first_age"])
    known = results.series["hatchery_share"].dropna().index
    if "releases" in results:
        known = known.union(results.series["releases"].dropna().index + lag)
    grid = by_year(edition, ["hatchery_share", "hatchery_recruitment", "stocking_efficiency"], known)
    header = [edition.t("Year of release"), edition.t("Year of recruitment"), *grid.header[1:]]
    rows = [[year_cell(edition, year - lag, False), *row] for year, row in zip(known, grid.rows, strict=True)]
    if "releases" in results:
        scale = in_full(edition, "releases")
        header.insert(1, column_heading(edition, "releases", scale))
        for year, row in zip(known, rows, strict=True):
            row.insert(1, number(scale, results.series["releases"].get(year - lag)))
    return Grid(header, rows)


@TABLES.add("history_{}", needs="history.{}", but_not="history.abc_change")
def past_assessments(edition: Edition, name: str) -> Grid:
    """Shows what each past assessment estimated or advised. What was then a forecast is in brackets."""
    table = edition.results.tables[f"history.{name}"]
    expected = edition.results.tables.get(f"history.forecast.{name}", table.iloc[:0])
    table = table.combine_first(expected)
    is_forecast = expected.notna()
    if name == "advice":
        scales = {column: edition.scale(column) for column in edition.results.tables["history.advice"].columns}
        header = [edition.heading(column, "\n") for column in scales]
    else:
        scales = dict.fromkeys(table.columns[-HISTORY_YEARS:], edition.scale(name))
        header = [*map(str, scales)]

    def cell(year: int, column: Any) -> Cell:
        own = number(scales[column], table[column][year])
        return replace(own, text=f"({own.text})") if is_forecast.get(column, {}).get(year) else own

    rows = [[Cell(str(year), year), *(cell(year, column) for column in scales)] for year in table.index]
    return Grid([edition.t("Assessment (fiscal year)"), *header], rows, emphasised=len(rows) - 1)
