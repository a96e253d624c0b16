"""The arguments of frasyr's vpa() as settings. docs/from-frasyr-or-spict.md has the same table in words."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from reportgen.runtime.messages import Message
from reportgen.tasks.importing.draft import Draft

TRANSLATED = {
    "dat", "tf.year", "rec", "rec.year", "rec.new", "last.year", "last.catch.zero", "Pope", "tune", "abund", "min.age",
    "max.age", "af", "p.m", "index.w", "use.index", "scale", "alpha", "min.caa", "term.F", "plus.group", "sel.update",
    "sel.def", "sel.f", "ave_S", "est.method", "b.est", "b.fix", "q.fix", "sigma.constraint", "lambda", "beta",
    "penalty", "eta", "eta.age", "fc.year", "p.pope", "ssb.def", "ssb.lag",
}  # fmt: skip
# These steer the optimiser or the printing, or act only beside an argument that has no counterpart.
WITHOUT_EFFECT = {
    "p.init", "optimizer", "Lower", "Upper", "hessian", "maxit", "d", "max.dd", "max.iter", "plot", "plot.year", "TMB",
    "tmb.file", "sdreport", "faa0", "naa0", "rps.year", "base", "add.p.ini", "q.const", "b.const", "sigma.const",
    "penalty_age", "no_eta_age", "use.equ",
}  # fmt: skip
# Any other must be unset, FALSE, or as here.
USUAL = {"link": "id", "stat.tf": "mean"}
SPAWNING_TIMES = {"i": 0.0, "m": 0.5, "l": 1.0}
# By `abund`: what it measures, whether later in the year, and whether by selectivity.
ABUNDANCES = {
    "N": ("numbers", False, False), "B": ("biomass", False, False), "SSB": ("ssb", False, False),
    "Nm": ("numbers", True, False), "Bm": ("biomass", True, False), "SSBm": ("ssb", True, False),
    "SSBmsj": ("ssb", True, False), "Ns": ("numbers", False, True), "Bs": ("biomass", False, True),
}  # fmt: skip
SCALES = {"maxage": "oldest", "max": "highest", "mean": "sum"}
PENALTIES = {"p": "estimated_f", "f": "f_change", "s": "selectivity_change"}


@dataclass(frozen=True)
class Arguments:
    given: Mapping[str, Any]

    def all(self, name: str) -> list[Any]:
        """As a list, with None for NA."""
        values = (
            []
            if not isinstance(self.given.get(name), np.ndarray)
            else np.ma.ravel(np.ma.asarray(self.given[name])).tolist()
        )
        return [None if value != value else value for value in values]

    def one(self, name: str, usual: Any = None) -> Any:
        return next((value for value in self.all(name) if value is not None), usual)

    def within(self, name: str) -> "Arguments":
        """Those of a list or a data frame."""
        part = self.given.get(name)
        if isinstance(part, pd.DataFrame):
            return Arguments({str(column): part[column].to_numpy() for column in part})
        return Arguments(part if isinstance(part, dict) else {})

    def unusual(self, known: set[str], usual: Mapping[str, Any]) -> list[str]:
        """Those that are not `known`, and are set to other than what is `usual`, or else than FALSE."""
        named = []
        for name in (str(name) for name in self.given if name not in known):
            values = self.all(name) if isinstance(self.given[name], np.ndarray | None) else [True]
            if any(value != usual[name] if name in usual else value not in (None, False) for value in values):
                named.append(name)
        return named

    def used_indices(self, count: int) -> list[int]:
        chosen = self.all("use.index")
        return [int(n) - 1 for n in chosen] if chosen and chosen != ["all"] else list(range(count))

    def of_index(self, name: str, row: int, count: int, usual: Any = None) -> Any:
        """R recycles a single value, and a list may be of all the indices or of those used."""
        values, used = self.all(name), self.used_indices(count)
        position = row if len(values) == count else used.index(row) if row in used else 0
        return usual if not values or (value := values[position % len(values)]) is None else value

    def without_counterpart(self) -> list[str]:
        known: dict[str, Any] = {"sel.def": SCALES, "penalty": PENALTIES, "term.F": ("max", "all")}
        known |= {"ssb.def": SPAWNING_TIMES, "ssb.lag": (0, 1)}
        known |= {"abund": ABUNDANCES, "est.method": ("ls", "ml"), "af": (None, 0, 1)} if self.one("tune") else {}
        named = [name for name, allowed in known.items() if any(value not in allowed for value in self.all(name))]
        return [*named, *self.unusual(TRANSLATED | WITHOUT_EFFECT, USUAL)]


def set_model(draft: Draft, arguments: Arguments, years: list[int], ages: list[int], count_unit: str) -> None:
    """`years` are those of catch."""
    one, tuned = arguments.one, arguments.one("tune", False)
    settings: dict[str, Any] = {"peels": "frasyr"}
    if not one("Pope", True):
        settings["catch_equation"] = "baranov"
    elif one("p.pope", 0.5) != 0.5:
        settings["catch_time"] = one("p.pope")
    if spawning_time := SPAWNING_TIMES.get(one("ssb.def")):
        settings["spawning_time"] = spawning_time
    if one("ssb.lag") == 1:
        settings["ssb_lag"] = 1
    if not one("plus.group", True):
        settings["plus_group"] = False
    if one("alpha", 1) != 1:
        settings["alpha"] = one("alpha")
        settings |= {"alpha_on": "odds"} if one("Pope", True) and one("plus.group", True) else {}
    selectivity: dict[str, Any] = {}
    window = [int(year) for year in arguments.all("tf.year")] or years[-4:-1]
    if window[-1] < years[-1] - 1 and window[0] >= years[0]:
        selectivity["years"] = [window[0], window[-1]]
    else:
        settings["terminal_years"] = len(window)
    if tuned:
        stated = arguments.all("sel.f") if not one("sel.update") else []
        by_selectivity = one("sel.update") or stated
        settings["terminal_f"] = "each_age" if one("term.F") == "all" else "selectivity" if by_selectivity else "oldest"
        settings["index_sigma"] = "each" if one("est.method") == "ml" else "common"
        selectivity |= {
            "average": "selectivity" if one("ave_S", True) else "f",
            "scale": SCALES.get(one("sel.def"), "highest"),
        }
        selectivity |= {"at_age": stated} if stated and one("term.F") != "all" else {}
    draft.set("model", **settings)
    if selectivity:
        draft.set("model.selectivity", **selectivity)
    if tuned and one("lambda", 0):
        draft.set(
            "model.penalty", weight=one("lambda"), on=PENALTIES.get(one("penalty"), "estimated_f"), power=one("beta", 2)
        )
        if one("eta") is not None:
            named = [ages[0] + int(position) for position in arguments.all("eta.age") or [0]]
            draft.set("model.penalty", eta=one("eta"), eta_ages=[min(named), max(named)])
    recruits = dict(zip((int(year) for year in arguments.all("rec.year")), arguments.all("rec"), strict=False))
    if one("rec.new") and one("last.catch.zero"):
        recruits[years[-1] + 1] = one("rec.new")
    if recruits := {
        year: count
        for year, count in recruits.items()
        if count and years[0] <= year <= years[-1] + bool(one("last.catch.zero"))
    }:
        draft.set("model.recruits", by_year=recruits, unit=count_unit)
    set_current_f(draft, arguments.all("fc.year"), years, "fc.year")


def set_current_f(draft: Draft, stated: list[Any], years: list[int], argument: str) -> None:
    """Years that end with the data move on with them."""
    if current := sorted({int(year) for year in stated if year in years}):
        draft.remove("status")
        if current != years[-len(current) :] or len(current) > 20:
            draft.set("status", current_f_of=current)
        elif len(current) != 3:
            draft.set("status", current_f_years=len(current))
    if len(current) < len(set(stated)):
        draft.notes.append(Message("{argument}: Its years outside the data are left out.", argument=argument))


def index_settings(arguments: Arguments, row: int, count: int, ages: list[int], thousands: float) -> dict[str, Any]:
    """`thousands` is the size of frasyr's unit of numbers."""

    def own(name: str, usual: Any = None) -> Any:
        return arguments.of_index(name, row, count, usual)

    if not arguments.one("tune") or row not in arguments.used_indices(count) or not own("index.w", 1):
        return {"fit": False}
    measures, later, by_selectivity = ABUNDANCES.get(own("abund"), ABUNDANCES["B"])
    settings: dict[str, Any] = {"measures": measures}
    if measures != "ssb":
        settings["ages"] = [min(ages[0] + int(own(name, 0)), ages[-1]) for name in ("min.age", "max.age")]
    if later:
        settings |= {"elapsed": own("p.m", 0.5), "after_fishing": bool(own("af", 1))}
    if by_selectivity:
        settings["by_selectivity"] = True
    if own("index.w", 1) != 1:
        settings["weight"] = own("index.w")
    settings["b"] = own("b.fix", "estimate") if arguments.one("b.est") else 1
    if own("q.fix") and settings["b"] != "estimate":
        settings["q"] = (
            own("q.fix") / (thousands if measures == "numbers" else arguments.one("scale", 1000)) ** settings["b"]
        )
    if arguments.one("est.method") == "ml" and len(arguments.all("sigma.constraint")) > 1:
        settings["sigma_group"] = f"group{int(own('sigma.constraint'))}"
    return settings
