"""No label, error or warning is left in English."""

import ast
import re
from pathlib import Path

import pytest
import typer
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

import reportgen
from reportgen.cli import app
from reportgen.console.help import translate_help
from reportgen.runtime.messages import SENTENCE_END, patterns, translate
from reportgen.runtime.shipped import TEMPLATES
from tests.support import command, edit

SOURCE = Path(reportgen.__file__).parent
NOT_MESSAGES = {"t", "N_", "Field", "Option", "Argument", "compile", "sub"}


def sentences(node, ending=""):
    """Those in the string literals below a node, with {} for the parts that vary."""
    called = isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", ""))
    if called in NOT_MESSAGES or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        return
    if isinstance(node, ast.Constant | ast.JoinedStr):
        parts = getattr(node, "values", [node])
        text = "".join(str(part.value) if isinstance(part, ast.Constant) else "{}" for part in parts) + ending
        yield from (each for each in SENTENCE_END.split(text) if re.search(r"[A-Za-z]{2} .*[.?]$", each))
    else:
        for child in ast.iter_child_nodes(node):
            yield from sentences(child, "." if called == "ValueError" else ending)


def messages_in_the_source():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in sorted(SOURCE.rglob("*.py")))
    return dict.fromkeys(sentence for tree in trees for sentence in sentences(tree))


def test_every_label_has_its_japanese():
    labels = {found[2] for found in extract_from_dir(SOURCE, keywords={"t": None, "N_": None})}
    for page in TEMPLATES.rglob("*.html"):
        labels |= {text for _, text in re.findall(r"""\bt\((['"])(.*?)\1""", page.read_text(encoding="utf-8"))}
    with (TEMPLATES / "translations/ja/messages.po").open("rb") as file:
        translated = {entry.id: entry.string for entry in read_po(file) if entry.id and entry.string}
    assert labels == set(translated)
    for label, japanese in translated.items():
        assert set(re.findall(r"{\w+}", label)) == set(re.findall(r"{\w+}", japanese)), label


def test_every_message_has_its_japanese_and_none_is_left_over():
    known = {re.sub(r"{\d+}", "{}", pattern) for pattern in patterns("ja") if pattern.endswith((".", "?"))}
    from_pydantic = {pattern for pattern in known if pattern.startswith("It should")}
    assert known - from_pydantic == set(messages_in_the_source())


def test_each_message_finds_its_own_pattern():
    for pattern, japanese in patterns("ja").items():
        english = re.sub(r"{(\d)}", r"x\1", pattern)
        translated = translate(english, "ja")
        assert translated == re.sub(r"{(\d)(?::t)?}", r"x\1", japanese)
        assert set(re.findall(r"x\d", english)) == set(re.findall(r"x\d", translated)), pattern


@pytest.mark.parametrize(
    ("english", "japanese"),
    [
        ('There is no column "Year". Did you mean "a. b"?', "列「Year」がありません。「a. b」の誤りではありませんか。"),
        ("Year 2019 is missing before 2020.", "年が飛んでいます（2020 の前に 2019 がありません）。"),
        ("model1: Add it.", "model1: 追加してください。"),
        ("Unheard of. Add it.", "Unheard of. 追加してください。"),
    ],
)
def test_the_users_own_words_are_left_alone(english, japanese):
    assert translate(english, "ja") == japanese


def test_a_japanese_console_gets_file_cell_and_cure_in_japanese(small, monkeypatch):
    edit(small / "data/maa.csv", "1.0", "100")
    edit(small / "stock.toml", 'kind = "vpa"', 'kind = "vpa"\nterminal_years = 0')
    monkeypatch.setenv("REPORTGEN_LANG", "ja")
    monkeypatch.setenv("PYTHONIOENCODING", "cp932")
    done = command("check", small, encoding="cp932")
    assert "maa.csv, セル B4: 100 は上限の 1 を超えています。0 から 1 までの値にしてください。" in done.stderr
    assert done.returncode == 2 and not re.search(r"[a-z]+ [a-z]+ [a-z]+", done.stderr + done.stdout)


def test_every_help_is_in_japanese():
    commands = typer.main.get_command(app)
    translate_help(commands, "ja")
    for own in (commands, *commands.commands.values()):
        text = own.get_help(own.context_class(own))
        assert "使い方" in text and not re.search(r"[A-Za-z]+ [a-z]+ [a-z]+", text), text
