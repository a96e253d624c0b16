"""A stock folder in the making: its settings with their comments, its files, and what to tell the user."""

import json
import re
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from reportgen.runtime.csv_text import csv_text
from reportgen.runtime.messages import Message, translate, user_language
from reportgen.tasks.folders import DEFINITION
from reportgen.tasks.importing.english import english, english_area
from reportgen.tasks.importing.text.entries import TextEntry

NOTICE = {
    "ja": "取り込み時の仮の設定を含む。stock.toml の CHECK の行を確認すること。",
    "en": Message("Some imported settings are unconfirmed. Review the lines marked CHECK in stock.toml."),
}
ORDER = ("", "data", "model", "status", "recruitment", "reference_points", "projection", "report")


@dataclass
class Draft:
    """Sections go by their dotted name. One that is repeated has its number after it: data.index#1.

    The user is told what the stock `has`, what `failed` a check, and the `notes` to confirm. `details` are only filed.
    """

    remarks: list[str]  # the comments at the top
    sections: dict[str, dict[str, tuple[Any, str]]] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    frames: dict[str, pd.DataFrame] = field(default_factory=dict)
    has: list[str] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    details: list[str] = field(default_factory=list)
    text_account: list[TextEntry] = field(default_factory=list)  # what became of each part of a Word report

    @classmethod
    def of(cls, source: str, stock_id: str, year: int, name: str = "", area: str = "") -> "Draft":
        draft = cls(
            [
                Message(
                    "Made from {source}. Confirm each line marked CHECK, and then remove the notice under [report].",
                    source=source,
                )
            ]
        )
        draft.set("", format=1, id=stock_id)
        draft.set("", Message("This is the assessment's fiscal year."), year=year)
        species, stock = english("species", name), english_area(area)
        draft.set("", "" if species else "CHECK", name={"ja": name or "魚種名", "en": species or "Species"})
        draft.set("", "" if stock else "CHECK", area={"ja": area or "○○系群", "en": stock or "Stock name"})
        draft.set("model", kind="vpa")
        draft.set("report", notice=NOTICE)
        return draft

    def set(self, section: str, comment: str = "", /, **settings: Any) -> None:
        self.sections.setdefault(section, {}).update({key: (value, comment) for key, value in settings.items()})

    def get(self, section: str, key: str, usual: Any = None) -> Any:
        return self.sections.get(section, {}).get(key, (usual,))[0]

    def within(self, name: str) -> list[str]:
        """That section, and those under it."""
        return [section for section in self.sections if re.match(rf"{re.escape(name)}($|[.#])", section)]

    def remove(self, name: str) -> None:
        for section in self.within(name):
            del self.sections[section]

    def frame(self, section: str, key: str) -> pd.DataFrame | None:
        """A table that `table` wrote."""
        setting = self.get(section, key)
        return self.frames.get(setting["file"] if isinstance(setting, dict) else str(setting))

    @property
    def unconfirmed(self) -> list[str]:
        marked = ((section, key) for section, own in self.sections.items() for key in own if "CHECK" in own[key][1])
        return [
            *dict.fromkeys(
                f"{section.partition('#')[0]}.{key}".lstrip(".").removesuffix(".source") for section, key in marked
            )
        ]

    def table(self, name: str, frame: pd.DataFrame, unit: str = "", labels: str = "year") -> str | dict[str, str]:
        """Writes it into data/, and gives the setting that names it."""
        rows = (
            [str(label), *values] for label, values in zip(frame.index, frame.to_numpy(float).tolist(), strict=True)
        )
        self.files[file := f"data/{name}.csv"] = csv_text([[labels, *map(str, frame.columns)], *rows]).encode(
            "utf-8-sig"
        )
        self.frames[file] = frame
        return {"file": file, "unit": unit} if unit else file

    def finished(self) -> dict[str, bytes]:
        lines = [_comment(remark) for remark in self.remarks]
        for section in sorted(
            self.sections, key=lambda name: (ORDER.index(re.split("[.#]", name)[0]), name not in ORDER)
        ):
            name, repeated, _ = section.partition("#")
            lines += ["", f"[[{name}]]" if repeated else f"[{name}]"] if name else []
            for key, (value, comment) in self.sections[section].items():
                line = f"{key} = {_toml(value)}"
                if comment:
                    line += f"  {_comment(comment)}"
                lines.append(line)
        return {**self.files, DEFINITION: "\n".join([*lines, ""]).encode()}


def _comment(text: str) -> str:
    return "# " + "".join(char if char.isprintable() else " " for char in translate(text, user_language()))


def _key(key: Any) -> str:
    return str(key) if re.fullmatch(r"[A-Za-z0-9_-]+", str(key)) else _toml(key)


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_toml(part)}" for key, part in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return f"{value:.12g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False).replace("\x7f", "")
