"""Running the MSE on all cores, and recording it."""

import io
from functools import partial

import numpy as np

from reportgen.advice.control_rule import ControlRule
from reportgen.advice.production.estimates import MSY_FRACTIONS, Levels, quantities
from reportgen.advice.production.mse import Strategy, draw_operating_models, first_abc
from reportgen.engines.production.inputs import settings_of
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import (
    CURRENT_F,
    ScenarioSet,
    beta_label,
    interval,
    recommend_beta,
    record_control_rule,
)
from reportgen.models.production.fit import ProductionFit
from reportgen.numerics.arrays import Floats
from reportgen.runtime.cache import digest
from reportgen.runtime.messages import Message
from reportgen.runtime.workers import Job

DRAWS_PER_JOB = 25  # fixed, so that the results do not depend on the number of cores
RECENT_YEARS = 3
YEARS_TO_GOAL = 10
DRAWS_SHOWN = 300
MANY_FAILURES_PERCENT = 1.0


def record_mse(run: Run, fits: list[ProductionFit], levels: Levels) -> None:
    """Tries each β on operating models drawn from the fits, and records the futures, the best β and the ABCs."""
    results = run.results
    definition = settings_of(run.stock)
    settings = definition.mse
    adopted = definition.reference_points.beta
    last = results.years["last"]
    years = range(last + 1, last + 2 + settings.years)
    goal = settings.goal_year or min(years[1] + YEARS_TO_GOAL, years[-1])
    results.years.update(next=years[0], abc=years[1], goal=goal, horizon=years[-1])
    to_try = set(settings.betas)
    if adopted is not None:
        to_try.add(adopted)
    betas = sorted(to_try, reverse=True)
    draws = _operating_models(run, fits, levels)
    strategy = Strategy(fits, levels, _observed(run, fits[0]), settings.years, change_limit(run))
    paths, failures = _simulate(run, strategy, draws, betas)
    refits = len(draws) * len(betas) * settings.years * len(fits)
    for name, count in (("simulations", len(draws)), ("mse.refits", refits), ("mse.failed_refits", failures)):
        results.add_value(name, "count", count)
    results.add_value("mse.failed_percent", "", 100 * failures / refits)
    results.verdicts["mse.converged"] = "pass" if 100 * failures / refits < MANY_FAILURES_PERCENT else "fail"
    if results.verdicts["mse.converged"] == "fail":
        run.warn(
            Message(
                "{failures:,} of the MSE's {refits:,} refits failed. Priors on r and n make them steadier.",
                failures=failures,
                refits=refits,
            )
        )
    true = quantities(fits[0], draws, levels)
    true_levels = {name: true[name] for name in ("target", "limit", "ban", *(f"level.{f:g}" for f in MSY_FRACTIONS))}
    recorded = ScenarioSet(results, "projection", years, "biomass", by_median=True, own_levels=true_levels)
    scenarios = dict(zip([*map(beta_label, betas), CURRENT_F], paths, strict=True))
    for label, (biomass, catch, f) in scenarios.items():
        recorded.add(label, biomass, catch, f / true["fmsy"])
    recorded.finish()
    recommended = recommend_beta(results, settings)
    shown = next(beta for beta in (adopted, recommended, betas[-1]) if beta is not None)
    results.add_value("projection.beta", "beta", shown)
    for role, label in (("rule", beta_label(shown)), (CURRENT_F, CURRENT_F)):
        biomass, catch, f = scenarios[label]
        drawn = {"biomass": biomass, "catch": catch, "f": f, "f_over_fmsy": f / true["fmsy"]}
        recorded.add_fans(role, recorded.yardstick.fans(drawn))
    _record_by_variant(run, years, scenarios[beta_label(shown)], true_levels)
    abcs = [[first_abc(fits, levels, beta, change_limit(run))] for beta in betas]
    results.add_table("abc_by_beta", "t", map(beta_label, betas), [years[1]], abcs)
    values = results.values
    rule = ControlRule(shown, values["limit"], values["ban"])
    highest = 2 * max(values["target"], values["limit"])
    record_control_rule(results, "projection", rule, highest, lambda biomass, share: biomass * share * values["fmsy"])


