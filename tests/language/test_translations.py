"""No label, error or warning is left in English."""

import ast
import json
import pickle
import re
from pathlib import Path
from string import Formatter

import pytest
import typer
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

import reportgen
from reportgen.cli import app
from reportgen.console.help import translate_help
from reportgen.errors import FitError, Problem, UserError, mistake, suggest
from reportgen.results import Results
from reportgen.runtime.messages import Message, about, catalogue, listing, sentences, translate
from reportgen.runtime.shipped import TEMPLATES
from tests.support import command, edit

SOURCE = Path(reportgen.__file__).parent
# What these are given is shown to the user.
SHOWN = {"Problem", "problem", "mistake", "warn", "FitError", "ValueError", "say", "worded", "progress", "sentences"}
MESSAGE_NAMES = {"message", "cure"}


@pytest.fixture(scope="module")
def nodes():
    """Every node of the source, with the place at which it stands."""
    found = []
    for path in sorted(SOURCE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call | ast.Assign):
                found.append((f"{path.relative_to(SOURCE)}:{node.lineno}", node))
    return found


def called(node):
    if not isinstance(node, ast.Call):
        return ""
    return getattr(node.func, "id", getattr(node.func, "attr", ""))


def fields(wording):
    return {name for _, name, _, _ in Formatter().parse(wording) if name is not None}


def is_plain_wording(node):
    """Whether an expression gives words that cannot be translated. A key or a file's name has no space."""
    if isinstance(node, ast.Constant):
        return isinstance(node.value, str) and " " in node.value
    if isinstance(node, ast.JoinedStr):
        return any(map(is_plain_wording, node.values))
    if isinstance(node, ast.IfExp):
        return is_plain_wording(node.body) or is_plain_wording(node.orelse)
    if isinstance(node, ast.BinOp):
        return any(is_plain_wording(side) or called(side) == "Message" for side in (node.left, node.right))
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
        return is_plain_wording(node.func.value) or called(node.func.value) == "Message"
    return False


def shown_by(node):
    """The expressions that a call or an assignment hands on to be shown."""
    if called(node) in SHOWN:
        return [*node.args, *(keyword.value for keyword in node.keywords)]
    if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") in MESSAGE_NAMES:
        return [node.value]
    return []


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
    """`python tools/list_missing_messages.py` prints the entries to add and to remove."""
    used = {found[2] for found in extract_from_dir(SOURCE, keywords={"Message": None})}
    translated = {entry.id: entry.string for entry in catalogue("ja") if entry.id and entry.string}
    assert used == set(translated)
    for message_id, japanese in translated.items():
        assert fields(message_id) == fields(japanese), message_id


def test_every_message_has_a_literal_id_and_is_given_its_arguments_by_name(nodes):
    for place, node in nodes:
        if called(node) == "Message":
            (message_id,) = node.args
            assert isinstance(message_id, ast.Constant), place
            assert fields(message_id.value) == {keyword.arg for keyword in node.keywords}, place


def test_no_sentence_is_shown_as_plain_text(nodes):
    assert [place for place, node in nodes if any(map(is_plain_wording, shown_by(node)))] == []


@pytest.mark.parametrize(
    "code",
    [
        'mistake("It is empty.")',
        'run.warn(f"{year} is empty.")',
        'Problem(message, cure="Add it." if year else "")',
        'FitError(Message("Add it.") + cure)',
        'cure = "Add {}.".format(year)',
    ],
)
def test_a_plain_sentence_would_be_noticed(code):
    assert any(is_plain_wording(shown) for node in ast.walk(ast.parse(code)) for shown in shown_by(node))


def test_a_message_is_its_english_text():
    message = Message("{name!r} has {catch:,.1f} t in {{braces}}.", name="{a}", catch=1234.56)
    assert message == "'{a}' has 1,234.6 t in {braces}."


def test_the_users_own_words_are_left_alone():
    assert translate(suggest("Add it", ["Add it."]), "ja") == "「Add it.」の誤りではありませんか。"
    assert translate("Add it.", "ja") == "Add it."


def test_joined_messages_are_translated_part_by_part():
    message = about("model1", sentences(Message("Add it."), "", Message("Remove it.")))
    assert message == "model1: Add it. Remove it."
    assert translate(message, "ja") == "model1: 追加してください。削除してください。"
    assert translate(listing([Message("figure"), "x", Message("table")]), "ja") == "図、x、表"


@pytest.mark.parametrize("raised_as", [FitError, mistake])
def test_an_error_from_a_worker_is_translated(raised_as):
    error = pickle.loads(pickle.dumps(raised_as(about("model1", Message("Add it.")))))
    assert Problem(str(error)).worded("ja") == "model1: 追加してください。"


def test_stored_warnings_are_translated_and_those_of_earlier_releases_are_kept():
    problem = Problem(Message("Add it."), file="catch.csv", place=Message("row {row}", row=3))
    content = Results("stock", 2024, warnings=[problem.as_message()]).to_json()
    stored = Results.from_json(content)
    assert translate(stored.warnings[0], "ja") == "catch.csv, 3 行目: 追加してください。"
    assert stored.to_json() == content

    earlier = json.loads(content)
    del earlier["warning_messages"]
    assert Results.from_json(json.dumps(earlier).encode()).warnings == ["catch.csv, row 3: Add it."]
    assert "warning_messages" not in Results("stock", 2024).to_dict()


@pytest.mark.parametrize(
    ("setting", "japanese"),
    [
        ("terminal_years = 1.5", "整数にしてください。"),
        ("retrospective_years = -1", "0 以上にしてください。"),
    ],
)
def test_a_faulty_setting_is_explained_in_japanese(small, setting, japanese):
    edit(small / "stock.toml", 'kind = "vpa"', f'kind = "vpa"\n{setting}')
    with pytest.raises(UserError) as raised:
        reportgen.load(small)
    assert raised.value.problems[0].worded("ja").endswith(japanese)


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
