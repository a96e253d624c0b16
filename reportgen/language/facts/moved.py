"""Why the ABC moved from the previous assessment's: which parts of the change are worth a sentence."""

from reportgen.language.facts import Facts
from reportgen.results import HISTORY

PARTS = f"{HISTORY}.abc_change"
YEAR_CLASSES = f"{PARTS}.year_classes"
PREVIOUS_ABC = f"{HISTORY}.previous.abc"
LEFT_OVER = ("remainder", "cap", "catch_per_stock", "unseparated")  # what was not split any further
LEAST_OF_ABC = 0.005  # a smaller part is lost in the ABC's three figures
LEAST_OF_LARGEST = 0.1
MOST_NAMED = 4
LEADING_CLASS = 0.25  # the share of a group's tonnes from which a year class is named
MOST_CLASSES = 2


class Moved(Facts):
    """The facts behind the sentences on the change of the ABC.

    A *cause* is a part of the change. The year classes count as two causes, "stronger" and "weaker".
    """

    @property
    def is_known(self) -> bool:
        """The change from the previous ABC has been split. That of a proposal from other settings never is."""
        return PARTS in self._results and not self._edition.prefix

    @property
    def is_reported(self) -> bool:
        """The change has been split, and the ABC is advice, so that the report tells why it moved."""
        return self.is_known and self._edition.advises

    @property
    def has_parts(self) -> bool:
        """Something differs between the two ABCs, however little."""
        return not self._results.tables[PARTS].empty

    @property
    def is_by_multiplier(self) -> bool:
        """The catch comes of a rule without a model, whose reports may have another term for it than ABC."""
        return "multiplier" in self._results

    @property
    def is_same_year(self) -> bool:
        """Both ABCs are for one year, as after a revision or in a what-if."""
        return self._results.years["previous_abc"] == self._results.years["abc"]

    @property
    def direction(self) -> str:
        """The ABC is "higher" or "lower" than before, or the "same" as it is printed."""
        edition, values = self._edition, self._results.values
        if edition.show("abc") == edition.show("abc", values[PREVIOUS_ABC]):
            return "same"
        return "higher" if values["abc"] > values[PREVIOUS_ABC] else "lower"

    @property
    def named(self) -> list[str]:
        """These causes matter enough to be named, the largest first."""
        return [cause for cause in self._mattering() if cause not in LEFT_OVER][:MOST_NAMED]

    @property
    def has_one_cause(self) -> bool:
        """One named cause makes the whole change, as in a what-if of β."""
        return len(self._causes()) == 1 and bool(self.named)

    @property
    def causes_oppose(self) -> bool:
        """Some of the named causes raise the ABC, and others lower it."""
        return bool(self.raising and self.lowering)

    @property
    def fell_against_a_cause(self) -> bool:
        """The causes oppose each other and the ABC fell, so that those which lower it are told first."""
        return self.causes_oppose and self.direction == "lower"

    @property
    def raising(self) -> list[str]:
        """These causes matter and raise the ABC, the largest first."""
        return [cause for cause in self.named if self.raises(cause)]

    @property
    def lowering(self) -> list[str]:
        """These causes matter and lower the ABC, the largest first."""
        return [cause for cause in self.named if not self.raises(cause)]

    @property
    def left_over(self) -> str:
        """This part was not split any further, and is large enough to be said. It is "" if there is none."""
        return next((cause for cause in self._mattering() if cause in LEFT_OVER), "")

    @property
    def left_over_is_largest(self) -> bool:
        """What was not split is larger than any cause that is named."""
        return self._mattering()[:1] == [self.left_over]

    @property
    def is_all_left_over(self) -> bool:
        """No part of the change could be told from the rest."""
        return list(self._causes()) == [self.left_over]

    @property
    def is_against_estimates(self) -> bool:
        """The year classes are set against the previous estimates, since no forecast of them is known."""
        return any(name.startswith("revised_") for name in self._parts())

    def raises(self, cause: str) -> bool:
        """Say whether a cause adds to the ABC."""
        return self._causes()[cause] > 0

    def is_of_year_classes(self, cause: str) -> bool:
        """Say whether a cause is the sum of the stronger year classes, or of the weaker."""
        return cause in ("stronger", "weaker")

    def table_of(self, cause: str) -> str:
        """Return the name of the result that has a row for this cause."""
        return PARTS if cause in self._parts() else YEAR_CLASSES

    def leading_classes(self, cause: str) -> list[int]:
        """Return the years of the classes that make most of "stronger" or "weaker", the largest part first."""
        classes = self._classes(cause)
        least = LEADING_CLASS * sum(classes.values())
        largest_first = sorted(classes, key=lambda year: -classes[year])
        return [year for year in largest_first if classes[year] >= least][:MOST_CLASSES]

    def has_other_classes(self, cause: str) -> bool:
        """Say whether "stronger" or "weaker" holds more year classes than the leading ones."""
        return len(self._classes(cause)) > len(self.leading_classes(cause))

    def is_plus_group(self, year: int) -> bool:
        """Say whether the year class of this year stands for the older ones too."""
        return any(name.endswith(f"plus_group.{year}") for name in self._parts())

    def _parts(self) -> dict[str, float]:
        return {str(name): tonnes for name, tonnes in self._results.tables[PARTS]["change"].items()}

    def _classes(self, cause: str) -> dict[int, float]:
        """The size of the part of each year class that is "stronger", or "weaker", by its year."""
        classes = {}
        for name, tonnes in self._parts().items():
            year = name.partition(".")[2]
            if year and (tonnes > 0) == (cause == "stronger"):
                classes[int(year)] = abs(tonnes)
        return classes

    def _causes(self) -> dict[str, float]:
        causes = {name: tonnes for name, tonnes in self._parts().items() if "." not in name}
        if YEAR_CLASSES in self._results:
            sums = self._results.tables[YEAR_CLASSES]["change"]
            causes |= {str(name): tonnes for name, tonnes in sums.items() if tonnes}
        return causes

    def _mattering(self) -> list[str]:
        """The causes that are small neither beside the ABC nor beside the largest cause, the largest first."""
        sizes = {cause: abs(tonnes) for cause, tonnes in self._causes().items()}
        abc = max(self._results.values["abc"], self._results.values[PREVIOUS_ABC])
        least = max(LEAST_OF_ABC * abc, LEAST_OF_LARGEST * max(sizes.values(), default=0))
        largest_first = sorted(sizes, key=lambda cause: -sizes[cause])
        return [cause for cause in largest_first if sizes[cause] >= least]
