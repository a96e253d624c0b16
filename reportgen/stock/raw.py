"""The logbooks, hauls and widths that a stock names, read and checked against its settings."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import mistake, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.files import DataFolder
from reportgen.stock.records import Kind, read_records, record_bytes
from reportgen.stock.schema.base import Source
from reportgen.stock.schema.maps import LATITUDES, LONGITUDES
from reportgen.stock.schema.records import Hauls, Logbook, Widths
from reportgen.stock.schema.surveys import NetEfficiency

MIN_STATIONS = 5
MAX_LEVELS = 4000  # of all terms together, which the GLM's normal equations must hold


def records_hash(folder: DataFolder, source: Source) -> str:
    parts = (part for part in (source, getattr(source, "widths", None)) if part)
    return hashlib.sha256(b"".join(record_bytes(folder.locate(part.file)) for part in parts)).hexdigest()


def read_logbook(folder: DataFolder, source: Source, settings: Logbook) -> pd.DataFrame:
    """Read the logbook's records, and refuse those from which no index could be standardised."""
    path = folder.locate(source.file)
    columns: dict[str, Kind] = {**dict.fromkeys(settings.factors, "label"), settings.year: "year"}
    columns |= dict.fromkeys((settings.catch, *settings.species), "amount")
    columns |= dict.fromkeys(settings.position or (), "number")
    if settings.effort:
        columns[settings.effort] = "positive"
    rows = read_records(path, source.sheet, columns)
    for factor, levels in settings.mean_over.items():
        known = [str(level) for level in rows[factor].unique()]
        unknown = [level for level in levels if normalise(str(level)) not in known]
        if unknown:
            raise mistake(
                Message('No row has "{level}" under "{factor}".', level=unknown[0], factor=factor),
                Message("Correct mean_over in stock.toml."),
                path,
            )
    if rows[settings.year][rows[settings.catch] > 0].nunique() < 2:
        raise mistake(Message("Fewer than 2 years have a catch."), Message("Check the catch column."), path)
    sizes = {factor: rows[factor].nunique() for factor in (settings.year, *settings.factors)}
    interaction_levels = sum(sizes[one] * sizes[other] for one, other in settings.interactions)
    if sum(sizes.values()) + interaction_levels > MAX_LEVELS:
        raise mistake(
            Message("The model has over {max_levels:,} levels.", max_levels=MAX_LEVELS),
            Message("Group a factor's levels, or drop an interaction."),
            path,
        )
    return rows


def read_hauls(folder: DataFolder, source: Source, settings: Hauls, widths: Widths | None = None) -> pd.DataFrame:
    """Read the hauls into a table.

    Its columns are year, stratum, swept, count and net, with `widths` also station, and any position.
    """
    path = folder.locate(source.file)
    kinds: dict[str, Kind] = {"year": "year", "stratum": "label", "swept": "positive", "count": "amount"}
    if settings.net:
        kinds["net"] = "label"
    if widths:
        kinds["station"] = "label"
    headings = {name: getattr(settings, name) for name in kinds}
    headings |= dict(zip(("longitude", "latitude"), settings.position or (), strict=False))
    rows = read_records(path, source.sheet, {heading: kinds.get(name, "number") for name, heading in headings.items()})
    rows = rows.rename(columns={heading: name for name, heading in headings.items()})
    sampled = rows.groupby("year").agg(strata=("stratum", "nunique"), count=("count", "sum"))
    if settings.position:
        on_map = (rows.longitude % 360).between(*LONGITUDES) & rows.latitude.between(*LATITUDES)
        cure = Message("Write [longitude, latitude], in degrees.")
        _refuse_rows(~on_map, Message("The map covers 100°E to 140°W, and 0 to 70°N."), cure, path)
    _require_known(rows.stratum, settings.strata, Message("stratum"), path)
    is_complete_year = (sampled.strata == len(settings.strata)) & (sampled["count"] > 0)
    if not is_complete_year.any():
        raise mistake(
            Message("No year has a catch and a haul in every stratum."), Message("Check strata in stock.toml."), path
        )
    efficiencies: list[float | dict[str, float] | None] = [settings.efficiency]
    if widths:
        efficiencies += [group.efficiency for group in widths.groups.values()]
    for efficiency in efficiencies:
        if isinstance(efficiency, dict):
            if not settings.net:
                raise mistake(
                    Message("Efficiency is given by net."),
                    Message('Name its column with net = "…" in stock.toml.'),
                    path,
                )
            _require_known(rows.net, efficiency, Message("net"), path)
    if widths:
        repeated = rows.duplicated(["year", "station"])
        _refuse_rows(repeated, Message("This year and station are repeated."), Message("Give each haul its own."), path)
    return rows


