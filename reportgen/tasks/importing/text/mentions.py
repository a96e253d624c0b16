"""Turning 図1、2, 補足表2-1, 補足資料3 and 式（1） in a copied text into placeholders for what they point to."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

_DASH = "[-－‐−–]"
_NUMBER = rf"\d{{1,3}}(?!\d)(?:{_DASH}\d{{1,3}}(?!\d))*"
_KIND = r"(?:補足|付)?[図表]|補足資料|付録"
_TO = "[~～〜]"
# A further number of a list is not the start of "2歳" or "3.5": what follows it must end a word.
_ENDS = r"(?=[a-z]?(?:\s*[)）、，,。・~～〜ぁ-ん]|参照|\s*$|\\\)))(?!,\d{3})"
_EXHIBITS = re.compile(
    rf"(?<![発公代地意海])(?P<kind>{_KIND})\s*(?P<first>{_NUMBER})(?![.．]\d)"
    rf"(?P<more>(?:\s*(?:[、，,・]|および|及び|と|{_TO})\s*{_NUMBER}{_ENDS}|\s*{_TO}\s*(?P=kind)\s*{_NUMBER})*)"
)
_IN_BRACKETS = rf"[(（]\s*{_NUMBER}\s*\\?[)）]"
_BRACKETS = rf"{_IN_BRACKETS}(?:\s*(?:[、，,・]|および|と|{_TO})\s*{_IN_BRACKETS})*"
_EQUATIONS = re.compile(
    rf"(?<![方形様公正])式\s*(?:{_BRACKETS}|{_NUMBER}(?:\s*(?:、|{_TO})\s*{_NUMBER})*{_ENDS})|{_BRACKETS}\s*式"
)
# The 右 of 図3右, the 上段 of 図3の上段 or the （左） of 図3（左）.
# The 上 of 図3上の点 and the 下 of 図3下線 name no panel.
_SIDE = "[左右上下]{1,2}(?:図|段|側|パネル)?"
_PANEL = re.compile(
    rf'(?P<figure>\{{\{{ figure\("[^"]+"\) \}}\}})'
    rf"(?:\s*の?{_SIDE}(?=[)）、，。にをはがと]|\\\)|参照|$)|\s*[(（]{_SIDE}\\?[)）])"
)
_SECTION = re.compile(r"(?<![\d.])(\d)\s*[.．]\s*[(（](\d{1,2})[)）]")
_OF_ANOTHER_WORK = re.compile(r"(?:(?<!本)報告書?|\d{4}[a-z]?[)）]|系群)\s*(?:の|[(（])\s*$")
_LABEL = re.compile(rf"\s*({_KIND})\s*({_NUMBER})")
EQUATION = "式"


def label_of(kind: str, number: str) -> str:
    """Return one spelling, such as 図2-1, for all the ways in which a number is typed."""
    return kind + re.sub(_DASH, "-", unicodedata.normalize("NFKC", number))


def opening_label(text: str) -> tuple[str, str]:
    """Return the label that a caption opens with, and the rest. The label is empty if the text is no caption."""
    found = _LABEL.match(text)
    if not found or re.match("[にのをではともへ、]", text[found.end() :]):
        return "", text
    return label_of(found[1], found[2]), text[found.end() :].lstrip(" \t　.．:：)）")


def without_mentions(text: str) -> str:
    """Return a text without its 図1 and 表2, whose digits would be taken for amounts."""
    return _EXHIBITS.sub("", text)


def labels_in(text: str) -> Iterator[str]:
    """Yield the label of each figure, table and appendix that a text mentions, also of those within a range."""
    for mention in _EXHIBITS.finditer(text):
        if not _OF_ANOTHER_WORK.search(text[: mention.start()]):
            for run in _runs(mention["first"] + mention["more"]):
                yield from (label_of(mention["kind"], number) for number in run)


def _runs(numbers: str) -> list[list[str]]:
    """Return "1、3～5" as [["1"], ["3", "4", "5"]]. In "2-1、2" the last number is short for 2-2."""
    runs: list[list[str]] = []
    chapter = ""
    for sign, typed in re.findall(rf"({_TO}?)[^\d~～〜]*({_NUMBER})", numbers):
        own_chapter, dash, last = label_of("", typed).rpartition("-")
        is_same_chapter = not dash or own_chapter + dash == chapter
        if dash:
            chapter = own_chapter + dash
        if sign and runs:
            # The number ends a range. Those between are filled in, unless the range crosses into another chapter.
            end = int(last)
            start = end
            if is_same_chapter:
                previous = int(runs[-1][-1].rpartition("-")[2])
                start = min(previous + 1, end)
            runs[-1] += [f"{chapter}{count}" for count in range(start, end + 1)]
        else:
            runs.append([chapter + last])
    return runs


@dataclass
class Targets:
    """The placeholders that stand for each label of the report. `year` is that of the report."""

    year: int
    _placeholders: dict[tuple[str, object], list[str]] = field(default_factory=dict)
    _copied: set[str] = field(default_factory=set)

    def add(self, label: str, kind: str, name: str, scope: object = None, is_copied: bool = False) -> None:
        """Note that a label means this item. An equation's `scope` is its appendix, since each may count from 1."""
        placeholder = f'{{{{ {kind}("{name}") }}}}'
        known = self._placeholders.setdefault((label, scope), [])
        if placeholder not in known:
            known.append(placeholder)
        if is_copied:
            self._copied.add(placeholder)

    def add_words(self, label: str, words: str, scope: object) -> None:
        """Note the words by which to mention an item that no placeholder can refer to."""
        self._placeholders[label, scope] = [words]

    def linked(self, markdown: str, scope: object = None) -> tuple[str, list[str]]:
        """Return a text with a placeholder for each mention, and the labels that point to nothing in the stock."""
        missing: list[str] = []

        def of_runs(kind: str, numbers: str) -> str:
            runs = [[label_of(kind, number) for number in run] for run in _runs(numbers)]
            shown = [words for run in runs for words in self._run(run, scope, missing)]
            return "、".join(dict.fromkeys(shown))

        def exhibits(mention: re.Match[str]) -> str:
            if _OF_ANOTHER_WORK.search(mention.string[: mention.start()]):
                return mention[0]
            return of_runs(mention["kind"], mention["first"] + mention["more"])

        def section(mention: re.Match[str]) -> str:
            return self._run([label_of("", f"{mention[1]}.({mention[2]})")], scope, missing)[0]

        def without_panel(mention: re.Match[str]) -> str:
            """A computed figure does not have the panels of the one that it replaces."""
            return mention[0] if mention["figure"] in self._copied else mention["figure"]

        markdown = _EQUATIONS.sub(lambda mention: of_runs(EQUATION, mention[0]), markdown)
        markdown = _EXHIBITS.sub(exhibits, markdown)
        markdown = _PANEL.sub(without_panel, markdown)
        return _SECTION.sub(section, markdown), missing

    def in_cell(self, text: str) -> tuple[str, list[str]]:
        """Return a cell's text, which can hold no placeholder, with its mentions sent to last year's report."""
        return Targets(self.year).linked(text)

    def _run(self, labels: list[str], scope: object, missing: list[str]) -> list[str]:
        """Only a range of equations stays one, since figures and tables are numbered in another order here."""
        shown = []
        for label in labels:
            found = self._find(label, scope)
            if not found:
                missing.append(label)
            shown += found or [f"{self.year}年度報告書の{label}"]
        is_of_equations = labels[0].startswith(EQUATION)
        if len(shown) > 2 and is_of_equations and set(shown) <= self._copied:
            return [f"{shown[0]}～{shown[-1]}"]
        return shown

    def _find(self, label: str, scope: object) -> list[str]:
        """Return the placeholders for a label. One of another appendix is taken only if no other has that label."""
        if (label, scope) in self._placeholders:
            return self._placeholders[label, scope]
        elsewhere = [found for (other, _), found in self._placeholders.items() if other == label]
        return elsewhere[0] if len(elsewhere) == 1 else []
