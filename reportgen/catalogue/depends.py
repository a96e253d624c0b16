"""The keys of stock.toml that many results depend on alike.

Each step of an assessment depends on those before it. A stock has only the keys of its own engine.
"""

CATCH = (
    "data.catch",
    "data.catch_at_age",
    "data.catch_by_grade",
    "data.catch_weight_at_age",
    "data.weight_at_age",
    "data.closed_years",
)
FIT = (
    *CATCH,
    "data.maturity_at_age",
    "data.natural_mortality",
    "data.index",
    "data.survey",
    "data.net_efficiency",
    "data.selectivity",
    "data.growth_per_moult",
    "data.length_weight",
    "model",
    "seed",
)
TREND = ("status.trend_years", "status.stable_within_percent")
CURRENT_F = ("status.current_f_years", "status.current_f_of")
CURVE = (*FIT, "data.releases", "data.hatchery_share", "recruitment")
POINTS = (
    *CURVE,
    *CURRENT_F,
    "reference_points",
    "projection.period",
    "projection.noise",
    "projection.current_f_at_age",
)
FUTURE = (*POINTS, "projection", "mse")
