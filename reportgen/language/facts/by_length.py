"""What is to be said of a length-based analysis."""

from reportgen.language.facts import Facts


class ByLength(Facts):
    """The facts behind the sections in length/."""

    @property
    def best_moult_model(self) -> str:
        """This is the id of the model of moult probability with the lowest AIC, which heads their table."""
        return str(self._results.tables["moult_models"].index[0])

    @property
    def uses_best_moult_model(self) -> bool:
        """The assessment uses the model of moult probability with the lowest AIC."""
        return self.best_moult_model == self._results.verdicts["moult_model"]

    @property
    def soft_moult_is_left_out(self) -> bool:
        """The moult probability of soft-shelled animals would be negative in some class, and is not shown there."""
        return bool(self._results.tables["length_classes"].isna().to_numpy().any())

    @property
    def catchability_is_undetermined(self) -> bool:
        """The data do not determine catchability, and so neither the absolute size of the stock."""
        return self._results.verdicts["q_identified"] == "fail"
