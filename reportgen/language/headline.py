"""The few values that sum up an assessment."""

from reportgen.language.edition import Edition, capitalised, uncapitalised
from reportgen.language.locale import MISSING, N_

OVERVIEW = (N_("Stock against the target"), N_("Fishing pressure against Fmsy"), N_("Trend"), "ABC")
SIDES = {"above": N_("above {level}"), "below": N_("below {level}"), "equal": N_("equal to {level}")}


def headline(edition: Edition) -> list[tuple[str, str]]:
    results, t, rows = edition.results, edition.t, []
    for name in ("catch", "biomass", "ssb", "f_over_fmsy", "index_level", "catch_level"):
        if name in results:
            year = edition.locale.year(int(results.series[name].index[-1]))
            rows.append((t("{quantity} in {year}", quantity=edition.label(name), year=year), edition.show(name)))
    rows += [(edition.label(name), edition.show(name)) for name in ("msy", "target", "limit", "ban") if name in results]
    for name in ("biomass_vs_target", "biomass_vs_msy", "biomass_vs_limit", "f_vs_fmsy", "level", "trend"):
        if name in results and (name != "biomass_vs_msy" or edition.has_stand_in_target):
            rows.append((edition.label(name), edition.word(results.verdicts[name])))
    if "abc" in results:
        rows.append((edition.abc_label(), edition.show("abc")))
    return rows


def overview(edition: Edition) -> list[str]:
    """The stock and its year, and then the cells under `OVERVIEW`."""
    results, definition, t = edition.results, edition.definition, edition.t
    name = t("{name} ({symbol})", name=definition.name[edition.language], symbol=definition.area[edition.language])
    abc = t("{name} ({symbol})", name=edition.show("abc"), symbol=results.years["abc"]) if edition.advises else MISSING
    abc = t("{amount}, indicative", amount=abc) if edition.advises and edition.is_proposal else abc
    draft = " " + t("DRAFT (reduced simulations)") if results.provenance["quick"] else ""
    name = t("{text} (simulated data)", text=name) if definition.report.simulated else name
    return [name + draft, str(results.year), *_standings(edition), abc]


def _standings(edition: Edition) -> list[str]:
    """Where the target is interim or is not the MSY level, the cell says so, and adds the standing against that."""
    verdicts, t = edition.results.verdicts, edition.t
    stock, *others = (
        capitalised(edition.word(verdicts[name])) if name in verdicts else MISSING
        for name in ("biomass_vs_target", "f_vs_fmsy", "trend")
    )
    if "level" in verdicts and "biomass_vs_target" not in verdicts:
        stock = t("{name} ({symbol})", name=capitalised(edition.word(verdicts["level"])), symbol=edition.label("level"))
    if edition.has_stand_in_target:
        target = uncapitalised(edition.label("target"))
        sides = [("biomass_vs_target", t("the {name}", name=target)), ("biomass_vs_msy", edition.symbol("biomass_msy"))]
        stock = capitalised(t("; ").join(t(SIDES[verdicts[name]], level=level) for name, level in sides))
    return [stock, *others]
