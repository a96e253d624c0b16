"""The few values that sum up an assessment."""

from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import MISSING, N_

OVERVIEW = (N_("Stock against the target"), N_("Fishing pressure against Fmsy"), N_("Trend"), "ABC")


def headline(edition: Edition) -> list[tuple[str, str]]:
    results, t, rows = edition.results, edition.t, []
    for name in ("catch", "biomass", "ssb", "f_over_fmsy", "index_level", "catch_level"):
        if name in results:
            year = edition.locale.year(int(results.series[name].index[-1]))
            rows.append((t("{quantity} in {year}", quantity=edition.label(name), year=year), edition.show(name)))
    rows += [(edition.label(name), edition.show(name)) for name in ("msy", "target", "limit", "ban") if name in results]
    for name in ("biomass_vs_target", "biomass_vs_limit", "f_vs_fmsy", "trend"):
        if name in results:
            rows.append((edition.label(name), edition.word(results.verdicts[name])))
    if "abc" in results:
        rows.append((t("ABC for {year}", year=edition.locale.year(results.years["abc"])), edition.show("abc")))
    return rows


def overview(edition: Edition) -> list[str]:
    """The stock and its year, and then the cells under `OVERVIEW`."""
    results, definition, t = edition.results, edition.definition, edition.t
    name = t("{name} ({symbol})", name=definition.name[edition.language], symbol=definition.area[edition.language])
    verdicts = (results.verdicts.get(key) for key in ("biomass_vs_target", "f_vs_fmsy", "trend"))
    abc = t("{name} ({symbol})", name=edition.show("abc"), symbol=results.years["abc"]) if edition.advises else MISSING
    draft = " " + t("DRAFT (reduced simulations)") if results.provenance["quick"] else ""
    name = t("{text} (simulated data)", text=name) if definition.report.simulated else name
    return [name + draft, str(results.year), *(capitalised(edition.word(v)) if v else MISSING for v in verdicts), abc]
