"""Recording swept-area estimates: of the whole catch, or of groups of instars split by width."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.special import ndtr

from reportgen.engines.shared.run import Run
from reportgen.indices.instars import Measured, Mixture, split_instars
from reportgen.indices.swept_area import swept_area
from reportgen.numerics.arrays import Z90, Floats
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.raw import read_hauls, read_widths
from reportgen.stock.schema.base import Source
from reportgen.stock.schema.records import Hauls, Widths

BINS = 60
YEARS_MAPPED = 2


def record_hauls(run: Run, prefix: str, source: Source, settings: Hauls, widths: Widths | None) -> None:
    """Records the swept-area estimate by year with its lognormal 90% interval, and any split into groups."""
    results = run.results
    hauls = read_hauls(run.stock.data_folder, source, settings, widths)
    run.note(hauls.attrs["warnings"])

    def density_of(counts: Floats, efficiency: float | dict[str, float] | None = None) -> Floats:
        """Gives each haul's count over its swept area and its net's efficiency."""
        share = efficiency or settings.efficiency
        by_haul = (
            hauls.net.astype(str).map({normalise(n): v for n, v in share.items()}) if isinstance(share, dict) else share
        )
        return np.asarray(counts / hauls.swept / by_haul, float)

    def estimate(counts: Floats, efficiency: float | dict[str, float] | None = None) -> pd.DataFrame:
        """Raises counts by haul to the survey area, in thousands, with the CV of each year's total."""
        density = density_of(counts, efficiency) / 1000
        areas = {normalise(name): area for name, area in settings.strata.items()}
        found = swept_area(hauls.year.to_numpy(), hauls.stratum.to_numpy(str), density, areas)
        return found.assign(cv=np.sqrt(found.variance) / found.total.where(found.total > 0))

    whole = estimate(hauls["count"].to_numpy(), None)
    skipped = ", ".join(map(str, whole.index[whole.total.isna()]))
    if skipped:
        run.warn(
            Message(
                "{file}: a stratum has no haul in {skipped}, so there is no estimate then. Join strata to get one.",
                file=source.file,
                skipped=skipped,
            )
        )
    reach = np.exp(Z90 * np.sqrt(np.log1p(whole.cv.fillna(0) ** 2)))
    results.add_series(
        f"{prefix}.index", "thousand", whole.index, whole.total, [whole.total / reach, whole.total * reach]
    )
    results.add_series(f"{prefix}.cv", "%", whole.index, 100 * whole.cv)
    results.add_series(f"{prefix}.hauls", "count", whole.index, hauls.groupby("year").size())
    results.add_value(
        f"{prefix}.single_hauls", "count", (hauls.groupby(["year", "stratum"], observed=True).size() == 1).sum()
    )
    if settings.position:
        table = np.column_stack(
            [hauls.year, hauls.longitude % 360, hauls.latitude, density_of(hauls["count"].to_numpy())]
        )
        table = table[hauls.year.isin(sorted(set(hauls.year))[-YEARS_MAPPED:])]
        results.add_table(
            f"{prefix}.stations", "", range(len(table)), ["year", "longitude", "latitude", "density"], table
        )
    if widths:
        run.progress(Message("Splitting instars"), 0, 1)
        measured = read_widths(run.stock.data_folder, widths, settings, hauls)
        run.note(measured.attrs["warnings"])
        counts = _counts_by_group(run, prefix, widths, hauls, measured)
        _record_compositions(run, prefix, hauls, measured, lambda counts: estimate(counts).total)
        groups = {name: estimate(counts[name], group.efficiency) for name, group in widths.groups.items()}
        results.add_table(
            f"{prefix}.table", "thousand", whole.index, groups, np.transpose([g.total for g in groups.values()])
        )
        results.add_table(
            f"{prefix}.table_cv", "%", whole.index, groups, 100 * np.transpose([g.cv for g in groups.values()])
        )
        run.progress(Message("Splitting instars"), 1, 1)


