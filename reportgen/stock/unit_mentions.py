"""A heading, a title or a sentence in; each place where it speaks of a unit out.

What could be a unit, and is not plainly one, comes out as a passing mention or as an unknown unit.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from reportgen.stock.unit_phrases import BOUND_AFTER, UNIT_WORD, Phrase, phrases
from reportgen.stock.units import UNKNOWN, Measure, Unit, plain_words, unit_of

LONGEST_TEXT = 2000  # characters; the unit of a table is not looked for deep in a long paragraph

# These numbers would otherwise make an amount of the unit that follows them.
_NO_AMOUNT = re.compile(
    r"(?:表|資料|table ?[a-z]?)\s?\d+(?:[-.]\d+)*"  # 表1 千トン
    r"|(?<![\d,.])(?:19|20)\d\d(?= [十百千万億]|_)"  # 2024 千トン
    r"|(?:19|20)\d\d ?[-~〜–] ?(?:19|20)\d\d"  # 2011-2024 kg
    r"|(?<=[a-z_])\d{1,2}(?=_[a-z])"  # age_10_kg
)
_SENTENCE_BREAK = re.compile(r"(?<=。)|(?<=[a-z]{3}\.) (?![^(]*\))| \| ")
IS_SENTENCE = re.compile(r"。$|[a-z]{3}\.$|[はをが]|\b(?:is|are|was|were|has|have|had)\b")
# Such a sentence may name a unit that is not the table's, or is that of only a part of it.
_IS_QUALIFIED = re.compile(
    r"丸め|四捨五入|切り?捨|切り?上|ではな|換算|以[降前後]|まで|から|のみ|ただし|を除"
    r"|round|nearest|\b(?:not|since|until|before|after|onwards?|only|except|converted)\b"
)
# Places where a unit stands: after 単位：, and in a bracket that starts with a scale, such as （千連）.
_AFTER_UNIT_WORD = re.compile(rf"(?:{UNIT_WORD}) ?(?::|=|は|\(| is | are )[ 、]*(?P<words>[^()\[\]、。;|]+)")
_SCALED_WORD = re.compile(r"[(\[] ?(?P<words>(?:[十百千万億]+|(?:1,?|')000 ?)[^\d()\[\]、,]{1,12}|[km]) ?[)\]]")
_NO_UNIT = re.compile("^(?:千葉|千島|千歳|千倉|千曲|十勝|十和田|十三湖|万石浦|百石|-?$)|stock|系群")
# Words that scale a table, by a factor or in a direction that depends on who wrote them.
_VAGUE_SCALE = re.compile(
    r"(?<![a-z\d])(?:k|th|ths|thou|thous|thsd|tsd|mn|mln|mil|mill|mio|bn|mega)\.?"  # "thou. t", catch_k
    r"(?=[ _]?(?:$|[)\]])|[ _](?:t|ton|kg|fish|ind))"
    r"|(?<!\d\d)(?:[÷/]|[×x*] ?0\.) ?\d*00\d*(?![\d/])"  # Catch/1000, but not the fishing year 1999/2000
    r"|(?:10+|1,000|[十百千万]+)(?:で割|で除|分の[一1]|倍)|(?:divided|multiplied) by|\(実数\)"
)
# A short word that stands before a unit in its bracket could scale it, as in "(M t)" and （せんトン）.
_PREFIX = re.compile(r"[(\[](?P<word>[a-z]{1,5}\.? |[ぁ-んァ-ヺー]{1,4} ?)$")
_HARMLESS_PREFIXES = ("in", "as", "wet", "live", "net", "all", "sum", "total", "mean", "catch", "ssb", "unit", "units")


@dataclass(frozen=True)
class Mention:
    """Words that speak of a unit.

    They are `announced` where the text says that this is the unit (単位は…, "in tonnes"). They are only `passing`
    where they may be about something else than the table's values.
    """

    words: str
    unit: Unit
    is_announced: bool = False
    is_passing: bool = False


@lru_cache(maxsize=10_000)
def mentions(text: str, is_heading: bool = False) -> tuple[Mention, ...]:
    """Return each mention of a unit in the text. A column's own heading is trusted further than a title is."""
    words = _NO_AMOUNT.sub(" : ", plain_words(text[:LONGEST_TEXT]))
    words = re.sub(r"(単位|\bunits?) ?:? \| ", r"\1:", words)  # the word and the unit in two cells
    found: list[Mention] = []
    for sentence in _SENTENCE_BREAK.split(words):
        candidates = [_mention(phrase, sentence, is_heading) for phrase in phrases(sentence)]
        understood = [mention for mention in candidates if mention]
        found += understood
        found += _not_understood(sentence, understood)
    return tuple(found)


