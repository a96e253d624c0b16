"""Recording a new net's efficiency over the old one's, and what the survey makes of it."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import interval
from reportgen.errors import UserError
from reportgen.indices.nets import Pairs, fit_ratio, ratio, resample
from reportgen.numerics.arrays import Floats
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.folder import Stock
from reportgen.stock.raw import read_hauls, read_paired_hauls
from reportgen.stock.schema.surveys import NetEfficiency

NAME = "net_efficiency"
MOST_WIDTHS = 80
POINTS_SHOWN = 14


def record_nets(run: Run, prefix: str, settings: NetEfficiency) -> None:
    """Fits the ratio of the nets' efficiencies by width, and records it as a curve and as a mean for each class."""
    results = run.results
    rows = read_paired_hauls(run.stock.data_folder, settings)
    run.note(rows.attrs["warnings"])
    caught = rows[rows["count"] > 0]
    pairs = _pairs(rows.assign(width=_binned(rows.width, MOST_WIDTHS)))
    theta = fit_ratio(pairs, settings.equal_when_large)
    draws = resample(pairs, settings.equal_when_large, theta, settings.bootstrap, run.rng("paired hauls"))

    def with_interval(widths: Floats, weights: Floats) -> Floats:
        """Gives weighted means of the ratio, each with its bootstrap interval. `weights` are (row, width)."""
        return np.column_stack(
            [weights @ ratio(theta, widths), interval(weights @ np.transpose([ratio(d, widths) for d in draws])).T]
        )

    widths = np.linspace(caught.width.min(), caught.width.max(), 80)
    results.add_table(
        f"{prefix}.curve", "", widths, ["ratio", "lower", "upper"], with_interval(widths, np.eye(len(widths)))
    )
    # What the old net would have caught stands for the widths in the sea.
    density = (
        (caught["count"] / caught.area / np.where(caught.is_new, ratio(theta, caught.width.to_numpy()), 1))
        .groupby(caught.width)
        .sum()
    )
    widths = density.index.to_numpy()
    weights = np.array(
        [np.where((widths >= low) & (widths < high), density, 0.0) for low, high in settings.classes.values()]
    )
    weights /= weights.sum(axis=1, keepdims=True)
    found = with_interval(widths, weights)
    used = [settings.adopted.get(name, estimate) for name, estimate in zip(settings.classes, found[:, 0], strict=True)]
    columns = ["width", "ratio", "lower", "upper", "used"]
    results.add_table(
        f"{prefix}.ratios", "", settings.classes, columns, np.column_stack([weights @ widths, found, used])
    )
    by_net = (
        (caught["count"] / caught.area).groupby([_binned(caught.width, POINTS_SHOWN), caught.is_new]).sum().unstack()
    )
    seen = (by_net[True] / by_net[False]).dropna()
    results.add_table(f"{prefix}.observed", "", seen.index, ["ratio"], seen)
    results.add_value(f"{prefix}.hauls", "count", len(pairs.offset))
    results.add_value(f"{prefix}.sigma", "", np.exp(theta[4]))


def _binned(widths: pd.Series, most: int) -> pd.Series:
    """Gives the widths as they are or, if they take more than `most` values, as the means of so many bins."""
    return widths if widths.nunique() <= most else widths.groupby(pd.cut(widths, most), observed=True).transform("mean")


def _pairs(rows: pd.DataFrame) -> Pairs:
    """Gives the counts by station and width, of the new net and of both, with the log ratio of the areas swept."""

    def counts(own: pd.Series) -> pd.DataFrame:
        return own.groupby([rows.station, rows.width], observed=True).sum().unstack(fill_value=0)

    total = counts(rows["count"])
    areas = rows.groupby(["station", "is_new"], observed=True).area.first().unstack()
    offset = np.log(areas[True] / areas[False])
    return Pairs(
        total.columns.to_numpy(),
        counts(rows["count"].where(rows.is_new, 0)).to_numpy(),
        total.to_numpy(),
        offset.to_numpy(),
    )


def _by_net(survey: Any, group: str) -> dict[str, float]:
    """Gives a group's efficiency by net, or nothing if it has one for all nets."""
    efficiency = survey.widths.groups[group].efficiency or survey.hauls.efficiency
    return {normalise(net): share for net, share in efficiency.items()} if isinstance(efficiency, dict) else {}


def require_fed_groups(stock: Stock, settings: NetEfficiency) -> None:
    """Refuses a class that is to feed the survey, if the survey has no such group for the old net."""
    survey = getattr(stock.definition.data, "survey", None)
    groups = survey.widths.groups if survey and getattr(survey, "widths", None) else {}
    for name in settings.classes if settings.feeds_survey else ():
        if name not in groups or normalise(settings.old) not in _by_net(survey, name):
            message = Message("The survey has no group {name} with an efficiency for the old net.", name=name)
            raise UserError(stock.problem(f"data.{NAME}.classes", message, Message("Check data.survey in stock.toml.")))


def fed(survey: Any, settings: NetEfficiency, ratios: pd.DataFrame) -> Any:
    """Gives the survey's settings with each class's efficiency of the new net: the old net's times the ratio."""
    groups = dict(survey.widths.groups)
    for name in settings.classes:
        by_net = _by_net(survey, name)
        by_net[normalise(settings.new)] = float(by_net[normalise(settings.old)] * ratios.used[name])
        groups[name] = groups[name].model_copy(update={"efficiency": by_net})
    return survey.model_copy(update={"widths": survey.widths.model_copy(update={"groups": groups})})


def record_cross_check(made: Results, stock: Stock, survey: Any, settings: NetEfficiency) -> None:
    """Records a check of the ratios from the survey itself, for the year in which the net changed.

    Each class is set over the one before it a year earlier, as if the net had not changed, and that is divided by its
    mean in the years before.
    """
    table = made.tables["made.survey.table"]
    old = normalise(settings.old)
    new = normalise(settings.new)
    hauls = read_hauls(stock.data_folder, survey, survey.hauls, survey.widths)
    names = [*settings.classes]
    if not survey.hauls.net or not set(names) <= set(table.columns) or not (hauls.net == new).any():
        return
    change = int(hauls.year[hauls.net == new].min())
    found = {}
    table = table.reindex(range(table.index[0], change + 1))
    for younger, older in pairwise(names):
        growth = (table[older] / table[younger].shift()).replace(np.inf, np.nan)
        by_net = _by_net(survey, older)
        as_if_old = growth[change] * by_net.get(new, 1) / by_net.get(old, 1)
        # The last instar gathers many cohorts.
        gathers = survey.widths.groups[older].instars[1] == survey.widths.instars[1]
        if not gathers and np.isfinite(as_if_old) and growth.iloc[:-1].mean() > 0:
            found[older] = as_if_old / growth.iloc[:-1].mean()
    if found:
        made.add_table(f"made.{NAME}.cross_check", "", found, ["ratio"], [*found.values()])
