"""A heading, a title or a sentence in; each place where it speaks of a unit out.

The hard part is to tell a unit (漁獲量 千トン) from an amount (25万トン), a class of vessels (10トン未満) and a
mere word (千葉, プランクトン). What could be a unit, and is not plainly one, comes out as unsure or unknown.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from reportgen.stock.units import PHRASE, STORED_UNITS, UNKNOWN, Measure, Unit, plain_words, unit_of

LONGEST_TEXT = 2000  # characters; the unit of a table is not looked for deep in a long paragraph

_KANJI, _KATAKANA, _LETTER = "[一-鿿々]", "[ァ-ヺー]", "[a-z]"
# The numbers of tables and years would otherwise make an amount of the unit that follows them.
_NO_AMOUNT = re.compile(
    r"(?:表|資料|table ?[a-z]?)\s?\d+(?:[-.]\d+)*"
    r"|(?<![\d,.])(?:19|20)\d\d(?= [十百千万億]|_)|(?:19|20)\d\d ?[-~〜–] ?(?:19|20)\d\d|(?<=[a-z_])\d{1,2}(?=_[a-z])"
)
_SENTENCE_BREAK = re.compile(r"(?<=。)|(?<=[a-z]{3}\.) (?![^(]*\))| \| ")
_IS_SENTENCE = re.compile(r"。$|[a-z]{3}\.$|[はをが]|\b(?:is|are|was|were|has|have|had)\b")
# Such a sentence may name a unit that is not the table's, or is that of only a part of it.
_IS_QUALIFIED = re.compile(
    r"丸め|四捨五入|切り?捨|切り?上|ではな|換算|以[降前後]|まで|から|のみ|ただし|を除"
    r"|round|nearest|\b(?:not|since|until|before|after|onwards?|only|except|converted)\b"
)

_UNIT_WORD = r"(?<!管理)(?<!評価)単位|(?<!per )(?<!stock )(?<!ment )\b(?:units|unit)"
_ANNOUNCED_BEFORE = re.compile(rf"(?:(?:{_UNIT_WORD})(?: is| are| of)?|(?<![a-z])in)[ _:=は、(\[]*$")
_ANNOUNCED_AFTER = re.compile(r" ?(?:単位|で(?:示|表|記))")
_AFTER_UNIT_WORD = re.compile(rf"(?:{_UNIT_WORD}) ?(?::|=|は|\(| is | are )[ 、]*(?P<words>[^()\[\]、。;|]+)")
_OPENS_A_PART = re.compile(r"(?:^|[(\[,、:;/|・]) ?$")
_CLOSES_A_PART = re.compile(r"[ _]?(?:$|[)\],、:;|。.・])")
_CLASS_BEFORE = re.compile(r"(?:[<>≦≧≤≥~〜約]|\d ?[-–]|\b(?:over|under|above|below|than|about|to)) ?$")
_CLASS_AFTER = re.compile(
    r" ?(?:未満|以[上下]|[型級超台数]|あたり|当た?り|程度|前後|[~〜]|を(?:超|[上下]回)|\+|(?:class|vessel|boat))"
)
_KANJI_AMOUNT_BEFORE = re.compile(r"(?:[二三四五六七八九]|(?<![尾体流])数)$")
_DIVIDED_BY = re.compile(r"(?:[÷/]|[×x*] ?0\.) ?\d*00\d*(?![\d/])")

# A bracket that starts with a scale and goes on with a word that is not known, such as （千連）.
_SCALED_WORD = re.compile(r"[(\[] ?(?P<words>(?:[十百千万億]+|(?:1,?|')000 ?)[^\d()\[\]、,]{1,12}|[km]) ?[)\]]")
# Short forms that may stand for a thousand or a million, depending on who wrote them.
_VAGUE_SCALE = re.compile(
    r"(?<![a-z])(?:k|th|ths|thou|thous|thsd|tsd|mn|mln|mil|mill|mio|bn|mega)\.?"
    r"(?=[ _]?(?:$|[)\]])|[ _](?:t|ton|kg|fish|ind))"
)
# What may stand before a unit in its bracket, and is known not to scale it.
_QUALIFIER = re.compile(r"in|as|wet|live|net|all|sum|total|mean|catch|ssb|units?|[a-z]{6,}")
_PLACE_NAMES = re.compile("千葉|千島|千歳|千倉|千曲|十勝|十和田|十三湖|万石浦|百石")


@dataclass(frozen=True)
class Mention:
    """Words that speak of a unit.

    They are `announced` where the text says that this is the unit (単位は…, "in tonnes"). They are not `sure`
    where they may be about something else than the table's values.
    """

    words: str
    unit: Unit
    is_announced: bool = False
    is_sure: bool = True


@lru_cache(maxsize=10_000)
def mentions(text: str, is_heading: bool = False) -> tuple[Mention, ...]:
    """Return each mention of a unit in the text. A column's own heading is trusted further than a title is."""
    words = _NO_AMOUNT.sub(" : ", plain_words(text[:LONGEST_TEXT]))
    words = re.sub(r"(単位|\bunits?) ?:? \| ", r"\1:", words)  # the word and the unit in two cells
    found: list[Mention] = []
    for sentence in _SENTENCE_BREAK.split(words):
        understood = [*_phrases(sentence, is_heading)]
        found += understood
        found += _not_understood(sentence, understood)
    return tuple(found)


