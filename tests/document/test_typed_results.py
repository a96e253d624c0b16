"""Typed copies of results are listed, whether they are current or stale, and other numbers are not."""

import pytest

import reportgen
from reportgen import pipeline
from reportgen.document.proofreading.typed_results import Finder, typed_number_warnings
from reportgen.results import Results
from reportgen.runtime.progress import silent
from reportgen.runtime.shipped import EXAMPLES, example_names


@pytest.fixture
def results():
    made = Results("made-up", 2025, years={"last": 2024})
    years = [2022, 2023, 2024]
    made.add_series("catch", "t", years, [5130, 4977, 4818])
    made.add_series("ssb", "t", years, [11240, 12050, 13790])
    made.add_series("recruitment", "thousand", years, [9100, 8800, 12340])
    made.add_series("exploitation_rate", "%", years, [50, 25, 23.2])
    made.add_series("f_over_fmsy", "ratio", years, [1.5, 1.4, 1.25])
    made.add_series("projection.rule.ssb", "t", [2026], [15000])
    made.add_value("abc", "t", 6723)
    made.add_table("history.advice", "t", [2024, 2025], ["abc"], [5912, 6723])
    return made


@pytest.mark.parametrize(
    ("text", "words", "arguments"),
    [
        ("ABCは６，７２０トンである。", "６，７２０トン", '"abc"'),
        ("来年は6.7千トンまで獲れる。", "6.7千トン", '"abc"'),
        ("ABC は 9,999 トンである。", "9,999 トン", '"abc"'),
        ("算定漁獲量は9千tである。", "9千t", '"abc"'),
        ("The ABC is 9,999.", "9,999", '"abc"'),
        ("The ABC for next year\nis **9,999** t.", "9,999", '"abc"'),
        ("| 来年 | 6,723 |", "6,723", '"abc"'),
        ("親魚量は、近年増えて1万5千トンとなった。", "1万5千トン", '"ssb"'),
        ("2026年の親魚量は2万トンと予測される。", "2万トン", '"projection.rule.ssb", 2026'),
        ("It was 4,977 t.", "4,977 t", '"catch", 2023'),
        ("The catch was 5,000 t in 2022.", "5,000 t", '"catch", 2022'),
        ("![Spawning biomass reached 13.8 kt](images/a.png)", "13.8 kt", '"ssb"'),
        ("1,234万尾が加わった。", "1,234万尾", '"recruitment"'),
        ("Recruitment was 15 million.", "15 million", '"recruitment"'),
        ("漁獲割合は、2024年に31%であった。", "31%", '"exploitation_rate"'),
        ("漁獲圧はFmsyの1.1倍である。", "1.1倍", '"f_over_fmsy"'),
        ("漁獲量は4,000トンでまき網船が多い。", "4,000トン", '"catch"'),
        ("The catch is 4,000 t/year.", "4,000 t", '"catch"'),
        ("SSB is 9,000 t of mature fish.", "9,000 t", '"ssb"'),
        ("F/Fmsy = 1.31", "1.31", '"f_over_fmsy"'),
    ],
)
def test_a_typed_result_is_offered_its_placeholder(results, text, words, arguments):
    (typed,) = Finder(2024, results).numbers(text)
    assert (typed.words, typed.placeholder, typed.is_past) == (words, "{{ value(" + arguments + ") }}", False)


def test_a_value_of_the_history_is_called_so(results):
    (typed,) = Finder(2024, results).numbers("<!-- a\nnote -->\n\n5,910 トンまで獲れる。")
    assert (typed.line, typed.placeholder, typed.is_past) == (4, '{{ value("abc") }}', True)


@pytest.mark.parametrize(
    "text",
    [
        "3歳で50%、4歳で100%が成熟し、尾叉長は30 cm、体重は1.25 kgになる。",
        "漁獲割合は低いが、3歳の成熟率は50%である。",
        "漁獲量の23%は、目合 50 mm の網による。",
        "漁獲量の多くは19トン型のまき網船と5トン未満の小型底びき網漁船による。",
        "Most of the catch is by vessels of 15 t, at 2 t per haul.",
        "加入量を調べるため、500尾に標識を付け、1,200個体を測定した。",
        "雌は1回に30万粒を産み、水深は1,200 mに及ぶ。",
        "親魚量は2024年に増えた（山田ほか 2025）。The catch of 2024 rose (Pope 1972, p. 65).",
        "1960年の漁獲量は2万トンであった。",
        "漁獲割合の90%信頼区間とF30%SPRを示す。",
        'ABCは{{ "6,720 トン" }}、親魚量は{{ value("ssb", 2024) }}である。<!-- 6,720 トン -->',
    ],
)
def test_other_numbers_are_left_alone(results, text):
    assert list(Finder(2024, results).numbers(text)) == []


@pytest.mark.parametrize("name", example_names())
def test_no_example_types_a_result(name):
    for path in (EXAMPLES / name).glob("text/**/*.md"):
        assert list(Finder(2024).numbers(path.read_text(encoding="utf-8"))) == []


def test_only_the_languages_built_are_read(tmp_path, results):
    path = tmp_path / "text/ja/paragraphs/summary.md"
    path.parent.mkdir(parents=True)
    path.write_text("<!-- replaces:\n100 トン\n-->\nABCは100トンである。", encoding="utf-8")
    (warning,) = typed_number_warnings(tmp_path, ["ja"], results)
    assert (warning.file, warning.place) == (path, "line 4")
    assert typed_number_warnings(tmp_path, ["en"], results) == []


@pytest.mark.slow
def test_every_build_and_preview_lists_them_until_they_are_confirmed(tmp_path):
    stock = reportgen.new(tmp_path / "stock", model="index")
    options = {"languages": ["en"], "documents": None, "quick": True, "progress": silent}

    def listed(warnings):
        return [warning.place for warning in warnings if "is typed" in warning.message]

    (stock / "text/en/fishery.md").write_text("The ABC is 123 t.")
    for _ in ("afresh", "from the cache"):
        assert listed(reportgen.build(stock, tmp_path / "out", formats="html", **options).warnings) == ["line 1"]
    assert listed(pipeline.preview(stock, **options)[1]) == ["line 1"]
    (stock / "text/en/fishery.md").write_text('The ABC is {{ "123 t" }}.')
    assert listed(pipeline.preview(stock, **options)[1]) == []
