"""Recording what the variants of a production model estimate, each and combined."""

import numpy as np

from reportgen.advice.production import estimates
from reportgen.advice.production.estimates import Estimates, Levels
from reportgen.advice.verdicts import certainty
from reportgen.engines.production.inputs import model_years, settings_of
from reportgen.engines.shared.run import Run
from reportgen.errors import FitError
from reportgen.models.production.diagnostics import production_rates, yearly_change
from reportgen.models.production.dynamics import NO_PROCESS_ERROR, N, msy_points
from reportgen.models.production.fit import ProductionFit
from reportgen.runtime.messages import Message

TONNES = ("biomass", "K", "m", "msy", "biomass_msy", "target", "limit", "ban")
RATIOS = ("biomass_over_msy", "biomass_over_limit", "f_over_fmsy")
LEVELS = ("target", "limit", "ban", "biomass_over_limit")  # what only advice by biomass has
VAGUE = 10.0  # the upper bound over the lower, beyond which Pedersen and Berg's guideline rejects a fit


def unit_of(name: str) -> str:
    """Gives the unit in which the estimate of that name is recorded."""
    if name in TONNES or name.startswith("level.") or name.endswith(".catch"):
        return "t"
    if name in ("f", "fmsy") or name.endswith(".f"):
        return "per year"
    if name in RATIOS:
        return "ratio"
    if name.startswith("q."):
        return "parameter"
    return ""


def record_estimates(run: Run, fits: dict[str, ProductionFit], levels: Levels) -> None:
    """Records the combined estimates with their verdicts, and then each variant's own."""
    results = run.results
    model = settings_of(run.stock).model
    years = model_years(run.stock)
    by_variant = {variant: estimates.estimate(fit, levels) for variant, fit in fits.items()}
    if model.combine == "mean":
        combined = estimates.mean_with_widest_bounds([*by_variant.values()])
    else:
        results.add_value("pooled_draws", "count", run.count(model.draws) * len(fits))
        combined = estimates.pooled_draws([*fits.values()], levels, run.count(model.draws), run.rng("pooled draws"))
    _record(run, "", combined, [*fits.values()])
    values = results.values
    if values["ban"] >= values["limit"]:
        raise FitError(Message("The ban level is not below the limit. Lower reference_points.ban_msy_fraction."))
    if values["limit"] > values["target"]:
        results.verdicts["limit_vs_target"] = "above"
    results.years["current_f"] = years[-1]
    results.add_value("variants", "count", len(fits))
    results.add_value("current_f_over_fmsy", "ratio", results.latest("f_over_fmsy"))
    results.add_value("target_catch", "t", values["msy"])
    results.add_series("biomass_over_target", "ratio", years, combined["biomass_over_msy"][0])
    results.add_series(
        "exploitation_rate", "%", years, 100 * results.series["catch"][list(years)] / combined["biomass"][0]
    )
    for level in ("target", "limit", "ban"):
        results.add_value(f"{level}_over_biomass_msy", "ratio", values[level] / values["biomass_msy"])
    for name in ("biomass_over_msy", "f_over_fmsy"):
        _, lower, upper = combined[name][:, -1]
        results.verdicts[f"{name}.certain"] = certainty(lower, upper)
    for variant, fit in fits.items():
        _record_variant(run, variant, fit, by_variant[variant])


def record_variants_alone(run: Run, fits: dict[str, ProductionFit]) -> None:
    """Records each variant's own estimates, without a combination or the levels that advice by biomass needs."""
    run.results.add_value("variants", "count", len(fits))
    for variant, fit in fits.items():
        estimated = estimates.estimate(fit, Levels())
        without_levels = {name: values for name, values in estimated.items() if name not in LEVELS}
        _record_variant(run, variant, fit, without_levels)


def _record_variant(run: Run, variant: str, fit: ProductionFit, estimated: Estimates) -> None:
    """Records one variant's estimates, its dynamics and the verdicts on its fit."""
    # A name with a dot is a parameter of an index or else a further level, which only the combination shows.
    shown = {name: values for name, values in estimated.items() if "." not in name or name in fit.model.names}
    _record(run, f"{variant}.", shown, [fit])
    _record_dynamics(run, variant, fit)
    _judge_variant(run, variant, estimated)


def _record(run: Run, prefix: str, found: Estimates, fits: list[ProductionFit]) -> None:
    """Records estimates, each a centre with its bounds, as series or values, and their region on the Kobe plot."""
    for name, values in found.items():
        if values.ndim == 2:
            run.results.add_series(prefix + name, unit_of(name), model_years(run.stock), values[0], values[1:])
        else:
            run.results.add_value(prefix + name, unit_of(name), values[0], values[1:])
    centre = np.array([found[name][0, -1] for name in ("biomass_over_msy", "f_over_fmsy")])
    if centre.all():
        outline = estimates.kobe_region(fits, centre)
        run.results.add_table(f"{prefix}kobe_region", "", range(len(outline)), ["biomass", "f"], outline)


def _record_dynamics(run: Run, variant: str, fit: ProductionFit) -> None:
    """Records a variant's production curve, and splits each year's change into production, catch and error."""
    results = run.results
    years = model_years(run.stock)
    biomass = results.values[f"{variant}.K"] * np.linspace(1e-3, 1, 80) ** 2
    curve = np.column_stack([biomass, biomass * production_rates(fit.theta, np.log(biomass))])
    results.add_table(f"{variant}.production_curve", "t", range(len(curve)), ["biomass", "production"], curve)
    change = yearly_change(fit)
    results.add_table(f"{variant}.change", "t", years[:-1], ["production", "catch", "process"], change)
    results.add_value(f"{variant}.process_percent", "%", 100 * np.abs(change[:, 2]).sum() / np.abs(change).sum())
    results.add_value(f"{variant}.stochastic", "count", msy_points(fit.theta, bool(fit.theta[N] > 0))[3] > 0)


def _judge_variant(run: Run, variant: str, estimated: Estimates) -> None:
    """Records whether a variant's status is precise enough and its process error is above 0, and warns if not."""
    vague = []
    for name in ("biomass_over_msy", "f_over_fmsy"):
        _, lower, upper = estimated[name][:, -1]
        if upper > VAGUE * lower:
            vague.append(name)
    run.results.verdicts[f"{variant}.precise"] = "fail" if vague else "pass"
    collapsed = estimated["sigma_biomass"][0] < NO_PROCESS_ERROR
    run.results.verdicts[f"{variant}.process_error"] = "fail" if collapsed else "pass"
    if collapsed:
        run.warn(
            Message(
                "{variant}: process error is estimated as next to 0, so the intervals are too narrow. "
                "Give sigma_biomass a prior.",
                variant=variant,
            )
        )
    # Advice by index is chosen because the status is vague, and does not rest on it.
    if vague and not run.stock.definition.index_rule:
        run.warn(
            Message(
                "{variant}: the 90% interval of {vague} spans more than a factor of 10. Consider more priors.",
                variant=variant,
                vague=vague[0],
            )
        )
