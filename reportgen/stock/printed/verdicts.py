"""The verdicts that a report states in words, so that next year's report can say which of them have changed."""

import re
from collections import defaultdict

from reportgen.stock.cells import normalise
from reportgen.stock.reading.pages import Page

WORDS = {
    "増加": "increasing", "横ばい": "stable", "減少": "decreasing",
    "高位": "high", "中位": "medium", "低位": "low",
    "上回る": "above", "下回る": "below",
}  # fmt: skip
_TREND, _LEVEL, _SIDE = "(増加|横ばい|減少)", "(高位|中位|低位)", "(上回る|下回る)"
_JUDGED = "」?(?:傾向)?(?:にある|である)?と判断(?:した|され[るた])"
_STOCK = "(?:親魚量|資源量?)"
# A whole line, as in the box or the table of a summary. It is matched without its spaces.
LINES = (
    ("trend", rf"(?:(?:資源)?水準:?.位)?(?:{_STOCK}の?)?動向:?{_TREND}"),
    ("level", rf"(?:資源の?)?水準:?{_LEVEL}(?:(?:資源)?動向:?.{{2,3}})?"),
    ("f_vs_fmsy", rf"漁獲圧の水準:?(?:msyを実現|s?bmsyを維持)する水準(?:\(fmsy\))?を{_SIDE}(?:\(.*\))?"),
    ("biomass_vs_msy", rf"{_STOCK}の水準:?msyを実現する水準(?:\(s?bmsy\))?を{_SIDE}(?:\(.*\))?"),
)
# A judgement within a sentence. The trend of anything else, such as the catch or the recruitment, is no verdict.
SENTENCES = (
    ("trend", rf"(?:^|[、,]|{_STOCK}の?)動向は[^。]{{0,60}}?{_TREND}{_JUDGED}"),
    ("level", rf"資源の?水準は「?{_LEVEL}(?:{_JUDGED}|」?[、,](?:資源)?動向は)"),
)
_OF_ANOTHER_ASSESSMENT = re.compile("昨年|前年度|前回|過去の")


def find_verdicts(pages: list[Page]) -> dict[str, str]:
    """The verdicts on the pages, under the names and in the words of our own results.

    One that the report states in two ways, as it may for two areas, is left out rather than guessed.
    """
    stated: dict[str, set[str]] = defaultdict(set)
    lines = [normalise(line).replace("|", "") for page in pages for line in page.lines()]
    for line in lines:
        for name, pattern in LINES:
            if match := re.fullmatch(pattern, line):
                stated[name].add(WORDS[match[1]])
    # The lines are joined, because a PDF breaks them within a sentence.
    for sentence in re.split("[。]|[.](?![0-9])", "".join(lines)):
        if _OF_ANOTHER_ASSESSMENT.search(sentence):
            continue
        for name, pattern in SENTENCES:
            stated[name].update(WORDS[word] for word in re.findall(pattern, sentence))
    return {name: words.pop() for name, words in stated.items() if len(words) == 1}
