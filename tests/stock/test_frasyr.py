"""`reportgen new --from` on files laid out as frasyr has them."""

import pytest

import reportgen
from tests.support import INDEX, append, command

BLOCKS = {
    "catch at age": "caa",
    "maturity at age": "maa",
    "weight at age for biomass calculation": "waa",
    "M at age": "M",
}


@pytest.fixture
def frasyr(small):
    """Its catch is in individuals and its weight in grams, so the import's millions give 10⁶ times its biomass."""
    data = small / "data"
    header, *rows = (data / "maa.csv").read_text().splitlines()
    (data / "M.csv").write_text("\n".join([header, *(f"{age}" + ",0.4" * 25 for age in range(len(rows)))]))
    years, values = zip(*(line.split(",") for line in (data / "index.csv").read_text().split()[1:]), strict=True)
    (data / "index.csv").write_text(f'"",{",".join(f"X{year}" for year in years)}\n"1",{",".join(values)}\n')
    return data


def biomass(folder):
    return reportgen.assess(folder, quick=True).series["biomass"].to_numpy()


def test_a_folder_of_input_files(small, frasyr, tmp_path):
    assert command("new", tmp_path / "made", "--from", frasyr).returncode == 0
    append(small / "stock.toml", INDEX)
    assert biomass(tmp_path / "made") == pytest.approx(1e6 * biomass(small))
    assert "unconfirmed" in reportgen.load(tmp_path / "made").definition.report.notice.en


def test_a_sectioned_vpa_csv(small, frasyr, tmp_path):
    blocks = [f"\n# {heading}\n{(frasyr / f'{name}.csv').read_text()}" for heading, name in BLOCKS.items()]
    text = "# RVPA outputs\n" + "".join(blocks) + "\n# fishing mortality at age\n,2000\n0,9\n"
    (tmp_path / "vpa.csv").write_bytes(text.replace("\n", "\r\n").encode("cp932"))
    reportgen.new(tmp_path / "made", source=str(tmp_path / "vpa.csv"))
    assert biomass(tmp_path / "made") == pytest.approx(1e6 * biomass(small))


def test_a_missing_or_doubtful_table_is_not_guessed_at(frasyr, tmp_path):
    (frasyr / "caa_old.csv").write_bytes((frasyr / "caa.csv").read_bytes())
    with pytest.raises(reportgen.UserError, match=r"Both caa\.csv and caa_old\.csv"):
        reportgen.new(tmp_path / "made", source=str(frasyr))
    for path in frasyr.glob("caa*"):
        path.unlink()
    with pytest.raises(reportgen.UserError, match="no table for catch_at_age"):
        reportgen.new(tmp_path / "made", source=str(frasyr))
    assert not (tmp_path / "made").exists()
