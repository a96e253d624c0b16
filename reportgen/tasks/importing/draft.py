"""A stock folder in the making: its settings with their comments, its files, and what to tell the user."""

import json
import re
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from reportgen.runtime.csv_text import csv_text
from reportgen.runtime.messages import translate, user_language
from reportgen.tasks.folders import DEFINITION

NOTICE = {
    "ja": "取り込み時の仮の設定を含む。stock.toml の CHECK の行を確認すること。",
    "en": "Some imported settings are unconfirmed. Review the lines marked CHECK in stock.toml.",
}
ORDER = ("", "data", "model", "status", "recruitment", "reference_points", "projection", "report")


@dataclass
class Draft:
    """Sections go by their dotted name. One that is repeated has its number after it: data.index#1."""

    remarks: list[str]  # the comments at the top
    sections: dict[str, dict[str, tuple[Any, str]]] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, source: str, stock_id: str, year: int, name: str = "", area: str = "") -> "Draft":
        draft = cls([f"Made from {source}. Confirm each line marked CHECK, and then remove the notice under [report]."])
        draft.set("", format=1, id=stock_id)
        draft.set("", "This is the assessment's fiscal year.", year=year)
        draft.set("", "CHECK", name={"ja": name or "魚種名", "en": "Species"})
        draft.set("", "CHECK", area={"ja": area or "○○系群", "en": "Stock name"})
        draft.set("model", kind="vpa")
        draft.set("report", notice=NOTICE)
        return draft

    def set(self, section: str, comment: str = "", /, **settings: Any) -> None:
        self.sections.setdefault(section, {}).update({key: (value, comment) for key, value in settings.items()})

    def table(self, name: str, frame: pd.DataFrame, unit: str = "", labels: str = "year") -> str | dict[str, str]:
        """Writes it into data/, and gives the setting that names it."""
        rows = (
            [str(label), *values] for label, values in zip(frame.index, frame.to_numpy(float).tolist(), strict=True)
        )
        self.files[file := f"data/{name}.csv"] = csv_text([[labels, *map(str, frame.columns)], *rows]).encode(
            "utf-8-sig"
        )
        return {"file": file, "unit": unit} if unit else file

    def finished(self) -> dict[str, bytes]:
        lines = [_comment(remark) for remark in self.remarks]
        for section in sorted(
            self.sections, key=lambda name: (ORDER.index(re.split("[.#]", name)[0]), name not in ORDER)
        ):
            name, repeated, _ = section.partition("#")
            lines += ["", f"[[{name}]]" if repeated else f"[{name}]"] if name else []
            for key, (value, comment) in self.sections[section].items():
                lines.append(f"{key} = {_toml(value)}" + f"  {_comment(comment)}" * bool(comment))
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
