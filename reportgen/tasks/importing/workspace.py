"""Which of the saved results of frasyr belong to the one run that is imported."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.reading.r_objects import Saved
from reportgen.tasks.importing.frasyr_arguments import Arguments


@dataclass(frozen=True)
class Workspace:
    """`future` has the settings of the projection, and `basis` those behind the reference points."""

    fit: Saved | None
    curve: Saved | None
    points: Saved | None
    future: Saved | None
    basis: Saved | None
    projected: Saved | None
    passed_over: list[str]

    @classmethod
    def of(cls, saved: list[Saved], path: Path) -> "Workspace":
        def loose(*kinds: str) -> list[Saved]:
            return [each for each in saved if each.kind in kinds and not each.holder]

        def only(candidates: list[Saved], part: str) -> Saved | None:
            distinct = {
                _fingerprint(each.content.get(part, each.content.get("regime_pars"))): each for each in candidates[::-1]
            }
            if len(distinct) > 1:
                names = ", ".join(each.name for each in [*distinct.values()][::-1])
                raise mistake(
                    Message("The file holds several fits: {names}.", names=names),
                    Message("Save the fit with saveRDS()."),
                    path,
                )
            return next(iter(distinct.values()), None)

        points, futures = only(loose("est_MSYRP"), "summary"), loose("make_future_data")
        ruled = [each for each in futures if Arguments(each.input).one("HCR_Blimit", -1) > 0]
        future = next(iter(ruled or futures), None)
        basis = next((each for each in saved if (each.kind, each.holder) == ("make_future_data", "est_MSYRP")), None)

        def used(part: str, *kinds: str) -> Saved | None:
            """The one that the advice was made from, or else the only one."""
            for holder in filter(None, (future, points)):
                if own := [each for each in saved if each.kind in kinds and each.name.startswith(f"{holder.name}$")]:
                    return own[0]
            return only(loose(*kinds), part)

        fit, curve, runs = used("naa", "vpa"), used("pars", "fit.SR", "fit.SRregime"), loose("future_vpa")
        projected = runs[0] if len(runs) == 1 and len(futures) == 1 else None
        unused = [each for each in (*futures, *runs) if each is not future and each is not projected]
        for chosen, part in ((fit, "naa"), (curve, "pars")):
            own = _fingerprint(chosen.content.get(part)) if chosen else b""
            unused += [
                each for each in loose(chosen.kind if chosen else "") if _fingerprint(each.content.get(part)) != own
            ]
        return cls(fit, curve, points, future, basis, projected, [each.name for each in unused])


def _fingerprint(table: Any) -> bytes:
    return np.nan_to_num(pd.DataFrame(table).select_dtypes("number").to_numpy(float)).tobytes()
