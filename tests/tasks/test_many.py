from tests.support import ADVICE, INDEX, command, edit, write_small_stock


def test_many_stocks_go_on_past_one_that_fails_and_get_an_index_page(tmp_path, two_cores):
    for name, extra in {"first": INDEX + ADVICE, "broken": "oops = 1", "third": "", "fourth": ""}.items():
        edit(write_small_stock(tmp_path / name, extra=extra, years=12) / "stock.toml", '"small"', f'"{name}"')
    stocks = ("first", "broken", "third", "fourth", "third")
    done = command("build", *stocks, "--format", "html", "--lang", "en", "--quick", cwd=tmp_path)
    assert done.returncode == 2 and '"oops" is not a known key' in done.stderr and "same id and year" in done.stderr
    assert done.stdout.count("The build failed.") == 2
    index = (tmp_path / "build/index.html").read_text(encoding="utf-8")
    for name in ("first", "third", "fourth"):
        link = f"{name}-2025/assessment.en.html"
        assert f'href="{link}"' in index and (tmp_path / "build" / link).exists()
    abc = next(line for line in done.stdout.splitlines() if "first" in line).split("  ")[-1].strip()
    assert " t" in abc and abc in index and "oops" in index
