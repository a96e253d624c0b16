"""The keys of stock.toml."""

from reportgen.stock.schema.common import Definition
from reportgen.stock.schema.production import ProductionDefinition
from reportgen.stock.schema.stage import StageDefinition
from reportgen.stock.schema.vpa import VpaDefinition

DEFINITIONS: dict[str, type[Definition]] = {
    "vpa": VpaDefinition,
    "production": ProductionDefinition,
    "stage": StageDefinition,
}
