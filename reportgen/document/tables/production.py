"""Tables of a surplus production model."""

from dataclasses import replace

from reportgen.document.tables.diagnostics import TESTS, p_value
from reportgen.document.tables.grid import TABLES, Cell, Grid, Span, by_year, number, quantity, with_intervals, words
from reportgen.document.tables.summary import recent_scales
from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import MISSING
from reportgen.language.scales import Scale, tonnes

RECENT_YEARS = 5


def _has_combined_estimates(edition: Edition) -> bool:
    """A model that only supplies an index has the estimates of its variants, and none of its own."""
    return "biomass" in edition.results


@TABLES.add("recent", needs="variants", when=_has_combined_estimates)
def recent(edition: Edition) -> Grid:
    """Shows the catch, biomass and F of the last few years, with their intervals."""
    years = edition.results.series["biomass"].index[-RECENT_YEARS:]
    names = ["catch", "biomass", "f"]
    return replace(with_intervals(edition, names, years, scales=recent_scales(edition, names)), boxed=True)


@TABLES.add("estimates", needs="variants", when=_has_combined_estimates)
def estimates(edition: Edition) -> Grid:
    """Shows the catch and the combined estimates of the variants by year."""
    names = ["catch", "biomass", "f", "biomass_relative", "biomass_over_msy", "f_over_fmsy"]
    return by_year(edition, names, edition.results.series["biomass"].index)


@TABLES.add("estimates_{}", needs="{}.production_curve")
def variant_estimates(edition: Edition, variant: str) -> Grid:
    """Shows one variant's biomass and F by year, with their intervals."""
    years = edition.results.series[f"{variant}.biomass"].index
    return with_intervals(edition, [f"{variant}.biomass", f"{variant}.f"], years)


@TABLES.add("parameters", needs="variants")
def parameters(edition: Edition) -> Grid:
    """Shows the parameters and reference points of each variant, with their intervals."""
    results = edition.results
    t = edition.t
    by_index = [f"{name}.{index.id}" for name in ("q", "sigma_index") for index in edition.definition.data.index]
    rows = []
    for name in (
        "r",
        "K",
        "n",
        *by_index,
        "sigma_biomass",
        "sigma_f",
        "initial_depletion",
        "biomass_msy",
        "fmsy",
        "msy",
    ):
        in_tonnes = results.units[f"{next(iter(edition.variants))}.{name}"] == "t"
        scale = tonnes(edition.locale, significant=3) if in_tonnes else Scale(edition.locale, 12, significant=3)
        row = [Cell(scale.heading(edition.parameter(name)))]
        for variant in edition.variants:
            key = f"{variant}.{name}"
            for value in (results.values[key], *results.bounds[key]):
                row.append(number(scale, value) if in_tonnes else Cell(edition.locale.significant(value), value))
        rows.append(row)
    header = [t("Parameter")]
    spans = []
    for variant_name in edition.variants.values():
        spans.append(Span(variant_name, len(header), 3))
        header += [t("Estimate"), t("Lower"), t("Upper")]
    return Grid(header, rows, spans=tuple(spans))


@TABLES.add("priors", needs="{}.priors")
def priors(edition: Edition, _: str) -> Grid:
    """Shows each variant's priors as the median and, in brackets, the standard deviation of the log."""
    plain = edition.locale.plain
    columns = []
    for variant in edition.settings.model.variant:
        stated = {name: prior for name, prior in variant.priors if prior and name != "q"}
        stated |= {f"q.{index_id}": prior for index_id, prior in variant.priors.q.items()}
        columns.append({name: f"{plain(prior.median)} ({plain(prior.sd)})" for name, prior in stated.items()})
    names = dict.fromkeys(name for column in columns for name in column)
    rows = [words(edition.parameter(name), *(column.get(name, MISSING) for column in columns)) for name in names]
    return Grid([edition.t("Parameter"), *edition.variants.values()], rows)


@TABLES.add("residuals", needs="variants")
def residuals(edition: Edition) -> Grid:
    """Shows the p-values of the tests of each index's residuals, with a column for each variant."""
    rows = []
    for index in edition.definition.data.index:
        index_label = capitalised(edition.label(f"index.{index.id}"))
        for test, test_label in TESTS.items():
            row = words(index_label, edition.t(test_label))
            for variant in edition.variants:
                row.append(p_value(edition, f"{variant}.index.{index.id}.{test}", marked=True))
            rows.append(row)
            index_label = ""  # an index is named in its first row only
    # Where the model itself gives the abundance index, that name is kept for it.
    fitted = (
        edition.t("Abundance index") if _has_combined_estimates(edition) else edition.t("Indices fitted by the model")
    )
    header = [fitted, edition.t("Test of the residuals"), *edition.variants.values()]
    return Grid(header, rows, stub=2, prose=True)


@TABLES.add("retrospective_variants", needs="{}.mohn_rho.biomass")
def retrospective(edition: Edition, _: str) -> Grid:
    """Shows Mohn's ρ for each variant, and its mean where there are several."""
    results = edition.results
    rows = []
    columns = {f"{variant}.": name for variant, name in edition.variants.items()}
    if len(columns) > 1 and _has_combined_estimates(edition):
        columns[""] = edition.t("Mean of the variants")
    for name in ("biomass", "biomass_over_msy", "f_over_fmsy"):
        keys = [f"{prefix}mohn_rho.{name}" for prefix in columns]
        cells = (quantity(edition, k, results.values[k]) if k in results else Cell(MISSING) for k in keys)
        rows.append([Cell(edition.label(name)), *cells])
    return Grid([edition.t("Mohn's ρ"), *columns.values()], rows)
