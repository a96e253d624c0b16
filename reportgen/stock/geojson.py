"""A stock's GeoJSON file, read into its map's settings so that the results carry all that the map shows."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.files import DataFolder, read_text
from reportgen.stock.schema import Definition
from reportgen.stock.schema.faults import fault_of
from reportgen.stock.schema.maps import Area, Map, Place

_PADDING = re.compile(r"[\x00-\x09\x0b-\x1f]")  # which a shapefile's fields of fixed width leave, and no SVG may hold
CURE = Message("Save points and polygons as GeoJSON, in degrees of longitude and latitude (WGS 84).")


def with_geojson(definition: Definition, folder: DataFolder) -> Definition:
    settings = definition.report.map
    if not (settings and settings.geojson):
        return definition
    path = folder.locate(settings.geojson)
    place = ""
    found = list[Area | Place]()
    try:
        content = json.loads(read_text(path))
        for number, feature in enumerate(content.get("features", [content]), 1):
            place = Message("feature {feature}", feature=number)
            found += _shapes(feature.get("geometry", feature), feature.get("properties") or {})
        areas, places = ([each for each in found if isinstance(each, kind)] for kind in (Area, Place))
        whole = {**dict(settings), "area": [*settings.area, *areas], "place": [*settings.place, *places]}
        filled = Map.model_validate({**whole, "geojson": None})
    except ValidationError as error:
        raise mistake(fault_of(error.errors()[0]), CURE, path, place) from None
    except json.JSONDecodeError as error:
        raise mistake(
            Message("This is not GeoJSON of points and polygons."),
            CURE,
            path,
            Message("line {line}", line=error.lineno),
        ) from None
    except (ValueError, KeyError, TypeError, AttributeError, IndexError, RecursionError) as error:
        raise mistake(Message("This is not GeoJSON of points and polygons."), CURE, path, place) from error
    return definition.model_copy(update={"report": definition.report.model_copy(update={"map": filled})})


def _shapes(geometry: dict[str, Any] | None, properties: dict[str, Any]) -> Iterator[Area | Place]:
    """RFC 7946 allows a feature without a place, and empty coordinates."""
    for member in (geometry or {}).get("geometries") or ():
        yield from _shapes(member, properties)
    if not geometry or geometry["type"] == "GeometryCollection" or not geometry["coordinates"]:
        return
    names = [
        _PADDING.sub("", str(properties.get(key) or properties.get("name") or "")) for key in ("name_ja", "name_en")
    ]
    name: Any = {"ja": names[0] or names[1], "en": names[1] or names[0]} if any(names) else None
    shape = geometry["type"].removeprefix("Multi")
    kind = properties.get("kind")
    for part in filter(None, geometry["coordinates"] if shape != geometry["type"] else [geometry["coordinates"]]):
        if shape == "Polygon":
            outline, *holes = (tuple(point[:2] for point in ring) for ring in part)
            yield Area(kind=kind or "range", name=name, outline=outline, holes=tuple(holes))
        elif shape != "Point":
            raise ValueError(shape)
        elif name and kind in (None, "place"):
            yield Place(name=name, at=part[:2], dot=properties.get("dot") or False)
        else:
            yield Area(kind=kind or "range", name=name, points=(part[:2],))
