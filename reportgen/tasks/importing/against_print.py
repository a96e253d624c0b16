"""Tells the user how far a new stock is from its report: the largest gap first, each with its likely cause."""

from reportgen.results import Results
from reportgen.runtime.messages import Message, sentences
from reportgen.stock.printed.projections import find_projections
from reportgen.stock.printed.report import Report
from reportgen.stock.stored import published_results
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.gaps import Gap, largest_gap, pairs_of, told

# The settings of a model by age that each result most depends on, once the numbers and F are right.
SETTINGS_BY_AGE = {
    "catch": "data.catch",
    "catch_numbers": "data.catch_at_age",
    "catch_at_age": "data.catch_at_age",
    "catch_weight_at_age": "data.weight_at_age, data.catch_weight_at_age",
    "biomass": "data.weight_at_age",
    "biomass_at_age": "data.weight_at_age",
    "ssb": "data.maturity_at_age, model.spawning_time",
    "recruits_per_spawner": "data.maturity_at_age",
    "exploitation_rate": "data.catch, data.weight_at_age",
    "spr_percent": "data.maturity_at_age, data.natural_mortality",
    "wild_recruitment": "data.hatchery_share",
    "hatchery_recruitment": "data.hatchery_share",
    "f_over_fmsy": "reference_points.adopted.fmsy_at_age",
}
ON_WEIGHTS = ("ssb", "recruits_per_spawner", "spr_percent")
ON_THE_FIT = ("numbers_at_age", "f_at_age", "recruitment", "f")
REFERENCE_POINTS = ("target", "limit", "ban", "msy", "biomass_msy", "biomass_over_msy", "f_over_ftarget")


def compare_with_print(draft: Draft, reports: list[Report], results: Results) -> None:
    """Hold the results of the draft against its reports, whatever its kind of model.

    Each quantity that differs becomes a failed check, ahead of the others. Those that agree are named in one line.
    """
    gaps: dict[str, Gap] = {}
    compared = []
    for report in reports:
        for pair in pairs_of(published_results(report), results, find_projections(report.tables)):
            compared.append(pair.name)
            gap = largest_gap(pair)
            if gap:
                gaps.setdefault(pair.name, gap)
    lines = []
    for gap in sorted(gaps.values(), key=lambda gap: -gap.size):
        parts = [told(gap)]
        if gap.count > 1:
            parts.append(Message("{count} values differ.", count=gap.count))
        parts.append(Message("Look at {settings}.", settings=_likely_settings(draft, gap, gaps)))
        lines.append(sentences(*parts))
    if "projection.noise" in draft.unconfirmed and any(_is_of_the_future(gap) for gap in gaps.values()):
        draft.notes.append(
            Message(
                "The ABC depends on how future recruits are drawn, which tables do not tell. If the report resamples "
                'recent residuals, set projection.noise = "backward", and recruitment.years to the period it uses.'
            )
        )
    draft.failed[:0] = lines
    agreeing = ", ".join(name for name in dict.fromkeys(compared) if name not in gaps)
    if agreeing:
        draft.has.append(Message("A trial run gives these as they are printed: {names}.", names=agreeing))


def _is_of_the_future(gap: Gap) -> bool:
    return gap.name.startswith(("abc", "projection."))


def _likely_settings(draft: Draft, gap: Gap, gaps: dict[str, Gap]) -> str:
    """Name the settings that most likely cause a gap, given the kind of model and what else differs."""
    kind = draft.get("model", "kind")
    if gap.name == "catch":
        return "data.catch"
    if kind == "index":
        return "[[data.index]], [model]"
    if kind == "production":
        return "model.variant.priors, [[data.index]]"
    if _is_of_the_future(gap):
        return "projection.noise, recruitment.years, projection.recruits, projection.current_f_at_age"
    if gap.name in REFERENCE_POINTS:
        return "[reference_points]"
    is_given = bool(draft.within("model.given"))
    fit_differs = any(name in gaps for name in (*ON_THE_FIT, "biomass"))
    if not is_given and fit_differs and not gap.name.startswith("catch"):
        return "[model], [[data.index]], data.natural_mortality"
    weights = gaps.get("biomass")
    if gap.name in ON_WEIGHTS and weights and weights.year == gap.year:
        return "data.weight_at_age"
    return SETTINGS_BY_AGE.get(gap.name, "[model.given]" if is_given else "[model]")
