"""What is to be said of the reference points and the β that the reference-points document proposes."""

from reportgen.language.facts import Facts


class Proposals(Facts):
    """A `level` is "target", "limit" or "ban"."""

    def is_zero(self, name: str) -> bool:
        """Say whether a level or MSY is zero, as a ban level may be. It then needs no definition."""
        return self._results.values[name] == 0

    def shows_interval(self, name: str) -> bool:
        """Say whether a level or MSY is quoted with its confidence interval, which a zero never is."""
        has_interval = name in self._results.bounds or name in self._results.intervals
        return has_interval and not self.is_zero(name)

    def basis_of(self, level: str) -> str:
        """Return how a level is defined: as the "target", the "lowest" biomass, or by a "share_of_msy".

        It is "lowest_when_set" where a meeting adopted the lowest biomass, since there may have been lower ones since.
        """
        points = self._settings.reference_points
        if level == "target":
            return "target"
        if level == "limit" and points.limit == "lowest":
            return "lowest_when_set" if getattr(points, "adopted", None) else "lowest"
        return "share_of_msy"

    def share_of_msy(self, level: str) -> float:
        """Return the yield at the limit or at the ban level, as a fraction of MSY."""
        points = self._settings.reference_points
        shares: dict[str, float] = {"limit": points.limit_msy_fraction, "ban": points.ban_msy_fraction}
        return shares[level]

    @property
    def compares_target_f_with_current(self) -> bool:
        """Whether the F that holds the stock at the target is given as a multiple of current F."""
        return "target.f_over_latest" in self._results

    @property
    def limit_exceeds_target(self) -> bool:
        """Whether the limit lies above the target."""
        return self._results.verdicts.get("limit_vs_target") == "above"

    @property
    def recommends_beta(self) -> bool:
        """Whether any β examined meets the criteria."""
        return "recommended_beta" in self._results

    @property
    def beta_choice(self) -> str:
        """How the β of the projections stands to the criteria, which decides the one β that is recommended.

        It is the "largest" that meets them, or a "lower" one that meets them too; either is then recommended. If it
        "fails" them, the largest that meets them is recommended. It is "none" where no β meets them.
        """
        if not self.recommends_beta:
            return "none"
        values = self._results.values
        if values["projection.beta"] == values["recommended_beta"]:
            return "largest"
        return "lower" if self._meets_criteria(values["projection.beta"]) else "fails"

    @property
    def beta_to_recommend(self) -> str:
        """The name of the result that holds the one β to recommend."""
        return "projection.beta" if self.beta_choice == "lower" else "recommended_beta"

    def is_not_recommended(self, beta: str) -> bool:
        """Say whether a row's β is another than the recommended one, whose probabilities the first page has given."""
        return not self.recommends_beta or float(beta) != self._results.values[self.beta_to_recommend]

    def _meets_criteria(self, beta: float) -> bool:
        """Say whether this β meets every criterion that the stock sets. One that was not examined meets none."""
        criteria = self._edition.scenario_settings
        assert criteria
        tables = self._results.tables
        goal = self._results.years["goal"]
        rows = [row for row in tables["projection.above_target"].index if row != "current_f" and float(row) == beta]
        if not rows:
            return False
        row = rows[0]
        met = [tables["projection.above_target"][goal][row] >= criteria.goal_percent]
        if criteria.above_limit_percent:
            met.append(tables["projection.above_limit"][goal][row] >= criteria.above_limit_percent)
        if criteria.ever_below_limit_percent:
            met.append(tables["projection.risk"]["limit"][row] < criteria.ever_below_limit_percent)
        return all(met)
