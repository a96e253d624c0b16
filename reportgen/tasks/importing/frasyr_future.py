"""The arguments of frasyr's make_future_data() as [projection]."""

from typing import Any

import numpy as np
import pandas as pd

from reportgen.runtime.messages import Message
from reportgen.stock.reading.r_objects import Saved
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.frasyr_advice import note_unusual
from reportgen.tasks.importing.frasyr_arguments import Arguments, set_current_f
from reportgen.tasks.importing.units import Units

BIOLOGY = {
    "waa": "weight_at_age",
    "waa_catch": "catch_weight_at_age",
    "maa": "maturity_at_age",
    "M": "natural_mortality",
}
TRANSLATED = {
    "res_vpa", "res_SR", "nsim", "nyear", "future_initial_year_name", "faa_year", "currentF", "futureF", "HCR_beta",
    "HCR_beta_year", "HCR_Blimit", "HCR_Bban", "HCR_year_lag", "resid_type", "backward_duration", "fix_recruit",
    "fix_wcatch", "regime_shift_option", "start_random_rec_year_name", "start_biopar_year_name", "waa_fun",
    "HCR_TAC_upper_CV", "HCR_TAC_lower_CV", "HCR_TAC_reserve_rate", "HCR_TAC_carry_rate",
    *BIOLOGY, *(f"{name}_year" for name in BIOLOGY),
}  # fmt: skip
WITHOUT_EFFECT = {"seed_number", "silent", "start_waafun_year_name", "start_maafun_year_name", "max_F", "plus_age"}
USUAL_SIMULATIONS = 10_000


def set_projection(draft: Draft, saved: Saved, units: Units, years: list[int], is_own: bool) -> None:
    """Those behind the reference points are not a projection's own, and give only its biology and its noise."""
    given, last = Arguments(saved.input), years[-1]
    stated_beta = {key: own for key, own in draft.sections.get("projection", {}).items() if key.startswith("beta")}
    draft.remove("projection")
    draft.set("projection", Message("CHECK: This only stands in for it."), beta=0.8)
    draft.sections["projection"] |= stated_beta
    draft.set("projection", noise=given.one("resid_type", "lognormal"))
    if given.one("resid_type") == "backward":
        draft.set("projection", block_years=int(given.one("backward_duration", 5)))
    if given.one("waa_fun"):
        draft.set(
            "projection", density_weight="stock" if draft.get("data", "catch_weight_at_age") else "stock_and_catch"
        )
    _set_biology(draft, given, units, years)
    if not is_own:
        return
    horizon = min(500, max(2, int(given.one("future_initial_year_name", last) + given.one("nyear", 12)) - last))
    draft.set("projection", years=horizon)
    if given.one("nsim", 0) > USUAL_SIMULATIONS:
        draft.set("projection", simulations=int(given.one("nsim")))
    elif given.one("nsim", USUAL_SIMULATIONS) < USUAL_SIMULATIONS:
        draft.details.append(
            Message("nsim: It is raised to {usual_simulations:,}.", usual_simulations=USUAL_SIMULATIONS)
        )
    first_random = int(given.one("start_random_rec_year_name", last + 1)) - last
    if 1 < first_random <= 10:
        draft.set("projection", first_random_year=first_random)
    if given.all("currentF"):
        draft.set("projection", current_f_at_age=given.all("currentF"))
    elif given.all("faa_year"):
        set_current_f(draft, _as_years(given.all("faa_year"), years), years, "faa_year")
    lost = [
        *_set_rule(draft, given, last, horizon),
        *_set_fixed(draft, given, units, range(last + 1, last + horizon + 1)),
    ]
    usual = {
        "bias_correction": True, "HCR_function_name": "HCR_default", "max_exploitation_rate": 0.99,
        "start_ABC_year_name": last + 2, "start_F_year_name": last + 1, "recruit_intercept": 0,
        "resample_year_range": 0,
        "Pope": draft.get("model", "catch_equation") != "baranov", "plus_group": draft.get("model", "plus_group", True),
    }  # fmt: skip
    if not 1 <= first_random <= 10:
        lost.append("start_random_rec_year_name")
    note_unusual(draft, saved, [*lost, *given.unusual(TRANSLATED | WITHOUT_EFFECT, usual)])


def _as_years(stated: list[Any], years: list[int]) -> list[int]:
    """frasyr counts negative ones back from the end."""
    return sorted(int(year) if year > 0 else years[-1] + 1 + int(year) for year in stated if year is not None)


