"""A stock folder's definition and data, from frasyr's files."""

import json
from pathlib import Path

from jinja2 import Template

from reportgen.errors import mistake
from reportgen.shipped import TEMPLATES
from reportgen.stock.frasyr import find_tables
from reportgen.stock.schema.vpa import AtAge
from reportgen.stock.sheets import read_sheet
from reportgen.stock.tables import read_frame

HEAVIEST_KG = 50  # an oldest age that weighs more than this is more likely in grams


def frasyr_stock(source: Path, stock_id: str) -> dict[str, bytes]:
    """frasyr's files state no units. The pair assumed here gives tonnes, and is marked for the user to confirm."""
    tables, folder = find_tables(source), source if source.is_dir() else source.parent
    sheets = {name: read_sheet(content, folder / file) for name, (file, content) in tables.items()}
    catch, weight = (read_frame(sheets[name], AtAge(file="")) for name in ("catch_at_age", "weight_at_age"))
    if not sheets["catch_at_age"].by_year:
        raise mistake("The table has no years.", "Give the catch by year and age.", sheets["catch_at_age"].path)
    template = Template(
        (TEMPLATES / "new/frasyr.toml").read_text(encoding="utf-8"), trim_blocks=True, keep_trailing_newline=True
    )
    definition = template.render(
        id=stock_id,
        year=catch.index[-1] + 1,
        files={name: f"data/{file}" for name, (file, _) in tables.items()},
        in_grams=weight.to_numpy().max() > HEAVIEST_KG,
        indices=[heading.text for heading in sheets["index"].headings] if "index" in sheets else [],
        quoted=lambda text: json.dumps(text, ensure_ascii=False),
    )
    return {"stock.toml": definition.encode(), **{f"data/{file}": content for file, content in tables.values()}}
