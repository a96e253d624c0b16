"""Telling whether an edit changes what the results say: a verdict, or a computed number."""

import re
import unicodedata
from collections import Counter

from reportgen.document.merging.marks import NUMBER

# The words of each sense. A longer word is found before a shorter one within it.
_SENSES = {
    "above": r"上回|上まわ|うわまわ|[超越]え|超過|[超越]す|以上|より[も]?[高大多]"
    r"|\b(?:above|exceed\w*|surpass\w*|in excess of|(?:higher|greater|more|larger) than)\b",
    "below": r"下回|下まわ|したまわ|未満|以下(?![のに、])|割り込|より[も]?[低小少]"
    r"|\b(?:below|beneath|short of|(?:lower|less|smaller|fewer) than)\b",
    "equal": r"等し|同程度|同水準|\bequals?\b",
    "rising": r"増加|増大|上昇|増え|[急漸微激]増|回復|上向|上が[っりる]|伸び|高ま[っりる]"
    r"|\b(?:increas\w+|ris(?:e|es|en|ing)|rose|gr[eo]w(?:s|n|ing)?|recover\w*|climb\w*|upwards?|up (?:on|from))\b",
    "falling": r"減少|低下|下降|下落|減[っりる]|[急漸微激]減|低迷|下向|下が[っりる]|落ち込"
    r"|\b(?:decreas\w+|declin\w+|f[ae]ll(?:s|en|ing)?|drop(?:s|p\w+)?|shr[aiu]nk\w*|downwards?|down (?:on|from))\b",
    "stable": r"横ばい|横這い|安定|\b(?:stable|flat|steady|unchanged)\b",
    "highest": r"最高|最多|最大(?!持続)|最も[高多大]|\b(?:highest|largest|greatest)\b",
    "lowest": r"最低|最少|最小(?!二乗)|最も[低少小]|\b(?:lowest|smallest)\b",
    "high": r"高位|高水準|高(?:い|く|かっ|め)|多(?:い|かっ)|過大|\b(?:high|higher|overestimat\w+)\b",
    "medium": r"中位|中水準|\b(?:medium|intermediate)\b",
    "low": r"低位|低水準|低(?:い|く|かっ|め)|少な(?:い|かっ)|過小|\b(?:low|lower|underestimat\w+)\b",
    "failed": r"不合格|\bfail(?:s|ed)?\b",
    "passed": r"合格|\bpass(?:es|ed)?\b",
}
_SENSE = re.compile("|".join(f"(?P<{sense}>{words})" for sense, words in _SENSES.items()), re.IGNORECASE)
# What a verdict compares with.
_LEVEL = re.compile(
    r"(?P<target>目標|\btarget)|(?P<limit>限界|\blimit)|(?P<ban>禁漁水準|\bban\b)|(?P<biomass_msy>Bmsy)|(?P<f_msy>Fmsy)",
    re.IGNORECASE,
)
_NEGATION = re.compile(
    r"(?<!少)な(?:い|かっ|く)|[らわせれえさたば]ず|[らわせえた]ぬ|ません|難い|がたい|止ま[っりる]|脱し"
    r"|\b(?:not|no|never|neither|nor|cannot|hardly|unlikely|stopped|ceased)\b|n['’]t\b",
    re.IGNORECASE,
)
_QUANTITY = re.compile(
    rf"(?P<digits>{NUMBER})(?:\s*[～~–-]\s*{NUMBER})?\s*"
    r"(?P<unit>[百千万億]*\s*(?:トン|尾)|(?:thousand\s|million\s)?(?:tonnes|tons|k?t|fish)\b|%|倍|times\b|歳|[cmk]?[mg]\b)?"
    r"|[〇一二三四五六七八九十百千万]{2,}(?P<spelt>トン|尾|倍)"
)
_YEAR = re.compile(r"(?:19|20|21)\d\d")
_WEIGHT = re.compile(r"トン|t(?:on\w*)?$")


def senses(text: str) -> list[str]:
    """Return the verdicts that a text words, in order, such as ["above", "rising"]."""
    return [str(match.lastgroup) for match in _SENSE.finditer(text)]


def verdict_words(text: str) -> list[str]:
    """Return the words by which a text gives verdicts, each once, such as ["above", "increasing"]."""
    return list(dict.fromkeys(match[0] for match in _SENSE.finditer(text)))


def verdict_spans(text: str) -> list[tuple[int, int]]:
    """Return where each word that gives a verdict starts and ends."""
    return [match.span() for match in _SENSE.finditer(text)]


def lost_senses(old: str, new: str) -> set[str]:
    """Return the verdicts that the new text words less often than the old."""
    return set(Counter(senses(old)) - Counter(senses(new)))


def replaces_a_verdict(old: str, new: str) -> bool:
    """Say whether a verdict has gone and another has come."""
    return bool(lost_senses(old, new)) and bool(lost_senses(new, old))


def swaps_a_verdict(old: str, new: str) -> bool:
    """Say whether a sentence has a verdict replaced, or has two that have changed places."""
    before, after = senses(old), senses(new)
    return replaces_a_verdict(old, new) or (before != after and sorted(before) == sorted(after))


def swaps_a_level(old: str, new: str) -> bool:
    """Say whether a sentence names another level to compare with, or has two that have changed places."""
    before = [match.lastgroup for match in _LEVEL.finditer(old)]
    after = [match.lastgroup for match in _LEVEL.finditer(new)]
    lost = Counter(before) - Counter(after)
    gained = Counter(after) - Counter(before)
    have_changed_places = before != after and not lost and not gained
    return bool(lost and gained) or have_changed_places


def negates(old: str, new: str) -> bool:
    """Say whether a negation was put in or taken out."""
    return len(_NEGATION.findall(old)) != len(_NEGATION.findall(new))


def quantities(text: str) -> list[tuple[str, str]]:
    """Return each number in a text with its kind: "year", "weight", another unit, or "" for a bare number."""
    found = []
    for match in _QUANTITY.finditer(unicodedata.normalize("NFKC", text)):
        unit = match["unit"] or match["spelt"] or ""
        if not unit and _YEAR.fullmatch(match["digits"]):
            unit = "year"
        elif _WEIGHT.search(unit):
            unit = "weight"
        found.append((match[0].strip(), unit))
    return found


def is_year(text: str) -> bool:
    """Say whether a text has years and no other numbers."""
    kinds = {kind for _, kind in quantities(text)}
    return kinds == {"year"}


def typed_in_place_of(computed: str, typed: str, same_sentence: bool) -> str:
    """Return the typed number that stands for a computed one which has gone, or "" if there is none.

    In the same sentence, any year stands for a year and any other number for another. Elsewhere in the paragraph,
    only a number of the same unit does.
    """
    for _, kind in quantities(computed):
        for number, typed_kind in quantities(typed):
            if same_sentence and (kind == "year") == (typed_kind == "year"):
                return number
            if kind == typed_kind and kind not in ("", "year"):
                return number
    return ""