def _phrases(sentence: str, is_heading: bool) -> Iterator[Mention]:
    """Yield a mention for each phrase of the sentence that is built like a unit."""
    position = 0
    while position < len(sentence):
        phrase = _whole_phrase(sentence, position)
        if phrase is None:
            position += 1
            continue
        position = phrase.end()
        if mention := _mention(phrase, sentence, is_heading):
            yield mention


def _whole_phrase(sentence: str, position: int) -> re.Match[str] | None:
    """Return the phrase that starts at this position, unless it is only a piece of a longer word."""
    if _is_within_a_word(sentence, position):
        return None
    phrase = PHRASE.match(sentence, position)
    if phrase and phrase["base"] and _is_within_a_word(sentence, phrase.end()):
        # In "thousands total", the t is no base; but the scale before it still counts.
        phrase = PHRASE.match(sentence, position, phrase.start("base"))
    if not phrase or not (phrase["number"] or phrase["scales"] or phrase["base"]):
        return None
    return None if _is_within_a_word(sentence, phrase.end()) else phrase


def _is_within_a_word(sentence: str, position: int) -> bool:
    """Say whether the position lies between two Latin letters, two katakana or two digits."""
    pair = sentence[max(position - 1, 0) : position + 1]
    return bool(re.fullmatch(rf"{_LETTER}{{2}}|{_KATAKANA}{{2}}|\d\d", pair))


def _mention(phrase: re.Match[str], sentence: str, is_heading: bool) -> Mention | None:
    """Return what a phrase says of a unit where it stands, or None if it is an amount or an ordinary word."""
    before, after = sentence[: phrase.start()], sentence[phrase.end() :]
    words = phrase[0].strip(" _-")
    unit = unit_of(phrase)
    is_announced = bool(_ANNOUNCED_BEFORE.search(before) or _ANNOUNCED_AFTER.match(after))
    stands_alone = bool(_OPENS_A_PART.search(before) and _CLOSES_A_PART.match(after))
    if _CLASS_BEFORE.search(before) or _CLASS_AFTER.match(after) or _KANJI_AMOUNT_BEFORE.search(before):
        return None
    if unit is None:
        # An amount is no unit, but in a heading 漁獲量1.5千トン or "Catch (500 t)" may be meant as one.
        is_meant = phrase["base"] and (phrase["scales"] or before.endswith("("))
        return Mention(words, UNKNOWN) if is_heading and is_meant else None
    if not _could_be_a_unit(phrase, before, after, is_announced, stands_alone):
        return None
    if prefix := _unexplained_prefix(before):
        return Mention(prefix + words, UNKNOWN)
    is_like_an_amount = phrase["number"] and re.fullmatch(r"[1-9][\d, ]*", phrase["number"]) and not phrase["times"]
    is_like_a_name = words in ("t", "g") and before.endswith(" ")  # as in "Area G"
    if ((is_like_an_amount and not is_heading) or is_like_a_name) and not (is_announced or stands_alone):
        return Mention(words, unit, is_sure=False)
    if _IS_SENTENCE.search(sentence):
        return Mention(words, unit, is_announced, is_sure=is_announced and not _IS_QUALIFIED.search(sentence))
    return Mention(words, unit, is_announced, is_sure=stands_alone or not _IS_QUALIFIED.search(sentence))


def _unexplained_prefix(before: str) -> str:
    """Return a short word that stands before a unit in its bracket and could scale it, as the M in "(M t)" does."""
    prefix = re.search(r"[(\[](?P<word>[a-z]+\.? |[ぁ-んァ-ヺー]{1,4} ?)$", before)
    if not prefix or _QUALIFIER.fullmatch(prefix["word"].strip()):
        return ""
    return prefix["word"]


