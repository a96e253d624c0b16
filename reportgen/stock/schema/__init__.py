"""The keys of stock.toml. `DEFINITIONS` is the registry of engines: each kind has its package in `engines`."""

from reportgen.stock.schema.common import Definition
from reportgen.stock.schema.index import IndexDefinition
from reportgen.stock.schema.length import LengthDefinition
from reportgen.stock.schema.production import ProductionDefinition
from reportgen.stock.schema.stage import StageDefinition
from reportgen.stock.schema.state_space import StateSpaceDefinition
from reportgen.stock.schema.vpa import VpaDefinition

DEFINITIONS: dict[str, type[Definition]] = {
    "vpa": VpaDefinition,
    "state_space": StateSpaceDefinition,
    "production": ProductionDefinition,
    "stage": StageDefinition,
    "length": LengthDefinition,
    "index": IndexDefinition,
}
