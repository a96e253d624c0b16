"""The cautions and the warnings on the advice as short notes, for the status table and the list of stocks."""

from collections.abc import Callable
from functools import partial
from typing import Any

from reportgen.language.basis import Basis, read_from
from reportgen.language.edition import Edition, capitalised, uncapitalised
from reportgen.language.facts.doubts import Bias, Doubts
from reportgen.language.facts.index_advice import IndexAdvice
from reportgen.language.facts.prospects import Prospects
from reportgen.language.locale import N_

CAUTIONS = {
    "residuals": N_("residuals show a trend or autocorrelation"),
    "imprecise": N_("the stock's level is very imprecisely estimated"),
    "process_error": N_("process error is estimated as next to 0"),
    "priors": N_("a verdict changes with the priors"),
    "bootstrap": N_("the estimate lies outside its bootstrap interval"),
    "bound": N_("a parameter has run to a bound"),
    "catchability": N_("catchability is poorly determined"),
    "regimes": N_("the data do not favour the regimes of recruitment"),
    "second_minimum": N_("the fit has a second minimum with another spawning biomass"),
    "extrapolation": N_("the MSY level is an extrapolation"),
    "reversal": N_("recomputed reference points would change a verdict"),
    "overruled": N_("a verdict is the authors' judgement"),
}


Mark = Callable[[str, Basis], str]  # takes a printed number and its basis, and gives what stands for it in a note


def _unmarked(printed: str, basis: Basis) -> str:
    return printed


def _quoted(edition: Edition, mark: Mark, name: str, value: float | None = None, **place: Any) -> str:
    """Return a result as a note gives it. The `value` of a series or a table comes with its year or its cell."""
    results = edition.results
    if value is None and name in results.values:
        value = results.values[name]
    elif value is None:
        value = results.latest(name)
        year = int(results.series[name].dropna().index[-1])
        place = {"first": year, "last": year}
    return mark(edition.show(name, value), read_from(edition, name, value, **place))


def comment(edition: Edition, mark: Mark = _unmarked) -> str:
    """Return all the notes as one paragraph, for the last row of the status table. It is empty if there are none."""
    notes = status_notes(edition, mark) + advice_notes(edition, mark)
    if edition.locale.ja:
        return "".join(f"{note}。" for note in notes)
    return " ".join(f"{note}." for note in notes)


def status_notes(edition: Edition, mark: Mark = _unmarked) -> list[str]:
    """Return a note for each caution on the stock's status."""
    doubts = Doubts(edition)
    biases = {"stock_bias": doubts.stock_bias, "pressure_bias": doubts.pressure_bias}
    notes = []
    for caution in doubts.cautions:
        bias = biases.get(caution)
        if bias:
            notes.append(_bias_note(edition, bias, mark))
        elif caution == "unsure":
            levels = edition.locale.join([edition.symbol(each.level) for each in doubts.unsure])
            notes.append(edition.t("the 90% interval of the estimate includes {levels}", levels=levels))
        elif caution == "residuals" and IndexAdvice(edition).rests_on_model:
            notes.append(edition.t("the residuals of the model behind the index show a trend or autocorrelation"))
        elif caution == "short":
            notes.append(edition.t("the series is short ({count} years)", count=doubts.series_years))
        else:
            notes.append(edition.t(CAUTIONS[caution]))
    return [capitalised(note) for note in notes]


def _bias_note(edition: Edition, bias: Bias, mark: Mark) -> str:
    t = edition.t
    show = partial(_quoted, edition, mark)
    too_high = N_("recent {quantity} tends to be overestimated (Mohn's ρ = {rho})")
    too_low = N_("recent {quantity} tends to be underestimated (Mohn's ρ = {rho})")
    label = edition.label(bias.quantity)
    quantity = label if bias.quantity == "f_over_fmsy" else uncapitalised(label)
    note = t(too_high if bias.too_high else too_low, quantity=quantity, rho=show(bias.rho))
    ratios = [
        t("{ratio} times {level}", ratio=show(f"rho_adjusted_over_{level}"), level=edition.symbol(level))
        for level in bias.levels
    ]
    if not ratios:
        return note
    return t("{note}; adjusted, it is {ratios}", note=note, ratios=edition.locale.join(ratios))


def advice_notes(edition: Edition, mark: Mark = _unmarked) -> list[str]:
    """Return a note for each thing that a reader of the ABC alone would not expect."""
    prospects, t, year = Prospects(edition), edition.t, edition.locale.year
    show = partial(_quoted, edition, mark)
    notes = []
    is_calculated_catch = IndexAdvice(edition).is_calculated_catch
    if prospects.is_banned and is_calculated_catch:
        notes.append(t("The calculated catch is 0 because of the fishing ban"))
    elif prospects.is_banned:
        notes.append(t("The ABC is 0 because of the fishing ban"))
    if prospects.is_capped:
        uncapped = show("uncapped.catch")
        notes.append(t("The change in catch is capped; the rule alone gives {amount}", amount=uncapped))
    if prospects.gap_to_catch and is_calculated_catch:
        notes.append(t("The calculated catch is {ratio} times the last catch", ratio=show("abc_over_catch")))
    elif prospects.gap_to_catch:
        notes.append(t("The ABC is {ratio} times the last catch", ratio=show("abc_over_catch")))
    if prospects.gap_to_msy:
        notes.append(t("The ABC is {ratio} times MSY", ratio=show("abc_over_msy")))
    for move in prospects.steep_moves:
        falls = N_("{quantity} is projected to fall to {amount} in {year}")
        rises = N_("{quantity} is projected to rise to {amount} in {year}")
        projected = edition.results.series[prospects.projected][move.last]
        amount = show(prospects.projected, projected, first=int(move.last), last=int(move.last))
        quantity = edition.label(edition.measure)
        note = t(falls if move.falls else rises, quantity=quantity, amount=amount, year=year(move.last))
        if move.under:
            note = t("{note} (below {level})", note=note, level=edition.symbol(move.under))
        notes.append(note)
    if prospects.goal_is_unlikely:
        goal = edition.results.years["goal"]
        chances = edition.results.tables["projection.above_target"]
        row = prospects.rule_row
        chance = show("projection.above_target", chances[goal][row], row=str(row), column=str(goal))
        notes.append(t("The chance of being above the target in {year} is {chance}", year=year(goal), chance=chance))
    return notes
