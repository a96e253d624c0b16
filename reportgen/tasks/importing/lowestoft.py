"""A state-space stock from a folder of Lowestoft files, with the defaults of ICES's stockassessment."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.files import listed
from reportgen.stock.lowestoft import STEMS, SUFFIXES, Fleet, LowestoftFile, find_files
from reportgen.tasks.importing.draft import Draft

REQUIRED = ("weight_at_age", "maturity_at_age", "natural_mortality", "surveys")
UNITS = {"catch_at_age": "thousand", "weight_at_age": "kg", "catch_weight_at_age": "kg"}
SPAWNING = ("f_before_spawning", "m_before_spawning")


def lowestoft_stock(folder: Path, stock_id: str) -> Draft:
    files = {name: LowestoftFile(path) for name, path in find_files(folder).items()}
    for name in (name for name in REQUIRED if name not in files):
        raise mistake(
            Message("There is no table for {name}.", name=name), Message("Add {stem}.dat.", stem=STEMS[name][0]), folder
        )
    tables = {name: file.table() for name, file in files.items() if name != "surveys"}
    catch = tables["catch_at_age"] = tables["catch_at_age"].where(tables["catch_at_age"] >= 0)
    years = catch.index[: len(catch) - (not catch.iloc[-1].any())]
    draft = Draft.of(folder.resolve().name, stock_id, int(years[-1]) + 1)
    for name, table in tables.items():
        if not (set(catch.columns) <= set(table.columns) and set(years) <= set(table.index)):
            span = f"{years[0]}-{years[-1]}"
            message = Message(
                "The table does not cover {span} and ages {first_age}-{last_age}, as the catch does.",
                span=span,
                first_age=catch.columns[0],
                last_age=catch.columns[-1],
            )
            raise mistake(message, Message("Fill it in."), files[name].path)
        if table.shape[1] > catch.shape[1]:
            draft.failed.append(
                Message("{name} has more ages than the catch, and those are left out.", name=files[name].path.name)
            )
        if name not in SPAWNING:
            setting = draft.table(name, table[catch.columns], UNITS.get(name, ""))
            comment = Message("CHECK: the files state no unit.") if name in UNITS else ""
            draft.set("data", comment, **{name: setting})
    _add_indices(draft, files["surveys"].fleets(), catch.columns)
    draft.set("model", kind="state_space")
    draft.set(
        "model", Message("CHECK: the files hold no settings, and these are ICES's defaults."), survival_sigma="estimate"
    )
    draft.set("model", recruitment="random_walk", first_years="modelled", plus_group=True)
    _add_spawning_time(draft, [np.ravel(tables.get(name, 0.0)) for name in SPAWNING])
    for file in (file for file in files.values() if file.unread):
        draft.failed.append(
            Message(
                "{name} has numbers beyond its header's years or ages, first on line {unread}.",
                name=file.path.name,
                unread=file.unread[0],
            )
        )
    read = {file.path for file in files.values()}
    if others := sorted(
        path.name for path in listed(folder) if path.suffix.lower() == SUFFIXES[0] and path not in read
    ):
        draft.notes.append(
            Message("These files are not used, so the catch includes any discards: {others}.", others=", ".join(others))
        )
    draft.remarks.append("For reference points and an ABC, add [projection] with beta = 0.8")
    return draft


def _add_spawning_time(draft: Draft, shares: list[np.ndarray]) -> None:
    """Ours is one share, of F and M alike."""
    if mean := round(float(np.mean([each.mean() for each in shares])), 4):
        differ = np.ptp(np.concatenate(shares)) > 1e-9
        draft.set("model", "CHECK" if differ else "", spawning_time=mean)
        if differ:
            draft.failed.append(
                Message("The shares of F and M before spawning vary, and their mean of {mean:g} is used.", mean=mean)
            )


def _add_indices(draft: Draft, fleets: list[Fleet], ages: pd.Index) -> None:
    """One for each age of each survey. A survey has one σ, and its two oldest ages share q."""
    columns: dict[str, pd.Series] = {}
    for number, fleet in enumerate(fleets, 1):
        stem = re.sub(r"[^a-z0-9]+", "_", fleet.name.lower()).strip("_")[:24]
        is_free = stem[:1].isalpha() and not any(name.startswith(stem) for name in columns)
        stem = stem if is_free else f"survey{number}"
        own = [
            age
            for age in map(int, fleet.values.columns)
            if (age in ages or age == -1) and fleet.values[age].count() > 2
        ]
        if left := [str(age) for age in fleet.values.columns if age not in own]:
            draft.failed.append(
                Message(
                    'Ages {ages} of "{name}" are left out: they have no catch, or few values.',
                    ages=", ".join(left),
                    name=fleet.name,
                )
            )
        for age in own:
            name, section = stem if age < 0 else f"{stem}_{age}", f"data.index#{len(columns) + 1}"
            columns[name] = fleet.values[age]
            label = fleet.name if age < 0 else {"ja": f"{fleet.name}（{age} 歳）", "en": f"{fleet.name} (age {age})"}
            draft.set(section, id=name, name=label, file="data/indices.csv", column=name)
            if age < 0:
                draft.set(section, "CHECK", measures="ssb")
                continue
            draft.set(section, measures="numbers", ages=[age, age], elapsed=fleet.elapsed, sigma_group=stem)
            if len(own) > 1 and age in own[-2:]:
                draft.set(section, q_group=stem)
    if columns:
        draft.table("indices", pd.DataFrame(columns).sort_index())
