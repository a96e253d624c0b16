"""Reading an author's text without a fit: its syntax, names, files and citations, and both languages side by side."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from jinja2 import Environment, nodes

from reportgen.document.composing.author_text import sections_without_a_file
from reportgen.document.composing.declared_names import NameCheck
from reportgen.document.composing.placeholders import NAMING_RESULTS
from reportgen.document.composing.replacements import FOLDER, replaced_names
from reportgen.document.composing.templating import located, markdown_environment
from reportgen.document.model import kind_name
from reportgen.document.proofreading.rehearsal import Rehearsal, figures_not_asked_for
from reportgen.document.proofreading.replaced import replacement_warnings
from reportgen.document.proofreading.typed_results import Finder
from reportgen.document.proofreading.unfitted import names_set_in
from reportgen.document.tables import TABLES
from reportgen.errors import Problem, Problems, suggest
from reportgen.figures import FIGURES
from reportgen.language.edition import Edition
from reportgen.language.locale import LANGUAGES
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message
from reportgen.runtime.shipped import TEMPLATES
from reportgen.stock.authored import BUILT_IN, REFERENCES, read_references, text_files
from reportgen.stock.files import inside, listed, read_text
from reportgen.stock.schema import Definition
from reportgen.stock.schema.sections import is_own_section, without_prefix

_SET_BY_A_TAG = re.compile(r"\b(?:set|for|as|macro) (\w+)")
_PICTURE = re.compile(r"(?<!\\)!\[[^\]]*\]\(.+\)")
_DECLARED = {
    "figure": r"""add_(?:figure|plot)\(\s*["']([\w-]+)""",
    "table": r"""add_table\(\s*["']([\w-]+)""",
    "section": r"""anchor\(\s*["']([\w-]+)""",
    "equation": r"\$\$\s*\(([\w-]+)\)",
}


@dataclass(frozen=True)
class Call:
    """A placeholder whose first arguments are plain strings."""

    function: str
    names: list[str]
    file: Path
    place: str


@dataclass(frozen=True)
class OwnFile:
    """A file of the stock's text/ or templates/. `name` is its path within the stock folder."""

    path: Path
    name: str
    source: str
    tree: nodes.Template

    @property
    def is_template(self) -> bool:
        return self.name.startswith("templates/")

    def is_in(self, language: str) -> bool:
        """Whether that language's report may use it. Templates outside ja/ and en/ serve both."""
        subfolder = self.name.split("/")[1]
        return subfolder == language or subfolder not in LANGUAGES


def proofread(folder: Path, definition: Definition | None, results: Results | None, errors: Problems) -> list[Problem]:
    """Returns the warnings, and adds to `errors` what would stop a build."""
    languages = definition.report.languages if definition else LANGUAGES
    files: dict[str, dict[str, Path]] = {language: {} for language in languages}
    paths = []
    with errors.collect():
        files = {language: text_files(folder, language) for language in languages}
        paths += [path for language in files for path in files[language].values()]
        paths += [path for language in files for path in replaced_names(folder, language).values()]
        paths += listed(folder / "templates", "**/*.md")
        if definition:
            errors += sections_without_a_file(folder, definition.report.sections)
    warnings = [*_section_warnings(folder, files, definition)]
    jinja = markdown_environment(folder, Cache())
    own_files = []
    for path in paths:
        with errors.collect(), located([]):
            name = path.relative_to(folder).as_posix()
            source = read_text(inside(folder, name))
            own_files.append(OwnFile(path, name, source, jinja.parse(source, path.name, str(path))))
    if definition:
        finder = Finder(results.years["last"] if results else definition.year - 1, results)
        for file in [file for file in own_files if not file.is_template]:
            typed = [*finder.numbers(file.source), *finder.years(file.source)]
            warnings += [each.warning(file.path) for each in sorted(typed, key=lambda each: each.line)]
            warnings += _pictures_left_as_text(file, jinja)
        errors += _undeclared_names(own_files, definition, results)
    told = {(problem.message, problem.file, problem.place) for problem in errors}
    if definition and "assessment" in definition.report.documents and not (folder / "templates").exists():
        errors += _sections_named_like_ours(files)
    known_names: dict[str, set[str]] = {}
    for language in files:  # a figure of one language is no use to a reference in the other
        in_language = [file for file in own_files if file.is_in(language)]
        declared = _declared_names(paths, in_language, jinja)
        known_here = _known_names(declared, results)
        if definition:
            known_here["figure"] -= figures_not_asked_for(definition) - declared["figure"]
        unknown = _unknown_names([call for file in in_language for call in _calls(file)], known_here, results)
        errors += [problem for problem in unknown if (problem.message, problem.file, problem.place) not in told]
        known_names = {kind: names | known_names.get(kind, set()) for kind, names in known_here.items()}
        if definition:
            warnings += _rehearse(folder, definition, language, in_language, errors)
    calls = [call for file in own_files for call in _calls(file)]
    own_templates = "".join(file.source for file in own_files if file.is_template)
    exhibits = {kind: known_names[kind] for kind in ("figure", "table")}
    with errors.collect():
        warnings += replacement_warnings(folder, _shipped_text() + own_templates, exhibits, list(files))
    with errors.collect():
        own, cited = read_references(folder), [call for call in calls if call.function in ("cite", "cite_author")]
        known = {*own, *read_references(TEMPLATES)}
        for call, key in ((each, key) for each in cited for key in each.names if key not in known):
            errors.append(
                Problem(
                    Message('"{key}" is not in {references}.', key=key, references=REFERENCES),
                    suggest(key, known),
                    call.file,
                    call.place,
                )
            )
        for key in sorted(own.keys() - {key for call in cited for key in call.names}):
            cure = Message('Cite it with {{{{ cite("{key}") }}}}, or remove it.', key=key)
            warnings.append(Problem(Message("No text cites this reference."), cure, folder / REFERENCES, key))
    return warnings


def _rehearse(
    folder: Path, definition: Definition, language: str, files: list[OwnFile], errors: Problems
) -> list[Problem]:
    """Runs the files of one language as far as they run without results, and returns the warnings."""
    rehearsal = Rehearsal(folder, definition, language, errors)
    for file in files:
        unknown = _set_by_other_files(file, files)
        if file.is_template:  # which may be for a stock with other settings
            unknown |= {"settings", *_SET_BY_A_TAG.findall(_shipped_text() + _shipped_documents())}
        if file.path.parent.name == FOLDER:
            unknown.add("generated")
        rehearsal.run(file.path, file.source, unknown)
    rehearsal.write_page()
    return rehearsal.warnings


def _declared_names(paths: list[Path], files: list[OwnFile], jinja: Environment) -> dict[str, set[str]]:
    """The names of the author's own figures, tables, sections and equations, by kind."""
    declared: dict[str, set[str]] = defaultdict(set)
    declared["section"] = {without_prefix(path.stem) for path in paths}
    for file in files:
        for kind, pattern in _DECLARED.items():
            declared[kind].update(re.findall(pattern, jinja.preprocess(file.source)))
    for kind in ("figure", "table"):
        declared[kind] |= {name + BUILT_IN for name in declared[kind]}
    return declared


def _pictures_left_as_text(file: OwnFile, jinja: Environment) -> Iterator[Problem]:
    """Finds Markdown's pictures that do not become figures, and would be printed as words."""
    for number, line in enumerate(jinja.preprocess(file.source).split("\n"), 1):
        if _PICTURE.search(line):
            cure = Message(
                "Write ![Caption](images/name.png) on a line of its own, with no brackets or quotes in the path."
            )
            yield Problem(
                Message("This is not printed as a picture."), cure, file.path, Message("line {line}", line=number)
            )


def _undeclared_names(files: list[OwnFile], definition: Definition, results: Results | None) -> Iterator[Problem]:
    """Finds names such as has("sbb"), when.lsat and verdicts.trnd, which no stock has, and ids that this one lacks."""
    check = NameCheck(definition, results)
    for file in files:
        yield from check.problems(file.tree, file.path, _set_by_other_files(file, files))
        if not file.is_template:  # a template may serve stocks with other ids too
            yield from check.foreign_ids(file.tree, file.path)


def _set_by_other_files(file: OwnFile, files: list[OwnFile]) -> set[str]:
    """The variables that a file may be handed, since one that another includes sees that one's."""
    including = [other for other in files if other.is_template or other.tree.find(nodes.Include)]
    return {name for other in including if other is not file for name in names_set_in(other.tree)}


def _sections_named_like_ours(files: dict[str, dict[str, Path]]) -> Iterator[Problem]:
    """Finds a chapter or an appendix that has the name of a section which every assessment has."""
    always = set(re.findall(r'"([\w-]+)": true', _shipped_documents()))
    always &= set(re.findall(_DECLARED["section"], _shipped_text()))
    for of_language in files.values():
        for stem, path in of_language.items():
            name = without_prefix(stem)
            if is_own_section(stem) and name in always:
                yield Problem(Message('There are two of section "{name}".', name=name), Message("Rename one."), path)


def _shipped_documents() -> str:
    return "".join(path.read_text(encoding="utf-8") for path in (TEMPLATES / "documents").glob("*.md"))


@cache
def _shipped_text() -> str:
    return "".join(
        path.read_text(encoding="utf-8") for root in ("en", "equations") for path in (TEMPLATES / root).rglob("*.md")
    )


def _section_warnings(
    folder: Path, files: dict[str, dict[str, Path]], definition: Definition | None
) -> Iterator[Problem]:
    known = set(re.findall(r'\btext\("([\w-]+)"', _shipped_text()))
    for language, other in (LANGUAGES, LANGUAGES[::-1]):
        for name, path in files.get(language, {}).items():
            if name not in known and not is_own_section(name) and not (folder / "templates").exists():
                yield Problem(Message("No section of the report takes this file."), suggest(name, known), path)
            elif other in files and name not in files[other]:
                yield Problem(
                    Message("This section is in one language only."),
                    Message("Write text/{other}/{name}.md too.", other=other, name=name),
                    path,
                )
    for name in ("ecology", "fishery"):
        wanted = definition and "assessment" in definition.report.documents and name not in definition.report.omit
        if wanted and not any(name in named for named in files.values()):
            cure = Message('Write it, or leave the section out with omit = ["{name}"] under [report].', name=name)
            first_language = next(iter(files))
            path = folder / "text" / first_language / f"{name}.md"
            yield Problem(Message("The author's text is missing."), cure, path)


def _calls(file: OwnFile) -> Iterator[Call]:
    """Those under an `if` are left out, unless they cite: the condition may be there to guard them."""
    template, path = file.tree, file.path
    guarded = {id(call) for test in template.find_all((nodes.If, nodes.CondExpr)) for call in test.find_all(nodes.Call)}
    for call in template.find_all(nodes.Call):
        if isinstance(call.node, nodes.Name) and (id(call) not in guarded or call.node.name.startswith("cite")):
            names = [arg.value for arg in call.args if isinstance(arg, nodes.Const) and isinstance(arg.value, str)]
            if names and isinstance(call.args[0], nodes.Const):
                yield Call(call.node.name, names, path, Message("line {line}", line=call.lineno))


def _known_names(declared: dict[str, set[str]], results: Results | None) -> dict[str, set[str]]:
    known = {kind: declared[kind] | set(re.findall(pattern, _shipped_text())) for kind, pattern in _DECLARED.items()}
    for kind, registry in (("figure", FIGURES), ("table", TABLES)):
        known[kind] |= set(registry.available(Edition.of(results, "en")) if results else registry.names)
    known["table"].add("projection{}_above")  # the templates put this one together from two
    return known


def _unknown_names(calls: list[Call], known: dict[str, set[str]], results: Results | None) -> Iterator[Problem]:
    for call in calls:
        name = call.names[0]
        if call.function in known:
            patterns = (re.escape(other).replace(r"\{\}", ".*") for other in known[call.function])
            if not any(re.fullmatch(pattern, name) for pattern in patterns):
                cure = suggest(name, (other for other in known[call.function] if "{" not in other))
                yield Problem(
                    Message('This document has no {kind} "{name}".', kind=kind_name(call.function), name=name),
                    cure,
                    call.file,
                    call.place,
                )
        elif results and call.function in NAMING_RESULTS and name not in results:
            cure = suggest(name, [*results.units, *results.verdicts])
            yield Problem(Message('"{name}" is not in the results.', name=name), cure, call.file, call.place)
