"""Tables of a cohort analysis's indices, and of the runs beside its base case."""

from reportgen.document.tables.grid import TABLES, Cell, Grid, amount, number, words
from reportgen.language.edition import Edition, capitalised
from reportgen.language.scales import Scale


@TABLES.add("index_parameters", needs="objective")
def index_parameters(edition: Edition) -> Grid:
    rows = [
        words(capitalised(edition.label(name)), *(amount(edition, f"{name}.{p}") for p in ("q", "b", "sigma")))
        for name in (f"index.{index.id}" for index in edition.settings.fitted_indices)
    ]
    return Grid([edition.t("Abundance index"), "q", "b", "σ"], rows)


@TABLES.add("alternatives", needs="alternatives")
def alternatives(edition: Edition) -> Grid:
    table = edition.results.tables["alternatives"]
    scales = {name: edition.scale(name) for name in table.columns[:-1]} | {"ssb_percent": Scale(edition.locale, 0)}
    header = [*(edition.heading(name, "\n") for name in table.columns[:-1]), edition.t("SB against the base case\n(%)")]
    rows = [
        [Cell(label), *(number(scale, table[name][run]) for name, scale in scales.items())]
        for run, label in edition.runs.items()
    ]
    return Grid([edition.t("Run"), *header], rows, emphasised=0)
