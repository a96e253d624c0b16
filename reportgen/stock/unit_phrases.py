"""A sentence in; each phrase in it that is built like a unit out, with what its neighbouring words show.

The hard part is to tell a unit (漁獲量 千トン) from an amount (25万トン), a class of vessels (10トン未満) and a piece
of a word (千葉, プランクトン). All text here has been through `plain_words`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.stock.units import PHRASE

# The word for a unit, but not as in 管理単位 or "catch per unit effort".
UNIT_WORD = r"(?<!管理)(?<!評価)(?<![集統]計)(?<!調査)単位|(?<!per )(?<!stock )(?<!ment )\b(?:units|unit)"
_ANNOUNCED_BEFORE = re.compile(rf"(?:(?:{UNIT_WORD})(?: is| are| of)?|(?<![a-z])in)[ _:=は、(\[]*$")
_ANNOUNCED_AFTER = re.compile(r" ?(?:単位|で(?:示|表|記))")
_OPENS_A_PART = re.compile(r"(?:^|[(\[,、:;/|・]) ?$")
_CLOSES_A_PART = re.compile(r"[ _]?(?:$|[)\],、:;|。.・])")
_BOUND_BEFORE = re.compile(
    r"(?:[<>≦≧≤≥~〜約]|\d ?[-–]|\b(?:over|under|above|below|than|about|to)) ?$"
    r"|(?:[二三四五六七八九]|(?<![尾体流])数)$"  # as in 三千トン and 数千トン, but not 尾数千尾
)
BOUND_AFTER = re.compile(
    r" ?(?:未満|以[上下]|[型級超台数]|あたり|当た?り|程度|前後|[~〜+]|を(?:超|[上下]回)|class|vessel|boat)"
)
_AFTER_A_QUANTITY = re.compile(r"(?:^|[量重数]|catch|landings|biomass|ssb|weight)[ _(\[]*$")
_PLAIN_NUMBER = re.compile(r"[1-9][\d, ]*")
_KANJI = "[一-鿿々]"
# These are units only beside a scale, since alone they are ordinary words: 日 is also Japan, and "fish" is anywhere.
_NEEDS_A_SCALE = re.compile("[日回網隻粒]|ten")
_ORDINARY_WORD = re.compile(r"fish|crabs?|inds?|individual|pieces|box(?:es)?|cases|hauls?|days?|hours?")


@dataclass(frozen=True)
class Phrase:
    """A match of `PHRASE`, with the text before and after it."""

    match: re.Match[str]
    before: str
    after: str

    @property
    def words(self) -> str:
        return self.match[0].strip(" _-")

    @property
    def is_announced(self) -> bool:
        """The text says that this is the unit: 単位は千トン, 千トン単位, "in tonnes"."""
        return bool(_ANNOUNCED_BEFORE.search(self.before) or _ANNOUNCED_AFTER.match(self.after))

    @property
    def stands_alone(self) -> bool:
        """Nothing else is between the brackets or commas round it: （千トン）, "Catch, kg"."""
        return bool(_OPENS_A_PART.search(self.before) and _CLOSES_A_PART.match(self.after))

    @property
    def is_bracketed(self) -> bool:
        return self.stands_alone and self.before.endswith(("(", "["))

    @property
    def is_a_bound(self) -> bool:
        """It is a limit or a rough size, and no unit: 10トン未満, 約千トン, "over 100 t"."""
        return bool(_BOUND_BEFORE.search(self.before) or BOUND_AFTER.match(self.after))

    @property
    def could_be_an_amount(self) -> bool:
        """It starts with an ordinary number, as 1万トン and "1000 t" do, and ×1000 t and '000 t do not."""
        number = self.match["number"] or ""
        return bool(_PLAIN_NUMBER.fullmatch(number)) and not self.match["times"]

    @property
    def could_be_a_vessel_class(self) -> bool:
        """It is 10 or 100 tonnes, and follows no name of a quantity: 小型船（10トン）, but not 漁獲量（100トン）."""
        is_small = self.match["number"] in ("10", "100") and not self.match["scales"] and not self.match["times"]
        return is_small and not _AFTER_A_QUANTITY.search(self.before)

    @property
    def could_be_a_name(self) -> bool:
        """It is one letter after a space, as in "Area G"."""
        return self.words in ("t", "g") and self.before.endswith(" ")

    @property
    def is_set_off(self) -> bool:
        """It is long enough, or stands apart enough, to be a unit at all."""
        has_scale = bool(self.match["scales"] or self.match["number"])
        if self.match["base"] and (has_scale or self.match["per"]):
            return True
        if self.match["number"] and not self.match["scales"]:
            return self._is_number_a_scale
        return self._is_word_set_off

    @property
    def _is_number_a_scale(self) -> bool:
        """A number alone is a scale as ×10, x1000, '000, 1000s, 10^3, 1e3 or (1000), but not as X10 or 1000."""
        is_large = bool(re.search(r"00|[\^e-]", self.match["number"]))  # three digits, or a power of ten
        if self.match["times"] == "×":
            return True
        if self.could_be_an_amount or "-" in self.match["number"]:
            return is_large and (self.is_bracketed or self.is_announced or bool(self.match["times"]))
        return is_large

    @property
    def _is_word_set_off(self) -> bool:
        """Say whether one word alone is a unit here. 尾 is also in 尾鷲, and "t" in "year t"."""
        word = self.words
        is_all_the_text = not self.before and not self.after
        if word == "本":  # as in 日本
            return self.is_bracketed
        if _NEEDS_A_SCALE.fullmatch(word) or (word in ("t", "g") and is_all_the_text):
            return False
        if self.is_announced or self.stands_alone:
            return True
        if re.fullmatch(f"{_KANJI}+", word):
            starts_a_word = not re.search(f"{_KANJI}$", self.before) or self.before.endswith(("量", "数"))
            ends_a_word = not re.match(f"{_KANJI}|[ぁ-ん]", self.after)
            return starts_a_word and ends_a_word
        if word in ("t", "g"):
            ends_a_name = bool(_CLOSES_A_PART.match(self.after)) and not self.before.endswith(("'", "year ", "age "))
            is_between_underscores = self.before.endswith("_") and self.after.startswith("_")
            return ends_a_name or is_between_underscores
        return not _ORDINARY_WORD.fullmatch(word)


def phrases(sentence: str) -> Iterator[Phrase]:
    """Yield each phrase of the sentence that is built like a unit, and is not a piece of a longer word."""
    position = 0
    while position < len(sentence):
        match = _match_at(sentence, position)
        if match is None:
            position += 1
        else:
            yield Phrase(match, sentence[: match.start()], sentence[match.end() :])
            position = match.end()


def _match_at(sentence: str, position: int) -> re.Match[str] | None:
    """Return the phrase that starts at this position, if one does."""
    if _is_within_a_word(sentence, position):
        return None
    match = PHRASE.match(sentence, position)
    if match and match["base"] and _is_within_a_word(sentence, match.end()):
        # In "thousands total", the t is no base; but the scale before it still counts.
        match = PHRASE.match(sentence, position, match.start("base"))
    if not match or not (match["number"] or match["scales"] or match["base"]):
        return None
    return None if _is_within_a_word(sentence, match.end()) else match


def _is_within_a_word(sentence: str, position: int) -> bool:
    """Say whether the position lies between two Latin letters, two katakana or two digits."""
    pair = sentence[max(position - 1, 0) : position + 1]
    return bool(re.fullmatch(r"[a-z]{2}|[ァ-ヺー]{2}|\d\d", pair))
