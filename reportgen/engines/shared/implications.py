"""Recording what an assessment's results imply, for any engine: the ratios that the summary quotes."""

from reportgen.advice.verdicts import compare
from reportgen.results import Results


def record_implications(results: Results) -> None:
    """Records the stock against its own peak, the status allowing for Mohn's ρ, and the ABC against other catches."""
    measure = "ssb" if "ssb" in results else "biomass"
    if measure in results:
        _record_share_of_peak(results, measure)
        _record_adjusted_stock(results, measure)
        _record_adjusted_pressure(results)
    if "abc" in results:
        _record_abc_in_proportion(results)


def _record_share_of_peak(results: Results, measure: str) -> None:
    """Records the last estimate as a percentage of the highest, which places a stock that has no target."""
    peak = results.series[measure].max()
    if peak > 0:
        results.add_value("percent_of_peak", "%", 100 * results.latest(measure) / peak)


def _bias_factor(results: Results, quantity: str) -> float | None:
    """Gives 1 + ρ, by which recent estimates have been off, if the quantity's Mohn's ρ is outside the guideline."""
    if results.verdicts.get(f"mohn_rho.{quantity}.acceptable") != "fail":
        return None
    factor = 1 + results.values[f"mohn_rho.{quantity}"]
    return factor if factor > 0 else None


def _record_adjusted_stock(results: Results, measure: str) -> None:
    """Records the last estimate over 1 + ρ, and where that stands against the reference points as they are."""
    factor = _bias_factor(results, measure)
    if factor is None:
        return
    adjusted = results.latest(measure) / factor
    results.add_value("rho_adjusted_stock", "t", adjusted)
    for level in ("target", "limit"):
        if results.values.get(level, 0) > 0:
            results.add_value(f"rho_adjusted_over_{level}", "ratio", adjusted / results.values[level])
            results.verdicts[f"rho_adjusted_vs_{level}"] = compare(adjusted, results.values[level])


def _record_adjusted_pressure(results: Results) -> None:
    """Records the last F/Fmsy over 1 + ρ. A production model has a ρ of that ratio, and the others one of F."""
    factor = _bias_factor(results, "f_over_fmsy") or _bias_factor(results, "f")
    if factor is None or "f_over_fmsy" not in results:
        return
    adjusted = results.latest("f_over_fmsy") / factor
    results.add_value("rho_adjusted_over_fmsy", "ratio", adjusted)
    results.verdicts["rho_adjusted_vs_fmsy"] = compare(adjusted, 1)


def _record_abc_in_proportion(results: Results) -> None:
    """Records the ABC as a multiple of the last catch and of MSY, where there is such an amount to divide by."""
    others = {"catch": results.latest("catch"), "msy": results.values.get("msy", 0)}
    for name, amount in others.items():
        if amount > 0:
            results.add_value(f"abc_over_{name}", "ratio", results.values["abc"] / amount)
