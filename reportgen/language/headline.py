"""The few values that sum up an assessment."""

from reportgen.language.edition import Edition


def headline(edition: Edition) -> list[tuple[str, str]]:
    results, t, rows = edition.results, edition.t, []
    for name in ("catch", "biomass", "ssb", "f_over_fmsy", "index_level"):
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
