"""The saved results of fit.SR, fit.SRregime and est_MSYRP as [recruitment] and [reference_points]."""

import re
from typing import Any

import numpy as np
import pandas as pd

from reportgen.runtime.messages import Message
from reportgen.stock.reading.r_objects import Saved
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.frasyr_arguments import Arguments
from reportgen.tasks.importing.units import Units

SOURCE = {"ja": "frasyr の計算結果", "en": "a run of frasyr"}
HELD = Message("CHECK: These are held as adopted. Remove the section to estimate them anew.")
CURVES = {"HS": "hockey_stick", "BH": "beverton_holt", "RI": "ricker"}
# Beside those that are translated, these steer the optimiser or the printing.
OF_CURVE = {
    "SRdata", "SR", "method", "AR", "out.AR", "w", "regime.year", "regime.key", "regime.par", "use.fit.SR", "hessian",
    "length", "max.ssb.pred", "p0", "is_jitter", "gamma", "plus_group", "bio_par", "rep.opt", "TMB",
}  # fmt: skip


def note_unusual(draft: Draft, saved: Saved, names: list[str]) -> None:
    if names:
        draft.notes.append(
            Message("{kind}: These arguments have no counterpart: {names}.", kind=saved.kind, names=", ".join(names))
        )


def pairs_of(curve: Saved) -> pd.DataFrame:
    columns = Arguments(curve.input).within("SRdata")
    return pd.DataFrame({name: columns.all(name) for name in ("R", "SSB")}, [*map(int, columns.all("year"))])


def set_curve(draft: Draft, saved: Saved, units: Units, years: list[int], future: Arguments) -> None:
    """`years` are those of recruits whose parents are in the data."""
    given = Arguments(saved.input)
    if (shape := CURVES.get(given.one("SR", "HS"))) is None:
        note_unusual(draft, saved, ["SR"])
        return
    draft.remove("recruitment")
    draft.set("recruitment", curve=shape, method="least_absolute" if given.one("method") == "L1" else "least_squares")
    if given.one("AR"):
        draft.set("recruitment", autocorrelation="two_step" if given.one("out.AR") else "joint")
    listed = pairs_of(saved).index.tolist()
    weights = given.all("w") or given.within("SRdata").all("weight") or [1] * len(listed)
    used = [year for year, weight in zip(listed, weights, strict=False) if weight and year in years] or years
    if (used[0], used[-1]) != (years[0], years[-1]):
        draft.set("recruitment", years=[used[0], used[-1]])
    if left_out := sorted(set(range(used[0], used[-1])) - set(used)):
        draft.set("recruitment", leave_out=left_out)
    stored = (
        _set_regimes(draft, saved, future) if saved.kind == "fit.SRregime" else Arguments(saved.content).within("pars")
    )
    draft.set("recruitment.adopted", HELD, source=SOURCE)
    draft.set(
        "recruitment.adopted",
        a=stored.one("a") * units.thousands / units.tonnes,
        b=stored.one("b") * units.tonnes ** (1 if shape == "hockey_stick" else -1),
        sigma=stored.one("sd"),
        rho=stored.one("rho", 0.0),
    )
    unusual = [*given.unusual(OF_CURVE, {})]
    if not set(weights) <= {0, 1}:
        unusual.append("w")
    note_unusual(draft, saved, unusual)


def _set_regimes(draft: Draft, saved: Saved, future: Arguments) -> Arguments:
    """Gives the parameters of the regime that is projected."""
    given, table = Arguments(saved.input), pd.DataFrame(saved.content["regime_pars"])
    changes = [int(year) for year in given.all("regime.year")]
    order = [*map(_regime, given.all("regime.key") or range(len(changes) + 1))]
    use = _regime(future.within("regime_shift_option").one("future_regime", order[-1]))
    vary = [{"sd": "sigma"}.get(name, name) for name in given.all("regime.par")] or ["a", "b", "sigma"]
    draft.set("recruitment.regimes", changes=changes, order=order, vary=vary, use=use)
    row = table[table["regime"].map(_regime) == use]
    return Arguments({name: row[name].to_numpy(float) for name in ("a", "b", "sd")})


def _regime(key: Any) -> str:
    return f"{key:g}" if isinstance(key, float) else str(key)


def levels_of(saved: Saved) -> dict[str, pd.Series]:
    """The rows of est_MSYRP's summary for MSY and for each level that is defined. Undefined ones are the usual."""
    summary = pd.DataFrame(saved.content["summary"])
    summary = summary.assign(**{"RP.definition": summary.get("RP.definition", "")})
    rows = {str(row[key]): row for key in ("RP_name", "RP.definition") for _, row in summary.iloc[::-1].iterrows()}
    names = {
        "msy": ("MSY",), "target": ("Btarget0", "MSY"), "limit": ("Blimit0", "PGY_0.6_lower"),
        "ban": ("Bban0", "PGY_0.1_lower"),
    }  # fmt: skip
    return {level: rows[found[0]] for level, own in names.items() if (found := [name for name in own if name in rows])}


def set_points(draft: Draft, saved: Saved, units: Units, future: Arguments) -> None:
    """The limit and the ban level of a projection's rule come before those of the summary."""
    rows = levels_of(saved)
    ssb = {level: float(row["SSB"]) * units.tonnes for level, row in rows.items()}
    if future.one("HCR_Blimit", -1) > 0:
        ssb |= {
            "limit": future.one("HCR_Blimit") * units.tonnes,
            "ban": max(0, future.one("HCR_Bban", 0)) * units.tonnes,
        }
    if len(ssb) < 4 or not ssb["ban"] < ssb["limit"] <= ssb["target"]:
        draft.failed.append(
            Message("{name}: It has no full set of reference points, so they are estimated anew.", name=saved.name)
        )
        draft.set("reference_points")
        return
    draft.remove("reference_points")
    draft.set("reference_points")
    for level in ("limit", "ban"):
        if level in rows and (fraction := re.fullmatch(r"PGY_(0\.\d+)_lower", str(rows[level]["RP_name"]))):
            draft.set("reference_points", **{f"{level}_msy_fraction": float(fraction[1])})
        else:
            draft.notes.append(
                Message(
                    "{level}: It is not a share of MSY, so say in [reference_points] how it is defined.", level=level
                )
            )
    msy, target = rows["msy"], rows["target"]
    draft.set("reference_points.adopted", HELD, source=SOURCE)
    draft.set("reference_points.adopted", msy=float(msy["Catch"]) * units.tonnes, sb_msy=ssb["msy"])
    draft.set("reference_points.adopted", limit=ssb["limit"], ban=ssb["ban"], fmsy_at_age=f_at_age(msy))
    if target["RP_name"] != "MSY":
        percent = {"target_spr_percent": 100 * float(target["perSPR"])} if "perSPR" in target else {}
        draft.set(
            "reference_points",
            Message("CHECK: Say how the target, which is not SBmsy, is defined."),
            target="spr",
            **percent,
        )
        catch = float(target["Catch"]) * units.tonnes
        draft.set("reference_points.adopted", target=ssb["target"], target_catch=catch, **percent)


def f_at_age(row: pd.Series) -> list[float]:
    return np.array([row[name] for name in row.index if re.fullmatch(r"F\d+", str(name))], float).tolist()
