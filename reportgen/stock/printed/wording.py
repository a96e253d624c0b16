"""A report's sentences, in a form in which words and numbers can be looked for."""

import re
from dataclasses import dataclass

from reportgen.stock.cells import normalise
from reportgen.stock.reading.pages import Page

LONGEST_HEADING = 60
# A line that starts an appendix. One that goes on with a particle, as 補足資料4に示した does, is part of a sentence.
_APPENDIX = re.compile(r"補足資料\d+(?![\d)にはのをで、。,])")
_OF_EARLIER_ASSESSMENTS = re.compile("これまで|従来|以前は|評価まで|年度まで|昨年度|前年度|前回")


@dataclass(frozen=True)
class Sentence:
    """`words` are in lower case and have no spaces. `appendix` is the heading that they are under, or else ""."""

    words: str
    appendix: str

    @property
    def is_of_the_past(self) -> bool:
        """Whether it tells how an earlier assessment was made."""
        return bool(_OF_EARLIER_ASSESSMENTS.search(self.words))


def sentences_of(pages: list[Page]) -> list[Sentence]:
    """Return the sentences of a report. A table has no full stops, and so is a part of the sentence after it."""
    parts: list[tuple[str, list[str]]] = [("", [])]
    for page in pages:
        for texts in page.rows.values():
            key = _joined([normalise(text) for text in texts.values()])
            if _APPENDIX.match(key) and len(key) <= LONGEST_HEADING and "。" not in key:
                parts.append((key, []))
            parts[-1][1].append(key)
    found = []
    for appendix, lines in parts:
        # The lines are joined, because a PDF breaks them within a sentence. The 1 of δ₁ is no footnote's mark.
        text = re.sub(r"[‡_{}]", "", _joined(lines))
        found += [Sentence(words, appendix) for words in text.split("。") if words]
    return found


def _joined(texts: list[str]) -> str:
    """Join cells or lines. A bar keeps a number at the end of one apart from a number at the start of the next."""
    return re.sub(r"(?<=\d)\n(?=\d)", "|", "\n".join(texts)).replace("\n", "")
