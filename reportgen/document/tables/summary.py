"""The tables of the first pages: status, recent years and data sets."""

from reportgen.document.tables.advice import level_rows
from reportgen.document.tables.grid import TABLES, Grid, amount, by_year, quantity, words, year_cell
from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import N_

RECENT_YEARS = 5
RECENT = ("biomass", "ssb", "catch", "f_over_fmsy", "f_over_ftarget", "exploitation_rate")
DATA_SETS = {
    "catch": N_("Catch"),
    "catch_by_grade": N_("Catch by grade"),
    "survey": N_("Survey numbers by stage"),
    "catch_at_age": N_("Catch at age by year"),
    "weight_at_age": N_("Weight at age"),
    "catch_weight_at_age": N_("Weight at age in the catch"),
    "maturity_at_age": N_("Maturity at age"),
    "natural_mortality": N_("Natural mortality"),
    "releases": N_("Fish released"),
    "hatchery_share": N_("Hatchery contribution"),
}
STANDINGS = {
    "above": N_("Above {level} (ratio {ratio})"),
    "below": N_("Below {level} (ratio {ratio})"),
    "equal": N_("Equal to {level} (ratio {ratio})"),
}


@TABLES.add("status", needs="biomass")
def status(edition: Edition) -> Grid:
    results, t, year = edition.results, edition.t, edition.locale.year(edition.results.years["last"])
    measure = edition.label(edition.measure)

    def standing(*comparisons: tuple[str, str, str]) -> str:
        return "\n".join(
            t(STANDINGS[results.verdicts[verdict]], level=edition.symbol(level), ratio=edition.show(ratio))
            for level, verdict, ratio in comparisons
            if ratio in results
        )

    rows = [words(t("{quantity} in {year}", quantity=measure, year=year), amount(edition, edition.measure))]
    if "msy" in results:
        rows = [*(words(label, amount(edition, name)) for name, label in level_rows(edition).items()), *rows]
        levels = [("biomass_msy", "biomass_vs_msy", "biomass_over_msy")] if "f_over_ftarget" in results else []
        levels += [(level, f"biomass_vs_{level}", f"biomass_over_{level}") for level in ("target", "limit")]
        pressures = [(f, f"f_vs_{f}", f"f_over_{f}") for f in ("fmsy", "ftarget")]
        rows.append(words(t("Level of the stock in {year}", year=year), standing(*levels)))
        rows.append(words(t("Fishing pressure in {year}", year=year), standing(*pressures)))
    span = edition.locale.years(results.years["trend"], results.years["last"])
    rows.append(words(t("Trend over {years}", years=span), capitalised(edition.word(results.verdicts["trend"]))))
    if "msy" in results:
        rows.append(words(t("Maximum sustainable yield (MSY)"), amount(edition, "msy")))
    if edition.advises:
        year, beta = edition.locale.year(results.years["abc"]), "projection.beta" if edition.variants else "abc_beta"
        label = t("ABC for {year}", year=year)
        if beta in results:
            label = t("ABC for {year} (β = {beta})", year=year, beta=edition.show(beta))
        rows.append(words(label, amount(edition, "abc")))
    return Grid([t("Quantity"), t("Value")], rows, prose=True)


@TABLES.add("recent", needs="spr_percent")
def recent(edition: Edition) -> Grid:
    results = edition.results
    names = [name for name in RECENT if name in results]
    grid = by_year(edition, names, results.series["biomass"].index[-RECENT_YEARS:])
    for year in (results.years["next"], results.years["abc"]) if "abc" in results else ():
        projected = (f"projection.rule.{name}" for name in names)
        grid.rows.append(
            [year_cell(edition, year), *(quantity(edition, n, results.series[n][year]) for n in projected)]
        )
    return grid


@TABLES.add("data_sets", needs="catch")
def data_sets(edition: Edition) -> Grid:
    inputs, data, t = edition.results.provenance["inputs"], edition.settings.data, edition.t
    labels = {name: t(label) for name, label in DATA_SETS.items() if getattr(data, name, None) is not None}
    if edition.definition.model.kind == "length":
        labels["survey"] = t("Survey catch rates by length")
    labels |= {f"index.{index.id}": capitalised(edition.label(f"index.{index.id}")) for index in data.index}
    sources, rows = edition.definition.report.sources, []
    for name, label in labels.items():
        years = inputs.get(name, {}).get("rows", ["all"])
        if name == "catch_at_age":  # without a last year of zeros, which only holds a place
            years = edition.results.tables["catch_at_age"].index.tolist()
        if isinstance(value := getattr(data, name, None), float):
            coverage = edition.locale.plain(value)
        elif years == ["all"]:
            coverage = t("Constant")
        else:
            coverage = capitalised(edition.locale.years(years[0], years[-1]).removeprefix("the "))
        source = sources.get(name.removeprefix("index."))
        rows.append(words(label, coverage, *([source[edition.language] if source else ""] if sources else [])))
    return Grid([t("Data set"), t("Coverage"), *([t("Source")] if sources else [])], rows, prose=True)
