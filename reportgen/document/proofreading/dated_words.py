"""Words that were true when they were typed, and that another year of data may make false.

They are periods that run up to the recent years, counts of years, recent records, and numbers that are said of the
recent years or of the present. Lengths, ages, the years of citations and old history are not among them.
"""

import re
from collections.abc import Iterator

from reportgen.document.proofreading.prose import BLANK, checked_paragraphs
from reportgen.document.proofreading.typed_numbers import years_in

RECENT_YEARS = 5  # the last year of the data, and those just before it

_YEAR = r"(?:19|20)\d\d"
_PERIOD = re.compile(
    rf"(?<![\d.]){_YEAR}\s*年?(?:漁期)?\s*(?:[~〜–−-]|から|to)\s*(?P<end>{_YEAR})(?!\d)(?:\s*年(?:漁期)?)?"
    rf"|(?<![\d.])(?P<until>{_YEAR})\s*年(?:漁期|度)?\s*(?:まで|現在|時点)"
    rf"|\b(?:up to|until|through|as of) (?P<up_to>{_YEAR})(?!\d)"
)
_COUNT_OF_YEARS = re.compile(
    r"(?:過去|最近|直近|近年)\s*\d+\s*[かヶカ]?年間?|(?<!\d)[1-9]\d\s*年間(?=で|の(?:うち|中))"
    r"|\b(?:last|past|latest) \d+ years"
)
_PRESENT = re.compile(
    r"近年|現在|現状|最近|直近|[前昨今本]年|今漁期"
    r"|\b(?:recent(?:ly)?|current(?:ly)?|at present|now|(?:last|this|previous) year)\b",
    re.IGNORECASE,
)
_WINDOW = re.compile(r"平均|中央値|最近|直近|過去|近年|\b(?:mean|average|median|last|recent)\b")
_RECORD = re.compile(
    r"過去最[高低大小多少]|(?:\d{4}\s*年)?以[降後来]で?最[も高低大小多少]"
    r"|\b(?:highest|lowest|largest) (?:on record|since)"
)
_STATE_OF_THE_STOCK = re.compile(
    r"資源量|親魚量|加入量|漁獲量|漁獲[割係圧]|水準|動向|指標値|(?<![A-Za-z])F|ABC|biomass|catch"
)
_DIGITS = r"\d+(?:,\d{3})*(?:\.\d+)?"
_FACTOR = r"\s?[百千]?[万億兆]?"
_AMOUNT = re.compile(
    rf"(?<![\dA-Za-z.,-])(?:{_DIGITS}{_FACTOR}[~〜–-])?{_DIGITS}(?: (?:thousand|million|billion))?{_FACTOR}\s?"
    r"(?:(?:トン|尾|個体|kg(?=\s?/))(?:\s?/\s?(?:kg|[一-鿿]{1,2}))?|[%割倍粒隻統網円]|経営体|番目|(?:t|tonnes|vessels|times)\b)"
    r"|(?:(?<=[はが=(])|(?<=[はが=] )|(?<=was )|(?<=is ))\d+\.\d+(?=\s*(?:[、,)でとだ]|$))"
)
_NO_AMOUNT_AFTER = re.compile(
    r"\s*(?:[型級]|SPR|の?(?:信頼|予測)?区間|有意|(?:未満|以上)の?[^、]{0,10}船|confidence|interval)"
)
_OPEN_ENDED = re.compile(r"\s*(?:以[降後来]|から(?!\s*\d))")
_IS_A_NAME = re.compile(r"級|度?\)?年度| year class")  # a year class or a fiscal year is not a time that passes
_LATEST = "(?:最近|直近|最新)年"
_CALLED_THE_LATEST = re.compile(
    rf"{_LATEST}\({_YEAR}\s*年?(?:漁期)?\)"
    rf"|{_LATEST}(?:漁期)?\s*(?:である|であった|にあたる|となる|[のは(=])?\s*{_YEAR}(?!\d)(?:\s*年(?:漁期)?)?"
    rf"|(?<![\d.]){_YEAR}\s*年(?:漁期)?\s*[(をが]{_LATEST}"
    rf"|\b(?:latest|terminal|most recent) year,? \(?{_YEAR}(?!\d)"
)
# A comment is matched only so that a formula inside it is passed over.
_FORMULA_OR_SUBSCRIPT = re.compile(
    r"(?P<comment><!--.*?-->|\{#.*?#\})|\$\$.*?\$\$|\$[^$\n]+\$"
    r"""|(?P<subscript>\{\{\s*["'][^"'\n]*["']\s*\|\s*sub\s*\}\})|<sub>.*?</sub>""",
    re.S,
)
_YEAR_OR_PLACEHOLDER = re.compile(rf"\{{\{{.*?\}}\}}|(?<![\d.])(?P<year>{_YEAR})(?!\d|\.\d)")