def read_widths(folder: DataFolder, settings: Widths, survey: Hauls, hauls: pd.DataFrame) -> pd.DataFrame:
    """Read the measured widths into a table.

    Its columns are haul (a position in `hauls`), width, count and sex, and mature where it is named.
    """
    path = folder.locate(settings.file)
    kinds: dict[str, Kind] = {"width": "positive", "count": "amount", "sex": "label", "mature": "flag"}
    named = {getattr(settings, name): name for name in kinds if getattr(settings, name)}
    keys: dict[str, Kind] = {survey.year: "year", survey.station: "label"}
    rows = read_records(path, settings.sheet, keys | {column: kinds[name] for column, name in named.items()})
    stations = pd.MultiIndex.from_arrays([hauls.year, hauls.station.astype(str)])
    haul = stations.get_indexer(pd.MultiIndex.from_arrays([rows[survey.year], rows[survey.station].astype(str)]))
    if haul.min() < 0:
        place = Message("row {row}", row=rows.index[int(haul.argmin())] + 1)
        raise mistake(
            Message("No haul has this year and station."), Message("Add the haul, or correct the row."), path, place
        )
    rows = rows[[*named]].rename(columns=named).assign(haul=haul)
    if "count" not in rows:
        rows = rows.assign(count=1.0)
    if "sex" not in rows:
        rows = rows.assign(sex="")
    known = list(rows.sex.unique())
    sexes_of_groups = [group.sex for group in settings.groups.values()]
    for sex in [*sexes_of_groups, *settings.last_instar]:
        if sex and normalise(sex) not in known:
            raise mistake(Message('No row has the sex "{sex}".', sex=sex), suggest(sex, known), path)
    rows = rows[rows["count"] > 0]
    has_widths = np.isin(np.arange(len(hauls)), rows.haul)
    unmeasured = ~has_widths & (hauls["count"] > 0)
    if unmeasured.any():
        message = Message("The haul in row {row} has a catch but no widths.", row=hauls.index[unmeasured][0] + 1)
        raise mistake(message, Message("Add them, or remove it."), path)
    return rows


def _refuse_rows(is_faulty: pd.Series, message: str, cure: str, path: Path) -> None:
    """Raise an error that names the first faulty row, if there is one."""
    if is_faulty.any():
        raise mistake(message, cure, path, Message("row {row}", row=is_faulty.index[is_faulty][0] + 1))


def _require_known(labels: pd.Series, known: Iterable[str], what: str, path: Path) -> None:
    unknown = labels[~labels.isin([*map(normalise, known)])]
    if len(unknown):
        message = Message('The {kind} "{label}" is not in stock.toml.', kind=what, label=unknown.iloc[0])
        raise mistake(message, suggest(unknown.iloc[0], known), path, Message("row {row}", row=unknown.index[0] + 1))


def read_paired_hauls(folder: DataFolder, settings: NetEfficiency) -> pd.DataFrame:
    """Read the hauls into the columns station, is_new, width, count and area (swept, times the fraction measured)."""
    path = folder.locate(settings.file)
    kinds: dict[str, Kind] = {
        "station": "label",
        "net": "label",
        "width": "positive",
        "count": "amount",
        "swept": "positive",
    }
    if settings.measured:
        kinds["measured"] = "positive"
    rows = read_records(path, settings.sheet, {getattr(settings, name): kind for name, kind in kinds.items()})
    rows = rows.rename(columns={getattr(settings, name): name for name in kinds})
    _require_known(rows.net, (settings.old, settings.new), Message("net"), path)
    rows = rows.assign(is_new=rows.net == normalise(settings.new), area=rows.swept * rows.get("measured", 1.0))
    nets_at_station = rows.groupby("station", observed=True).is_new.transform("nunique")
    cure = Message("Add the other haul, with a count of 0 if it caught none.")
    _refuse_rows(nets_at_station < 2, Message("This station was towed with one net only."), cure, path)
    areas_of_haul = rows.groupby(["station", "is_new"], observed=True).area.transform("nunique")
    cure = Message("Make them the same.")
    _refuse_rows(areas_of_haul > 1, Message("This haul has several swept areas or fractions measured."), cure, path)
    cure = Message("Write a half as 0.5.")
    _refuse_rows(rows.area > rows.swept, Message("The fraction measured is over 1."), cure, path)
    if rows.station.nunique() < MIN_STATIONS:
        raise mistake(
            Message("There are fewer than {min_stations} stations.", min_stations=MIN_STATIONS),
            Message("Add them."),
            path,
        )
    for name, (low, high) in settings.classes.items():
        if not rows["count"][rows.width.between(low, high, "left")].sum():
            raise mistake(
                Message("No individual has the widths of {name}.", name=name),
                Message("Check classes in stock.toml."),
                path,
            )
    return rows
