"""Recording a standardised CPUE. Only sums over records are kept, and never a factor's levels."""

from functools import partial

import numpy as np
import pandas as pd

from reportgen.engines.shared.run import Run
from reportgen.errors import Problem, mistake
from reportgen.indices import delta_lognormal, tweedie
from reportgen.indices.aliasing import terms_aliased_with_year
from reportgen.indices.glm import Factors, Term, residual_summary
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.files import DataFolder
from reportgen.stock.raw import read_logbook
from reportgen.stock.schema.base import Source
from reportgen.stock.schema.records import Logbook

MODELS_SHOWN = 8


def usable_records(folder: DataFolder, source: Source, settings: Logbook) -> tuple[pd.DataFrame, list[Problem]]:
    """Gives the rows to fit, and the warnings. All that can be refused without fitting is refused here."""
    rows = read_logbook(folder, source, settings)
    path = folder.locate(source.file)
    warnings = [*rows.attrs["warnings"]]
    for factor in settings.factors:
        # Its effect has no finite estimate, and would drag every year's mean towards 0.
        never = rows.groupby(factor, observed=True)[settings.catch].transform("max") == 0
        if never.any():
            levels = rows[factor][never].nunique()
            count = never.sum()  # not their names, which may be vessels'
            message = Message(
                '{levels} level(s) of "{factor}" never have a catch, so their {count} row(s) are left out.',
                levels=levels,
                factor=factor,
                count=count,
            )
            warnings.append(
                Problem(
                    message,
                    Message("Remove those rows, or group the levels."),
                    path,
                    Message("row {row}", row=rows.index[never][0] + 1),
                )
            )
            rows = rows[~never]
    factors = Factors.of(rows, settings.year, settings.factors, {})
    terms = _terms(settings)
    is_delta = settings.method != "tweedie"
    fitted = factors.codes[rows[settings.catch].to_numpy() > 0] if is_delta else factors.codes
    aliased = terms_aliased_with_year(factors, fitted, terms)
    if aliased:
        names = ", ".join(f'"{"×".join(term)}"' for term in aliased)
        message = Message(
            "The year cannot be told from {names}: no level links some of the years to the others.", names=names
        )
        raise mistake(
            message, Message("Group its levels, leave it out of factors, or make an index of each period."), path
        )
    if is_delta and settings.select:
        count = len(list(delta_lognormal.subsets(settings.year, terms)))
        if count > delta_lognormal.MAX_SUBSETS:
            raise mistake(
                Message("There are {count} models to compare.", count=count),
                Message("Drop some terms, or set select = false."),
                path,
            )
    return rows, warnings


def _terms(settings: Logbook) -> list[Term]:
    return [*((factor,) for factor in settings.factors), *settings.interactions]


def record_logbook(run: Run, prefix: str, source: Source, settings: Logbook) -> None:
    """Standardises the CPUE, and records it with the nominal CPUE, the counts of records and the residuals."""
    results = run.results
    rows, warnings = usable_records(run.stock.data_folder, source, settings)
    run.note(warnings)
    catch = rows[settings.catch]
    year = rows[settings.year]
    effort = rows[settings.effort] if settings.effort else pd.Series(1.0, rows.index)
    covered = {factor: [normalise(str(level)) for level in levels] for factor, levels in settings.mean_over.items()}
    factors = Factors.of(rows, settings.year, settings.factors, covered)
    cpue = (catch / effort).to_numpy()
    terms = _terms(settings)
    progress = partial(run.progress, Message("Standardising CPUE"))
    if settings.method == "tweedie":
        progress(0, 1)
        smooths = [[rows[name].to_numpy() for name in settings.position]] if settings.position else []
        if settings.species:
            smooths += [
                [s] for s in tweedie.targeting_scores(rows[[*settings.species]].to_numpy(), settings.components).T
            ]
        fit = tweedie.standardise(factors, cpue, terms, smooths, run.rng("tweedie"))
        index = fit.index
        residuals = fit.residuals
        residual_years = year.to_numpy()[fit.examined]
        results.add_table(f"{prefix}.profile", "", tweedie.POWERS, ["log_likelihood"], fit.profile - fit.profile.max())
        results.add_value(f"{prefix}.power", "beta", fit.power)
        results.add_value(f"{prefix}.deviance_explained", "%", 100 * fit.deviance_explained)
        progress(1, 1)
    else:
        delta = delta_lognormal.standardise(factors, cpue, terms, settings.select, progress)
        index = delta.index
        residuals = delta.residuals
        residual_years = year.to_numpy()[cpue > 0]
        _record_delta(run, prefix, delta)
    sums = pd.DataFrame({"records": 1, "positive": catch > 0, "catch": catch, "effort": effort}).groupby(year).sum()
    nominal = sums.catch / sums.effort
    results.add_series(f"{prefix}.index", "", sums.index, index[0], index[1:])
    results.add_series(f"{prefix}.nominal", "index", sums.index, nominal)
    results.add_series(f"{prefix}.nominal_relative", "", sums.index, nominal / nominal.mean())
    results.add_series(f"{prefix}.records", "count", sums.index, sums.records)
    results.add_series(f"{prefix}.positive_percent", "%", sums.index, 100 * sums.positive / sums.records)
    results.add_value(f"{prefix}.all_records", "count", len(rows))
    empty = sum(factors.size(pair) - len(factors.codes[[*pair]].drop_duplicates()) for pair in settings.interactions)
    results.add_value(f"{prefix}.empty_cells", "count", empty)
    for name, table in zip(("residuals", "quantiles"), residual_summary(residuals, residual_years), strict=True):
        results.add_table(f"{prefix}.{name}", "", table.index, table.columns, table)


def _record_delta(run: Run, prefix: str, fit: delta_lognormal.DeltaLognormal) -> None:
    """Records the best models of presence and of positive catch by BIC, and the ROC curve of presence."""
    for name, parts in (("presence", fit.presence), ("positive", fit.positive)):
        rows = {
            " + ".join("×".join(term) for term in part.terms): [part.parameters, part.bic, part.bic - parts[0].bic]
            for part in parts[:MODELS_SHOWN]
        }
        if rows:
            run.results.add_table(
                f"{prefix}.models.{name}", "", rows, ["parameters", "bic", "delta_bic"], [*rows.values()]
            )
    run.results.add_value(f"{prefix}.candidates", "count", len(fit.positive))
    if fit.roc is not None:
        run.results.add_table(f"{prefix}.roc", "", fit.roc.index, fit.roc.columns, fit.roc)
        run.results.add_value(f"{prefix}.auc", "", np.trapezoid(fit.roc["true"], fit.roc["false"]))
