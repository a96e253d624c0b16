"""The adopted values and the management that a report prints, as settings."""

import numpy as np

from reportgen.runtime.messages import Message
from reportgen.stock.printed.report import Report
from reportgen.stock.printed.values import find_betas, find_curve, find_noise
from reportgen.tasks.importing.draft import Draft


def cited(report: Report) -> dict[str, str]:
    return {"ja": f"{report.year} 年度の資源評価", "en": f"the assessment of fiscal year {report.year}"}


def add_advice(draft: Draft, report: Report, parameters: dict[str, np.ndarray]) -> None:
    values = {name: value.value for name, value in report.values.items()}
    source = cited(report)
    sb_msy = values.get("biomass_msy") or values.get("target")
    if not (
        sb_msy
        and {"msy", "limit", "ban"} <= set(values)
        and values["ban"] < values["limit"] <= values.get("target", sb_msy)
    ):
        draft.remarks.append(
            Message("CHECK: no full set of reference points was found. For them and an ABC, add [projection].")
        )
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
    if (curve := find_curve(report.pages)) and {"ssb", "recruitment"} <= set(report.found):
        # Reports state a in several units, and not always rightly. It is within 30 times of recruits per spawner.
        usual = (report.found["recruitment"].values / report.found["ssb"].values)["value"].median()
        thousands = 1000.0 ** round(np.log10(usual / float(curve["a"])) / 3)
        draft.set(
            "recruitment",
            Message("CHECK: Add years = [first, last] where only some are used."),
            curve=curve.pop("curve"),
        )
        draft.set("recruitment.adopted", source=source, **curve)
        draft.set(
            "recruitment.adopted",
            Message("CHECK: This is in thousands of recruits per tonne."),
            a=float(curve["a"]) * thousands,
        )
    beta, by_year = find_betas(report.pages)
    draft.set("projection", "" if beta else Message("CHECK: This only stands in for it."), beta=beta or 0.8)
    if by_year := {year: own for year, own in by_year.items() if report.last + 1 < year <= report.last + 12}:
        draft.set("projection", beta_by_year=by_year)
    draft.set("projection", Message("CHECK: Choose lognormal, resample or backward."), noise=find_noise(report.pages))
    for name in sorted(name for name in parameters if name.startswith("weight_at_age from ")):
        draft.set(f"projection.period#{name}", from_year=int(name[-4:]))
        draft.set(f"projection.period#{name}", Message("These are in kg."), weight_at_age=parameters[name].tolist())
