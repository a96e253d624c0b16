"""The sentences that tell a series, read back as a reviewer would read them and held against its printed values."""

import re
from dataclasses import dataclass

import numpy as np
import pytest

from reportgen.advice.verdicts import trend, yearly_change
from reportgen.document.composing.placeholders import placeholders
from reportgen.document.composing.templating import markdown_environment, phrases, tidy
from reportgen.document.composing.tracing import without_spans
from reportgen.runtime.cache import Cache
from tests.language.facts.advice_editions import edition, production_engine

LAST = 2023
LANGUAGES = ("ja", "en")
UNITS = {"トン": 1, "千トン": 1e3, "万トン": 1e4, "t": 1, "thousand tonnes": 1e3, "million tonnes": 1e6}
AMOUNT = rf"\d[\d,]*(?:\.\d+)? (?:{'|'.join(sorted(UNITS, key=len, reverse=True))})(?![a-z])"
YEARS = {
    "ja": r"\d{4}(?:～\d{4})? 年(?:と\d{4}(?:～\d{4})? 年)*",
    "en": r"\d{4}(?:–\d{4})?(?:(?:, | and )\d{4}(?:–\d{4})?)*",
}
RECORD = r"(?:(?:過去|同期間で|\d{4} 年以降で|\d{4}～\d{4} 年で)最[高低])"
MOVES = {"増加": 1, "減少": -1, "rose": 1, "fell": -1, "up": 1, "down": -1, "risen": 1, "fallen": -1}


@pytest.fixture(scope="module")
def say(tmp_path_factory):
    """Gives a function that prints a call of a phrase for an edition."""
    folder = tmp_path_factory.mktemp("stock")

    def printed(made, language, call='narrate("ssb")'):
        jinja = markdown_environment(folder, Cache.of(folder))
        jinja.globals |= placeholders(made.in_language(language))
        text = jinja.from_string("{{ say." + call + " }}").render(say=phrases(jinja, language))
        lines = without_spans(tidy(text)).replace("\\", "").split("\n")
        return ("" if language == "ja" else " ").join(line.strip() for line in lines if line.strip())

    return printed


def by_year(values, last=LAST):
    return dict(enumerate(map(float, values), last + 1 - len(values)))


def stock(values, **parts):
    return edition(series={"ssb": by_year(values)}, **parts)


def simulated(rng):
    """A walk, scatter, a boom and bust, a step or a level series, of any size and length, with gaps or zeros."""
    count = int(rng.integers(2, 55))
    noise = rng.normal(size=count)
    shapes = [
        np.cumsum(0.2 * noise),
        0.5 * noise,
        2.2 * np.sin(np.arange(count) / rng.uniform(2, 9)) + 0.1 * noise,
        0.03 * noise,
        0.04 * noise + rng.choice([-1, 1]) * (np.arange(count) > rng.integers(count)),
        0.07 * noise + np.maximum(0, 1 - np.arange(count) / 8),
    ]
    values = 10 ** rng.uniform(1.5, 6) * np.exp(shapes[rng.integers(len(shapes))])
    if count > 8 and rng.random() < 0.3:
        values[rng.integers(1, count - 5, size=2)] = rng.choice([0, np.nan])
    return values


def tonnes(amount):
    number, unit = amount.split(" ", 1)
    return round(float(number.replace(",", "")) * UNITS[unit], 3)


def years_in(text):
    periods = re.findall(r"(\d{4})(?:[～–](\d{4}))?", text)
    return [year for first, last in periods for year in range(int(first), int(last or first) + 1)]


@dataclass
class Said:
    """What one clause says: a value in some years with the move to it, or the band of a period."""

    kind: str
    years: list
    values: list
    move: int = 0
    record: str = ""


def read_japanese(text):
    years = YEARS["ja"]
    patterns = {
        "range": rf"(?P<y>{years})には(?P<low>[\d,.]+(?: [千万]| トン)?)～(?P<a>{AMOUNT})で推移",
        "scatter": rf"(?P<y>{years})には(?P<low>{AMOUNT})（{years}）から(?P<a>{AMOUNT})（{years}）の間で変動",
        "start": rf"(?P<y>{years})の(?P<a>{AMOUNT})(?:（(?P<r>{RECORD})）)?から",
        "move": rf"(?P<y>{years})には(?:(?P<r>{RECORD})の)?(?P<a>{AMOUNT})まで(?P<m>増加|減少)",
        "step": rf"(?P<y>{years})は(?:前年より(?P<m>増加|減少)して)?(?:(?P<r>{RECORD})の)?(?P<a>{AMOUNT})",
        "constant": rf"(?P<y>{years})を通じて(?P<a>{AMOUNT})",
    }
    return read(text, patterns)


