"""The adopted values and the management that a report prints, as settings."""

import numpy as np

from reportgen.runtime.messages import Message, about
from reportgen.stock.printed.report import Report
from reportgen.stock.printed.values import find_betas, find_curve, find_noise
from reportgen.tasks.importing.draft import Draft


def cited(report: Report) -> dict[str, str]:
    """Return the words by which a new report names this one as the source of a value."""
    return {"ja": f"{report.year} 年度の資源評価", "en": f"the assessment of fiscal year {report.year}"}


def add_advice(draft: Draft, report: Report, parameters: dict[str, np.ndarray]) -> None:
    """Set the reference points, the stock-recruitment curve and β that the report prints, as adopted values.

    `parameters` are its columns by age, such as Fmsy. Without a full set of reference points nothing is set.
    """
    values = {name: value.value for name, value in report.values.items()}
    source = cited(report)
    sb_msy = values.get("biomass_msy") or values.get("target")
    if not (
        sb_msy
        and {"msy", "limit", "ban"} <= set(values)
        and values["ban"] < values["limit"] <= values.get("target", sb_msy)
    ):
        how = Message(
            "No full set of reference points was found, so the stock gives no ABC. To compute both, add [projection] "
            "with beta = 0.8 to stock.toml."
        )
        draft.remarks.append(about("CHECK", how))
        draft.notes.append(how)
        return
    adopted = {"msy": values["msy"], "sb_msy": sb_msy, "limit": values["limit"], "ban": values["ban"]}
    if abs(values.get("target", sb_msy) / sb_msy - 1) > 0.01:
        adopted["target"] = values["target"]
        draft.set(
            "reference_points", Message("CHECK: Say how the target, which is not SBmsy, is defined."), target="spr"
        )
    draft.set("reference_points.adopted", source=source, **adopted)
    if "fmsy" in parameters:
        draft.set("reference_points.adopted", fmsy_at_age=parameters["fmsy"].tolist())
    _add_curve(draft, report)
    _add_projection(draft, report, parameters)


def _add_curve(draft: Draft, report: Report) -> None:
    """Adopt the printed stock-recruitment curve, if there is one."""
    curve = find_curve(report.pages)
    if not curve or not {"ssb", "recruitment"} <= set(report.found):
        return
    # Reports state a in several units, and not always rightly. It is within 30 times of recruits per spawner.
    per_spawner = report.found["recruitment"].values / report.found["ssb"].values
    usual = per_spawner["value"].median()
    thousands = 1000.0 ** round(np.log10(usual / float(curve["a"])) / 3)
    shape = curve.pop("curve")
    draft.set("recruitment", Message("CHECK: Add years = [first, last] where only some are used."), curve=shape)
    draft.set("recruitment.adopted", source=cited(report), **curve)
    unit = Message("CHECK: This is in thousands of recruits per tonne.")
    draft.set("recruitment.adopted", unit, a=float(curve["a"]) * thousands)


def _add_projection(draft: Draft, report: Report, parameters: dict[str, np.ndarray]) -> None:
    """Set β, how future recruits are drawn, and the weights that the report assumes for later years."""
    beta, by_year = find_betas(report.pages)
    if beta:
        draft.set("projection", beta=beta)
    else:
        draft.set("projection", Message("CHECK: This only stands in for it."), beta=0.8)
    coming = {year: own for year, own in by_year.items() if report.last + 1 < year <= report.last + 12}
    if coming:
        draft.set("projection", beta_by_year=coming)
    draft.set("projection", Message("CHECK: Choose lognormal, resample or backward."), noise=find_noise(report.pages))
    for name in sorted(name for name in parameters if name.startswith("weight_at_age from ")):
        draft.set(f"projection.period#{name}", from_year=int(name[-4:]))
        draft.set(f"projection.period#{name}", Message("These are in kg."), weight_at_age=parameters[name].tolist())