def _could_be_a_unit(phrase: re.Match[str], before: str, after: str, is_announced: bool, stands_alone: bool) -> bool:
    """Say whether a short phrase is set off enough to be a unit. 尾 is also in 尾鷲, and "t" in "year t"."""
    base, scales, number = phrase["base"], phrase["scales"], phrase["number"]
    if base and (scales or number or phrase["per"]):
        return True
    if number and not scales:  # a number is a scale only as ×1000, '000, 1000s, 10^3 or (1000)
        is_bracketed = stands_alone and before.endswith(("(", "["))
        is_large = "00" in number or "^" in number or "e" in number
        is_marked = bool(phrase["times"]) or not re.fullmatch(r"[1-9][\d, ]*", number)
        return (is_marked and (is_large or phrase["times"] == "×")) or (is_large and (is_bracketed or is_announced))
    word = base or scales.strip(" _-")
    if len(word) == 1 and word.isascii() and word.isalpha() and not (before or after):
        return False  # a lone T or G names a column or a sheet
    if is_announced or stands_alone:
        return word != "ten"
    if re.fullmatch(f"{_KANJI}+", word):
        return not re.search(f"{_KANJI}$", before) and not re.match(f"{_KANJI}|[ぁ-ん]", after)
    if word in ("t", "g"):
        ends_a_name = bool(_CLOSES_A_PART.match(after)) and not before.endswith(("'", "year ", "age "))
        return ends_a_name or (before.endswith("_") and after.startswith("_"))
    return not re.fullmatch(r"ten|fish|crabs?|inds?|individual|pieces|box(es)?|cases|hauls?|days?|hours?", word)


def _not_understood(sentence: str, understood: list[Mention]) -> Iterator[Mention]:
    """Yield an unknown mention for words that stand where a unit does, and hold none that was understood."""
    for pattern in (_AFTER_UNIT_WORD, _SCALED_WORD):
        for match in pattern.finditer(sentence):
            words = match["words"].strip()
            with_base = [mention for mention in understood if mention.unit.measures is not Measure.SCALE]
            is_explained = any(mention.words in words for mention in with_base)
            is_only_a_scale = any(_is_all_of(mention, words) for mention in understood)
            is_other_word = _PLACE_NAMES.match(words) or _CLASS_AFTER.search(words) or words in ("-", "")
            if not (is_explained or is_only_a_scale or is_other_word):
                yield Mention(words, UNKNOWN, is_announced=pattern is _AFTER_UNIT_WORD)
    for match in _VAGUE_SCALE.finditer(sentence):
        if not re.search(r"\d$", sentence[: match.start()]):  # 4th is no scale
            yield Mention(match[0], UNKNOWN)
    for match in _DIVIDED_BY.finditer(sentence):
        if not re.search(r"\d\d$", sentence[: match.start()]):  # 1999/2000 is a fishing year
            yield Mention(match[0], UNKNOWN)


def _is_all_of(mention: Mention, words: str) -> bool:
    """Say whether the words hold nothing but this mention and the end of a sentence."""
    return bool(re.fullmatch(rf"{re.escape(mention.words)}(?:である|です|とする|\.)?", words))


def stated_units(text: str, stored_unit: str) -> dict[float, str]:
    """Return the words that surely state a unit of this kind in the text, by their factor to `stored_unit`."""
    return fitting_units(mentions(text), stored_unit)


def fitting_units(found: tuple[Mention, ...], stored_unit: str) -> dict[float, str]:
    """Return the sure mentions that can be converted to `stored_unit`, as their words by their factor.

    Of the weights in "漁獲量（トン）と体重（g）", a catch takes the first and a fish the second.
    """
    if stored_unit not in STORED_UNITS:
        return {}
    fitting: dict[float, str] = {}
    usual: dict[float, str] = {}
    for mention in found:
        factor = mention.unit.factor_to(stored_unit)
        if factor is None or not mention.is_sure:
            continue
        fitting[factor] = mention.words
        is_unusual = (stored_unit == "t" and mention.unit.power < 0) or (stored_unit == "kg" and mention.unit.power > 0)
        if not is_unusual:
            usual[factor] = mention.words
    return usual or fitting


def announces_unit(text: str) -> bool:
    """Say whether the text tells what the unit is, as "数値の単位は千トンである。" does."""
    return any(mention.is_announced and mention.is_sure for mention in mentions(text))