def read_english(text):
    years = YEARS["en"]
    point = rf"(?P<a>{AMOUNT}) in (?P<y>{years})(?: \(the (?P<r>highest|lowest)[^)]*\))?"
    patterns = {
        "range": rf"ranged from (?P<low>{AMOUNT}) to (?P<a>{AMOUNT}) over (?P<y>{years})",
        "scatter": rf"fluctuated over (?P<y>{years}) between (?P<low>{AMOUNT}) in {years} and (?P<a>{AMOUNT})",
        "start": rf"from {point}",
        "move": rf"to {point}",
        "step": rf"(?:was|reaching) {point}(?:, (?:having )?(?P<m>up|down|risen|fallen))?",
        "constant": rf"was (?P<a>{AMOUNT}) throughout (?P<y>{years})",
    }
    return read(text, patterns)


def read(text, patterns):
    found = [(match, kind) for kind, pattern in patterns.items() for match in re.finditer(pattern, text)]
    clauses = []
    for match, kind in sorted(found, key=lambda pair: pair[0].start()):
        parts = match.groupdict()
        values = [tonnes(parts["a"])]
        if low := parts.get("low"):
            if not low.endswith(("トン", "t", "tonnes")):
                low += "トン" if " " in low else " トン"
            values.insert(0, tonnes(low))
        verb = parts.get("m")
        if kind == "move" and not verb:
            verb = re.findall("rose|fell", text[: match.start()])[-1]
        if kind == "step" and (run := re.search("を境に(増加|減少)して$", text[: match.start()])):
            verb = run[1]
        record = {"高": "highest", "低": "lowest"}.get((parts.get("r") or " ")[-1], parts.get("r") or "")
        clauses.append(Said(kind, years_in(parts["y"]), values, MOVES.get(verb, 0), record))
    return clauses


def check_turns(clauses, shown):
    """Rule 1: a move ends at the extreme between the named years on either side, and the years that tie are named."""
    for number, clause in enumerate(clauses):
        if clause.kind in ("range", "scatter"):
            continue
        assert set(shown[clause.years]) == set(clause.values)
        if clause.record:
            assert clause.values[0] == (shown.max() if clause.record == "highest" else shown.min())
        if clause.kind != "move":
            continue
        before = clauses[number - 1].years[-1]
        assert np.sign(clause.values[0] - shown[before]) == clause.move
        if number + 1 < len(clauses):
            around = clause.move * shown.loc[min(before, clause.years[0]) : clauses[number + 1].years[0]]
            assert around.max() == clause.move * clause.values[0]
            assert set(around.index[around == around.max()]) <= set(clause.years)


def check_extremes_and_ranges(clauses, shown):
    """Rules 2 and 3: the highest and the lowest are named or lie in a range, and a range is level."""
    values = [value for clause in clauses for value in clause.values]
    assert (min(values), max(values)) == (shown.min(), shown.max())
    for clause in clauses:
        period = shown.loc[clause.years[0] : clause.years[-1]]
        if clause.kind in ("range", "scatter"):
            assert clause.values == [period.min(), period.max()]
            assert abs(np.corrcoef(period.index, period)[0, 1]) < 0.5
        if clause.kind == "range":
            assert period.max() <= 1.5 * period.min()


def check_recent_direction(text, clauses, shown, verdict):
    """Rule 4: the story ends in the latest year, and its last sentence gives the trend if that differs."""
    last = clauses[-1]
    assert last.years[-1] == LAST
    if last.kind == "step":
        assert last.move == np.sign(shown.iloc[-1] - shown.iloc[-2])
    differs = last.move != {"increasing": 1, "decreasing": -1, "stable": 0}[verdict]
    assert bool(re.search("たが、.*動向は|, although the trend", text)) == differs


def check_numbers(text, clauses):
    """Rule 5: each amount belongs to one clause, and none is a fraction of a large unit."""
    amounts = re.findall(AMOUNT, text)
    assert len(amounts) <= sum(len(clause.values) for clause in clauses)
    points = [tuple(clause.years) for clause in clauses if len(clause.values) == 1]
    assert len(points) == len(set(points))
    assert not re.search(r"\b0\.\d+ (?:千|万|thousand|million)", text)


