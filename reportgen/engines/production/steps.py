"""The order of a surplus production assessment."""

from dataclasses import replace

from reportgen.advice.production.estimates import Levels
from reportgen.advice.production.mse import first_abc
from reportgen.engines.production.adopted import judge_by_adopted
from reportgen.engines.production.by_index import advise_by_index
from reportgen.engines.production.diagnostics import record_diagnostics
from reportgen.engines.production.estimates import record_estimates
from reportgen.engines.production.inputs import model_years, named_priors, settings_of, with_surviving_biomass
from reportgen.engines.production.strategy import change_limit, record_mse
from reportgen.engines.shared.observations import index_values, record_observations, warn_of_later_values
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import record_status
from reportgen.errors import FitError
from reportgen.models.production.fit import ProductionFit, ProductionModel, fit_production
from reportgen.runtime.messages import Message, about
from reportgen.stock.folder import Stock


def assess(run: Run) -> None:
    """Fits each variant, and advises by their biomass or by its shape alone."""
    run = replace(run, stock=with_surviving_biomass(run.stock))
    definition = settings_of(run.stock)
    fits = _fit_variants(run)
    if definition.model.advise_by == "index":
        advise_by_index(run, fits)
        _warn_of_unfitted_values(run)
    else:
        record_observations(run, model_years(run.stock), run.stock.inputs["catch"].series)
        _warn_of_unfitted_values(run)
        _advise_by_biomass(run, fits)


def _warn_of_unfitted_values(run: Run) -> None:
    """Warns of each index that runs on after the years that are fitted."""
    definition = settings_of(run.stock)
    cure = (
        "" if definition.model.year_after else Message("To fit the year after the catch, set model.year_after = true.")
    )
    for index in definition.data.index:
        warn_of_later_values(run, index.id, _index_years(run.stock)[-1], cure)


def _advise_by_biomass(run: Run, fits: dict[str, ProductionFit]) -> None:
    """Records the estimates, the diagnostics, the MSE and the ABC."""
    results = run.results
    years = model_years(run.stock)
    points = settings_of(run.stock).reference_points
    levels = Levels(0.0 if points.limit == "lowest" else points.limit_msy_fraction, points.ban_msy_fraction)
    record_estimates(run, fits, levels)
    if points.adopted:
        judge_by_adopted(run, points.adopted)
    record_status(run, "biomass")
    if run.documents:
        record_diagnostics(run, fits)
    beta = points.beta
    if "reference-points" in run.documents:
        record_mse(run, [*fits.values()], levels)
        if beta is None and "recommended_beta" in results:
            beta = results.values["recommended_beta"]
    if beta is not None:
        results.years.update(next=years[-1] + 1, abc=years[-1] + 2)
        results.add_value("projection.beta", "beta", beta)
        fixed = (results.values["fmsy"], points.adopted.limit, points.adopted.ban) if points.adopted else None
        results.add_value("abc", "t", first_abc([*fits.values()], levels, beta, change_limit(run), fixed))


def _index_years(stock: Stock) -> range:
    """Gives the years in which the indices are fitted, which may include the year after the catch."""
    years = model_years(stock)
    return range(years[0], years[-1] + 2) if settings_of(stock).model.year_after else years


def _fit_variants(run: Run) -> dict[str, ProductionFit]:
    """Fits the same catch and indices under each variant's priors, and gives the fits by the variant's id."""
    stock = run.stock
    definition = settings_of(stock)
    catch = stock.inputs["catch"].series[list(model_years(stock))].to_numpy()
    indices = {index.id: index_values(stock, index.id, _index_years(stock)) for index in definition.data.index}
    elapsed = {index.id: index.month / 12 for index in definition.data.index}
    fits: dict[str, ProductionFit] = {}
    for variant in definition.model.variant:
        run.progress(Message("Production model"), len(fits), len(definition.model.variant))
        model = ProductionModel(catch, indices, named_priors(stock, variant), definition.model.catch_sd, elapsed)
        try:
            fits[variant.id] = run.kept(fit_production, model)
        except FitError as error:
            raise FitError(about(variant.id, str(error))) from error
    run.progress(Message("Production model"), len(fits), len(fits))
    return fits
