"""The order of a surplus production assessment."""

from dataclasses import replace

from reportgen.advice.production.estimates import Levels
from reportgen.advice.production.mse import first_abc
from reportgen.engines.production.adopted import judge_by_adopted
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


def assess(run: Run) -> None:
    run = replace(run, stock=with_surviving_biomass(run.stock))
    stock, results, definition, years = run.stock, run.results, settings_of(run.stock), model_years(run.stock)
    catch, points, fits = stock.inputs["catch"].series, definition.reference_points, dict[str, ProductionFit]()
    seen = range(years[0], years[-1] + 1 + definition.model.year_after)
    indices = {index.id: index_values(stock, index.id, seen) for index in definition.data.index}
    elapsed = {index.id: index.month / 12 for index in definition.data.index}
    for variant in definition.model.variant:
        run.progress(Message("Production model"), len(fits), len(definition.model.variant))
        priors = named_priors(stock, variant)
        model = ProductionModel(catch[list(years)].to_numpy(), indices, priors, definition.model.catch_sd, elapsed)
        try:
            fits[variant.id] = fit_production(model)
        except FitError as error:
            raise FitError(about(variant.id, str(error))) from error
    run.progress(Message("Production model"), len(fits), len(fits))
    levels = Levels(0.0 if points.limit == "lowest" else points.limit_msy_fraction, points.ban_msy_fraction)
    record_observations(run, years, catch)
    for index_id in indices:
        cure = (
            ""
            if definition.model.year_after
            else Message("To fit the year after the catch, set model.year_after = true.")
        )
        warn_of_later_values(run, index_id, seen[-1], cure)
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
