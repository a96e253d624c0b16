"""The failed diagnostics that bear on the verdicts, and what else to look at before a report is handed in."""

from collections.abc import Iterator
from fnmatch import filter as matching

from reportgen.language.edition import Edition, capitalised, uncapitalised
from reportgen.language.locale import N_
from reportgen.results import HISTORY, PROPOSAL

# By the pattern of the verdicts that failed.
FAILURES = {
    "*.precise": N_("the stock's level is very imprecisely estimated"),
    "*.process_error": N_("process error is estimated as next to 0"),
    "sweep.*.status_holds": N_("a verdict changes with the priors"),
    "bootstrap.holds_estimate": N_("the estimate lies outside its bootstrap interval"),
    "parameters_inside": N_("a parameter has run to a bound"),
    "q_identified": N_("catchability is poorly determined"),
    "sr.regimes_supported": N_("the data do not favour the regimes of recruitment"),
}
PATTERNS_IN_RESIDUALS = ("no_trend", "independence")


def cautions(edition: Edition) -> list[str]:
    """Return a clause for each diagnostic that fails, for a sentence that qualifies the verdicts."""
    results, t, join = edition.results, edition.t, edition.locale.join
    failed = [name for name, word in results.verdicts.items() if word == "fail" and not name.startswith(PROPOSAL)]
    found = []
    if f"mohn_rho.{edition.measure}.acceptable" in failed:
        rho, quantity = f"mohn_rho.{edition.measure}", uncapitalised(edition.label(edition.measure))
        too_high = N_("recent {quantity} tends to be overestimated (Mohn's ρ = {rho})")
        too_low = N_("recent {quantity} tends to be underestimated (Mohn's ρ = {rho})")
        found.append(t(too_high if results.values[rho] > 0 else too_low, quantity=quantity, rho=edition.show(rho)))
    suspects = [name.rpartition(".")[0] for name in failed if name.endswith(PATTERNS_IN_RESIDUALS)]
    names = [f"index.{index.id}" for index in edition.definition.data.index]
    patterned = [edition.label(name) for name in names if any(f".{each}".endswith(f".{name}") for each in suspects)]
    if matching(suspects, "one_step.age.*"):
        patterned.append(t("catch at age"))
    if matching(suspects, "survey_group.*"):
        patterned.append(t("the survey"))
    if patterned:
        found.append(t("residuals show a trend or autocorrelation ({names})", names=join(patterned)))
    if vague := [edition.label(name.removesuffix(".certain")) for name in matching(failed, "*.certain")]:
        found.append(t("the 90% interval includes 1 for {names}", names=join(vague)))
    if "second_minimum.ssb" in results:
        found.append(t("the fit has a second minimum with another spawning biomass"))
    return found + [t(clause) for pattern, clause in FAILURES.items() if matching(failed, pattern)]


def flips(edition: Edition) -> list[tuple[str, str, str]]:
    """The label, and the previous and the present word, of each verdict that differs from the last assessment's."""
    verdicts, prefix = edition.results.verdicts, f"{HISTORY}.previous."
    before = {name.removeprefix(prefix): word for name, word in verdicts.items() if name.startswith(prefix)}
    return [
        (edition.label(name), edition.word(word), edition.word(verdicts[name]))
        for name, word in before.items()
        if word != verdicts[name]
    ]


def reversals(edition: Edition, prefix: str) -> list[str]:
    """The verdicts that would be otherwise with the recomputed or the proposed reference points."""
    verdicts = edition.results.verdicts
    return [
        name
        for name in ("biomass_vs_target", "biomass_vs_msy", "biomass_vs_limit", "f_vs_ftarget", "f_vs_fmsy")
        if name != "biomass_vs_msy" or "f_over_ftarget" in edition.results
        if name in verdicts and verdicts.get(f"{prefix}.{name}", verdicts[name]) != verdicts[name]
    ]


def checklist(edition: Edition) -> Iterator[str]:
    results, t = edition.results, edition.t
    if results.provenance["quick"]:
        yield t("This is a draft. Build it again without --quick.")
    if edition.results.what_if:
        yield t("This is a what-if. Build the assessment itself without --set.")
    yield from (t("Diagnostics: {clause}.", clause=clause) for clause in cautions(edition))
    for label, old, new in flips(edition):
        yield t('{verdict} has changed from "{old}" to "{new}".', verdict=capitalised(label), old=old, new=new)
    if results.verdicts.get("goal") == "fail":
        yield t("The goal for {year} is not expected to be met.", year=edition.locale.year(results.years["goal"]))
    if "reference-points" in results.provenance.get("documents", ()) and not edition.beta_reason:
        values = (edition.proposal or edition).results.values
        if values.get("projection.beta", 5) < values.get("recommended_beta", 0):
            yield t("β is lower than the criteria allow. Say why in beta_reason.")
    if matching(results.verdicts, "computed.*"):
        yield t("A verdict is overruled. Confirm that the reason still holds.")
    if "provisional" in results.years:
        yield t("The catch is provisional from {year}.", year=edition.locale.year(results.years["provisional"]))
    if edition.definition.report.notice:
        yield t("The first page carries a notice.")
