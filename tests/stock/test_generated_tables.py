"""Tables with generated headings, units and notes: each reads as the clean one, or is refused or warned of."""

import random
from decimal import Decimal

import pytest

from reportgen import UserError
from reportgen.stock.files import DataFolder
from reportgen.stock.schema.ages import CountAtAge
from reportgen.stock.schema.base import MassSeries
from reportgen.stock.tables import read_input
from tests.stock.styled import WRITERS

CATCH = dict(zip(range(2016, 2022), [1803, 1836, 1726, 1463, 2780, 2144], strict=True))
# Parts of units, each with its power of ten. Those that are vague have the power that their writer meant.
JAPANESE = (
    {"": 0, "百": 2, "千": 3, "万": 4, "1,000": 3, "1000": 3, "×10³": 3, "10万": 5},
    {"トン": 0, "t": 0, "㎏": -3},
)
ENGLISH = (
    {"": 0, "thousand ": 3, "thousands of ": 3, "'000 ": 3, "1000 ": 3, "x1,000 ": 3, "hundred ": 2, "10^4 ": 4},
    {"t": 0, "tonnes": 0, "metric tons": 0, "kg": -3},
)
VAGUE = {"千貫": 3, "Mt": 6, "thou. t": 3, "×1000": 3, "'000": 3, "k t": 3, "千": 3, "t ×1000": 3, "tsd t": 3}
HARMLESS_NOTES = ["暫定", "速報値", "prelim.", "1～12月", "確定"]
OTHER_NOTES = ["1～6月", "TAC", "上半期", "Jan-Jun", "予測", "韓国を除く", "計画", "to date"]


def generated_unit(rng):
    """Return a unit's words, its power of ten in tonnes, and whether it has to be understood."""
    if rng.random() < 0.25:
        words = rng.choice([*VAGUE])
        return words, VAGUE[words], False
    scales, bases = rng.choice([JAPANESE, ENGLISH])
    scale, base = rng.choice([*scales]), rng.choice([*bases])
    return scale + base, scales[scale] + bases[base], True


def table_with_unit(rng):
    """Return the lines above, the rows and the lines below of a table with a unit somewhere, and if it must be read."""
    words, power, is_plain = generated_unit(rng)
    rows = [["年", "漁獲量"], *([str(year), f"{Decimal(tonnes).scaleb(-power):f}"] for year, tonnes in CATCH.items())]
    above, below = ["表1. 漁獲量の推移"], []
    bracketed = rng.choice(["（{}）", " ({})", " [{}]", "（単位：{}）"]).format(words)
    sentence = rng.choice(["単位は{}である。", "注：数値の単位は{}。", "単位：{}", "Catches are in {}."]).format(words)
    match rng.choice(["heading", "title", "row", "column", "above", "below"]):
        case "heading":
            rows[0][1] += rng.choice([bracketed, f" {words}", f"_{words}"])
        case "title":
            above[0] += bracketed
        case "row":
            rows.insert(1, ["単位", words])
        case "column":
            rows = [[*rows[0], "単位"], *([*row, words] for row in rows[1:])]
        case "above":
            above.append(sentence)
        case "below":
            below.append(sentence)
    return above, rows, below, is_plain


def add_note(rng, rows, below):
    """Put a note on the last year, and halve its value if the note is not harmless. Return whether it is."""
    is_harmless = rng.random() < 0.5
    note = rng.choice(HARMLESS_NOTES if is_harmless else OTHER_NOTES)
    if not is_harmless:
        rows[-1][1] = f"{Decimal(rows[-1][1]) / 2:f}"
    match rng.choice(["year", "value", "remarks", "footnote"]):
        case "year":
            rows[-1][0] += f"（{note}）"
        case "value":
            rows[-1][1] += f"（{note}）"
        case "remarks":
            for row, remark in zip(rows, ["備考", *[""] * (len(rows) - 2), note], strict=True):
                row.append(remark)
        case "footnote":
            rows[-1][rng.randrange(2)] += "※"
            below.append(f"※{note}")
    return is_harmless


def outcome(path, source):
    """Return the table as it is read, or None if it is refused or warned of."""
    try:
        table = read_input(DataFolder(path.parent), source)
    except UserError:
        return None
    return None if table.warnings else table


@pytest.mark.parametrize("kind", ["csv", "xlsx", "docx"])
def test_a_catch_with_any_unit_and_note_is_right_or_remarked(tmp_path, kind):
    path = tmp_path / f"table.{kind}"
    for seed in range(400 if kind == "csv" else 80):
        rng = random.Random(seed)
        above, rows, below, must_be_read = table_with_unit(rng)
        if rng.random() < 0.5:
            must_be_read &= add_note(rng, rows, below)
        if rng.random() < 0.3:
            rows = [*map(list, zip(*rows, strict=True))]
            must_be_read &= len(rows) == 2  # a row of words under years across is sure to be named, not to be read
        lines = [*([line] for line in above), *rows, *([line] for line in below)]
        WRITERS[kind](path, lines)
        table = outcome(path, MassSeries(file=path.name))
        assert table or not must_be_read, (seed, lines)
        assert not table or table.series.to_dict() == pytest.approx(CATCH), (seed, lines)


@pytest.mark.parametrize("kind", ["csv", "xlsx", "docx"])
def test_a_table_by_age_with_any_last_heading_is_whole_or_remarked(tmp_path, kind):
    path = tmp_path / f"table.{kind}"
    counts = [[872, 932, 76], [803, 1240, 112], [792, 1087, 119]]
    for seed in range(60):
        rng = random.Random(seed)
        before = rng.choice(["", "", "≧", ">=", ">", "+", "age ", "over ", "満"])
        after = rng.choice(["", "+", "歳以上", "～", " plus", " and up", "才魚超", "+gp", " or so"])
        last = rng.choice([f"{before}3{after}"] * 3 + ["+gp", "rest", "それ以上", "plusgroup", "大型魚", "adults"])
        rows = [["年", "1", "2", last], *([str(2020 + n), *map(str, row)] for n, row in enumerate(counts))]
        if rng.random() < 0.5:
            rows = [*map(list, zip(*rows, strict=True))]
        WRITERS[kind](path, [["表1. 年齢別漁獲尾数（千尾）"], *rows])
        table = outcome(path, CountAtAge(file=path.name))
        assert not table or table.frame.to_numpy().tolist() == counts, (seed, rows)
