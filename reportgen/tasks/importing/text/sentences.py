"""Telling a sentence that only reports results, and one that gives last year's advice, from the author's knowledge."""

import re

from reportgen.stock.reading.word_prose import Piece, cut, words_of
from reportgen.tasks.importing.text.generated import Generated
from reportgen.tasks.importing.text.mentions import without_mentions
from reportgen.tasks.importing.text.outline import squeezed

# Each quantity, the word by which our text would tell it, and the start of the names of the paragraphs that may.
_QUANTITIES = (
    ("年齢別・?(?:年別)?漁獲尾数", "年齢別漁獲尾数", "catch."),
    ("資源量指標値", "指標値", "indices."),
    ("(?:資源)?動向", "動向", "level."),
    ("再生産成功率|RPS", "再生産成功率", "estimates."),
    ("漁獲割合", "漁獲割合", "estimates."),
    ("漁獲係数|(?<![A-Za-z])F(?![A-Za-z\\d])", "漁獲係数", "estimates.f"),
    ("漁獲量", "漁獲量", "catch."),
    ("親魚量", "親魚量", "estimates.ssb"),
    ("加入量|加入尾数|0歳魚の?資源尾数", "加入量", "estimates.recruitment"),
    ("資源量", "資源量", "estimates."),
)
# A sentence made of these words and of quantities tells the course of a series, and nothing else.
_OF_A_COURSE = re.compile(
    "本系群|本資源|(?:コホート|資源)(?:解析|計算)|に基づ|成熟魚|出現|結果|推定|推移|"
    "増加|減少|増減|急増|急減|低下|上昇|回復|傾向|変動|横ばい|安定|維持|"
    "過去|最[高低大小近新]|直近|近年|以[降後上下来前]|前後|前半|後半|半ば|程度|範囲|水準|平均|単純|各年齢|年間|年代|年漁期|漁期|"
    "前年|比較的|大幅|若干|記録|頂点|ピーク|判断|その後|上回|下回|落ち込|[年高低多少再転達超示続増減値約間万千百億尾大緩経比得求]|"
    r"トン|kg|[\d\W]|[ぁ-ん]"
)
_GIVES_A_REASON = re.compile("ため|ことから|によって|ものの|もかかわらず")
_LEVELS = r"Blimit|Bban|SB(?:target|limit|ban)|[BF](?:\d+%)?msy|Fmed|Fmax|F0\.1|%SPR|管理基準値|禁漁水準|MSY"
_ABC_AMOUNT = re.compile(r"(?:ABC|算定漁獲量)[^、。]{0,20}\d[万千百]?トン|トン[^、。]{0,15}(?:ABC|算定漁獲量)")
_VERDICT = re.compile(
    rf"(?:{_LEVELS}).{{0,30}}(?:上回|下回|より.{{0,4}}[高低]|以上(?:であ|で、|と)|未満であ)|"
    r"水準[はを][^。]{0,30}[高中低]位|[高中低]位(?:水準)?」?(?:と判断(?:し|された|される(?!年))|であ|にあ)|"
    r"動向[はを].{0,60}(?:増加|減少|横ばい)(?:傾向)?」?(?:と判断|とした|と評価)|水準:|%の?(?:資源)?水準(?:であ|と評価)"
)
_OF_ADVICE = re.compile(
    rf"[高中低]位(?:と|の境界)|ABC|算定漁獲量|シナリオ|Fcurrent|Ftarget|Flimit|β|将来予測|漁獲管理規則|{_LEVELS}"
)
_NAMES_THE_METHOD = re.compile(r"本(?:系群|資源).{0,40}(?:により|に基づき).{0,10}(?:計算し|求め|推定し|評価し)た。")
_CONJUNCTION = re.compile(r"\s*(?:しかし(?:ながら)?|また|なお|さらに|一方|ただし)[、，]")


def split_sentences(pieces: list[Piece]) -> list[list[Piece]]:
    """Return the sentences of a paragraph. A full stop inside brackets ends none."""
    text = "".join(piece.text for piece in pieces)
    masked = re.sub("[(（][^()（）]*[)）]|「[^「」]*」", lambda bracket: "x" * len(bracket[0]), text)
    ends = [stop.end() for stop in re.finditer(r"。|(?<=[ぁ-んx])．", masked) if text[stop.end() :].strip()]
    return [cut(pieces, start, end) for start, end in zip([0, *ends], [*ends, len(text)], strict=True)]


def without_conjunction(sentence: list[Piece]) -> list[Piece]:
    """Return a sentence without an opening "however" or "also", for one whose neighbour is not copied."""
    conjunction = _CONJUNCTION.match("".join(piece.text for piece in sentence))
    return cut(sentence, conjunction.end()) if conjunction else sentence


def states_abc(sentence: str) -> bool:
    """Say whether a sentence gives an ABC in tonnes."""
    return bool(_ABC_AMOUNT.search(squeezed(sentence)))


def states_verdict(sentence: str) -> bool:
    """Say whether a sentence gives an ABC, a level or a trend, or sets the stock against a reference point."""
    return states_abc(sentence) or bool(_VERDICT.search(squeezed(sentence)))


def speaks_of_advice(sentence: str) -> bool:
    """Say whether a sentence names a scenario, a reference point or the like."""
    return bool(_OF_ADVICE.search(squeezed(sentence)))


def cites_a_work(sentence: str) -> bool:
    """Say whether a sentence has a name with a year, as in 山田ほか 2001."""
    return bool(re.search(r"[^\W\dぁ-ん]\.?,?\(?(?:19|20)\d\d[a-z]?[),、;]|ほか\(?(?:19|20)\d\d", squeezed(sentence)))


def tellers(sentences: list[list[Piece]], generated: Generated, species: str) -> list[list[str]]:
    """Return, for each sentence, our paragraphs that tell all that it says. The list is empty if it says more."""
    found: list[list[str]] = []
    for sentence in sentences:
        before = found[-1] if found else []
        is_plain_text = all(piece.is_text for piece in sentence)
        found.append(_tellers(words_of(sentence), before, generated, species) if is_plain_text else [])
    return found


def _tellers(sentence: str, before: list[str], generated: Generated, species: str) -> list[str]:
    """A sentence that names no quantity carries on the one before."""
    rest = squeezed(without_mentions(sentence))
    if _NAMES_THE_METHOD.fullmatch(rest) and "summary.lead" in generated.paragraphs:
        return ["summary.lead"]
    years = [int(year) for year in re.findall(r"((?:18|19|20)\d\d)(?:年(?!代)|[~〜])", rest)]
    if _GIVES_A_REASON.search(rest) or min(years, default=generated.first_year) < generated.first_year:
        return []
    names = []
    for pattern, word, start in _QUANTITIES:
        rest, count = re.subn(pattern, "、", rest)
        if count:
            telling = [name for name, words in generated.paragraphs.items() if name.startswith(start) and word in words]
            telling = [name for name in telling if not name.endswith("heading")]
            if not telling:
                return []
            names.append(telling[0])
    if _OF_A_COURSE.sub("", rest.replace(species, "")):
        return []
    return list(dict.fromkeys(names)) or before