@pytest.mark.parametrize("seed", range(4))
def test_the_five_rules_hold_for_the_sentences_as_printed(say, seed):
    rng = np.random.default_rng(seed)
    for _ in range(20):
        values = simulated(rng)
        verdict = trend(yearly_change(values[-5:]), 1)
        made = stock(values, verdicts={"trend": verdict})
        shown = made.results.series["ssb"].dropna().map(lambda value, made=made: tonnes(made.mass.amount(value)))
        readings = []
        for language, reader in zip(LANGUAGES, (read_japanese, read_english), strict=True):
            text = say(made, language)
            clauses = reader(text)
            check_turns(clauses, shown)
            check_extremes_and_ranges(clauses, shown)
            check_recent_direction(text, clauses, shown, verdict)
            check_numbers(text, clauses)
            assert sum(clause.kind == "move" for clause in clauses) <= 5
            readings.append(clauses)
        assert readings[0] == readings[1]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_summary_is_one_shorter_sentence_with_the_same_extremes(say, language):
    made = stock(np.interp(range(40), [0, 6, 12, 20, 30, 39], [500, 900, 400, 650, 100, 450]))
    full, brief = say(made, language), say(made, language, 'narrate_briefly("ssb")')
    assert len(brief) < 0.6 * len(full)
    assert len(re.findall(r"。|\.(?!\d)", brief)) == 1
    assert [tonnes(amount) for amount in re.findall(AMOUNT, brief)] == [900, 100, 450]


@pytest.mark.parametrize(
    ("values", "japanese", "english"),
    [
        ([500], "2023 年に500 トンであった。", "was 500 t in 2023."),
        ([0, 0, 0], "2021～2023 年を通じて0 トンであった。", "was 0 t throughout 2021–2023."),
        ([500.1, 499.9], "2022～2023 年を通じて500 トンであった。", "was 500 t throughout 2022–2023."),
        (
            [500, np.nan, 300],
            "2021 年の500 トンから2023 年には300 トンまで減少した。",
            "fell from 500 t in 2021 to 300 t in 2023.",
        ),
        (
            [400, 0, 0, 0, 200],
            "2019 年の400 トンから2020～2022 年には0 トンまで減少した後、2023 年には200 トンまで増加した。",
            "fell from 400 t in 2019 to 0 t in 2020–2022, and rose to 200 t in 2023.",
        ),
    ],
)
def test_short_constant_and_broken_series_read_truly(say, values, japanese, english):
    assert say(stock(values), "ja") == "親魚量は、" + japanese
    assert say(stock(values), "en") == "Spawning biomass " + english


def test_a_record_has_its_period_unless_its_series_is_the_longest(say):
    rise = [100, 200, 300, 400, 500]
    assert "(the highest on record)" in say(stock(rise), "en")
    made = edition(series={"ssb": by_year(rise), "catch": by_year([100] * 9)})
    assert "(the highest of 2019–2023)" in say(made, "en")
    assert "2019 年以降で最高" in say(made, "ja")


def test_an_assumed_or_imputed_value_is_no_record(say):
    recruits = by_year([300, 100, 200, 300, 400, 900])
    made = edition(series={"catch": recruits, "recruitment": recruits, "assumed_recruits": {LAST: 900}})
    text = say(made, "en", 'narrate("recruitment")')
    assert "400 t in 2022 (the highest of that period)." in text
    assert text.endswith("Recruitment after 2022 was assumed rather than estimated (900 t in 2023).")
    share = by_year([5, 5, 5, 5, 5, np.nan])
    made = edition(series={"catch": recruits, "wild_recruitment": recruits, "hatchery_share": share})
    assert say(made, "en", 'narrate("wild_recruitment")').endswith("rose to 900 t in 2023.")


@pytest.mark.parametrize(
    ("last", "sentence"),
    [
        (LAST, "The trend over 2019–2023 is upward."),
        (2015, "The series ends in 2015, and so does not show the recent trend."),
    ],
)
def test_an_index_that_has_stopped_is_given_no_trend(say, last, sentence):
    index = by_year(range(100, 900, 100), last)
    series = {"biomass": by_year([1] * 20), "index.cpue": index, "index.cpue.relative": index}
    made = edition(series=series, verdicts={"index.cpue.trend": "increasing"}, engine=production_engine())
    assert say(made, "en", 'index_trend("index.cpue")') == sentence


def test_the_years_of_the_catch_history_are_not_called_fishing_years(say):
    history = {year: {"all": value} for year, value in by_year([300, 200], 1960).items()}
    catch = {"catch": by_year([500])}
    made = edition(series=catch, tables={"catch_history": history}, report={"fishing_year_starts": 7})
    text = say(made, "ja", 'narrate_history("all", "漁獲量")')
    assert text == "漁獲量は、1959 年の300 トンから1960 年には200 トンまで減少した。"


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_stock_with_its_own_series_phrases_still_has_the_summary_and_its_own_words(tmp_path, language):
    own = tmp_path / "templates" / language / "phrases" / "series.md"
    own.parent.mkdir(parents=True)
    own.write_text("{% macro narrate(name) %}{{ stages(name)[0].kind }}{% endmacro %}", encoding="utf-8")
    jinja = markdown_environment(tmp_path, Cache.of(tmp_path))
    jinja.globals |= placeholders(stock([100, 200]).in_language(language))
    macros = phrases(jinja, language)
    assert tidy(macros.narrate("ssb")) == "rose"
    assert "200" in macros.narrate_briefly("ssb")
