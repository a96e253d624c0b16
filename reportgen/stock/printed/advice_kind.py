"""How a report without catch at age gives its advice, judged by what it says of the advice and not of its models.

A type 2 report may take its index from a production model, and print that model's Bmsy in an appendix.
"""

import re
from dataclasses import dataclass
from enum import StrEnum

from reportgen.stock.printed.wording import Sentence

_NAMES_RULE = r"(?<![\d.]){number}系(?:資源)?(?:の|での|における)?(?:基本の?)?(?:漁獲管理規則|管理規則|ルール)"
# Each of these may be met alone in other reports, so two are needed where the rule is not named.
_TERMS_OF_TYPE_2 = ("累積正規分布", "目標水準", "増減させる係数", r"\d%の?(?:資源量?)?水準|資源量?水準は?\d[\d.]*%")
_PRODUCTION_MODEL = re.compile("余剰生産|プロダクションモデル|spict|productionmodel")
# Such as 余剰生産モデルで推定した資源量の相対値を資源量指標値とした. An index that a model is fitted to is not meant.
_MODEL = "(?:余剰生産|プロダクション)モデル(?:\\([^()]{0,20}\\))?(?:で|により|によって|から|を用いて)"
_INDEX_FROM_MODEL = re.compile(
    rf"{_MODEL}.{{0,30}}相対値.{{0,15}}資源量指標値|資源量指標値.{{0,10}}{_MODEL}.{{0,30}}相対値"
)
_JUDGES_BY_MSY = re.compile("(?<!s)bmsy|fmsy|1c(?:資源|系|ルール)")


class Advice(StrEnum):
    TYPE_2 = "type 2"
    TYPE_3 = "type 3"
    PRODUCTION = "production"


@dataclass(frozen=True)
class Evidence:
    """`ways` are those that the report speaks for, the likeliest first. It is clear only if there is just one."""

    ways: list[Advice]
    mentions_production_model: bool
    index_is_modelled: bool = False  # the rule's index is said to be a production model's relative biomass


def find_evidence(sentences: list[Sentence]) -> Evidence:
    """Return the ways of giving advice that a report's own words speak for."""
    current = [sentence for sentence in sentences if not sentence.is_of_the_past]
    text = "。".join(sentence.words for sentence in current)
    main_text = "。".join(sentence.words for sentence in current if not sentence.appendix)
    has_model = any(_PRODUCTION_MODEL.search(sentence.words) for sentence in sentences)
    terms = [term for term in _TERMS_OF_TYPE_2 if re.search(term, text)]
    ways = []
    if len(terms) >= 2 or re.search(_NAMES_RULE.format(number=2), text):
        ways.append(Advice.TYPE_2)
    if re.search(_NAMES_RULE.format(number=3), text):
        ways.append(Advice.TYPE_3)
    if has_model and _JUDGES_BY_MSY.search(main_text):
        # A type 2 rule that is only named, with none of its terms, is less likely to be the one that is applied.
        ways.insert(len(ways) if len(terms) >= 2 else 0, Advice.PRODUCTION)
    index_is_modelled = any(_INDEX_FROM_MODEL.search(sentence.words) for sentence in current)
    return Evidence(ways, has_model, index_is_modelled)