def _set_biology(draft: Draft, given: Arguments, units: Units, years: list[int]) -> None:
    """Means of the latest years move on with the data. Any others are stated."""
    windows = {name: _as_years(given.all(f"{name}_year"), years) for name in BIOLOGY}
    recent = windows["waa"] if windows["waa"] and windows["waa"] == years[-len(windows["waa"]) :] else years[-3:]
    draft.set("reference_points", **({"biology_years": len(recent)} if len(recent) != 3 else {}))
    for name, key in BIOLOGY.items():
        table, values = (
            draft.frame("data", key),
            np.array(given.all(name), float) * (units.kg if "weight" in key else 1),
        )
        if not values.size and windows[name] not in ([], recent) and table is not None:
            setting = draft.get("data", key)
            in_grams = isinstance(setting, dict) and setting["unit"] == "g"
            values = pd.DataFrame(table).reindex(windows[name]).mean().to_numpy() / (1000 if in_grams else 1)
        if (
            values.size
            and np.isfinite(values).all()
            and (name != "waa_catch" or draft.get("data", key) or given.all(name))
        ):
            start = int(given.one("start_biopar_year_name", years[-1] + 1))
            draft.set(f"projection.period#{start}", from_year=start, **{key: values.tolist()})


def _set_rule(draft: Draft, given: Arguments, last: int, horizon: int) -> list[str]:
    """Gives the arguments that could not be taken."""
    lost, by_year = [], given.within("HCR_beta_year")
    if given.one("HCR_Blimit", -1) > 0:
        draft.set("projection", beta=given.one("HCR_beta", 1))
        draft.sections["projection"].pop("beta_by_year", None)
        fmsy, own = draft.get("reference_points.adopted", "fmsy_at_age"), given.all("futureF")
        if (
            own
            and not (fmsy and np.allclose(own, fmsy, rtol=1e-4))
            and not draft.get("reference_points.adopted", "target")
        ):
            set_future_f(draft, own, last)
        if not draft.get("reference_points.adopted", "limit"):
            lost += ["HCR_Blimit", "HCR_Bban"]
    else:
        draft.notes.append(
            Message("The stored projection has no control rule, so its futureF and HCR_beta give no ABC.")
        )
    if betas := {
        int(y): b for y, b in zip(by_year.all("year"), by_year.all("beta"), strict=True) if 1 < y - last <= horizon
    }:
        draft.set("projection", beta_by_year=betas)
    if lag := abs(int(given.one("HCR_year_lag", 0))):
        draft.set("projection", rule_lag=lag)
    limits = [given.all(f"HCR_TAC_{side}_CV") for side in ("upper", "lower")]
    limited = [n for n, limit in enumerate(limits[0]) if limit is not None]
    if (
        limits[0] == limits[1]
        and len({limits[0][n] for n in limited}) == 1
        and len(limited) == limited[-1] - limited[0] + 1
    ):
        draft.set("projection", change_limit_percent=100 * limits[0][limited[0]])
        if len(limits[0]) > 1:
            draft.set("projection", "CHECK", change_limit_years=[last + 2 + limited[0], last + 2 + limited[-1]])
    else:
        lost += Arguments({n: v for n, v in given.given.items() if str(n).endswith("_CV")}).unusual(set(), {})
    rates = [{*given.all(f"HCR_TAC_{name}_rate")} - {None} for name in ("reserve", "carry")]
    if len(rates[0]) == 1 and len(rates[1]) <= 1 and min(rates[0]) > 0:
        draft.set(
            "projection.carry_over", left_percent=100 * min(rates[0]), most_percent=100 * min(rates[1], default=0)
        )
    elif rates[0] - {0}:
        lost.append("HCR_TAC_reserve_rate")
    return lost


def set_future_f(draft: Draft, f: list[float], last: int) -> None:
    starts = [draft.get(section, "from_year") for section in draft.within("projection.period")]
    start = min([*starts, last + 2])
    draft.set(f"projection.period#{start}", from_year=start, f_at_age=f)
    for later in sorted(year for year in starts if year > start):  # periods stand in the order of their years
        draft.sections[f"projection.period#{later}"] = draft.sections.pop(f"projection.period#{later}")


def _set_fixed(draft: Draft, given: Arguments, units: Units, years: range) -> list[str]:
    """Recruits and catches. Gives the arguments that could not be taken whole."""
    lost = []
    for name, column in (("fix_recruit", "rec"), ("fix_wcatch", "wcatch")):
        stated, values = given.within(name).all("year"), given.within(name).all(column)
        fixed = {int(year): value for year, value in zip(stated, values, strict=False) if year in years}
        if len(stated) != len(values) or len(fixed) < len(stated):
            lost.append(name)
        if fixed and len(stated) == len(values) and column == "rec":
            draft.set("projection.recruits", by_year=fixed, unit=units.count)
        elif fixed and len(stated) == len(values):
            draft.set("projection", catch_by_year={year: catch * units.tonnes for year, catch in fixed.items()})
    return lost
