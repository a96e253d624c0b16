"""Which of a stock's rules and reference points are those of the agency's basic guidelines (基本指針)."""

from reportgen.language.facts import Facts

# The standard limit and fishing ban level are the biomasses that yield these shares of MSY.
LIMIT_SHARE_OF_MSY = 0.6
BAN_SHARE_OF_MSY = 0.1

# The standard settings of the two rules for a stock without a model, by their keys under [model] or
# [model.index_rule] in stock.toml.
# Type 2 works from an abundance index and the catch, and type 3 from the catch alone.
TYPE_2_RULE = {
    "target": 0.8,
    "limit_share": 0.7,
    "ban_share": 0.0,
    "deltas": (0.5, 0.4, 0.4),
    "beta": 1.0,
    "catch_years": 5,
    "level": "normal",
    "reference_years": None,
    "level_years": 1,
    "smooth_years": 1,
    "cap_percent": None,
}
TYPE_3_RULE = {"beta": 1.0, "catch_years": 3, "cap_percent": None}


class Guidelines(Facts):
    """The guidelines are cited only for what follows them."""

    @property
    def standard_levels(self) -> list[str]:
        """Of the "target", the "limit" and the "ban" level, these have the guidelines' standard definition."""
        points = self._settings.reference_points
        is_standard = {
            "target": points.target == "msy",
            "limit": points.limit == "msy_fraction" and points.limit_msy_fraction == LIMIT_SHARE_OF_MSY,
            "ban": points.ban_msy_fraction == BAN_SHARE_OF_MSY,
        }
        return [level for level, standard in is_standard.items() if standard]

    @property
    def rule_is_standard(self) -> bool:
        """The rule is the guidelines' own, with no lag, limit on change, carry-over or other setting of the stock's."""
        if self._settings.index_rule:
            standard = TYPE_2_RULE if self._settings.data.index else TYPE_3_RULE
            return all(getattr(self._settings.index_rule, key) == value for key, value in standard.items())
        scenarios = self._edition.scenario_settings
        # A production model's settings lack some of these keys, and a key that is absent is no departure.
        departures = ("rule_lag", "change_limit_percent", "carry_over")
        return not any(getattr(scenarios, key, None) for key in departures)