def _mention(phrase: Phrase, sentence: str, is_heading: bool) -> Mention | None:
    """Return what a phrase says of a unit where it stands, or None if it is an amount or an ordinary word."""
    if phrase.is_a_bound:
        return None
    unit = unit_of(phrase.match)
    if unit is None:
        # An amount is no unit, but in a heading 漁獲量1.5千トン or "Catch (500 t)" may be meant as one.
        may_be_meant = is_heading and phrase.match["base"] and (phrase.match["scales"] or phrase.is_bracketed)
        return Mention(phrase.words, UNKNOWN) if may_be_meant else None
    if not phrase.is_set_off:
        return None
    prefix = _PREFIX.search(phrase.before)
    if prefix and prefix["word"].strip() not in _HARMLESS_PREFIXES:
        return Mention(prefix["word"] + phrase.words, UNKNOWN)
    return Mention(phrase.words, unit, phrase.is_announced, _is_passing(phrase, sentence, is_heading))


def _is_passing(phrase: Phrase, sentence: str, is_heading: bool) -> bool:
    """Say whether a phrase that spells a unit may be about something else than the table's values."""
    is_qualified = bool(_IS_QUALIFIED.search(sentence))
    if IS_SENTENCE.search(sentence):  # "単位は千トンである。" gives the unit, and "漁獲量は1万トンである。" does not
        return is_qualified or not phrase.is_announced
    if phrase.could_be_a_vessel_class and not phrase.is_announced:
        return True
    if phrase.stands_alone:  # even in "平均体重 (g) 2026年以降"
        return False
    if phrase.is_announced:
        return is_qualified
    # As a heading "Catch 1000 t" gives a unit, but as a title "TAC 1000 t" may give an amount.
    return is_qualified or phrase.could_be_a_name or (phrase.could_be_an_amount and not is_heading)


def _not_understood(sentence: str, understood: list[Mention]) -> Iterator[Mention]:
    """Yield an unknown unit for words that stand where a unit does, and hold none that was understood."""
    for place_of_a_unit in (_AFTER_UNIT_WORD, _SCALED_WORD):
        for match in place_of_a_unit.finditer(sentence):
            words = match["words"].strip()
            is_explained = any(_explains(mention, words) for mention in understood)
            if not (is_explained or _NO_UNIT.search(words) or BOUND_AFTER.search(words)):
                yield Mention(words, UNKNOWN, is_announced=place_of_a_unit is _AFTER_UNIT_WORD)
    for match in _VAGUE_SCALE.finditer(sentence):
        yield Mention(match[0], UNKNOWN)


def _explains(mention: Mention, words: str) -> bool:
    """Say whether a mention is the unit in these words. A scale alone is so only if no other word goes with it."""
    if mention.unit.measures is not Measure.SCALE:
        return mention.words in words
    return bool(re.fullmatch(rf"{re.escape(mention.words)}(?:である|です|とする|\.)?", words))


def is_usual(unit: Unit, stored_unit: str) -> bool:
    """Say whether a unit is of a likely size. A catch is seldom given in grams, or a fish in tonnes."""
    if stored_unit == "t":
        return unit.power >= 0
    return stored_unit != "kg" or unit.power <= 0


def words_by_factor(found: Iterable[Mention], stored_unit: str) -> dict[float, str]:
    """Return the units that these mentions state and that convert to `stored_unit`, by their factor to it.

    Of the weights in "漁獲量（トン）と体重（g）", a catch takes the first and a fish the second.
    """
    usual: dict[float, str] = {}
    unusual: dict[float, str] = {}
    for mention in found:
        factor = mention.unit.factor_to(stored_unit)
        if factor is None or mention.is_passing:
            continue
        if is_usual(mention.unit, stored_unit):
            usual[factor] = mention.words
        else:
            unusual[factor] = mention.words
    return usual or unusual


def stated_units(text: str, stored_unit: str) -> dict[float, str]:
    """Return the units that the text states and that convert to `stored_unit`, by their factor to it."""
    return words_by_factor(mentions(text), stored_unit)


def announces_unit(text: str) -> bool:
    """Say whether the text tells what the unit is, as "数値の単位は千トンである。" does."""
    return any(mention.is_announced and not mention.is_passing for mention in mentions(text))
