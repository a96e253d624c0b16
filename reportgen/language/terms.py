"""The field's terms, by the names that results use."""

from reportgen.language.locale import N_

QUANTITIES = {
    "catch": N_("Catch"),
    "biomass": N_("Biomass"),
    "ssb": N_("Spawning biomass"),
    "recruitment": N_("Recruitment"),
    "wild_recruitment": N_("Wild recruits"),
    "hatchery_recruitment": N_("Hatchery recruits"),
    "catch_numbers": N_("Catch in numbers"),
    "f": N_("Fishing mortality"),
    "exploitation_rate": N_("Exploitation rate"),
    "recruits_per_spawner": N_("Recruits per spawner"),
    "releases": N_("Fish released"),
    "hatchery_share": N_("Hatchery contribution"),
    "stocking_efficiency": N_("Stocking efficiency"),
    "target": N_("Target reference point"),
    "limit": N_("Limit reference point"),
    "ban": N_("Fishing ban level"),
    "biomass_over_target": N_("Ratio to the target"),
    "biomass_relative": N_("Relative biomass"),
    "r": N_("Intrinsic growth rate r"),
    "n": N_("Shape n"),
    "index_level": N_("Stock level"),
    "catch_level": N_("Catch level"),
    "tac_catch": N_("Catch under the TAC"),
    "tac_used": N_("Share of the TAC caught"),
    "trend": N_("Trend"),
    "level": N_("Level of the stock"),
    "biomass_vs_target": N_("Stock against the target"),
    "biomass_vs_limit": N_("Stock against the limit"),
    "biomass_vs_ban": N_("Stock against the fishing ban level"),
    "biomass_vs_msy": N_("Stock against its MSY level"),
    "goal": N_("Reaching the target by the goal year"),
    "abc_biomass_vs_limit": N_("Projected stock against the limit"),
    "f_vs_fmsy": N_("Fishing pressure against Fmsy"),
    "f_vs_ftarget": N_("Fishing pressure against the target F"),
}
RULE = N_("Harvest control rule")
PROPOSED = ("target", "limit", "ban", "rule")  # which say so until they are adopted
SYMBOLS = {"abc": "ABC", "tac": "TAC", "msy": "MSY", "spr_percent": "%SPR", "f_over_fmsy": "F/Fmsy"}
INDEX_LEVELS = {"target": N_("Target level"), "limit": N_("Limit level")}
PARAMETERS = {
    "sigma_biomass": "σB", "sigma_f": "σF", "sigma_index": "σI", "initial_depletion": "B0/K", "biomass_msy": "Bmsy",
    "fmsy": "Fmsy", "msy": "MSY",
}  # fmt: skip
VERDICTS = {
    "above": N_("above"),
    "below": N_("below"),
    "equal": N_("equal"),
    "increasing": N_("increasing"),
    "stable": N_("stable"),
    "decreasing": N_("decreasing"),
    "high": N_("high"),
    "medium": N_("medium"),
    "low": N_("low"),
    "pass": N_("passed"),
    "fail": N_("failed"),
    "untested": N_("not tested"),
}
CURVES = {
    "smooth_hockey_stick": N_("smooth hockey stick"),
    "hockey_stick": N_("hockey stick"),
    "beverton_holt": N_("Beverton-Holt"),
    "ricker": N_("Ricker"),
}
METHODS = {"least_squares": N_("least squares"), "least_absolute": N_("least absolute deviations")}
AUTOCORRELATIONS = {"none": N_("none"), "joint": N_("joint"), "two_step": N_("two-step")}
MOULTS = {"linear": N_("linear"), "logistic": N_("logistic"), "richards": N_("Richards")}
STATE_SPACE = {
    "random_walk": N_("random walk"),
    "constant": N_("constant"),
    "by_distance": N_("falling with distance"),
    "mode": N_("mode"),
    "mean": N_("mean"),
}
WORDS = {**STATE_SPACE, **MOULTS, **VERDICTS, **CURVES, **METHODS, **AUTOCORRELATIONS}
