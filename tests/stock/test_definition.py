import pytest

import reportgen
from tests.support import INDEX, append, edit


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('kind = "vpa"', 'kind = "vpa"\nterminal_yaers = 3', ["line 15", 'Did you mean "terminal_years"?']),
        ('kind = "vpa"', 'kind = "vap"', ["line 14", 'Did you mean "vpa"?']),
        ('unit = "g"', 'units = "g"', ["line 9", 'Did you mean "unit"?']),
        ('unit = "g"', 'unit = "lb"', ["line 9", "Use one of: g, kg"]),
        ("year = 2025", "", ["year: This key is required"]),
        ("year = 2025", "year = 2025 2026", ["not valid TOML", "line 3"]),
        ("format = 1", "format = 2", ["Upgrade reportgen"]),
        ('id = "small"', 'id = "../up"', ["line 2", "only letters"]),
        ("= 0.4", "= -0.4", ["line 11", "greater than or equal to 0"]),
        ("= 0.4", "= [0.4, 0.3]", ["data.natural_mortality", "Give 5, for ages 0-4"]),
        ("data/maa.csv", "data/ma.csv", ["ma.csv", 'Did you mean "maa.csv"?']),
        ("data/maa.csv", "../maa.csv", ["outside the stock folder"]),
        ('kind = "vpa"', 'kind = "vpa"\n[projection]\nsimulations = 1000000000', ["line 16", "200000"]),
        ('kind = "vpa"', f'kind = "vpa"{INDEX}ages = [1, 9]', ["data.index[1].ages", "Use 0 to 4"]),
        ('kind = "vpa"', f'kind = "vpa"{INDEX}colum = "a"', ["line 18", 'Did you mean "column"?']),
    ],
)
def test_a_mistake_is_named_with_its_place_and_cure(small, old, new, expected):
    edit(small / "stock.toml", old, new)
    with pytest.raises(reportgen.UserError) as raised:
        reportgen.load(small)
    assert all(part in str(raised.value) for part in expected), str(raised.value)


def test_all_mistakes_come_at_once(small):
    append(small / "stock.toml", "alpah = 1\nridge = 7\n")
    with pytest.raises(reportgen.UserError) as raised:
        reportgen.load(small)
    assert len(raised.value.problems) == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_definition_saved_by_notepad(small, encoding):
    path = small / "stock.toml"
    path.write_bytes(path.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    assert reportgen.load(path).definition.name.ja == "模擬魚"


def test_a_missing_key_is_not_placed_at_its_namesake(small):
    edit(small / "stock.toml", 'id = "small"', "")
    append(small / "stock.toml", '[[data.index]]\nid = "survey"\nfile = "data/index.csv"')
    with pytest.raises(reportgen.UserError, match=r"stock\.toml, id: This key is required"):
        reportgen.load(small)
