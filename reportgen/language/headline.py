"""The few values that sum up an assessment."""

from reportgen.language.edition import Edition, capitalised, uncapitalised
from reportgen.language.locale import MISSING, N_

OVERVIEW = (N_("Stock against the target"), N_("Fishing pressure against Fmsy"), N_("Trend"), "ABC")
SIDES = {"above": N_("above {level}"), "below": N_("below {level}"), "equal": N_("equal to {level}")}


def headline(edition: Edition) -> list[tuple[str, str]]:
    return [(label, shown) for _, label, shown in named_headline(edition)]


def named_headline(edition: Edition) -> list[tuple[str, str, str]]:
    """Return the name, the label and the printed value of each headline result."""
    results, t, rows = edition.results, edition.t, []
    for name in ("catch", "biomass", "ssb", "f_over_fmsy", "index_level", "catch_level"):
        if name in results:
            year = edition.locale.year(int(results.series[name].index[-1]))
            label = t("{quantity} in {year}", quantity=edition.label(name), year=year)
            rows.append((name, label, edition.show(name)))
    for name in ("msy", "target", "limit", "ban"):
        if name in results:
            rows.append((name, edition.label(name), edition.show(name)))
    for name in ("biomass_vs_target", "biomass_vs_msy", "biomass_vs_limit", "f_vs_fmsy", "level", "trend"):
        if name in results and (name != "biomass_vs_msy" or edition.has_stand_in_target):
            rows.append((name, edition.label(name), edition.word(results.verdicts[name])))
    if "abc" in results:
        rows.append(("abc", edition.abc_label(), edition.show("abc")))
    if "second_rule.abc" in results:
        rows.append(("second_rule.abc", t("The same by the second rule"), edition.show("second_rule.abc")))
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
    """The cells on the stock, on fishing pressure and on the trend."""
    pressure = _with_ratio(edition, _verdict(edition, "f_vs_fmsy"), "f_over_fmsy")
    return [_stock_standing(edition), pressure, _verdict(edition, "trend")]


def _stock_standing(edition: Edition) -> str:
    """Where the target is interim or is not the MSY level, the cell says so, and adds the standing against that.

    A stock without a target is placed by its level, or else against its own peak.
    """
    results, t = edition.results, edition.t
    if edition.has_stand_in_target:
        target = t("the {name}", name=uncapitalised(edition.label("target")))
        sides = []
        for level, name in (("target", target), ("msy", edition.symbol("biomass_msy"))):
            side = t(SIDES[results.verdicts[f"biomass_vs_{level}"]], level=name)
            sides.append(_with_ratio(edition, side, f"biomass_over_{level}"))
        return capitalised(t("; ").join(sides))
    if "biomass_vs_target" in results and edition.measure == "index_level":
        level = f"{uncapitalised(edition.label('index_level'))} {edition.show('index_level')}"
        return t("{name} ({symbol})", name=_verdict(edition, "biomass_vs_target"), symbol=level)
    if "biomass_vs_target" in results:
        return _with_ratio(edition, _verdict(edition, "biomass_vs_target"), "biomass_over_target")
    if "level" in results:
        return t("{name} ({symbol})", name=_verdict(edition, "level"), symbol=edition.label("level"))
    if "percent_of_peak" in results:
        return t("No target; {share} of its peak", share=edition.show("percent_of_peak"))
    return MISSING


def _verdict(edition: Edition, name: str) -> str:
    verdicts = edition.results.verdicts
    return capitalised(edition.word(verdicts[name])) if name in verdicts else MISSING


def _with_ratio(edition: Edition, words: str, ratio: str) -> str:
    if ratio not in edition.results:
        return words
    return edition.t("{standing} (ratio {ratio})", standing=words, ratio=edition.show(ratio))
