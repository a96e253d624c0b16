"""The field's terms, by the names that results use."""

from reportgen.catalogue.words import Words
from reportgen.language.locale import N_

# The results that figures, tables and sentences call by their label in the catalogue.
QUANTITIES = (
    "catch",
    "biomass",
    "ssb",
    "recruitment",
    "wild_recruitment",
    "hatchery_recruitment",
    "catch_numbers",
    "f",
    "exploitation_rate",
    "recruits_per_spawner",
    "releases",
    "hatchery_share",
    "stocking_efficiency",
    "target",
    "limit",
    "ban",
    "biomass_over_target",
    "biomass_relative",
    "r",
    "n",
    "index_level",
    "catch_level",
    "tac_catch",
    "tac_used",
    "trend",
    "level",
    "biomass_vs_target",
    "biomass_vs_limit",
    "biomass_vs_ban",
    "biomass_vs_msy",
    "goal",
    "abc_biomass_vs_limit",
    "f_vs_fmsy",
    "f_vs_ftarget",
    "abc",
    "tac",
    "msy",
    "spr_percent",
    "f_over_fmsy",
)
RULE = N_("Harvest control rule")
PROPOSED = ("target", "limit", "ban", "rule")  # which say so until they are adopted
INDEX_LEVELS = {"target": N_("Target level"), "limit": N_("Limit level")}
# The official type 2 reports have terms of their own, which differ from the usual ones mostly in Japanese.
TYPE_2 = {
    "target": Words("Target level", "目標水準"),
    "limit": Words("Limit level", "限界水準"),
    "biomass_vs_target": Words("Stock against the target", "目標水準との比較"),
    "biomass_vs_limit": Words("Stock against the limit", "限界水準との比較"),
    "first_rule": Words("Base rule", "基本規則"),
}
# Earlier releases called the level by this name, and a paragraph that was replaced under one of them is compared in it.
EARLIER = {"index_level": Words("Stock level", "資源量水準")}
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
