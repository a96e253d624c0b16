"""The words near a column in; any that say that it is of another quantity than the wanted one out.

This is what keeps a count from being read as a weight.
"""

import re
from dataclasses import dataclass

from reportgen.stock.unit_mentions import IS_SENTENCE
from reportgen.stock.unit_places import Bearing, Place
from reportgen.stock.units import Measure, plain_words

# Words that name a quantity, and so say what it is measured in, but not on what scale.
_COUNTED = (
    r"尾数|個体数|匹数|(?<![a-z])(?:numbers|counts?|in[ _]number|(?:number|no\.)[ _]of)(?![a-z])|\((?:number|no\.?|n)\)"
)
_WEIGHED = r"重量|体重|(?<![a-z])(?:weights?|biomass)(?![a-z])"
_USUALLY_WEIGHED = "漁獲量|水揚げ?量|資源量|親魚量"  # a catch of salmon is a count
_MONEY = "金額|単価"
_NAMES_OF = {Measure.WEIGHT: f"{_WEIGHED}|{_USUALLY_WEIGHED}", Measure.COUNT: _COUNTED}
_NAMES_OF_OTHERS = {Measure.WEIGHT: f"{_COUNTED}|{_MONEY}", Measure.COUNT: f"{_WEIGHED}|{_MONEY}"}
_AND = re.compile("と|および|及び|、|・| and ")


@dataclass(frozen=True)
class Contradiction:
    """Words that name another quantity. Unless it `is_certain`, they may be about some other column."""

    words: str
    is_certain: bool


def are_opposites(one: Measure, other: Measure) -> bool:
    """Say whether one is a count and the other a weight."""
    return {one, other} == {Measure.WEIGHT, Measure.COUNT}


def contradiction(places: list[Place], wanted: Measure) -> Contradiction | None:
    """Return the nearest words that speak of another quantity than `wanted`, or any further ones that are certain.

    The heading 漁獲量（千尾） is certain not to be of weights, and so is that title over a table of nothing else.
    The title 漁獲量と放流尾数（千尾） only raises a doubt, as does any title over a column that is headed as a weight.
    """
    if wanted not in _NAMES_OF:  # 混入率（尾数比） is still a percentage
        return None
    nearest = None
    is_named_nearer = False
    for place in places:
        if place.bearing is Bearing.NEARBY:
            continue
        is_named_here = bool(re.search(_NAMES_OF[wanted], plain_words(place.text)))
        words = _other_unit(place, wanted, is_named_here or is_named_nearer)
        if not words and not is_named_here:
            words = _other_name(place, wanted)
        names_two = is_named_here and bool(_AND.search(place.text))
        is_about_another = names_two or (is_named_nearer and not is_named_here)
        if words and (place.bearing is Bearing.HEADING or (place.bearing is Bearing.COLUMN and not is_about_another)):
            return Contradiction(words, is_certain=True)
        if words and not nearest:
            nearest = Contradiction(words, is_certain=False)
        is_named_nearer = is_named_nearer or is_named_here
    return nearest


def _other_unit(place: Place, wanted: Measure, is_named: bool) -> str:
    """Return a unit of another quantity that the place states, or "". `is_named` says that ours has been named."""
    # The title 漁獲尾数と漁獲割合（%） may go on to a percentage, which another row holds. 年齢組成（%） has no other.
    counts_any_other = place.bearing is Bearing.HEADING or (place.bearing is Bearing.COLUMN and not is_named)
    for mention in place.mentions:
        measures = mention.unit.measures
        is_other = measures not in (wanted, Measure.SCALE, Measure.UNKNOWN)
        if not mention.is_passing and (are_opposites(measures, wanted) or (is_other and counts_any_other)):
            return mention.words
    return ""


def _other_name(place: Place, wanted: Measure) -> str:
    """Return the name of another quantity in a heading or a title, or "". A sentence may speak of anything."""
    words = plain_words(place.text)
    name = re.search(_NAMES_OF_OTHERS[wanted], words)
    return name[0] if name and not IS_SENTENCE.search(words) else ""
