"""Finding the declaration that a name falls under, and the declared names nearest to one that has none."""

import fnmatch
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache

from reportgen.catalogue.declaring import VERDICT, Result
from reportgen.catalogue.forms import AS_COMPUTED, OF_THE_PROPOSAL, RESULT, in_form
from reportgen.catalogue.slots import SLOTS
from reportgen.catalogue.topics import TOPICS

SLOT = re.compile(r"\{(\w+)\}")
NEAR_MISS = 0.66  # the likeness of two words of three letters that differ in one
OwnIds = Mapping[str, Collection[str]]  # a stock's own ids, by slot


@dataclass(frozen=True)
class Found:
    """The declaration of a name, and what the name has in each of its slots."""

    result: Result
    ids: Mapping[str, str]

    def foreign_ids(self, own_ids: OwnIds) -> dict[str, str]:
        """Return the ids in the name that are not among the stock's own, by slot."""
        return {slot: used for slot, used in self.ids.items() if SLOTS[slot].ids_at and used not in own_ids[slot]}


@cache
def declared() -> dict[str, Result]:
    """Return every declaration by its name or pattern, with each family written out in all its forms."""
    plain = {result.name: result for topic in TOPICS for result in topic.results}
    everything = dict(plain)
    for topic in TOPICS:
        for family in topic.families:
            members = [plain[name] for name in family.repeats] + list(family.results)
            for form in family.forms:
                for member in members:
                    made = in_form(member, form)
                    everything[made.name] = made
    return everything


@lru_cache(maxsize=4096)
def find(name: str) -> Found | None:
    """Return the declaration of a name such as "index.cpue.fitted", or None if it has none. Any id fits a slot."""
    # Any result can follow "proposal.", and any verdict can follow "computed.".
    for form in (OF_THE_PROPOSAL, AS_COMPUTED):
        prefix = form.name.removesuffix(RESULT)
        if not name.startswith(prefix):
            continue
        inner = find(name.removeprefix(prefix))
        if inner and (form is OF_THE_PROPOSAL or inner.result.kind is VERDICT):
            return Found(in_form(inner.result, form), inner.ids)
    if name in declared() and not SLOT.search(name):
        return Found(declared()[name], {})
    for pattern, result in _patterns():
        match = pattern.fullmatch(name)
        if match:
            return Found(result, match.groupdict())
    return None


def is_declared(name: str, own_ids: OwnIds) -> bool:
    """Whether some stock could have a result of this name, although the one with these ids may lack it.

    A variant's id starts a name, so "projecton.biomass" has the shape of a variant's biomass. Such a name counts
    only if the stock has that variant, or if its start is not nearly that of another name.
    """
    found = find(name)
    if found is None:
        return False
    variant = found.foreign_ids(own_ids).get("variant")
    if variant is None or not name.startswith(f"{variant}."):
        return True
    return not get_close_matches(variant, _first_parts(), cutoff=NEAR_MISS)


def fits_some_name(pattern: str, own_ids: OwnIds) -> bool:
    """Whether a pattern such as "index.*.fitted", with the wildcards of file names, fits any declared name."""
    for form in (OF_THE_PROPOSAL, AS_COMPUTED):
        pattern = pattern.removeprefix(form.name.removesuffix(RESULT))
    expression = re.compile(fnmatch.translate(pattern))
    if any(expression.fullmatch(name) for name in names_for(own_ids)):
        return True
    # The pattern may spell out an id that this stock lacks, or a number.
    for filling in ["1", "0.6", *pattern.split(".")[:-1]]:
        names = (SLOT.sub(filling.replace("\\", ""), name) for name in declared())
        if "*" not in filling and any(expression.fullmatch(name) for name in names):
            return True
    return False


def names_for(own_ids: OwnIds) -> list[str]:
    """Return the declared names with a stock's ids in their slots, to suggest one in place of a misspelt name."""
    return [name for pattern in declared() for name in _filled(pattern, own_ids)]


def _filled(pattern: str, own_ids: OwnIds) -> Iterator[str]:
    """Yield the pattern with each combination of the stock's ids. A slot for which it has no id stays as it is."""
    slot = next((slot for slot in SLOT.findall(pattern) if own_ids[slot]), None)
    if slot is None:
        yield pattern
        return
    for own_id in own_ids[slot]:
        yield from _filled(pattern.replace("{" + slot + "}", own_id), own_ids)


@cache
def _patterns() -> list[tuple[re.Pattern[str], Result]]:
    """Return each declaration that has slots, with its regular expression, in the order in which they are tried.

    Those with fewer slots come first, and those that start with a slot come last.
    """
    with_slots = [result for name, result in declared().items() if SLOT.search(name)]
    with_slots.sort(key=lambda result: (result.name.startswith("{"), len(SLOT.findall(result.name))))
    return [(_expression(result.name), result) for result in with_slots]


def _expression(pattern: str) -> re.Pattern[str]:
    """Turn a pattern such as "index.{index}.fitted" into a regular expression with a named group for each slot."""
    with_plain_dots = pattern.replace(".", r"\.")
    return re.compile(SLOT.sub(lambda slot: f"(?P<{slot[1]}>{SLOTS[slot[1]].pattern})", with_plain_dots))


@cache
def _first_parts() -> set[str]:
    """The words that declared names start with, but for those with slots."""
    starts = {name.partition(".")[0] for name in declared() if not name.startswith("{")}
    return starts | {"proposal", "computed"}