def dated_words(sentence: str, last_year: int) -> Iterator[tuple[int, int]]:
    """Give the start and the end of all such words in one sentence of `unconfirmed_prose`."""
    first_recent = last_year - RECENT_YEARS + 1
    for called in _CALLED_THE_LATEST.finditer(sentence):  # however old the year is, since it is then surely wrong
        yield called.span()
    for period in _PERIOD.finditer(sentence):
        end = int(period["end"] or period["until"] or period["up_to"])
        # A few years that closed before the latest two are an episode, unless they are a window that moves.
        is_an_episode = period["end"] and end - int(period[0][:4]) < RECENT_YEARS and not _WINDOW.search(sentence)
        if end >= (last_year - 1 if is_an_episode else first_recent):
            yield period.span()
    for count in _COUNT_OF_YEARS.finditer(sentence):
        if not is_old_history(sentence, count.start(), first_recent):
            yield count.span()
    for amount in _AMOUNT.finditer(sentence):
        if not _NO_AMOUNT_AFTER.match(sentence, amount.end()) and _is_of_today(sentence, amount.start(), first_recent):
            yield amount.span()
    for record in _RECORD.finditer(sentence):
        years = years_in(sentence[: record.end()])
        if any(_number_of(year) >= first_recent for year in years):
            yield record.span()
    yield from _latest_years(sentence, last_year)


def years_in_formulas(source: str, last_year: int, assessment_year: int) -> Iterator[tuple[int, int]]:
    """Give the start and the end of each recent year that is typed in a formula or a subscript of some Markdown.

    These are no prose, so `dated_words` never sees them. A year is given once for each formula.
    """
    checked = list(checked_paragraphs(source, assessment_year))
    for formula in _FORMULA_OR_SUBSCRIPT.finditer(source):
        if formula["comment"] or any(start <= formula.start() < end for start, end in checked):
            continue
        # A subscript is itself a placeholder, so the search starts inside its braces.
        start = formula.start() + len("{{") if formula["subscript"] else formula.start()
        seen = set()
        for found in _YEAR_OR_PLACEHOLDER.finditer(source, start, formula.end()):
            year = found["year"]
            if year and year not in seen and abs(int(year) - last_year) < RECENT_YEARS:
                seen.add(year)
                yield found.span()


def is_old_history(sentence: str, position: int, first_recent: int) -> bool:
    """Say whether the words at this position follow a year before `first_recent`, and do not run on to today."""
    years = years_in(sentence[:position])
    if not years or _number_of(years[-1]) >= first_recent:
        return False
    since_year = sentence[years[-1].end() : position]
    runs_on = _OPEN_ENDED.match(since_year) or sentence[: years[-1].start()].lower().endswith("since ")
    return not runs_on and not _PRESENT.search(since_year)


def _is_of_today(sentence: str, position: int, first_recent: int) -> bool:
    """Say whether the number at this position is said of a recent year, of the years since one, or of the present."""
    following = re.compile(rf"[^、,(]{{0,20}}(?:\(| in )({_YEAR})(?:\s*年|\b(?!\)))").match(sentence, position)
    if following:
        return int(following[1]) >= first_recent
    if years_in(sentence[:position]):
        return not is_old_history(sentence, position, first_recent)
    return bool(_PRESENT.search(sentence))


def _latest_years(sentence: str, last_year: int) -> Iterator[tuple[int, int]]:
    """Give the years that were the latest, or still to come, when a sentence on the stock's state was typed."""
    if not _STATE_OF_THE_STOCK.search(sentence) and not _PRESENT.search(sentence):
        return
    for year in years_in(sentence):
        is_a_citation = (
            re.search(rf"(?:ほか|al\.|[A-Z][a-z]+|{BLANK})\s?$", sentence[: year.start()]) and "年" not in year[0]
        )
        if _number_of(year) >= last_year - 1 and not is_a_citation and not _IS_A_NAME.match(sentence, year.end()):
            yield year.span()


def _number_of(year: re.Match[str]) -> int:
    return int(year[0][:4])