def _record_by_variant(run: Run, years: range, paths: Floats, levels: dict[str, Floats]) -> None:
    """Records the futures under the rule, by the variant that each operating model was drawn from."""
    results = run.results
    variants = [variant.id for variant in settings_of(run.stock).model.variant]
    if len(variants) == 1:
        return
    goal = years.index(results.years["goal"])
    chances = []
    for number, variant in enumerate(variants):
        its_draws = slice(number, None, len(variants))
        for name, draws in (("biomass", paths[0][:, its_draws]), ("catch", paths[1][:, its_draws])):
            results.add_series(f"mse.{variant}.{name}", "t", years, np.median(draws, axis=1), interval(draws))
        chances.append(
            [100 * np.mean(paths[0][goal, its_draws] > levels[name][its_draws]) for name in ("target", "limit")]
        )
    results.add_table("mse.by_variant", "probability", variants, ["target", "limit"], chances)


def change_limit(run: Run) -> float:
    """Gives the share by which the catch may change in a year, or NaN if there is no limit."""
    return (settings_of(run.stock).mse.change_limit_percent or np.nan) / 100


def _observed(run: Run, fit: ProductionFit) -> list[bool]:
    """Says for each index whether the MSE goes on observing it. One that has ended stays so, unless all have."""
    running = [name for name, index in fit.model.indices.items() if np.isfinite(index[-RECENT_YEARS:]).any()]
    continued = settings_of(run.stock).mse.indices or running or fit.model.indices
    observed = [name in continued for name in fit.model.indices]
    for name, goes_on in zip(fit.model.indices, observed, strict=True):
        run.results.add_value(f"mse.observes.{name}", "count", goes_on)
    return observed


def _operating_models(run: Run, fits: list[ProductionFit], levels: Levels) -> Floats:
    """Draws the operating models, and records a sample of the r and n of those kept and those dropped.

    The variants take turns, so that any few in a row are a fair sample.
    """
    count = run.count(settings_of(run.stock).mse.draws)
    rng = run.rng("operating models")
    drawn = [draw_operating_models(fit, count, rng) for fit in fits]
    kept = np.stack([models.kept for models in drawn], axis=1).reshape(count * len(fits), -1)
    dropped = np.concatenate([models.dropped for models in drawn])
    run.results.add_value("mse.dropped_draws", "count", len(dropped))
    share = min(1, DRAWS_SHOWN / len(kept))
    for name, draws in (("kept", kept), ("dropped", dropped)):
        with np.errstate(all="ignore"):
            found = quantities(
                fits[0], draws[np.linspace(0, len(draws) - 1, round(share * len(draws)), dtype=int)], levels
            )
        run.results.add_table(
            f"mse.{name}", "", range(len(found["r"])), ["n", "r"], np.column_stack([found["n"], found["r"]])
        )
    return kept


def _evaluate(strategy: Strategy, draws: Floats, betas: list[float], seed: list[int]) -> bytes:
    """Runs one job of the MSE, and gives its paths and count of failed refits as bytes for the cache."""
    paths, failures = strategy.evaluate(draws, betas, seed)
    buffer = io.BytesIO()
    np.savez(buffer, paths=paths, failures=failures)
    return buffer.getvalue()


def _simulate(run: Run, strategy: Strategy, draws: Floats, betas: list[float]) -> tuple[Floats, int]:
    """Gives the paths as (scenario, quantity, year, draw), with current F last, and the count of failed refits."""
    seed = int(run.rng("mse").integers(2**62))
    scenarios = [*betas, np.nan]
    strategy.evaluate(draws[:1], [np.nan], [seed])  # compiles once here, and not in every worker
    basis = digest(strategy.fingerprint, repr(scenarios), str(seed))
    jobs = {}
    for start in range(0, len(draws), DRAWS_PER_JOB):
        part = draws[start : start + DRAWS_PER_JOB]
        slot = f"mse.quick.{start}" if run.quick else f"mse.{start}"
        jobs[slot] = Job(digest(basis, part.tobytes()), partial(_evaluate, strategy, part, scenarios, [seed, start]))
    parts = [np.load(io.BytesIO(content)) for content in run.workers.run(Message("MSE"), jobs).values()]
    return np.concatenate([part["paths"] for part in parts], axis=-1), sum(int(part["failures"]) for part in parts)
