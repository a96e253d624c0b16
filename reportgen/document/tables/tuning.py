"""Tables of a cohort analysis's indices, and of the runs beside its base case."""

from reportgen.document.tables.grid import TABLES, Cell, Grid, amount, number, words
from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import MISSING, N_
from reportgen.language.scales import Scale
from reportgen.language.settings import changes_in_words


@TABLES.add("index_parameters", needs="objective")
def index_parameters(edition: Edition) -> Grid:
    """Shows the estimates of q, b and σ for each fitted index."""
    rows = [
        words(capitalised(edition.label(name)), *(amount(edition, f"{name}.{p}") for p in ("q", "b", "sigma")))
        for name in (f"index.{index.id}" for index in edition.settings.fitted_indices)
    ]
    return Grid([edition.t("Abundance index"), "q", "b", "σ"], rows)


@TABLES.add("alternatives", needs="alternatives")
def alternatives(edition: Edition) -> Grid:
    """Shows the estimates of each alternative run beside those of the base case."""
    table = edition.results.tables["alternatives"]
    scales = {name: edition.scale(name) for name in table.columns[:-1]} | {table.columns[-1]: Scale(edition.locale, 0)}
    against = N_("SB against the base case\n(%)") if "ssb" in table else N_("Against the base case\n(%)")
    header = [*(edition.heading(name, "\n") for name in table.columns[:-1]), edition.t(against)]
    rows = [
        [Cell(label), *(number(scale, table[name][run]) for name, scale in scales.items())]
        for run, label in edition.runs.items()
    ]
    return Grid([edition.t("Run"), *header], rows, emphasised=0)


@TABLES.add("bridging_steps", needs="bridging")
def bridging_steps(edition: Edition) -> Grid:
    """Shows which run each step of the bridging analysis starts from, and what it changes."""
    runs = edition.runs
    t = edition.t
    rows = [
        words(
            runs[f"alternative.{step.id}"],
            runs[f"alternative.{step.builds_on}" if step.builds_on else "base"],
            capitalised(t("; ").join(changes_in_words(edition, step.changes))),
        )
        for step in edition.definition.model.alternative
    ]
    return Grid(
        [t("Run"), t("Starts from"), t("What changes")], [words(runs["base"], MISSING, MISSING), *rows], prose=True
    )


@TABLES.add("bridging", needs="bridging")
def bridging(edition: Edition) -> Grid:
    """Shows the results of each step of the bridging analysis."""
    table = edition.results.tables["bridging"]
    names = [n for n in table.columns if n != "biomass_msy" or not table[n].equals(table["target"])]
    rows = [[Cell(edition.runs[run]), *(number(edition.scale(n), table[n][run]) for n in names)] for run in table.index]
    header = (edition.scale(name).heading(edition.plain_label(name), "\n") for name in names)
    return Grid([edition.t("Run"), *header], rows, emphasised=0)