def _counts_by_group(
    run: Run, prefix: str, settings: Widths, hauls: pd.DataFrame, rows: pd.DataFrame
) -> dict[str, Floats]:
    """Splits the widths into instars, and gives each group's count by haul, raised from measured to caught."""
    measured = np.bincount(rows.haul, rows["count"], len(hauls))
    counts = {name: np.zeros(len(hauls)) for name in settings.groups}
    parameters = {}
    last = {normalise(sex): instar for sex, instar in settings.last_instar.items()}
    for number, (sex, own) in enumerate(rows.groupby("sex", observed=True), 1):
        instars = range(settings.instars[0], last.get(str(sex), settings.instars[1]) + 1)
        widest = np.exp(np.interp(np.log(instars[-1]), np.log(settings.instars), np.log(settings.guess)))
        haul = own.haul.to_numpy()
        mature = own.mature.to_numpy() if settings.mature else None
        where = (haul, (hauls.year - hauls.year.min()).to_numpy()[haul], hauls.stratum.cat.codes.to_numpy()[haul])
        data = Measured(own.width.to_numpy(), own["count"].to_numpy(), mature, *where)
        fit = split_instars(data, instars, (settings.guess[0], widest), settings.smoothing_sd)
        parameters[str(sex)] = [
            data.count.sum(),
            fit.alpha,
            fit.beta,
            fit.maturity_offset if settings.mature else np.nan,
            fit.sigma,
        ]
        _record_histogram(run, f"{prefix}.widths.{number}", data, fit, instars)
        for name, group in settings.groups.items():
            if group.sex is None or normalise(group.sex) == sex:
                share = fit.membership @ [group.instars[0] <= instar <= group.instars[1] for instar in instars]
                in_group = share * data.count
                if group.mature is not None:
                    in_group = np.where(mature == group.mature, in_group, 0.0)
                counts[name] += np.bincount(haul, in_group, len(hauls))
    columns = ["measured", "alpha", "beta", "maturity_offset", "sigma"]
    run.results.add_table(f"{prefix}.mixture", "", parameters, columns, [*parameters.values()])
    return {name: count * hauls["count"].to_numpy() / np.maximum(measured, 1e-300) for name, count in counts.items()}


def _record_compositions(
    run: Run, prefix: str, hauls: pd.DataFrame, rows: pd.DataFrame, total: Callable[[Floats], pd.Series]
) -> None:
    """Records a table of width by year for each sex. `total` raises counts by haul to the survey area."""
    raised = hauls["count"].to_numpy() / np.maximum(np.bincount(rows.haul, rows["count"], len(hauls)), 1e-300)
    edges = _bin_edges(rows.width.to_numpy(), BINS // 2)
    for number, (_, own) in enumerate(rows.groupby("sex", observed=True), 1):
        counts = np.histogram2d(own.width, own.haul, [edges, np.arange(len(hauls) + 1)], weights=own["count"])[0]
        table = pd.DataFrame([total(by_haul * raised) for by_haul in counts]).dropna(axis=1)
        run.results.add_table(
            f"{prefix}.composition.{number}", "thousand", (edges[:-1] + edges[1:]) / 2, table.columns, table
        )


def _bin_edges(widths: Floats, bins: int) -> Floats:
    """Gives the edges of about so many bins, each a whole number of the steps in which widths were measured."""
    grain = max(np.diff(np.unique(widths), prepend=0).min(), np.ptp(widths) / 1000)
    step = grain * np.ceil(np.ptp(widths) / grain / bins + 1e-9)
    return np.arange(widths.min() - grain / 2, widths.max() + step, step)


def _record_histogram(run: Run, name: str, data: Measured, fit: Mixture, instars: range) -> None:
    """Records the observed widths in bins, with each instar's fitted numbers."""
    edges = _bin_edges(data.width, BINS)
    weighted = fit.membership * data.count[:, None]
    below = [(weighted * ndtr((np.log(edge) - fit.centres) / fit.sigma)).sum(axis=0) for edge in edges]
    table = np.column_stack([np.histogram(data.width, edges, weights=data.count)[0], np.diff(below, axis=0)])
    run.results.add_table(name, "count", (edges[:-1] + edges[1:]) / 2, ["observed", *map(str, instars)], table)
